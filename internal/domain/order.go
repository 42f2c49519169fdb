// Package domain is the paper's section 2 and 3: orders, chains, algebraic CPOs, and the extension of a function
// on finite approximations to the infinite objects they approach.
//
// A supremum cannot be computed in general, so an extension is given as the chain whose supremum it is.
package domain

// Order is an approximation relation ⊑: reflexive and transitive.
type Order[A any] func(a, b A) bool

// Equivalent is a ≃ b.
func (below Order[A]) Equivalent(a, b A) bool { return below(a, b) && below(b, a) }

// Dual is the same order upside down, in which a descending chain ascends.
func (below Order[A]) Dual() Order[A] {
	return func(a, b A) bool { return below(b, a) }
}

// Implies orders the Booleans: false ⊑ true.
func Implies(a, b bool) bool { return !a || b }

// Chain is an ω-chain: an approximant for each depth from 0, none less defined than the one before.
type Chain[A any] func(depth int) A

// NoDepth stands, where a depth may be given, for the object itself rather than an approximant.
const NoDepth = -1

// Ascends reports whether c is a chain in the given order as far as depth.
func (c Chain[A]) Ascends(below Order[A], depth int) bool {
	for d := range depth {
		if !below(c(d), c(d+1)) {
			return false
		}
	}
	return true
}

// Map is g ∘ c, a chain when g is monotone.
func Map[A, B any](g func(A) B, c Chain[A]) Chain[B] {
	return func(depth int) B { return g(c(depth)) }
}
