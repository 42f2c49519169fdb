package main

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"algco/internal/diag"
	"algco/internal/trie/syntax"
)

// explainGrepFlag tells what to write for a flag that GNU grep has, or reads differently.
func explainGrepFlag(cmd *cobra.Command, err error) error {
	explained := explainFlagError(cmd, err)
	usage, isUsage := errors.AsType[*diag.Error](explained)
	if !isUsage {
		return explained
	}
	if e, ok := errors.AsType[*pflag.InvalidValueError](err); ok && e.GetFlag().Name == "color" {
		return usage.WithHint("--color needs a value here, as in --color=auto")
	}
	e, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return explained
	}
	switch name := e.GetSpecifiedName(); {
	case name == "P", name == "perl-regexp":
		return usage.WithHint(`leave it out: \d, \p{…} and (?i) always work`)
	case name == "G", name == "basic-regexp":
		return usage.WithHint(`patterns are always extended: write a|b and (a)+ for a\|b and \(a\)\+`)
	case len(name) == 1 && strings.ContainsAny(name, "0123456789"):
		return usage.WithHint("write -C N for lines of context, or put -- before a pattern that starts with -")
	}
	return explained
}

// explainNoMatch warns of a habit from grep that may be why no line was selected. It waits for that outcome because
// the same pattern may well be meant as it stands.
func (o *searchOptions) explainNoMatch(a *app) {
	if len(o.patterns) != 1 || len(o.patternFiles) > 0 {
		return
	}
	text, _, _ := strings.Cut(o.patterns[0], "\n")
	pattern, err := syntax.NewParser(o.syntax).ParseLine("pattern", 1, text)
	if err != nil {
		return
	}
	if mistake := o.likelyMistake(text, pattern); mistake != nil {
		a.warn(mistake)
	}
}

// likelyMistake returns the reason why a pattern, which has a proper meaning, may have selected nothing; or nil.
func (o *searchOptions) likelyMistake(text string, pattern syntax.Pattern) *diag.Error {
	switch {
	case o.nullData:
	case !o.keepCR && needsChar(pattern.Root, '\r'):
		return diag.Errorf("nothing matched, and a CR before the LF is not part of a line").WithHint("-U makes it text")
	case needsChar(pattern.Root, '\n'):
		return diag.Errorf("nothing matched, and no line holds a line break").WithHint("-z searches across lines")
	}
	if o.syntax.Fixed || o.syntax.Plain || !strings.Contains(text, `\`) {
		return nil
	}
	// An operator without a backslash shows that the writer knows which syntax this is.
	plain := regexp.MustCompile(`\\.|\[[^]]*]`).ReplaceAllString(text, "")
	if strings.ContainsAny(plain, "|+?{(") {
		return nil
	}
	basic := regexp.MustCompile(`^(?:[^\\]|\\.)*?(?:[^\\ ](\\\|)[^ ]|](\\\+)|(\\\{)\d+(?:,\d*)?\\})`).FindStringSubmatchIndex(text)
	if basic == nil {
		return nil
	}
	at := max(basic[2], basic[4], basic[6])
	return pattern.Errorf(at, "nothing matched, and %s is a literal %c here", text[at:at+2], text[at+1]).
		WithHint(`patterns are extended, as with grep -E: write a|b, a+ and a{2} without backslashes`)
}

// needsChar reports whether a pattern is a sequence that has just that character at some place.
func needsChar(n *syntax.Node, char rune) bool {
	if n.Op != syntax.OpConcat {
		return n.Set.Len() == 1 && n.Set.Contains(char)
	}
	return slices.ContainsFunc(n.Subs, func(sub *syntax.Node) bool { return needsChar(sub, char) })
}
