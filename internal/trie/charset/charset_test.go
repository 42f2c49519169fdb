package charset_test

import (
	"fmt"
	"slices"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"algco/internal/trie/charset"
)

// landmarks are the characters around the ends, the surrogates and the stray bytes.
var landmarks = []rune{
	0, 1, 2, 3, 'a', 'b', 'c', 0x7f, 0x80, 0xd7fe, 0xd7ff, 0xe000, 0xe001,
	unicode.MaxRune - 1, unicode.MaxRune, charset.FirstStray, charset.MaxChar - 1, charset.MaxChar,
}

func drawSet(t *rapid.T) charset.Set {
	var ranges []charset.Range
	for range rapid.IntRange(0, 4).Draw(t, "ranges") {
		a, b := rapid.SampledFrom(landmarks).Draw(t, "end"), rapid.SampledFrom(landmarks).Draw(t, "end")
		ranges = append(ranges, charset.Range{Lo: min(a, b), Hi: max(a, b)})
	}
	return charset.FromRanges(ranges)
}

func TestSetOperationsAgreeWithMembership(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := drawSet(t), drawSet(t)
		for _, c := range landmarks {
			inA, inB := a.Contains(c), b.Contains(c)
			got := []bool{a.Union(b).Contains(c), a.Intersect(b).Contains(c), a.Minus(b).Contains(c), a.Complement().Contains(c)}
			if want := []bool{inA || inB, inA && inB, inA && !inB, !inA}; !slices.Equal(got, want) {
				t.Fatalf("%v and %v at %x: %v, want %v", a, b, c, got, want)
			}
		}
		if !a.Minus(b).Union(a.Intersect(b)).Equal(a) || a.Includes(b) != (b.Minus(a).Len() == 0) {
			t.Fatalf("%v and %v are not in normal form", a, b)
		}
		if a.Len()+a.Complement().Len() != 0x110000-0x800+0x80 {
			t.Fatalf("%v and its complement are not all the characters", a)
		}
	})
}

func TestAPartitionIsTheCoarsestThatRespectsItsSets(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sets := rapid.SliceOfN(rapid.Custom(drawSet), 0, 5).Draw(t, "sets")
		p := charset.NewPartition(sets)
		signature := func(c rune) (in string) {
			for _, s := range sets {
				in += fmt.Sprint(s.Contains(c))
			}
			return in
		}
		for _, c := range landmarks {
			if !p.Set(p.ClassOf(c)).Contains(c) {
				t.Fatalf("%x is not in its class", c)
			}
			for _, d := range landmarks {
				if (p.ClassOf(c) == p.ClassOf(d)) != (signature(c) == signature(d)) {
					t.Fatalf("%x and %x are classed wrongly", c, d)
				}
			}
		}
		for _, s := range sets {
			var union charset.Set
			for _, class := range p.Classes(s) {
				union = union.Union(p.Set(class))
			}
			if !union.Equal(s) {
				t.Fatalf("the classes of %v make %v", s, union)
			}
		}
	})
}

func TestFoldingALargeSetMissesNoCharacter(t *testing.T) {
	ideographs := charset.Between(0x4e00, 0x5fff)
	for c := range rune(unicode.MaxRune) {
		if other := unicode.SimpleFold(c); other != c && !ideographs.Union(charset.Of(c)).Fold().Contains(other) {
			t.Errorf("%U does not bring %U", c, other)
		}
	}
	for _, s := range []charset.Set{charset.Word(), charset.Space(), charset.Digit()} {
		if !s.Fold().Equal(s) {
			t.Errorf("a shorthand class of %d characters changes when folded", s.Len())
		}
	}
}

func TestAnyBytesAreCharactersAndComeBack(t *testing.T) {
	piece := rapid.SampledFrom([]string{"a", "é", "\ufffd", "😀", "\xe9", "\xff", "\xed\xa0\x80", "\xf0\x9f", "\x80"})
	rapid.Check(t, func(t *rapid.T) {
		text := ""
		for _, p := range rapid.SliceOf(piece).Draw(t, "pieces") {
			text += p
		}
		chars := charset.Chars(text)
		if len(chars) != utf8.RuneCountInString(text) || charset.Text(chars) != text {
			t.Fatalf("%q gives %x", text, chars)
		}
	})
}
