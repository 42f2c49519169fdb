package approx

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"algco/internal/sampler/draw"
)

// edgesPerState limits the edges followed for one bit, in proportion to MaxStates: two draws among a million each
// have few states, and a million million edges.
const edgesPerState = 20

// position is a class of inner nodes of the cotree: one state, some way into its draw.
type position struct {
	*vertex
	phase int32
}

// layer counts the paths of one length, by the position they lead to. Each count is of the paths to any one of
// the position's nodes.
type layer struct {
	order []position // as they were met, so that the first error found is always the same one
	paths map[position]*big.Int
	bytes int64
}

func (l *layer) add(p position, paths *big.Int) {
	if sum, ok := l.paths[p]; ok {
		sum.Add(sum, paths)
		return
	}
	l.paths[p], l.order = new(big.Int).Set(paths), append(l.order, p)
	l.bytes += stateOverhead + int64(paths.BitLen()/8)
}

// merged is the engine. It goes down the tree a bit at a time, and counts the paths to equal states together.
type merged struct {
	graph
	depth    int // reached so far: the paths have depth-1 bits
	frontier layer
	// These are in units of 2^-(depth-1): the paths that have ended in a leaf, and the total of Expect over them.
	resolved big.Int
	total    big.Rat
	edges    int64 // followed for the current bit
}

// Merged returns the chain that the engine computes. Its work grows with the states, not with the paths. It runs
// the model under the context of the first call.
func Merged(q Question) Chain {
	return &merged{graph: graph{Question: &q, draws: map[string]*vertex{}, leaves: map[string]*vertex{}, trees: map[draw.Dist]*phases{}}}
}

func (m *merged) At(ctx context.Context, depth int) (Approximant, error) {
	if depth == 0 {
		return m.nothingKnown(), nil
	}
	for m.depth < depth && (m.depth == 0 || len(m.frontier.order) > 0) {
		if err := m.deepen(ctx); errors.Is(err, errFull) {
			return Approximant{}, tooLarge(m.depth, m.MaxStates)
		} else if err != nil {
			return Approximant{}, err
		}
		if m.Progress != nil {
			m.Progress(m.depth)
		}
	}
	return m.approximant(depth), nil
}

func (m *merged) deepen(ctx context.Context) error {
	above := m.frontier
	m.frontier = layer{paths: make(map[position]*big.Int, len(above.order))}
	m.depth++
	m.edges = 0
	if m.depth == 1 {
		m.machine = m.Model.NewMachine(ctx)
		if err := m.begin(); err != nil {
			return err
		}
		m.arrive(m.start, big.NewInt(1))
		return nil
	}
	m.resolved.Lsh(&m.resolved, 1)
	m.total.Add(&m.total, &m.total)
	for _, p := range above.order {
		if err := m.descend(ctx, p, above.paths[p]); err != nil {
			return err
		}
	}
	return nil
}

// descend takes the paths at one position a bit further.
func (m *merged) descend(ctx context.Context, p position, paths *big.Int) error {
	level, next := p.tree.step(p.phase)
	if next != ended {
		m.frontier.add(position{p.vertex, next}, paths)
	}
	count := int64(len(level.Some))
	if level.All {
		all := p.tree.dist.Len()
		if count = all.Small; all.Big != nil {
			return errFull
		}
	}
	m.work += (count + 1) * int64(visitCost+paths.BitLen()/64)
	if m.edges += count; m.edges/edgesPerState > int64(m.MaxStates) || m.isOver(m.frontier.bytes) {
		return errFull
	}
	for i := range count {
		if !level.All {
			i = int64(level.Some[i])
		}
		to, err := m.successor(p.vertex, i)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		m.arrive(to, paths)
	}
	return ctx.Err()
}

func (m *merged) arrive(at *vertex, paths *big.Int) {
	if at.tree != nil {
		m.frontier.add(position{vertex: at}, paths)
	}
	l := at.leaf
	if l == nil {
		return
	}
	m.resolved.Add(&m.resolved, paths)
	switch {
	case m.Expect == nil:
		before := l.paths.BitLen()
		l.paths.Lsh(&l.paths, uint(m.depth-1-l.bits)).Add(&l.paths, paths)
		l.bits = m.depth - 1
		m.bytes += int64(l.paths.BitLen()/8 - before/8)
	case l.weight.Sign() != 0:
		term := new(big.Rat).SetInt(paths)
		m.total.Add(&m.total, term.Mul(term, l.weight))
	}
}

func (m *merged) approximant(depth int) Approximant {
	bits := m.depth - 1
	var cut, product big.Int
	for p, paths := range m.frontier.paths {
		cut.Add(&cut, product.Mul(paths, p.tree.known[p.phase].nodes))
	}
	missing := new(big.Int).Lsh(big.NewInt(1), uint(bits))
	a := Approximant{Depth: depth, Bottom: dyadic(missing.Sub(missing, &m.resolved), bits), Unresolved: dyadic(&cut, bits)}
	if m.Expect != nil {
		a.Expectation = dyadic(m.total.Num(), bits)
		if !m.total.IsInt() {
			a.Expectation.Quo(a.Expectation, new(big.Rat).SetInt(m.total.Denom()))
		}
		if m.Liberal {
			a.Expectation.Add(a.Expectation, a.Bottom)
		}
		return a
	}
	for _, v := range m.leaves {
		a.Outcomes = append(a.Outcomes, Outcome{v.leaf.value, dyadic(&v.leaf.paths, v.leaf.bits)})
	}
	m.sort(a.Outcomes)
	return a
}

func (q *Question) sort(outcomes []Outcome) {
	slices.SortFunc(outcomes, func(a, b Outcome) int { return q.Model.Compare(a.Value, b.Value) })
}
