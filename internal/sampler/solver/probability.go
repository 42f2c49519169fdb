package solver

import (
	"math/big"

	"algco/internal/value"
)

// AddProbabilities returns the probability of either of two events that exclude each other.
func AddProbabilities(a, b Answer) Answer {
	lo := new(big.Rat).Add(a.Lo, b.Lo)
	if a.Exact() && b.Exact() {
		return Exactly(lo)
	}
	hi := new(big.Rat).Add(a.Hi, b.Hi)
	if one := big.NewRat(1, 1); hi.Cmp(one) > 0 {
		hi = one
	}
	return Answer{Lo: lo, Hi: hi}
}

// Probability returns the probability of a listed outcome, or 0.
func (r *Result) Probability(of value.Value) Answer {
	for _, outcome := range r.Outcomes {
		if outcome.Value.Kind() == of.Kind() && outcome.Value.Field() == of.Field() {
			return outcome.Probability
		}
	}
	return Exactly(new(big.Rat))
}

// Ends returns the probability of any outcome. What is unlisted may be
// outcomes, or may be divergence.
func (r *Result) Ends() Answer {
	one := big.NewRat(1, 1)
	open := AddProbabilities(r.Diverges, r.Unlisted)
	return Answer{Lo: new(big.Rat).Sub(one, open.Hi), Hi: new(big.Rat).Sub(one, r.Diverges.Lo)}
}
