package approx

import (
	"cmp"
	"context"
	"math"
	"math/big"

	"algco/internal/domain"
	"algco/internal/sampler"
	"algco/internal/sampler/model"
)

const (
	// nodeCost is the steps charged to a Budget for a node of the reference tree.
	nodeCost = 200
	// nodesPerReport is odd, so that reports do not keep missing the leaves of a regular tree.
	nodesPerReport = 101
)

// literal is the plain twin of merged: the folds of the definitions over the reference cotree, path by path.
type literal struct {
	Question
	work int64
}

// Reference returns the chain as the definitions compute it. Its work grows with the paths.
func Reference(q Question) Chain { return &literal{Question: q} }

func (l *literal) At(ctx context.Context, depth int) (Approximant, error) {
	a := l.nothingKnown()
	if depth == 0 {
		return a, nil
	}
	// The folds have no way to fail, so the tree is first searched for errors, and for its size.
	tree := l.Model.Reference(ctx, l.MaxSteps)
	s := survey{literal: l, ctx: ctx, depth: depth}
	if err := s.visit(tree, 0); err != nil || s.mistake != nil {
		return a, cmp.Or(s.mistake, err)
	}
	a.Depth, a.Unresolved = depth, shareOfPaths(s.cut, depth-1)
	a.Bottom = sampler.WLP(func(model.Outcome) domain.Extended { return domain.Extended{} }, tree)(depth).Rat()
	switch {
	case l.Expect == nil:
		a.Outcomes = l.distribution(tree, depth)
	case l.Liberal:
		a.Expectation = sampler.WLP(l.part(+1), tree)(depth).Rat()
	default:
		a.Expectation.Sub(sampler.WP(l.part(+1), tree)(depth).Rat(), sampler.WP(l.part(-1), tree)(depth).Rat())
	}
	if err := ctx.Err(); err != nil { // the folds have taken the interrupt for ⊥ or 0
		return l.nothingKnown(), err
	}
	return a, nil
}

// survey goes through an approximant depth first, as the folds do, and so in little memory.
type survey struct {
	*literal
	ctx        context.Context
	depth      int
	nodes, cut int     // visited, and among them the inner ones at which the approximant is cut off
	done       float64 // the probability of the paths gone through
	// mistake is the model's error on the shortest path, which has mistakeBits bits.
	mistake     error
	mistakeBits int
}

// visit goes through a subtree that is reached with so many bits. Its error is a limit or an interrupt.
func (s *survey) visit(t sampler.Cotree[model.Outcome], bits int) error {
	s.work += nodeCost
	if s.nodes += 1 + bits/bitsPerNode; s.nodes > s.MaxStates || s.Budget > 0 && s.work > s.Budget {
		return tooLarge(s.depth, s.MaxStates)
	}
	switch {
	case s.mistake != nil && bits >= s.mistakeBits:
	case t.Kind == sampler.KindLeaf:
		err := t.Value.Err
		if err == nil && s.Expect != nil {
			_, err = s.Expect(t.Value.Value)
		}
		if err != nil {
			s.mistake, s.mistakeBits = err, bits
		}
	case t.Kind == sampler.KindNode && bits+1 == s.depth:
		s.cut++
	case t.Kind == sampler.KindNode:
		if err := s.visit(t.Child(true), bits+1); err != nil {
			return err
		}
		return s.visit(t.Child(false), bits+1)
	}
	if s.done += math.Ldexp(1, -bits); s.Progress != nil && s.nodes%nodesPerReport == 0 {
		s.Progress(s.done)
	}
	return s.ctx.Err()
}

// part is the positive or the negative part of Expect: the definitions take only expectations that are not negative.
func (l *literal) part(sign int) sampler.Expectation[model.Outcome] {
	return func(o model.Outcome) domain.Extended {
		x, err := l.Expect(o.Value)
		if err != nil || x.Sign() != sign { // after the survey, only an interruption can fail, and At reports it
			return domain.Extended{}
		}
		return domain.Finite(new(big.Rat).Abs(x))
	}
}

// distribution is wp of the indicator of each outcome, in one fold.
func (l *literal) distribution(t sampler.Cotree[model.Outcome], depth int) (outcomes []Outcome) {
	type byKey = map[string]Outcome
	certain := func(o model.Outcome) byKey {
		return byKey{string(o.Value.AppendKey(nil)): {o.Value, big.NewRat(1, 1)}}
	}
	average := func(child func(bool) byKey) byKey {
		both := byKey{}
		for _, side := range []byKey{child(true), child(false)} {
			for key, o := range side {
				o.Probability.Mul(o.Probability, big.NewRat(1, 2))
				if other, ok := both[key]; ok {
					o.Probability.Add(o.Probability, other.Probability)
				}
				both[key] = o
			}
		}
		return both
	}
	for _, o := range sampler.Cofold(nil, certain, average, t)(depth) {
		outcomes = append(outcomes, o)
	}
	l.sort(outcomes)
	return outcomes
}
