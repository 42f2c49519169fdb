package domain

// Algebraic makes A an algebraic CPO with the compact basis B: each a is the supremum of the chain Incl ∘ Idl(a).
type Algebraic[A, B any] struct {
	Idl  func(A) Chain[B]
	Incl func(B) A
}

// Co is the continuous extension of a monotone f, at a: the supremum of the chain returned.
func Co[A, B, C any](cpo Algebraic[A, B], f func(B) C, a A) Chain[C] {
	return Map(f, cpo.Idl(a))
}

// Coop is the cocontinuous extension of an antimonotone f, at a: the infimum of the descending chain returned.
// It is Co into the dual order.
func Coop[A, B, C any](cpo Algebraic[A, B], f func(B) C, a A) Chain[C] {
	return Co(cpo, f, a)
}

// Compact makes a type whose elements are all finite, such as bool, its own basis.
func Compact[A any]() Algebraic[A, A] {
	return Algebraic[A, A]{
		Idl:  func(a A) Chain[A] { return func(int) A { return a } },
		Incl: func(a A) A { return a },
	}
}
