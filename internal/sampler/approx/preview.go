package approx

import (
	"context"
	"math/big"

	"algco/internal/diag"
)

// These limits keep a look at the start of a chain to a few hundredths of a second. They count work and not time,
// so that the same approximants are shown on every machine.
const (
	cheapStates = 10_000
	cheapSteps  = 2_000_000
	cheapDepth  = 256
)

// cheaply calls visit on the approximants from depth 1, for as long as they are cheap and it wants more. Its
// errors are those of the model.
func cheaply(ctx context.Context, newChain func(Question) Chain, q Question, visit func(Approximant) (more bool)) error {
	q.MaxStates, q.Budget, q.Progress = min(q.MaxStates, cheapStates), cheapSteps, nil
	chain := newChain(q)
	for depth := 1; depth <= cheapDepth; depth++ {
		a, err := chain.At(ctx, depth)
		switch {
		case diag.IsUndecided(err) || ctx.Err() != nil:
			return nil
		case err != nil:
			return err
		case !visit(a) || a.IsWhole():
			return nil
		}
	}
	return nil
}

// Preview returns up to count successive approximants of less than the given depth, as far as they are cheap. Of
// those at which nothing is known yet it keeps only the last, and none if no other follows.
func Preview(ctx context.Context, newChain func(Question) Chain, q Question, count, below int) (shown []Approximant, err error) {
	isBlank := func(a Approximant) bool { return a.Unresolved.Cmp(big.NewRat(1, 1)) == 0 }
	err = cheaply(ctx, newChain, q, func(a Approximant) bool {
		if a.Depth >= below {
			return false
		}
		if isBlank(a) {
			shown = shown[:0]
		}
		shown = append(shown, a)
		return len(shown) < count
	})
	if len(shown) == 1 && isBlank(shown[0]) {
		return nil, err
	}
	return shown, err
}

// Whole returns the limit of the chain, if the tree is finite and small enough to go through cheaply.
func Whole(ctx context.Context, newChain func(Question) Chain, q Question) (last Approximant, found bool, err error) {
	err = cheaply(ctx, newChain, q, func(a Approximant) bool {
		last, found = a, a.IsWhole()
		return true
	})
	return last, found, err
}
