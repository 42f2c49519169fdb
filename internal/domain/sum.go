package domain

// Either is an element of the sum A + B: Right if IsRight, else Left.
type Either[A, B any] struct {
	IsRight bool
	Left    A
	Right   B
}

// Inl is the left injection.
func Inl[A, B any](a A) Either[A, B] { return Either[A, B]{Left: a} }

// Inr is the right injection.
func Inr[A, B any](b B) Either[A, B] { return Either[A, B]{IsRight: true, Right: b} }

// SumOrder compares elements of the same side; the two sides are unrelated.
func SumOrder[A, B any](left Order[A], right Order[B]) Order[Either[A, B]] {
	return func(x, y Either[A, B]) bool {
		if x.IsRight {
			return y.IsRight && right(x.Right, y.Right)
		}
		return !y.IsRight && left(x.Left, y.Left)
	}
}

// Sum is the algebraic CPO A + B, whose basis is the sum of the two bases.
func Sum[A, BasisA, B, BasisB any](
	left Algebraic[A, BasisA], right Algebraic[B, BasisB],
) Algebraic[Either[A, B], Either[BasisA, BasisB]] {
	return Algebraic[Either[A, B], Either[BasisA, BasisB]]{
		Idl: func(x Either[A, B]) Chain[Either[BasisA, BasisB]] {
			if x.IsRight {
				return Map(Inr[BasisA, BasisB], right.Idl(x.Right))
			}
			return Map(Inl[BasisA, BasisB], left.Idl(x.Left))
		},
		Incl: func(x Either[BasisA, BasisB]) Either[A, B] {
			if x.IsRight {
				return Inr[A](right.Incl(x.Right))
			}
			return Inl[A, B](left.Incl(x.Left))
		},
	}
}
