package main

import (
	"fmt"
	"strconv"

	"algco/internal/diag"
	"algco/internal/render"
	"algco/internal/stream/decimal"
	"algco/internal/stream/primes"
)

// sieveOutput prints the answers of algco sieve, and what goes beside them on standard error.
type sieveOutput struct {
	app      *app
	layout   decimal.Layout
	progress *render.Progress
}

func newSieveOutput(a *app, size int) *sieveOutput {
	out := &sieveOutput{app: a, progress: a.progress()}
	switch {
	case !a.json:
		out.layout = decimal.Layout{Between: " ", Close: "\n"}
	case size == 1:
		out.layout = decimal.Layout{Open: `{"prime":"`, Close: `"}` + "\n"}
	default:
		out.layout = decimal.Layout{Open: `{"tuplet":["`, Between: `","`, Close: `"]}` + "\n"}
	}
	return out
}

func (out *sieveOutput) showProgress(share float64) { out.progress.Share("counting", share) }

func (out *sieveOutput) noteProbable() {
	out.app.warn(diag.Errorf("above 2^64 these are Baillie-PSW probable primes"))
}

func (out *sieveOutput) printTuplet(t primes.Tuplet) error {
	out.progress.Clear()
	if !t.Last().IsUint64() {
		out.noteProbable()
	}
	_, err := out.app.out.Write(out.layout.AppendLine(nil, t))
	return err
}

func (out *sieveOutput) printCount(count uint64, of primes.Range) error {
	out.progress.Clear()
	if count > 0 && of.ReachesProbable() {
		out.noteProbable()
	}
	if out.app.json {
		return render.WriteJSON(out.app.out, sieveCount{count})
	}
	_, err := fmt.Fprintln(out.app.out, count)
	return err
}

// sieveCount is the answer of --count.
type sieveCount struct {
	Count uint64 `json:"count,string"`
}

func (c sieveCount) Text() string { return strconv.FormatUint(c.Count, 10) }
