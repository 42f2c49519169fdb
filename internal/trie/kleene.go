package trie

import "algco/internal/domain"

// Empty is ∅.
func Empty[S comparable]() *Lang[S] { return nil }

// Epsilon is the language of the empty word.
func Epsilon[S comparable]() *Lang[S] {
	return Node(true, func(S) *Lang[S] { return Empty[S]() })
}

// Symbol is the language of the one-symbol words that satisfy p.
func Symbol[S comparable](p func(S) bool) *Lang[S] {
	epsilon := Epsilon[S]()
	return Node(false, func(x S) *Lang[S] { return when(p(x), epsilon) })
}

func when[S comparable](condition bool, l *Lang[S]) *Lang[S] {
	if condition {
		return l
	}
	return Empty[S]()
}

// Union is a + b. Dropping a side that is ∅ or the other side keeps derivatives from doubling at each symbol.
func Union[S comparable](a, b *Lang[S]) *Lang[S] {
	switch {
	case a == nil || a == b:
		return b
	case b == nil:
		return a
	}
	return Node(a.Accepts() || b.Accepts(), func(x S) *Lang[S] { return Union(a.Derive(x), b.Derive(x)) })
}

// Intersection is a & b.
func Intersection[S comparable](a, b *Lang[S]) *Lang[S] {
	if a == nil || b == nil {
		return Empty[S]()
	}
	return Node(a.Accepts() && b.Accepts(), func(x S) *Lang[S] { return Intersection(a.Derive(x), b.Derive(x)) })
}

// Complement is ¬a.
func Complement[S comparable](a *Lang[S]) *Lang[S] {
	return Node(!a.Accepts(), func(x S) *Lang[S] { return Complement(a.Derive(x)) })
}

// concatStep is a node of a · b, from a node of a whose children have been followed by b already.
func concatStep[S comparable](b *Lang[S]) func(bool, func(S) *Lang[S]) *Lang[S] {
	return func(accepts bool, children func(S) *Lang[S]) *Lang[S] {
		return Node(accepts && b.Accepts(), func(x S) *Lang[S] { return Union(children(x), when(accepts, b).Derive(x)) })
	}
}

// ConcatChain is a · b as a continuous extension in a.
func ConcatChain[S comparable](a, b *Lang[S]) domain.Chain[*Lang[S]] {
	return domain.Co(Langs[S](), func(t *Trie[S]) *Lang[S] { return Fold(nil, concatStep(b), t) }, a)
}

// Concat is the limit of ConcatChain, by the computation rule of the fold.
func Concat[S comparable](a, b *Lang[S]) *Lang[S] {
	if a == nil {
		return Empty[S]()
	}
	return concatStep(b)(a.Accepts(), func(x S) *Lang[S] { return Concat(a.Derive(x), b) })
}

// starStep is ε + a · rest, where the word from a is not empty.
func starStep[S comparable](a *Lang[S], rest func() *Lang[S]) *Lang[S] {
	return Node(true, func(x S) *Lang[S] { return Concat(a.Derive(x), rest()) })
}

// StarChain is a* by coiteration with unlimited fuel: at depth d, fewer than d words of a in a row.
func StarChain[S comparable](a *Lang[S]) domain.Chain[*Lang[S]] {
	step := func(rest *Lang[S]) *Lang[S] { return starStep(a, func() *Lang[S] { return rest }) }
	return domain.Coiter(Empty[S](), step, domain.Omega())
}

// Star is the limit of StarChain, by the computation rule coiter f ω = f (coiter f ω).
func Star[S comparable](a *Lang[S]) *Lang[S] {
	var star *Lang[S]
	star = starStep(a, func() *Lang[S] { return star })
	return star
}
