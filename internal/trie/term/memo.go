package term

import (
	"algco/internal/trie/charset"
	"algco/internal/trie/syntax"
)

// memoEntry is one known derivative. The memo has one place for each key and forgets on a collision, which bounds
// its size however many classes there are.
type memoEntry struct {
	of     Term   // Empty in a free entry
	by     uint32 // the class and the kind before it
	result Term
}

const (
	// maxMemo keeps the memo at 3 MB, within reach of the processor's caches.
	maxMemo = 1 << 18
	// memoSlack is how many entries the memo keeps for each one written, until it is of full size.
	memoSlack = 2
)

// remembered is the derivative of a part of a term, which many states are likely to share.
func (s *Store) remembered(t Term, before syntax.Kind, class charset.Class) Term {
	n := &s.nodes[t]
	if n.first&classBit(class) == 0 {
		return Empty
	}
	by := uint32(class) << 2
	if n.looksBack {
		by |= uint32(before)
	}
	if entry := s.memoPlace(t, by); entry.of == t && entry.by == by {
		return entry.result
	}
	result := s.compute(t, before, class)
	if s.memoUses++; memoSlack*s.memoUses > len(s.memo) && len(s.memo) < maxMemo {
		s.growMemo()
	}
	*s.memoPlace(t, by) = memoEntry{t, by, result}
	return result
}

func (s *Store) memoPlace(t Term, by uint32) *memoEntry {
	return &s.memo[int(mix(mix(0, uint64(t)), uint64(by))>>32)&(len(s.memo)-1)]
}

func (s *Store) growMemo() {
	old := s.memo
	s.memo = make([]memoEntry, 2*len(old))
	for _, entry := range old {
		if entry.of != Empty {
			*s.memoPlace(entry.of, entry.by) = entry
		}
	}
}
