package stream

import (
	"slices"

	"algco/internal/domain"
)

// Fold is the right fold of a finite list.
func Fold[A, B any](z B, f func(A, B) B, list []A) B {
	for _, a := range slices.Backward(list) {
		z = f(a, z)
	}
	return z
}

// Cofold is the continuous extension of a fold from bottom.
func Cofold[A, B any](bottom B, f func(A, B) B, s Colist[A]) domain.Chain[B] {
	return domain.Co(Colists[A](), func(list []A) B { return Fold(bottom, f, list) }, s)
}

// Anticofold is the cocontinuous extension of a fold from top.
func Anticofold[A, B any](top B, f func(A, B) B, s Colist[A]) domain.Chain[B] {
	return domain.Coop(Colists[A](), func(list []A) B { return Fold(top, f, list) }, s)
}

// Run is the limit of a cofold into streams, by the computation rule: cofold f (cocons a l) = f a (cofold f l).
func Run[A, B any](f func(A, Colist[B]) Colist[B], s Colist[A]) Colist[B] {
	return Delay(func() Colist[B] {
		head, tail, ok := s.Uncons()
		if !ok {
			return nil
		}
		return f(head, Run(f, tail))
	})
}

// Keep is the step of filter. An element that fails leaves no trace: there are no silent steps.
func Keep[A any](p func(A) bool) func(A, Colist[A]) Colist[A] {
	return func(a A, rest Colist[A]) Colist[A] {
		if p(a) {
			return Cons(a, rest)
		}
		return rest
	}
}

// Apply is the step of map.
func Apply[A, B any](f func(A) B) func(A, Colist[B]) Colist[B] {
	return func(a A, rest Colist[B]) Colist[B] { return Cons(f(a), rest) }
}

// Filter is the chain whose limit is the elements of s that satisfy p.
func Filter[A any](p func(A) bool, s Colist[A]) domain.Chain[Colist[A]] {
	return Cofold(nil, Keep(p), s)
}

// Map is the chain whose limit is f of each element of s.
func Map[A, B any](f func(A) B, s Colist[A]) domain.Chain[Colist[B]] {
	return Cofold(nil, Apply(f), s)
}

// Length rises to the number of elements of s, which is ω when s is productive.
func Length[A any](s Colist[A]) domain.Chain[domain.Conat] {
	return Cofold(nil, func(_ A, n domain.Conat) domain.Conat { return domain.Succ(n) }, s)
}

// Sum rises to the total of s.
func Sum(s Colist[domain.Extended]) domain.Chain[domain.Extended] {
	return Cofold(domain.Extended{}, domain.Extended.Add, s)
}

// Exists is the continuous property that some element of s satisfies p.
func Exists[A any](p func(A) bool, s Colist[A]) domain.Chain[bool] {
	return Cofold(false, func(a A, rest bool) bool { return p(a) || rest }, s)
}

// Forall is the cocontinuous property that every element of s satisfies p.
func Forall[A any](p func(A) bool, s Colist[A]) domain.Chain[bool] {
	return Anticofold(true, func(a A, rest bool) bool { return p(a) && rest }, s)
}

// Below is the prefix order s ⊑ t, as a cocontinuous property of s.
func Below[A comparable](s, t Colist[A]) domain.Chain[bool] {
	type predicate = func(Colist[A]) bool
	step := func(a A, rest predicate) predicate {
		return func(t Colist[A]) bool {
			head, tail, ok := t.Uncons()
			return ok && head == a && rest(tail)
		}
	}
	isAbove := Anticofold(func(Colist[A]) bool { return true }, step, s)
	return domain.Map(func(p predicate) bool { return p(t) }, isAbove)
}
