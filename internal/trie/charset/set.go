package charset

import (
	"cmp"
	"encoding/binary"
	"slices"
	"unicode"
)

// Range is the characters from Lo to Hi, both included.
type Range struct{ Lo, Hi rune }

// Len returns the number of characters in r.
func (r Range) Len() int { return int(r.Hi-r.Lo) + 1 }

// Set is a set of characters: ranges in order that neither overlap nor touch, and hold no surrogate. Equal sets
// have equal ranges. A Set is never changed once made; nil is the empty set.
type Set []Range

const firstSurrogate, lastSurrogate = 0xd800, 0xdfff

// Any returns every character, stray bytes included.
func Any() Set { return Set{{0, firstSurrogate - 1}, {lastSurrogate + 1, MaxChar}} }

// Unicode returns every scalar value.
func Unicode() Set { return Between(0, unicode.MaxRune) }

// Between returns the characters from lo to hi.
func Between(lo, hi rune) Set { return Set{{lo, hi}}.Intersect(Any()) }

// Of returns the set of the given characters.
func Of(chars ...rune) Set {
	ranges := make([]Range, len(chars))
	for i, c := range chars {
		ranges[i] = Range{c, c}
	}
	return FromRanges(ranges)
}

// FromRanges returns the characters of ranges that may overlap and come in any order. It reorders them.
func FromRanges(ranges []Range) Set {
	slices.SortFunc(ranges, func(a, b Range) int { return cmp.Compare(a.Lo, b.Lo) })
	var s Set
	for _, r := range ranges {
		s = s.extend(r)
	}
	return s.Intersect(Any())
}

// extend adds a range that starts no earlier than any in s, which is still being made.
func (s Set) extend(r Range) Set {
	if last := len(s) - 1; last >= 0 && r.Lo <= s[last].Hi+1 {
		s[last].Hi = max(s[last].Hi, r.Hi)
		return s
	}
	return append(s, r)
}

// Contains reports whether c is in s.
func (s Set) Contains(c rune) bool {
	i, _ := slices.BinarySearchFunc(s, c, func(r Range, c rune) int { return cmp.Compare(r.Hi, c) })
	return i < len(s) && s[i].Lo <= c
}

// Includes reports whether every character of t is in s.
func (s Set) Includes(t Set) bool {
	for _, r := range t {
		for len(s) > 0 && s[0].Hi < r.Hi {
			s = s[1:]
		}
		if len(s) == 0 || s[0].Lo > r.Lo {
			return false
		}
	}
	return true
}

// Len returns the number of characters in s.
func (s Set) Len() int {
	n := 0
	for _, r := range s {
		n += r.Len()
	}
	return n
}

// Nth returns the character that has n smaller ones in s; n must be less than Len.
func (s Set) Nth(n int) rune {
	for n >= s[0].Len() {
		n, s = n-s[0].Len(), s[1:]
	}
	return s[0].Lo + rune(n)
}

// Equal reports whether s and t have the same characters.
func (s Set) Equal(t Set) bool { return slices.Equal(s, t) }

// Key returns a map key that only equal sets share.
func (s Set) Key() string {
	key := make([]byte, 0, 8*len(s))
	for _, r := range s {
		key = binary.LittleEndian.AppendUint64(key, uint64(r.Lo)<<32|uint64(r.Hi))
	}
	return string(key)
}

// Union returns the characters in s or t.
func (s Set) Union(t Set) Set {
	union := make(Set, 0, len(s)+len(t))
	for len(s)+len(t) > 0 {
		if len(s) == 0 || len(t) > 0 && t[0].Lo < s[0].Lo {
			s, t = t, s
		}
		union, s = union.extend(s[0]), s[1:]
	}
	return union
}

// Intersect returns the characters in both s and t.
func (s Set) Intersect(t Set) Set {
	var both Set
	for len(s) > 0 && len(t) > 0 {
		if t[0].Hi < s[0].Hi {
			s, t = t, s
		}
		if lo := max(s[0].Lo, t[0].Lo); lo <= s[0].Hi {
			both = append(both, Range{lo, s[0].Hi})
		}
		s = s[1:]
	}
	return both
}

// Complement returns the characters not in s, stray bytes included.
func (s Set) Complement() Set {
	gaps := make(Set, 0, len(s)+1)
	next := rune(0)
	for _, r := range s {
		if r.Lo > next {
			gaps = append(gaps, Range{next, r.Lo - 1})
		}
		next = r.Hi + 1
	}
	if next <= MaxChar {
		gaps = append(gaps, Range{next, MaxChar})
	}
	return gaps.Intersect(Any())
}

// Minus returns the characters in s and not in t.
func (s Set) Minus(t Set) Set { return s.Intersect(t.Complement()) }
