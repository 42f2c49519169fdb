package walk

import (
	"slices"

	"algco/internal/value"
)

// Format appends the line of one sample.
type Format func(line []byte, sample value.Value) []byte

const (
	// rememberedLines is how many outcomes have their lines kept, and longestRemembered how long those may be:
	// together at most 10 MB for a thread.
	rememberedLines, longestRemembered = 1 << 16, 128
	// shortLineBytes are copied in one instruction, where copying a line's own length takes a call.
	shortLineBytes = 16
)

// printer turns batches into text, for one thread. Its slices are by outcomeID.
type printer struct {
	format Format
	lines  []string // empty if not known
	// short holds the lines that leave its last byte free for their length, which is otherwise 0.
	short [][shortLineBytes]byte
}

func (p *printer) print(b *Batch) {
	for ids := b.ids; len(ids) > 0; {
		b.Text = slices.Grow(b.Text, shortLineBytes+len(ids))
		copied, size := copyShortLines(b.Text[len(b.Text):cap(b.Text)], p.short, ids)
		b.Text, ids = b.Text[:len(b.Text)+size], ids[copied:]
		for ; len(ids) > 0 && !p.isShort(ids[0]); ids = ids[1:] {
			p.printOne(b, ids[0])
		}
	}
}

// copyShortLines stops at a line that is not short, or when out is full.
func copyShortLines(out []byte, short [][shortLineBytes]byte, ids []outcomeID) (copied, size int) {
	for i, id := range ids {
		if uint(id) >= uint(len(short)) || uint(size) > uint(len(out)) || len(out)-size < shortLineBytes {
			return i, size
		}
		line := &short[id]
		length := line[shortLineBytes-1]
		if length == 0 {
			return i, size
		}
		*(*[shortLineBytes]byte)(out[size:]) = *line
		size += int(length)
	}
	return len(ids), size
}

func (p *printer) isShort(id outcomeID) bool {
	return uint(id) < uint(len(p.short)) && p.short[id][shortLineBytes-1] > 0
}

func (p *printer) printOne(b *Batch, id outcomeID) {
	if uint(id) < uint(len(p.lines)) && p.lines[id] != "" {
		b.Text = append(b.Text, p.lines[id]...)
		return
	}
	start := len(b.Text)
	b.Text = p.format(b.Text, b.value(id))
	line := b.Text[start:]
	if id < 0 || id >= rememberedLines || len(line) > longestRemembered {
		return
	}
	if missing := int(id) + 1 - len(p.lines); missing > 0 {
		p.lines = append(p.lines, make([]string, missing)...)
		p.short = append(p.short, make([][shortLineBytes]byte, missing)...)
	}
	if len(line) < shortLineBytes {
		p.short[id][shortLineBytes-1] = byte(copy(p.short[id][:], line))
	} else {
		p.lines[id] = string(line)
	}
}
