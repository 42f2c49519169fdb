package main

import (
	"context"
	"errors"
	"math/big"
	"strconv"

	"algco/internal/diag"
	"algco/internal/lang"
	"algco/internal/lang/ir"
	"algco/internal/render"
	"algco/internal/sampler/approx"
	"algco/internal/sampler/ranges"
	"algco/internal/sampler/solver"
	"algco/internal/value"
)

// stepsPerState is the work allowed for --depth, in proportion to --max-states: about 20 s at the default.
const stepsPerState = 2000

// wpResult is the answer at one depth, or in the limit.
type wpResult struct {
	*solver.Result
	depth      int      // noDepth for the limit
	unresolved *big.Rat // at that depth, if it was reached
}

func exactly(x *big.Rat) solver.Answer { return solver.Answer{Lo: x, Hi: x} }

func resultAt(a approx.Approximant) wpResult {
	r := &solver.Result{Expectation: exactly(a.Expectation), Diverges: exactly(a.Bottom), Unlisted: exactly(new(big.Rat))}
	for _, outcome := range a.Outcomes {
		r.Outcomes = append(r.Outcomes, solver.Outcome{Value: outcome.Value, Probability: exactly(outcome.Probability)})
	}
	return wpResult{Result: r, depth: a.Depth, unresolved: a.Unresolved}
}

// answerFrom is resultAt for the approximant that is the answer, which has moments too unless -q leaves them out.
func (o *wpOptions) answerFrom(a approx.Approximant) wpResult {
	r := resultAt(a)
	if o.quiet {
		return r
	}
	if mean, variance, ok := a.Moments(); ok {
		r.Mean, r.Variance = new(exactly(mean)), new(exactly(variance))
	}
	return r
}

// newChain is the engine, or with --reference the definitions.
func (o *wpOptions) newChain(q approx.Question) approx.Chain {
	if o.reference {
		return approx.Reference(q)
	}
	return approx.Merged(q)
}

func (o *wpOptions) question(ctx context.Context) approx.Question {
	q := approx.Question{Model: o.model, Liberal: o.liberal, MaxStates: o.maxStates, MaxSteps: o.maxSteps}
	if o.expect == nil {
		return q
	}
	evaluator := o.expect.NewEvaluator(ctx)
	q.Expect = func(it value.Value) (*big.Rat, error) {
		v, err := evaluator.Number(it)
		switch {
		case err != nil:
			return nil, err
		case o.liberal && (v.Sign() < 0 || value.Compare(v, value.Int(1)) > 0):
			return nil, o.expect.Code.Source.Errorf(0, "for it = %s this is %s, outside [0, 1], which --liberal needs", it.Brief(), v.Brief())
		case o.within.excludes(v.Rat()):
			return nil, o.expect.Code.Source.Errorf(0, "for it = %s this is %s, outside --range", it.Brief(), v.Brief())
		}
		return v.Rat(), nil
	}
	return q
}

func (o *wpOptions) compute(ctx context.Context) (wpResult, error) {
	progress := o.progress()
	defer progress.Clear()
	switch {
	case o.depth != noDepth:
		return o.approximate(ctx, progress)
	case o.reference:
		return o.limitByReference(ctx, progress)
	}
	return o.solve(ctx, progress)
}

func (o *wpOptions) approximate(ctx context.Context, progress *render.Progress) (wpResult, error) {
	q := o.question(ctx)
	q.Budget = stepsPerState * int64(max(o.maxStates, solver.DefaultMaxStates))
	q.Progress = func(share float64) { progress.Share("to depth "+strconv.Itoa(o.depth), share) }
	a, err := o.newChain(q).At(ctx, o.depth)
	if errors.Is(err, context.Canceled) {
		err = diag.Undecidedf("interrupted before depth %d", o.depth)
	}
	if diag.IsUndecided(err) {
		return o.boundsBelow(context.WithoutCancel(ctx), a, err), nil
	}
	return o.answerFrom(a), err
}

