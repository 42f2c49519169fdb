package solver

import (
	"math/big"

	"algco/internal/value"
)

// Cumulative returns, for each outcome, the probability of it or an earlier one. All that is not known to lie
// elsewhere may come earlier, as outcomes that are not listed can.
func (r *Result) Cumulative() []Answer {
	totals, known := make([]Answer, len(r.Outcomes)), new(big.Rat)
	for i, outcome := range r.Outcomes {
		known = new(big.Rat).Add(known, outcome.Probability.Lo)
		totals[i] = Exactly(known)
	}
	if open := new(big.Rat).Sub(r.Ends().Hi, known); open.Sign() > 0 {
		for i := range totals {
			totals[i].Hi = new(big.Rat).Add(totals[i].Lo, open)
		}
	}
	return totals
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
	open := atMostOne(new(big.Rat).Add(r.Diverges.Hi, r.Unlisted.Hi))
	return Answer{Lo: new(big.Rat).Sub(one, open), Hi: new(big.Rat).Sub(one, r.Diverges.Lo)}
}
