package question

import (
	"context"
	"iter"

	"algco/internal/trie/charset"
	"algco/internal/trie/syntax"
)

// Derivative is what is left of a pattern after the first characters of a word.
type Derivative struct {
	Prefix  Word   `json:"prefix"`
	Pattern string `json:"pattern"` // matches a word just when the original matches it after Prefix
	Accepts bool   `json:"accepts"` // whether the original matches Prefix
}

// Derivatives yields the derivative by each prefix of word, from the empty one. If useReference is set, acceptance
// comes from the cotrie.
func Derivatives(ctx context.Context, pattern *syntax.Node, word Word, useReference bool) iter.Seq[Derivative] {
	return func(yield func(Derivative) bool) {
		u := newUniverse(ctx, Options{Depth: NoDepth, Reference: useReference}, nil, pattern)
		l := u.language(pattern)
		named := language{u, u.terms, u.terms.state(u.terms.store.Build(pattern), syntax.Edge)}
		var printer syntax.Printer
		for read := 0; ; {
			text := printer.Print(u.terms.store.Pattern(named.start.term(), named.start.before()))
			if !yield(Derivative{word[:read], text, l.accepts(l.start)}) || read == len(word) {
				return
			}
			c, size := charset.Decode(string(word[read:]))
			l.start, named.start, read = l.read(l.start, c), named.read(named.start, c), read+size
		}
	}
}
