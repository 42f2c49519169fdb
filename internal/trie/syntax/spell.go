package syntax

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"algco/internal/trie/charset"
)

// The characters that need a backslash outside brackets and inside them.
const (
	specialOutside = `\.+*?()|[]{}^$&~`
	specialInside  = `\[]^-`
)

// fewRanges is how many ranges are listed without looking for a named class that covers them.
const fewRanges = 8

// shorthand is a named class and how it is written between brackets.
type shorthand struct {
	text string
	set  charset.Set
}

func (p *Printer) spell(set charset.Set) string {
	complement := set.Complement()
	switch {
	case len(set) == 0:
		return nothing
	case len(complement) == 0:
		return "."
	case set.Len() == 1:
		return charText(set[0].Lo, specialOutside)
	}
	listed, isEscape := p.inside(set)
	if isEscape {
		return listed
	}
	if excluded, _ := p.inside(complement); len(excluded)+len("^") < len(listed) {
		return "[^" + excluded + "]"
	}
	return "[" + listed + "]"
}

// inside lists a set as between brackets, and reports whether that is a single escape, which needs none.
func (p *Printer) inside(set charset.Set) (text string, isEscape bool) {
	switch {
	case set.Equal(charset.Digit()):
		return `\d`, true
	case set.Equal(charset.Digit().Complement()):
		return `\D`, true
	}
	var names []string
	left := set
	for len(left) > fewRanges {
		name, smaller := p.bestShorthand(set, left)
		if name == "" {
			break
		}
		names, left = append(names, name), smaller
	}
	text = strings.Join(names, "") + rangesText(left)
	return text, len(names) == 1 && len(left) == 0 && text[0] == '\\'
}

// bestShorthand returns the class within set that takes the most ranges off those left, and what is left then.
func (p *Printer) bestShorthand(set, left charset.Set) (name string, smaller charset.Set) {
	if p.shorthands == nil {
		p.shorthands = shorthands()
	}
	smaller = left
	for _, s := range p.shorthands {
		if !set.Includes(s.set) {
			continue
		}
		if rest := left.Minus(s.set); len(rest) < len(smaller) {
			name, smaller = s.text, rest
		}
	}
	return name, smaller
}

func shorthands() []shorthand {
	all := []shorthand{{`\w`, charset.Word()}, {`\s`, charset.Space()}}
	for _, tables := range []map[string]*unicode.RangeTable{unicode.Categories, unicode.Scripts} {
		for _, name := range slices.Sorted(maps.Keys(tables)) {
			all = append(all, shorthand{`\p{` + name + "}", charset.FromTables(tables[name])})
		}
	}
	for _, s := range all {
		all = append(all, shorthand{strings.ToUpper(s.text[:2]) + s.text[2:], s.set.Complement()})
	}
	for _, name := range charset.POSIXNames() {
		set, _ := charset.POSIX(name)
		all = append(all, shorthand{"[:" + name + ":]", set()}, shorthand{"[:^" + name + ":]", set().Complement()})
	}
	return all
}

func rangesText(set charset.Set) string {
	var text strings.Builder
	// No range may run from code points into stray bytes.
	for _, r := range slices.Concat(set.Intersect(charset.Unicode()), set.Minus(charset.Unicode())) {
		text.WriteString(charText(r.Lo, specialInside))
		if r.Len() > 2 {
			text.WriteString("-")
		}
		if r.Len() > 1 {
			text.WriteString(charText(r.Hi, specialInside))
		}
	}
	return text.String()
}

func charText(c rune, special string) string {
	switch control := strings.IndexRune(controlChars, c); {
	case control >= 0:
		return `\` + controlLetters[control:control+1]
	case !charset.Visible(c):
		return fmt.Sprintf(`\x{%x}`, charset.Alias(c))
	case strings.ContainsRune(special, c):
		return `\` + string(c)
	}
	return string(c)
}
