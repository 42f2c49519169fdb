package reference

import (
	"algco/internal/trie"
	"algco/internal/trie/syntax"
)

// tagged is a character between the kinds of its neighbours.
type tagged struct {
	before syntax.Kind
	char   rune
	after  syntax.Kind
}

// spans is the meaning of a pattern that may have assertions.
type spans struct {
	empty  syntax.Contexts    // where it matches an empty span
	moving *trie.Lang[tagged] // the other spans that it matches
}

func meaningOf(n *syntax.Node) spans {
	switch {
	case n.Op == syntax.OpAssert:
		return spans{empty: n.Where}
	case hasAssertions(n):
		return algebra[spans]{
			one: spans{empty: syntax.Everywhere},
			or:  union, and: intersection, concat: concat, complement: complement, star: star,
		}.apply(n, meaningOf)
	}
	l := plain(n, func(x tagged) rune { return x.char })
	if l.Accepts() {
		return spans{syntax.Everywhere, withoutEpsilon(l)}
	}
	return spans{syntax.Nowhere, l}
}

func withoutEpsilon(l *trie.Lang[tagged]) *trie.Lang[tagged] { return trie.Node(false, l.Derive) }

func union(a, b spans) spans { return spans{a.empty | b.empty, trie.Union(a.moving, b.moving)} }

func intersection(a, b spans) spans {
	return spans{a.empty & b.empty, trie.Intersection(a.moving, b.moving)}
}

func complement(a spans) spans {
	return spans{syntax.Everywhere &^ a.empty, withoutEpsilon(trie.Complement(a.moving))}
}

func star(a spans) spans { return spans{syntax.Everywhere, withoutEpsilon(trie.Star(a.moving))} }

// concat has three ways to move: both sides do, or one is empty where the other starts or ends.
func concat(a, b spans) spans {
	oneSide := trie.Union(startingIn(a.empty, b.moving), endingIn(b.empty, a.moving))
	return spans{a.empty & b.empty, trie.Union(trie.Concat(a.moving, b.moving), oneSide)}
}

func startingIn(where syntax.Contexts, l *trie.Lang[tagged]) *trie.Lang[tagged] {
	if where == syntax.Nowhere || l == nil {
		return nil
	}
	return trie.Node(false, func(x tagged) *trie.Lang[tagged] {
		if !where.Has(x.before, syntax.KindOf(x.char)) {
			return nil
		}
		return l.Derive(x)
	})
}

func endingIn(where syntax.Contexts, l *trie.Lang[tagged]) *trie.Lang[tagged] {
	if where == syntax.Nowhere {
		return nil
	}
	// ends is all the words that end in one of the contexts: its two nodes remember whether the last character did.
	var ends [2]*trie.Lang[tagged]
	next := func(x tagged) *trie.Lang[tagged] {
		if where.Has(syntax.KindOf(x.char), x.after) {
			return ends[1]
		}
		return ends[0]
	}
	ends[0], ends[1] = trie.Node(false, next), trie.Node(true, next)
	return trie.Intersection(l, ends[0])
}
