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
			return nil, diag.Errorf("--liberal needs values from 0 to 1, but for it = %s the expectation is %s", it.Brief(), v.Brief())
		case o.within.excludes(v.Rat()):
			return nil, diag.Errorf("--range %s is wrong: for it = %s the expectation is %s", o.within.text, it.Brief(), v.Brief())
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
	q.Progress = func(depth int) { progress.Share("to depth "+strconv.Itoa(o.depth), float64(depth)/float64(o.depth)) }
	a, err := o.newChain(q).At(ctx, o.depth)
	if errors.Is(err, context.Canceled) {
		err = diag.Undecidedf("interrupted before depth %d", o.depth)
	}
	if diag.IsUndecided(err) {
		return o.boundsBelow(context.WithoutCancel(ctx), a, err), nil
	}
	return resultAt(a), err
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
	result, err := o.solve(ctx, progress)
	if err != nil {
		return result, err
	}
	progress.Clear()
	whole, found, err := approx.ReferenceLimit(ctx, o.question(ctx))
	if !found {
		if err == nil && (o.quiet || o.json) {
			o.warn(diag.Errorf("the definitions only approach this limit, so it is the solver's").
				WithHint("with --depth or --chain, the answer comes from the definitions alone"))
		}
		return result, err
	}
	literal := resultAt(whole)
	result.Expectation, result.Outcomes, result.Diverges, result.Unlisted = literal.Expectation, literal.Outcomes, literal.Diverges, literal.Unlisted
	result.Undecided = nil
	return result, nil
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
