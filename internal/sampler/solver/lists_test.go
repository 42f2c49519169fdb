package solver

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"algco/internal/lang"
	"algco/internal/sampler/ranges"
)

// A grammar maps each <name> to the texts that can replace it.
type grammar map[string][]string

var hole = regexp.MustCompile(`<[a-z]+>`)

func (g grammar) expand(t *rapid.T, text string) string {
	return hole.ReplaceAllStringFunc(text, func(name string) string {
		return g.expand(t, rapid.SampledFrom(g[name]).Draw(t, name))
	})
}

// listProgram shuffles, grows and passes around lists, in ways that may or may
// not depend on their order, and now and then fails. It has finitely many states.
func listProgram(t *rapid.T) string {
	return grammar{
		"<list>": {"xs", "ys"},
		"<int>":  {"a", "d2", "d3", "binomial(3, 1/3)", "len(<list>)", "sum(<list>)", "count(<list>, 1)", "<item>", "<item>", "top(<list>)", "max(append(<list>, 0))"},
		"<item>": {"<list>[0]", "xs[len(xs) - 1]", "ys[a % len(ys)]", "sort(<list>)[0]", "[xs, ys][a % 2][0]"},
		"<new>": {
			"<list>", "shuffle(<list>)", "shuffle([1, 1, 2, 3])", "shuffle([0, 2, 5])", "more(<list>)", "sort(<list>)", "same(<list>)",
			"[d3 for i in 0..a % 3]", "append(<list>, <int> % 3)", "append(xs[1:], ys[0])", "[xs[0], ys[0]]", "<list>[0:1]",
		},
		"<step>": {
			"<list> = <new>", "<list> = <new>", "<list> = <new>", "a = <int> % 5", "total += <int>", "<list>[0] = <item>", "xs[0] = <int> % 3",
			"observe <int> != 1 || flip(1/2)", "if xs == ys { total += 1 }", "if <int> > 1 { <list> = <new> }",
			"for v in <list> { a = (2 * a + v) % 3 }", "while flip(1/3) { xs = shuffle(xs); a = xs[0] }", "if <item> == 2 && flip(1/2) { abort }",
			"ys = []; for i in 0..a % 3 { ys = sort(append(ys, d2)) }", "if flip(1/2) { a = <list>[3] }",
		},
		"<result>": {"total + <int>", "<int> - <item>", "<int> > <int> ? total : -1"},
	}.expand(t, `func top(list) { flip(1/2) ? list[0] : max(list) }
func more(list) { append(list, d2) }
func same(list) { flip(1/2) ? list : same(list) }
a = 1; total = 0; xs = [2, 1]; ys = [3, 1, 2]
`+strings.Repeat("<step>\n", rapid.IntRange(1, 5).Draw(t, "steps"))+"<result>")
}

func TestListsAgreeWithThePlainMachine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// The plain machine has a state for each depth of same.
		text := listProgram(t)
		twin := ask(t, strings.Replace(text, "flip(1/2) ? list : same(list)", "list", 1), "")
		want, wantErr := Solve(t.Context(), plain(twin))
		if wantErr == nil && want.States > twin.MaxStates {
			t.Skip()
		}
		request := ask(t, text, "")
		request.MaxStates *= 10
		got, err := Solve(t.Context(), request)
		if (err == nil) != (wantErr == nil) || err == nil && describe(got) != describe(want) {
			t.Fatalf("%s\ngives %+v, %v\nwant %+v, %v", text, got, err, want, wantErr)
		}
		if err != nil {
			return
		}
		request.Expect = ask(t, "0", "it").Expect
		twin.Expect = request.Expect
		if got, want := show(solved(t, request).Expectation), show(solved(t, plain(twin)).Expectation); got != want {
			t.Fatalf("%s\nhas mean %s, want %s", text, got, want)
		}
		lo, hi := ranges.Of(t.Context(), request.Model.(*lang.Program).Code, request.Expect.Code)
		for _, o := range want.Outcomes {
			if !(Range{lo, hi}).holds(o.Value.Rat()) {
				t.Fatalf("%s\ngives %v, outside the proved range %s", text, o.Value, show(Answer{lo, hi}))
			}
		}
	})
}

func recursiveProgram(t *rapid.T) string {
	return grammar{
		"<p>":    {"1/2", "1/3", "3/4", "1/5"},
		"<call>": {"f(n)", "g(n)", "f(1 - n)", "g(0)"},
		"<body>": {
			"return (<call> + <call>) % 3", "return max(<call>, d2)", "<call>; <call>; return <call>", "return <call> == 1 ? <call> : 0",
			"observe <call> != 2 || flip(<p>); return n", "if <call> == 0 && flip(<p>) { abort }; return 2", "while <call> == 1 && flip(<p>) { }; return d2",
			"return n",
		},
		"<main>": {"f(0)", "f(1) + g(0)", "t = 0; while flip(1/3) { t += g(1) }; t % 2"},
	}.expand(t, "func f(n) { if flip(<p>) { return n }; <body> }\nfunc g(n) { if flip(<p>) { return d2 }; <body> }\n<main>")
}

func TestSummariesAgreeWithTheStack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := recursiveProgram(t)
		request := ask(t, text, rapid.SampledFrom([]string{"it == 1", "it > 0", "true"}).Draw(t, "expect"))
		request.Liberal, request.MaxStates = rapid.Bool().Draw(t, "liberal"), 100
		want := solved(t, plain(request)).Expectation
		request.MaxStates = 500
		if got := solved(t, request).Expectation; !overlaps(got, Range(want)) {
			t.Fatalf("%s\ngives %s, but also %s", text, show(got), show(want))
		}
	})
}

func TestBinomialsAreTheirTrials(t *testing.T) {
	for _, n := range []int{0, 1, 2, 30} {
		for _, p := range []string{"0", "1", "1/2", "2/7", "1e-30"} {
			request := ask(t, fmt.Sprintf("binomial(%d, %s)", n, p), "")
			if got, want := describe(solved(t, request)), describe(solved(t, plain(request))); got != want {
				t.Errorf("binomial(%d, %s) gives %s, want %s", n, p, got, want)
			}
		}
	}
}
