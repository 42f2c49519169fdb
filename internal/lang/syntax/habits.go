package syntax

import (
	"cmp"
	"strings"

	"algco/internal/diag"
)

const (
	hintComment  = "// divides; comments begin with #"
	hintCount    = "count with x += 1 or x -= 1"
	hintLogic    = "the logical operators are &&, || and !"
	hintManyDice = "for a computed number of dice, write sum([d6 for i in 1..n])"
)

// habitHint guesses, at an unexpected token, which spelling of another language was meant.
func (p *parser) habitHint() string {
	before := p.source.Text[:min(p.token.Pos(), len(p.source.Text))]
	if line := before[strings.LastIndexByte(before, '\n')+1:]; strings.Contains(line, "// ") && p.token.kind == tokenName {
		return hintComment
	}
	if strings.HasSuffix(strings.TrimSpace(before), "--") {
		return hintCount
	}
	if p.at("{") && strings.TrimSpace(before) == "" {
		return "a JSON file is read with --tree or --weights"
	}
	return cmp.Or(wordHint(p.previous), pairHint(p.previous, p.token), tokenHint(p.token), keywordHint(p.previous))
}

// wordHint is for a name that is a keyword elsewhere.
func wordHint(word token) string {
	switch word.text {
	case "let", "var":
		return "assign with x = 1; variables need no declaration"
	case "const":
		return "declare a constant with param n = 1"
	case "def", "fn", "function":
		return "functions begin with func"
	case "elif", "elsif", "elseif":
		return "write else if"
	case "not":
		return hintLogic
	case "assert", "assume", "condition":
		return "observe c keeps only the runs in which c holds"
	case "print", "output":
		return "the outcome is given by return"
	case "do", "loop", "repeat":
		return "the loops are while c { } and for i in a..b { }"
	}
	return ""
}

func pairHint(previous, found token) string {
	_, afterDice := previous.atom.(*Dice)
	_, foundDice := found.atom.(*Dice)
	switch pair := previous.text + found.text; {
	case pair == "**":
		return "powers are written with ^"
	case pair == "/=" || pair == "//=" || pair == "%=" || pair == "^=":
		return "the assignments are =, +=, -= and *="
	case pair == "++":
		return hintCount
	case pair == "for(":
		return "write for i in a..b { }"
	case previous.text == "%" && found.text != "=":
		return "% is the remainder; write a percentage as 0.5 or 50/100, and d% as d100"
	case afterDice && found.text == "!":
		return "an exploding die is a loop: t = 0; r = 6; while r == 6 { r = d6; t += r }; t"
	case foundDice && (previous.kind != tokenSymbol || previous.text == ")"):
		return hintManyDice
	}
	return ""
}

func tokenHint(found token) string {
	switch found.text {
	case "=":
		return "compare with =="
	case "//", "/":
		return "comments begin with #"
	case "..":
		return "a..b belongs in a loop, as in [i for i in a..b]; uniform(a, b) draws from a range"
	case ":", "then", "do":
		return "blocks go in { }, and assignments are x = 1"
	case ",", "{":
		return "several values go in a list, as in [a, b]"
	case "and", "or":
		return hintLogic
	case "elif":
		return "write else if"
	case "if":
		return "within an expression, choose with c ? a : b; to filter a list, append in a loop"
	case "in":
		return "count(xs, v) > 0 says whether v is in a list"
	case "\n":
		return "to continue an expression on the next line, put it in ( )"
	}
	return ""
}

func keywordHint(word token) string {
	if near := diag.Suggest(word.text, keywords()); word.kind == tokenName && len(word.text) > 2 && near != "" {
		return "did you mean " + near + "?"
	}
	return ""
}

// characterHint is for the character r, which begins rest and no token.
func characterHint(r rune, rest string) string {
	switch {
	case rest == ".algco":
		return "a file is read with --program FILE"
	case strings.ContainsRune("'`‘’“”", r):
		return `strings go in "double quotes"`
	case r == '&' || r == '|':
		return hintLogic
	case r == '.':
		return "there are no methods or fields: write len(xs) or xs[0]"
	case strings.ContainsRune("−–×÷≤≥≠", r):
		return "operators are ASCII: - * / <= >= !="
	}
	return ""
}

// DiceHint recognises the notation of dice calculators in a word that means nothing here. It may return "".
func DiceHint(word string) string {
	count, faces, found := strings.Cut(strings.ToLower(word), "d")
	suffix := strings.TrimLeft(faces, "0123456789")
	switch {
	case !found || suffix == faces:
		return ""
	case count != "" && !isDigits(count):
		if len(count) > 1 || suffix != "" {
			return ""
		}
		return hintManyDice
	case suffix == "":
		return "write dice in lower case, as " + strings.ToLower(word)
	}
	return "to keep or drop dice, list them: sum(sort([d6 for i in 1..4])[1:]) drops the lowest"
}
