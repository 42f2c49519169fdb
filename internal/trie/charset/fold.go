package charset

import (
	"sync"
	"unicode"
)

// cased holds every character that has another case. A few lower-case letters, such as ß, have one by folding
// only, and so are not in the tables of case mappings.
var cased = sync.OnceValue(func() Set {
	var mapped Set
	for _, r := range unicode.CaseRanges {
		mapped = mapped.extend(Range{rune(r.Lo), rune(r.Hi)})
	}
	return mapped.Union(FromTables(unicode.Ll))
})

// fewChars is the size up to which folding each character of a set is cheaper than building cased.
const fewChars = 256

// Fold returns s with every character that equals one of its own under Unicode's simple case folding.
func (s Set) Fold() Set {
	candidates := s
	if s.Len() > fewChars {
		candidates = s.Intersect(cased())
	}
	var others []rune
	for _, r := range candidates {
		for c := r.Lo; c <= r.Hi; c++ {
			for other := unicode.SimpleFold(c); other != c; other = unicode.SimpleFold(other) {
				others = append(others, other)
			}
		}
	}
	return s.Union(Of(others...))
}
