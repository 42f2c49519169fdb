package walk

import (
	"encoding/binary"

	"algco/internal/sampler/bitstream"
)

const (
	// A table of shortcuts starts small enough to fill at once, and stops at a size that the second-level cache holds.
	narrowestPrefix, widestPrefix = 8, 16
	// missShare is the share of samples, one in so many, that may miss before the table is widened. A miss costs
	// about as much as twenty hits.
	missShare = 128
	// lengthBits of an entry hold the length of the sample, and the rest its outcome. The shift instructions of
	// common processors ignore all but these six, which keeps a mask out of the loop's critical path.
	lengthBits = 6
)

// shortcuts remembers whole samples by the bits that they start with. A sample depends on nothing else, so this
// serves every engine, and makes a short sample cost one look-up.
type shortcuts struct {
	width   int      // of the prefixes
	entries []uint32 // by prefix: (outcome + 1) << lengthBits | length, or 0 if not known

	hits, misses int // since the table was last widened
}

func newShortcuts() *shortcuts {
	return &shortcuts{width: narrowestPrefix, entries: make([]uint32, 1<<narrowestPrefix)}
}

// take fills ids with samples for as long as they are known and their bits are at hand, and returns how many.
func (s *shortcuts) take(bits *bitstream.Reader, ids []outcomeID) int {
	const perLoad = 3 // samples of widestPrefix bits that one unaligned load is sure to hold
	buffer, first, end := bits.Buffered()
	entries, shift := s.entries, uint(64-s.width)&63
	next, taken := first, 0
loads:
	for next+perLoad*widestPrefix <= end && taken+perLoad <= len(ids) {
		window := binary.BigEndian.Uint64(buffer[next>>3:]) << (next & 7)
		for range perLoad {
			entry := entries[window>>shift]
			if entry == 0 {
				break loads
			}
			window <<= entry & (1<<lengthBits - 1)
			next += int(entry & (1<<lengthBits - 1))
			ids[taken] = outcomeID(entry>>lengthBits - 1)
			taken++
		}
	}
	bits.Skip(next - first)
	s.hits += taken
	return taken
}

// learn records a sample that read the first length of the ready bits in window, or more than those.
func (s *shortcuts) learn(window uint64, ready int, length int64, id outcomeID) {
	if length > int64(s.width) {
		s.miss()
		return
	}
	if length > int64(ready) || id < 0 || id+1 >= 1<<(32-lengthBits) {
		return
	}
	free := s.width - int(length)
	alike := s.entries[window>>(64-length)<<free:][:1<<free]
	if alike[0] != 0 {
		return
	}
	for i := range alike {
		alike[i] = uint32(id+1)<<lengthBits | uint32(length)
	}
}

// miss counts a sample that is longer than the prefixes, and widens them if there have been too many.
func (s *shortcuts) miss() {
	if s.misses++; s.width == widestPrefix || s.misses < len(s.entries)/16 || s.misses*missShare < s.hits {
		return
	}
	wider := make([]uint32, 2*len(s.entries))
	for prefix := range wider {
		wider[prefix] = s.entries[prefix/2]
	}
	*s = shortcuts{width: s.width + 1, entries: wider}
}
