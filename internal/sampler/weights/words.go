package weights

import (
	"slices"
	"strings"
	"unicode"
)

// Nothing marks a header or a totals row as one. These words tell them from rows of data where the shape of the
// table does not.
const (
	weightHeadings = "weight weights probability probabilities prob chance odds frequency freq count counts share " +
		"percent percentage gewicht wahrscheinlichkeit anzahl häufigkeit poids probabilité peso probabilidad"
	labelHeadings = "label labels name names outcome outcomes value values item items prize option choice category"
	totalLabels   = "total totals subtotal sum summe gesamt gesamtergebnis somme totale totaal suma итого 合计 合計"
	// notNumbers are what programs and people write where a number is missing.
	notNumbers = "nan inf infinity ∞ na n/a n.a. null nil none tbd unknown undefined true false ? - – — --"
)

func isOneOf(list, word string) bool {
	return slices.Contains(strings.Fields(list), strings.ToLower(word))
}

// mentions reports whether a word of the text is in the list.
func mentions(list, text string) bool {
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
	return slices.ContainsFunc(words, func(word string) bool { return isOneOf(list, word) })
}

// couldBeHeading is false for a number, and for what looks like a failed attempt at one: n/a, #DIV/0!, $5, 12 kg,
// about 12. Headings such as p1 and "weight 2024" pass.
func couldBeHeading(text string) bool {
	if text == "" || isOneOf(notNumbers, strings.TrimLeft(text, "+")) || isOneOf(notNumbers, text[1:]) && text[0] == '-' {
		return false
	}
	if len(text) > 1 && (text[0] == '=' || text[0] == '#' && unicode.IsUpper(rune(text[1]))) {
		return false
	}
	firstDigit := strings.IndexFunc(text, unicode.IsNumber)
	if firstDigit < 0 || mentions(weightHeadings, text) {
		return true
	}
	before := text[:firstDigit]
	return before != "" && !strings.ContainsFunc(before, func(r rune) bool { return !unicode.IsLetter(r) && r != '_' })
}
