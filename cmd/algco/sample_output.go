package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/fatih/color"

	"algco/internal/render"
	"algco/internal/sampler/solver"
	"algco/internal/sampler/walk"
	"algco/internal/value"
)

// sampleOutput takes the batches of a run, and prints them as they come or sums them up at the end.
type sampleOutput struct {
	*sampleOptions
	plan     *walk.Plan
	progress *render.Progress

	samples, bitsUsed int64
	counts            walk.Tally
	byDepth           walk.Chain
	solved            *solver.Result // nil until it is needed
}

// newSampleOutput also gives the plan its Format, if samples are printed one by one.
func newSampleOutput(o *sampleOptions, plan *walk.Plan) *sampleOutput {
	out := &sampleOutput{sampleOptions: o, plan: plan, progress: o.progress()}
	if o.tally || o.check || o.chain {
		return out
	}
	plan.Format = func(line []byte, v value.Value) []byte { return append(appendSample(line, v), '\n') }
	if o.json {
		plan.Format = func(line []byte, v value.Value) []byte {
			return append(appendSampleJSON(append(line, `{"value":`...), v), "}\n"...)
		}
	}
	// Lines that may reach the same terminal, through a pipe too, would run into the progress line.
	if !isRegularFile(o.stdout) {
		out.progress = nil
	}
	widenPipe(o.stdout)
	return out
}

func (out *sampleOutput) consume(b *walk.Batch) (err error) {
	out.samples += int64(b.Len())
	out.bitsUsed += b.Bits
	switch {
	case out.chain:
		out.byDepth.Add(b)
	case out.plan.Format == nil:
		out.counts.Add(b)
	default:
		_, err = out.stdout.Write(b.Text)
	}
	if out.progress != nil && out.endless() {
		out.progress.Status("%d samples", out.samples)
	} else if out.progress != nil {
		out.progress.Share("sampling", float64(out.samples)/float64(out.plan.Samples()))
	}
	return err
}

func (out *sampleOutput) finish(ctx context.Context) error {
	switch {
	case out.chain:
		return render.PrintChain(out.chainPrinter(), func(yield func(tally, error) bool) {
			for counts := range out.byDepth.Tallies(out.plan.Model) {
				if !yield(counts, nil) {
					return
				}
			}
		})
	case out.check:
		return out.printCheck(ctx, out.counts.Counts(out.plan.Model))
	case out.tally:
		return out.printTally(out.counts.Counts(out.plan.Model))
	}
	return nil
}

func (out *sampleOutput) printTally(counts tally) error {
	if out.json {
		_, err := out.out.Write(append(counts.appendJSON(nil), '\n'))
		return err
	}
	if style := out.style(); style.Terminal {
		return counts.chart(out.samples, style).Write(out.out, style)
	}
	for _, c := range counts {
		out.out.Write(append(appendCount(out.out.AvailableBuffer(), c), '\n'))
	}
	return nil
}

func appendSample(line []byte, v value.Value) []byte {
	if v.IsNone() {
		return append(line, markBottom...)
	}
	return v.AppendField(line)
}

func appendSampleJSON(line []byte, v value.Value) []byte {
	if v.IsNone() {
		return append(line, "null"...)
	}
	return v.AppendJSON(line)
}

// sampleValue is a sample as JSON has it, with null for ⊥.
type sampleValue value.Value

func (s sampleValue) MarshalJSON() ([]byte, error) { return appendSampleJSON(nil, value.Value(s)), nil }

func appendCount(line []byte, c walk.Count) []byte {
	return strconv.AppendInt(append(appendSample(line, c.Value), '\t'), c.Count, 10)
}

// tally is the answer of --tally, and an approximant of --chain.
type tally []walk.Count

// Text gives values and counts in turn. Tabs part them all, since a value may hold anything else.
func (t tally) Text() string {
	var line []byte
	for i, c := range t {
		if i > 0 {
			line = append(line, '\t')
		}
		line = appendCount(line, c)
	}
	return string(line)
}

func (t tally) MarshalJSON() ([]byte, error) { return t.appendJSON(nil), nil }

func (t tally) appendJSON(object []byte) []byte {
	object = append(object, `{"tally":[`...)
	for i, c := range t {
		if i > 0 {
			object = append(object, ',')
		}
		object = appendSampleJSON(append(object, `{"value":`...), c.Value)
		object = append(strconv.AppendInt(append(object, `,"count":"`...), c.Count, 10), `"}`...)
	}
	return append(object, "]}"...)
}

func (t tally) chart(samples int64, style render.Style) render.Table {
	const longestBar, gap = 50, 2
	table := render.Table{Columns: []render.Column{
		{Heading: "outcome"}, {Heading: "count", AlignRight: true}, {Heading: "share", AlignRight: true},
		{Paint: []color.Attribute{color.FgCyan}},
	}}
	var most int64
	for _, c := range t {
		most = max(most, c.Count)
		share := fmt.Sprintf("%.2f%%", 100*float64(c.Count)/float64(samples))
		table.Rows = append(table.Rows, []string{string(appendSample(nil, c.Value)), strconv.FormatInt(c.Count, 10), share})
	}
	room := min(style.Columns-table.Width()-gap, longestBar)
	for i, c := range t {
		table.Rows[i] = append(table.Rows[i], render.Bar(float64(c.Count)/float64(most), room))
	}
	return table
}

func isRegularFile(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}
