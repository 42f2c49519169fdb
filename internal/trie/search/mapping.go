package search

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// fewestMappedBlocks is the size of file from which a mapping pays for itself.
	fewestMappedBlocks = 4
	// releaseStep is how much searched text is let go at a time: whole huge pages, and few calls.
	releaseStep = 8 << 20
)

// mapping is a file as memory, which spares copying it: half the work of looking for a rare word. It is only ever a
// shortcut. Whatever is unusual about a range sends it back to readRange, and nothing points into a mapping once its
// range has been examined.
type mapping struct {
	memory   []byte // nil if the file is not mapped
	released int64
}

func (s *searcher) newMapping(file *os.File, size int64) *mapping {
	needsAllText := s.Before > 0 || s.After > 0 || s.Report == Census
	if needsAllText || size < fewestMappedBlocks*int64(s.BlockSize) {
		return &mapping{}
	}
	return &mapping{memory: mapFile(file, size)}
}

// releaseBefore keeps the memory of a search from growing with the file.
func (m *mapping) releaseBefore(offset int64) {
	if end := offset - offset%releaseStep; m.memory != nil && end > m.released {
		release(m.memory[m.released:end])
		m.released = end
	}
}

func (m *mapping) close() {
	if m.memory != nil {
		unmap(m.memory)
	}
}

// examineMapped examines the lines that start in [from, to), and reports whether it could.
func (s *searcher) examineMapped(b *block, m *mapping, from, to int64) (done bool) {
	if m.memory == nil {
		return false
	}
	// If the file shrinks or changes under it, the search fails in some way, and its matcher is in no state to be
	// used again. A fault of ours would recur when the range is read, and not be caught.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if failure := recover(); failure != nil {
			if _, ok := failure.(runtime.Error); !ok {
				panic(failure)
			}
		}
	}()
	start, end := s.firstLineIn(m.memory, int(from), int(to), b.first), int(to)
	if start < end {
		rest := m.memory[end-1:]
		at := s.firstBreak(rest[:min(len(rest), MaxLine)])
		if end += at; at < 0 {
			return false
		}
	}
	b.text, b.offset = m.memory[start:end], int64(start)
	if s.firstNUL(b.text) >= 0 {
		return false
	}
	matcher := s.matchers.get()
	b.binaryFrom = noNUL
	s.selectLines(b, matcher)
	s.matchers.put(matcher)
	b.keepSelected()
	return true
}

// keepSelected moves the lines that will be printed into the block's own memory, at the same positions.
func (b *block) keepSelected() {
	mapped, dense := b.text, b.isDense()
	if b.text = nil; len(b.lines) == 0 {
		return
	}
	b.buffer = withRoom(b.buffer[:0], len(mapped))
	b.text = b.buffer[:len(mapped)]
	if dense {
		copy(b.text, mapped)
		return
	}
	for i, l := range b.lines {
		copy(b.text[l.start:], mapped[l.start:b.ends[i]+1])
	}
}
