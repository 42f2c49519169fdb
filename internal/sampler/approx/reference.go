package approx

import (
	"context"
	"math/big"

	"algco/internal/domain"
	"algco/internal/sampler"
	"algco/internal/sampler/model"
)

// nodeCost is the steps charged to a Budget for a node of the reference tree.
const nodeCost = 200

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
	cut, err := l.survey(ctx, tree, depth)
	if err != nil {
		return a, err
	}
	a.Depth, a.Unresolved = depth, Share(cut, depth-1)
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

// survey returns the number of nodes at which idl t depth is cut off, or the first error above them.
func (l *literal) survey(ctx context.Context, t sampler.Cotree[model.Outcome], depth int) (cut int, err error) {
	search := Search[model.Outcome]{MaxNodes: l.MaxStates}
	if l.Budget > 0 {
		search.MaxNodes = min(l.MaxStates, int((l.Budget-l.work)/nodeCost))
	}
	search.Visit = func(_ sampler.Bits, t sampler.Cotree[model.Outcome]) error {
		l.work += nodeCost
		if t.Kind != sampler.KindLeaf || t.Value.Err != nil || l.Expect == nil {
			return t.Value.Err
		}
		_, err := l.Expect(t.Value.Value)
		return err
	}
	search.Deeper = func(bits, nodes int) bool {
		if l.Progress != nil {
			l.Progress(bits + 1)
		}
		cut = nodes
		return bits+1 < depth
	}
	err = search.Run(ctx, t)
	return cut, err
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
