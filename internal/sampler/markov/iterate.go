package markov

import (
	"context"
	"slices"
)

// An iteration is the totals that have passed through the nodes of a core so
// far, and the amount left in it. Nothing is assumed about convergence: the
// totals are lower bounds, and what is left is reported.
type iteration[F any] struct {
	core   []int32
	totals []F
	left   F
}

// iterate pushes amounts round the core, for at most the given number of
// sweeps, until what is left is negligible. A trial returns nil instead as
// soon as it is falling too slowly to get there.
func (a *approximate[F]) iterate(ctx context.Context, s *system[F], core []int32, amounts []F, sweeps int, trial bool) *iteration[F] {
	const warmUp = 10 // sweeps for the amounts to spread before they are judged
	pending := slices.Clone(amounts)
	run := &iteration[F]{core: core, totals: make([]F, len(core))}
	scales := make([]F, len(core))
	for i, node := range core {
		scales[i] = a.inverse(s.outflow(node))
		run.left = a.add(run.left, pending[node])
	}
	entered := run.left
	for sweep := 1; sweep <= sweeps && !a.isZero(run.left) && ctx.Err() == nil; sweep++ {
		var zero F
		for i, node := range core {
			visits := a.mul(pending[node], scales[i])
			pending[node], run.totals[i] = zero, a.add(run.totals[i], visits)
			for _, e := range s.rows[node].out {
				pending[e.node] = a.add(pending[e.node], a.mul(visits, e.weight))
			}
		}
		run.left = zero
		for _, node := range core {
			run.left = a.add(run.left, pending[node])
		}
		gained := a.exponent(entered) - a.exponent(run.left)
		if gained >= int64(a.accuracy) {
			break
		}
		if trial && gained*int64(sweeps-warmUp) < int64(a.accuracy)*int64(sweep-warmUp) {
			return nil
		}
	}
	return run
}
