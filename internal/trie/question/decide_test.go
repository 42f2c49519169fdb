package question

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"algco/internal/diag"
	"algco/internal/trie/charset"
	"algco/internal/trie/patterntest"
	"algco/internal/trie/syntax"
)

// bruteDepth is how far the tests list every word.
const bruteDepth = 5

func unlimited() Options { return Options{Depth: NoDepth, MaxStates: DefaultMaxStates} }

func drawPattern(t *rapid.T) *syntax.Node {
	return patterntest.Parse(t, patterntest.Pattern(patterntest.Everything()).Draw(t, "pattern"))
}

// drawOptions chooses the machine and the depth, over the small alphabet.
func drawOptions(t *rapid.T) Options {
	o := unlimited()
	o.Alphabet = charset.Of([]rune(patterntest.Alphabet)...)
	o.Reference = rapid.Bool().Draw(t, "reference")
	o.Depth = rapid.SampledFrom([]int{NoDepth, bruteDepth, NoDepth, 3, 1, 0}).Draw(t, "depth")
	return o
}

// bruteWords lists the words of a pattern below the depth, and below bruteDepth.
func bruteWords(pattern *syntax.Node, alphabet string, depth int) []string {
	if depth == NoDepth {
		depth = bruteDepth
	}
	return slices.DeleteFunc(patterntest.Words(alphabet, depth), func(word string) bool { return !patterntest.Matches(pattern, word) })
}

// checkVerdict compares a verdict with the words that refute it.
func checkVerdict(t *rapid.T, verdict Verdict, err error, refuting *syntax.Node, o Options) {
	if err != nil {
		t.Fatal(err)
	}
	witness := string(verdict.Witness)
	switch words := bruteWords(refuting, "abc-", o.Depth); {
	case len(words) > 0:
		if verdict.Holds || witness != words[0] || verdict.Depth != len(witness) {
			t.Fatalf("%+v, want the witness %q", verdict, words[0])
		}
	case !verdict.Holds && (o.Depth != NoDepth || !patterntest.Matches(refuting, witness)):
		t.Fatalf("%q is no witness", witness)
	}
}

func TestDecisionsAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b, o := drawPattern(t), drawPattern(t), drawOptions(t)
		verdict, err := Empty(t.Context(), a, o)
		checkVerdict(t, verdict, err, a, o)
		verdict, err = Subset(t.Context(), a, b, o)
		checkVerdict(t, verdict, err, without(a, b), o)
		verdict, err = Equivalent(t.Context(), a, b, o)
		checkVerdict(t, verdict, err, syntax.Or(without(a, b), without(b, a)), o)
		if !verdict.Holds && patterntest.Matches(a, string(verdict.Witness)) != (verdict.Side == Left) {
			t.Fatalf("the wrong side: %+v", verdict)
		}
	})
}

func TestOverlapsAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		patterns, o := []*syntax.Node{drawPattern(t), drawPattern(t), drawPattern(t)}, drawOptions(t)
		verdicts := map[[2]int]Verdict{{0, 1}: {Holds: true}, {0, 2}: {Holds: true}, {1, 2}: {Holds: true}}
		for overlap, err := range Overlaps(t.Context(), patterns, o) {
			if err != nil {
				t.Fatal(err)
			}
			verdicts[[2]int{overlap.Left, overlap.Right}] = overlap.Verdict
		}
		for pair, verdict := range verdicts {
			checkVerdict(t, verdict, nil, syntax.And(patterns[pair[0]], patterns[pair[1]]), o)
		}
	})
}

func TestLawsAreDecidedForAllWords(t *testing.T) {
	star := func(n *syntax.Node) *syntax.Node { return syntax.Repeat(n, 0, syntax.Unbounded) }
	rapid.Check(t, func(t *rapid.T) {
		a, b := drawPattern(t), drawPattern(t)
		for _, law := range [][2]*syntax.Node{
			{syntax.Concat(a, star(syntax.Concat(b, a))), syntax.Concat(star(syntax.Concat(a, b)), a)},
			{syntax.Not(syntax.Or(a, b)), syntax.And(syntax.Not(a), syntax.Not(b))},
			{syntax.Repeat(a, 2, 3), syntax.Concat(a, a, syntax.Or(syntax.Concat(), a))},
		} {
			o := unlimited()
			o.MaxStates = 5000
			if verdict, err := Equivalent(t.Context(), law[0], law[1], o); !verdict.Holds && !diag.IsUndecided(err) {
				t.Fatalf("%s and %s: %+v, %v", law[0], law[1], verdict, err)
			}
		}
	})
}

func TestWitnessesAreShortestThenPrintableAndFoundLazily(t *testing.T) {
	for text, want := range map[string]string{
		`.*a.{60}|b`:            `"b"`,
		`.*a.{20}&.*b.{19}`:     `"abaaaaaaaaaaaaaaaaaaa"`,
		`a\x00|bc`:              `"bc"`,
		`aé|[ ][ ]`:             `"  "`,
		`a\x00|bé`:              `"bé"`,
		`\x00|aa`:               `"\x00"`,
		`[^\x00-\x7f]`:          `"¡"`,
		`\x{200b}"\\\n\x{dce9}`: `"\u200b\"\\\n\xe9"`,
		`.\b.`:                  `"a!"`,
		`()`:                    `""`,
	} {
		o := unlimited()
		o.MaxStates = 1000
		verdict, err := Empty(t.Context(), patterntest.Parse(t, text), o)
		if got := verdict.Witness.Quoted(); err != nil || verdict.Holds || got != want {
			t.Errorf("%s: %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestALimitIsNeverAGuess(t *testing.T) {
	a, b, o := patterntest.Parse(t, `.*a.{12}`), patterntest.Parse(t, `.*b.{12}`), unlimited()
	o.MaxStates = 100
	if verdict, err := Equivalent(t.Context(), a, b, o); !diag.IsUndecided(err) || verdict.Holds || verdict.Depth != 5 {
		t.Errorf("%+v, %v; want undecided from depth 5", verdict, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if verdict, err := Equivalent(ctx, a, b, unlimited()); !errors.Is(err, context.Canceled) || verdict.Holds {
		t.Errorf("%+v, %v; want it cancelled", verdict, err)
	}
}

func TestMatchesNothingLooksAtSpans(t *testing.T) {
	for text, want := range map[string]bool{
		`a=1&b=2`: true, `a^`: true, `a\bb`: true, `\Ba\B`: false, `.&\P{Any}`: false, `a{5000}&a{5001}`: false,
	} {
		if got := MatchesNothing(patterntest.Parse(t, text)); got != want {
			t.Errorf("%s: %v, want %v", text, got, want)
		}
	}
}

func TestWordsSurviveJSON(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		word := rapid.String().Draw(t, "word")
		var got string
		if err := json.Unmarshal(Word(word).AppendJSON(nil), &got); err != nil || got != word {
			t.Fatalf("%q comes back as %q: %v", word, got, err)
		}
	})
}
