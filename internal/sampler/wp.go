package sampler

import "algco/internal/domain"

// Expectation gives each outcome a value.
type Expectation[A any] func(A) domain.Extended

func add(child func(bit bool) domain.Extended) domain.Extended {
	return child(true).Add(child(false))
}

func average(child func(bit bool) domain.Extended) domain.Extended {
	return add(child).Mul(domain.Ratio(1, 2))
}

// WP rises to the expected value of f over t, where divergence counts as 0.
func WP[A any](f Expectation[A], t Cotree[A]) domain.Chain[domain.Extended] {
	return Cofold(domain.Extended{}, f, average, t)
}

// WLP falls to the expected value of f, which must be at most 1, where divergence counts as 1.
func WLP[A any](f Expectation[A], t Cotree[A]) domain.Chain[domain.Extended] {
	wlp := func(finite Tree[A]) domain.Extended { return Fold(domain.Ratio(1, 1), f, average, finite) }
	return domain.Coop(Cotrees[A](), wlp, t)
}

// Sum rises to the total of f over the leaves of t.
func Sum[A any](f Expectation[A], t Cotree[A]) domain.Chain[domain.Extended] {
	return Cofold(domain.Extended{}, f, add, t)
}