// boundsBelow bounds the approximant at --depth by a shallower one: they differ only in where the probability
// that is unresolved there goes.
func (o *wpOptions) boundsBelow(ctx context.Context, a approx.Approximant, why error) wpResult {
	zero, one, minusOne := new(big.Rat), big.NewRat(1, 1), big.NewRat(-1, 1)
	// plus adds the unresolved probability, at values from lo to hi, or at 0 if it reaches no leaf.
	plus := func(x, lo, hi *big.Rat) solver.Answer {
		end := func(extreme *big.Rat, sign int) *big.Rat {
			switch {
			case extreme == nil:
				return nil
			case extreme.Sign() != sign:
				return x
			}
			shift := new(big.Rat).Mul(a.Unresolved, extreme)
			return shift.Add(shift, x)
		}
		return solver.Answer{Lo: end(lo, -1), Hi: end(hi, +1)}
	}
	r := &solver.Result{Diverges: plus(a.Bottom, minusOne, zero), Unlisted: plus(zero, zero, one), Undecided: why}
	for _, outcome := range a.Outcomes {
		r.Outcomes = append(r.Outcomes, solver.Outcome{Value: outcome.Value, Probability: plus(outcome.Probability, zero, one)})
	}
	switch {
	case o.liberal:
		r.Expectation = plus(a.Expectation, minusOne, zero)
	case o.within.Range != nil:
		r.Expectation = plus(a.Expectation, o.within.Lo, o.within.Hi)
	case o.expect != nil:
		var code *ir.Program
		if program, ok := o.model.(*lang.Program); ok {
			code = program.Code
		}
		lo, hi := ranges.Of(ctx, code, o.expect.Code)
		r.Expectation = plus(a.Expectation, lo, hi)
	}
	return wpResult{Result: r, depth: o.depth}
}

func (o *wpOptions) solve(ctx context.Context, progress *render.Progress) (wpResult, error) {
	result, err := solver.Solve(ctx, solver.Request{
		Model: o.model, Expect: o.expect, Liberal: o.liberal, Precision: o.precision.width, Range: o.within.Range,
		MaxStates: o.maxStates, MaxSteps: o.maxSteps, Moments: o.expect == nil && !o.quiet,
		Progress: func(p solver.Progress) { progress.Status("%d states, %.2g unresolved", p.States, p.Unresolved) },
	})
	return wpResult{Result: result, depth: noDepth}, err
}

// limitByReference takes the answer from the definitions where their chain reaches its limit. Elsewhere they give
// only the chain, and the limit has to be the solver's.
func (o *wpOptions) limitByReference(ctx context.Context, progress *render.Progress) (wpResult, error) {
	limit, found, err := approx.ReferenceLimit(ctx, o.question(ctx))
	if err != nil {
		return wpResult{}, err
	}
	// A tree that is all ⊥ may come of an observation that never holds, which only the solver can tell.
	if found && limit.Bottom.Cmp(big.NewRat(1, 1)) < 0 {
		return wpResult{Result: o.answerFrom(limit).Result, depth: noDepth}, nil
	}
	result, err := o.solve(ctx, progress)
	if progress.Clear(); err == nil && !found && (o.quiet || o.json) {
		o.warn(diag.Errorf("the definitions only approach this limit, or are too slow to reach it, so it is the solver's").
			WithHint("with --depth or --chain, the answer comes from the definitions alone"))
	}
	return result, err
}

func (o *wpOptions) printChain(ctx context.Context) error {
	chain := o.newChain(o.question(ctx))
	return render.PrintChain(o.chainPrinter(), func(yield func(wpAnswers, error) bool) {
		for depth := 0; ; depth++ {
			a, err := chain.At(ctx, depth)
			if err != nil {
				yield(wpAnswers{}, err)
				return
			}
			if !yield(o.answers(resultAt(a)), nil) || a.IsWhole() {
				return
			}
		}
	})
}
