package domain

// Pair is an element of the product A × B.
type Pair[A, B any] struct {
	First  A
	Second B
}

// ProductOrder compares pairs part by part.
func ProductOrder[A, B any](first Order[A], second Order[B]) Order[Pair[A, B]] {
	return func(p, q Pair[A, B]) bool { return first(p.First, q.First) && second(p.Second, q.Second) }
}

// Product is the algebraic CPO of pairs, whose basis is the pairs of basis elements.
func Product[A, BasisA, B, BasisB any](
	first Algebraic[A, BasisA], second Algebraic[B, BasisB],
) Algebraic[Pair[A, B], Pair[BasisA, BasisB]] {
	return Algebraic[Pair[A, B], Pair[BasisA, BasisB]]{
		Idl: func(p Pair[A, B]) Chain[Pair[BasisA, BasisB]] {
			return func(depth int) Pair[BasisA, BasisB] {
				return Pair[BasisA, BasisB]{first.Idl(p.First)(depth), second.Idl(p.Second)(depth)}
			}
		},
		Incl: func(p Pair[BasisA, BasisB]) Pair[A, B] {
			return Pair[A, B]{first.Incl(p.First), second.Incl(p.Second)}
		},
	}
}
