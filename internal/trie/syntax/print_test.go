package syntax_test

import (
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"algco/internal/diag"
	"algco/internal/trie/charset"
	"algco/internal/trie/patterntest"
	"algco/internal/trie/question"
	"algco/internal/trie/syntax"
)

func TestSetsAreSpelledShortly(t *testing.T) {
	for text, want := range map[string]string{
		`[0-9]`: `\d`, `[^0-9]`: `\D`, `[^\w]`: `\W`, `[^\Wa]`: `[^\Wa]`, `[.\w]`: `[\w.]`, `\P{Greek}`: `\P{Greek}`,
		`[[:alpha:]]`: `[[:alpha:]]`, `[\s\S]`: `.`, `[^\s\S]`: `~(.*)`, `[cab]`: `[a-c]`, `[^a]`: `[^a]`, `[&]`: `\&`,
		`-a `: `[-]a[ ]`, "\u200b\n\xe9": `\x{200b}\n\x{dce9}`,
	} {
		if got := patterntest.Parse(t, text).String(); got != want {
			t.Errorf("%s prints as %s, want %s", text, got, want)
		}
	}
}

func TestAnySetReadsBack(t *testing.T) {
	char := rapid.SampledFrom(append([]rune("\x00\n -.:=[\\]^_&~azé\u0301\ud7ff\ue000\U0010ffff"), charset.FirstStray, charset.MaxChar))
	var printer syntax.Printer
	rapid.Check(t, func(t *rapid.T) {
		set := charset.Of(rapid.SliceOfN(char, 1, 4).Draw(t, "chars")...).Union(charset.Between(char.Draw(t, "lo"), char.Draw(t, "hi")))
		if rapid.Bool().Draw(t, "with words") {
			set = set.Union(charset.Word())
		}
		if rapid.Bool().Draw(t, "negated") && !set.Equal(charset.Any()) {
			set = set.Complement()
		}
		text := printer.Print(syntax.Chars(set))
		if got := patterntest.Parse(t, text).Set; !got.Equal(set) {
			t.Fatalf("%s is %v, want %v", text, got, set)
		}
	})
}

// FuzzParse checks that any text is refused with a position, or else prints as a pattern with the same words.
func FuzzParse(f *testing.F) {
	for i, seed := range []string{
		`(a|b)*&~(.*aa)`, `[^]\d[:alpha:]-]{2,3}?`, `(?i:\p{Greek})\x{263a}\b$`, `(?P<n>\Qa(\E)\<`, "[\\]{,}\xff)", `*a{1}+[[.a.]-z]`,
	} {
		f.Add(seed, uint8(i))
	}
	f.Fuzz(func(t *testing.T, text string, flags uint8) {
		pattern, err := parse(text, syntax.Options{IgnoreCase: flags&1 != 0, Plain: flags&2 != 0})
		if err != nil {
			if e, ok := errors.AsType[*diag.Error](err); !ok || e.Col == 0 {
				t.Fatalf("no position: %v", err)
			}
			return
		}
		printed := pattern.Root.String()
		again, err := parse(printed, usual)
		if err != nil && strings.Contains(err.Error(), "nested deeper") {
			return // printing may add parentheses
		}
		if err != nil || len(again.Warnings) > 0 {
			t.Fatalf("%s: %v %v", printed, err, again.Warnings)
		}
		verdict, err := question.Equivalent(t.Context(), pattern.Root, again.Root, question.Options{Alphabet: charset.Any(), Depth: 6, MaxStates: 200})
		if err == nil && !verdict.Holds {
			t.Fatalf("%s differs on %s", printed, verdict.Witness.Quoted())
		}
	})
}
