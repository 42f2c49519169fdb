// Package langtest generates random programs for property tests.
package langtest

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"
)

// Program returns the text of a program that compiles, meets no run-time error, and returns a whole number. It
// may loop, diverge, observe, and count without bound, but it never computes for long without reading a bit.
func Program(t *rapid.T) string { return (&generator{t: t}).program() }

// FiniteProgram is Program with finitely many states and outcomes.
func FiniteProgram(t *rapid.T) string { return (&generator{t: t, finite: true}).program() }

// FaultyProgram is Program with run-time errors here and there, and outcomes of any kind.
func FaultyProgram(t *rapid.T) string { return (&generator{t: t, faulty: true}).program() }

// The variables have fixed types: a and b are small whole numbers, c is a boolean, xs and ys are lists of three
// small whole numbers, grid is two such lists, and total is a counter that is only added to.
const prologue = `param n = 2
func twice(v) { return 2 * v }
func first(list) { list[0] = (list[0] + 1) % 3; list }
func down(v) { if v <= 0 || flip(1/2) { return 0 }; 1 + down(v - 1) }
func insist(ok) { observe ok }
a = 0; b = 1; c = false; total = 0
xs = [0, 1, 2]; ys = xs; grid = [xs, xs]
`

type generator struct {
	t              *rapid.T
	finite, faulty bool
	loops          int // around the current statement
}

func (g *generator) program() string {
	results := []string{"<int>", "<int> - 2", "total", "total + <int>", "<bool> ? total : 0", "a + 3 * sum(xs) + 9 * sum(ys) + grid[1][0]"}
	if g.faulty {
		results = append(results, "[a, b, c, total, xs, ys, grid]", "[xs, ys, grid]")
	}
	return prologue + g.block(2) + g.expand(2, results...) + "\n"
}

func (g *generator) block(depth int) string {
	var text strings.Builder
	for range rapid.IntRange(1, 3).Draw(g.t, "statements") {
		text.WriteString(g.statement(depth) + "\n")
	}
	return text.String()
}

// expand picks one of the forms, and fills in each <part> of it.
func (g *generator) expand(depth int, forms ...string) string {
	form := rapid.SampledFrom(forms).Draw(g.t, "form")
	var text strings.Builder
	for form != "" {
		part, width := g.part(form, depth)
		text.WriteString(part)
		form = form[width:]
	}
	return text.String()
}

func (g *generator) part(form string, depth int) (text string, width int) {
	name, _, _ := strings.Cut(form, ">")
	switch width = len(name) + 1; name {
	case "<int":
		return "(" + g.integer(depth-1) + ")", width
	case "<bool":
		return "(" + g.boolean(depth-1) + ")", width
	case "<list":
		return g.list(depth - 1), width
	case "<p":
		return g.expand(0, "1/2", "1/3", "3/4", "0.9"), width
	case "<block":
		return "{\n" + g.block(depth-1) + "}", width
	case "<loop":
		g.loops++
		defer func() { g.loops-- }()
		return "{\n" + g.block(depth-1) + "}", width
	}
	return form[:1], 1
}

func (g *generator) statement(depth int) string {
	forms := []string{
		"a = <int> % 4", "b = <int> % 3", "c = <bool>", "xs = <list>", "ys = xs", "xs[<int> % 3] = <int> % 3",
		"ys[a % 3] = b", "grid[b % 2][a % 3] = <int> % 2", "grid[a % 2] = xs", "observe <bool> || flip(<p>)", "insist(<bool> || c)",
		"if <bool> && flip(<p>) { abort }", "if <bool> { return <int> }",
	}
	if g.loops > 0 {
		forms = append(forms, "if <bool> { break }", "if <bool> { continue }")
	}
	switch {
	case g.loops == 0:
		forms = append(forms, "total += <int>")
	case !g.finite:
		forms = append(forms, "total += int(flip(<p>))", "total += d2 + <int>", "total -= d3")
	}
	if g.faulty {
		forms = append(forms, "if c { late = 1 }; if <bool> { a = late }", "xs[<int>] *= -1", "for i in <int> / 2..1 { c = !c }", "if <bool> { observe a }")
	}
	if depth > 0 {
		for range 2 {
			forms = append(forms, "if <bool> <block>", "if <bool> <block> else if <bool> <block> else <block>",
				"while flip(<p>) <loop>", "while <bool> <loop>", "for b in 0..<int> % 3 <loop>", "for a in xs <loop>")
		}
	}
	return g.expand(max(depth, 1), forms...)
}

func (g *generator) integer(depth int) string {
	forms := []string{"a", "b", "n", fmt.Sprint(rapid.IntRange(-1, 3).Draw(g.t, "constant")), "d2", "d3", "xs[b % 3]", "uniform(0, abs(a))"}
	if depth > 0 {
		forms = append(forms, "<int> + <int>", "<int> - <int>", "<int> * <int>", "<int> // 2", "-<int>", "abs(<int>)",
			"min(<int>, <int>)", "<bool> ? <int> : <int>", "int(<bool>)", "2d2", "categorical([1, 0, abs(a)])", "binomial(2, <p>)",
			"twice(<int>)", "down(<int> % 3)", "sum(<list>)", "max(<list>)", "count(<list>, 1)", "len(xs[:abs(b) % 3])",
			"sum([i * d2 for i in 1..n])", "min([d3 + v for v in ys])", "count([flip(<p>) for i in 0..a], c)", "floor(<int> / 3)")
		if !g.finite {
			forms = append(forms, "geometric(<p>)", "laplace(1/2)", "gaussian(1)")
		}
		if g.faulty {
			forms = append(forms, "2 // <int>", "xs[<int>]", "uniform(1, <int>)", "binomial(<int>, 1/2)")
		}
	}
	return g.expand(depth, forms...)
}

func (g *generator) boolean(depth int) string {
	forms := []string{"c", "flip(<p>)", "a < b", "a != 2", "true", "flip(abs(b) / 2)"}
	if depth > 0 {
		forms = append(forms, "<int> <= <int>", "<int> == <int>", "<bool> && <bool>", "<bool> || <bool>", "!<bool>", "is_prime(<int>)", "xs == <list>")
	}
	return g.expand(depth, forms...)
}

func (g *generator) list(depth int) string {
	return g.expand(depth, "xs", "ys", "grid[0]", "sort(xs)", "shuffle(ys)", "first(xs)", "[a % 3, b, <int> % 3]",
		"[(v + <int> % 2) % 3 for v in xs]", "sort([d2 for i in 1..3])", "[i for i in 0..n]", "append(xs[1:], b)",
		"sort([<int> % 3 for i in 1..5])[2:]", "sort([d3 - 1 for v in [0, 0, 0, 0]])[:3]", "sort([d3 - 1 for i in 0..5])[2:5]")
}
