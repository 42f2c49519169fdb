package syntax

import (
	"strings"

	"algco/internal/diag"
	"algco/internal/value"
)

// fail records the first error and returns it, for a hint. From then on the input seems to have ended, so every
// parsing function winds up without checks of its own.
func (p *parser) fail(at At, format string, args ...any) *diag.Error {
	e := diag.Errorf(format, args...)
	if p.err == nil {
		e = p.source.Errorf(at.Pos(), format, args...)
		p.err = e
	}
	p.token = token{}
	return e
}

// unexpected fails at the current token, with a guess at what was meant.
func (p *parser) unexpected(wanted string) *diag.Error {
	if p.token.kind == tokenEnd && len(p.brackets) > 0 {
		open := p.brackets[len(p.brackets)-1]
		return p.fail(open, "this %c is never closed", p.source.Text[open])
	}
	hint := habitHint(p.previous, p.token)
	return p.fail(p.token.At, "expected %s, found %s", wanted, describe(p.token)).WithHint("%s", hint)
}

func describe(t token) string {
	switch {
	case t.kind == tokenEnd:
		return "the end"
	case t.text == "\n":
		return "the end of the line"
	case t.text[0] == '"':
		return "a string"
	}
	return brief(t.text)
}

func brief(text string) string { return value.String(text).Brief() }

// habitHint recognises the spellings of other languages.
func habitHint(previous, found token) string {
	_, foundDice := found.atom.(*Dice)
	switch pair := previous.text + found.text; {
	case pair == "**":
		return "powers are written with ^"
	case pair == "/=" || pair == "//=" || pair == "%=" || pair == "^=":
		return "the assignments are =, +=, -= and *="
	case pair == "++" || previous.text == "-" && found.text == "\n":
		return "count with x += 1 or x -= 1"
	case pair == ":=" || previous.text == "let" || previous.text == "var":
		return "assign with x = 1; variables need no declaration"
	case previous.text == "def" || previous.text == "fn" || previous.text == "function":
		return "functions begin with func"
	case previous.text == "elif" || found.text == "elif":
		return "write else if"
	case previous.text == "not" || found.text == "and" || found.text == "or":
		return "the logical operators are &&, || and !"
	case foundDice && (previous.kind != tokenSymbol || previous.text == ")"):
		return "for a computed number of dice, write sum([d6 for i in 1..n])"
	}
	switch found.text {
	case "=":
		return "compare with =="
	case "//":
		return "comments begin with #"
	case "..":
		return "a..b belongs in a loop, as in [i for i in a..b]; uniform(a, b) draws from a range"
	case ":":
		return "blocks go in { }"
	case "\n":
		return "to continue an expression on the next line, put it in ( )"
	}
	if near := diag.Suggest(previous.text, Keywords()); previous.kind == tokenName && len(previous.text) > 2 && near != "" {
		return "did you mean " + near + "?"
	}
	return ""
}

func characterHint(r rune) string {
	switch {
	case strings.ContainsRune("'`‘’“”", r):
		return `strings go in "double quotes"`
	case r == '&' || r == '|':
		return "the logical operators are &&, || and !"
	case strings.ContainsRune("−×÷≤≥≠", r):
		return "operators are ASCII: - * / <= >= !="
	}
	return ""
}
