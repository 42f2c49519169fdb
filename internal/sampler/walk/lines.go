package walk

import (
	"slices"

	"algco/internal/value"
)

// Format appends the line of one sample.
type Format func(line []byte, sample value.Value) []byte

// rememberedLines is how many outcomes have their lines kept, which bounds a thread's memory for them at 4 MB.
const rememberedLines = 1 << 17

// shortLine is copied whole, which takes two instructions where copying its length takes a call.
type shortLine struct {
	text   [31]byte
	length uint8 // 0 if the line is long or not known yet
}

// printer turns batches into text, for one thread.
type printer struct {
	format Format
	short  []shortLine // by outcomeID
}

func (p *printer) print(b *Batch) {
	for ids := b.ids; len(ids) > 0; {
		b.Text = slices.Grow(b.Text, len(shortLine{}.text)+len(ids))
		copied, size := copyShortLines(b.Text[len(b.Text):cap(b.Text)], p.short, ids)
		b.Text, ids = b.Text[:len(b.Text)+size], ids[copied:]
		for len(ids) > 0 && !p.knows(ids[0]) {
			start := len(b.Text)
			b.Text = p.format(b.Text, b.value(ids[0]))
			p.remember(ids[0], b.Text[start:])
			ids = ids[1:]
		}
	}
}

// copyShortLines stops at a line that it does not have, or when out is full.
func copyShortLines(out []byte, short []shortLine, ids []outcomeID) (copied, size int) {
	const room = len(shortLine{}.text)
	for i, id := range ids {
		if uint(id) >= uint(len(short)) || short[id].length == 0 || size+room > len(out) {
			return i, size
		}
		*(*[room]byte)(out[size:]) = short[id].text
		size += int(short[id].length)
	}
	return len(ids), size
}

func (p *printer) knows(id outcomeID) bool {
	return uint(id) < uint(len(p.short)) && p.short[id].length > 0
}

func (p *printer) remember(id outcomeID, line []byte) {
	if id < 0 || id >= rememberedLines || len(line) > len(shortLine{}.text) {
		return
	}
	if missing := int(id) + 1 - len(p.short); missing > 0 {
		p.short = append(p.short, make([]shortLine, missing)...)
	}
	p.short[id].length = uint8(copy(p.short[id].text[:], line))
}
