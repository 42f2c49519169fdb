// Package reference gives a pattern its meaning as a cotrie, through the paper's operations and nothing else. It is
// what --reference runs, and what the engines are tested against.
//
// The paper has no assertions. To give them a meaning, each character is tagged with the kinds of its neighbours:
// a span that is not empty then carries its own context, and the spans of a pattern are an ordinary language of
// tagged characters, together with the contexts in which the pattern matches an empty span.
package reference

import (
	"algco/internal/trie"
	"algco/internal/trie/syntax"
)

// Lang returns the words that match a pattern as whole lines. A cotrie keeps every node that is visited, so build
// it afresh for each line of a long text.
func Lang(pattern *syntax.Node) *trie.Lang[rune] {
	if !hasAssertions(pattern) {
		return plain(pattern, func(c rune) rune { return c })
	}
	m := meaningOf(pattern)
	return trie.Node(m.empty.Has(syntax.Edge, syntax.Edge), func(c rune) *trie.Lang[rune] {
		return untag(m.moving, syntax.Edge, c)
	})
}

// untag is l after the character c, which cannot be tagged until the one that follows it is known.
func untag(l *trie.Lang[tagged], before syntax.Kind, c rune) *trie.Lang[rune] {
	if l == nil {
		return nil
	}
	return trie.Node(l.Derive(tagged{before, c, syntax.Edge}).Accepts(), func(next rune) *trie.Lang[rune] {
		return untag(l.Derive(tagged{before, c, syntax.KindOf(next)}), syntax.KindOf(c), next)
	})
}

// Longest returns the end of the longest span of line that starts at start and matches the pattern, or -1.
func Longest(pattern *syntax.Node, line []rune, start int) int {
	m, end := meaningOf(pattern), -1
	if m.empty.Has(syntax.KindAt(line, start-1), syntax.KindAt(line, start)) {
		end = start
	}
	for i, l := start, m.moving; i < len(line) && l != nil; i++ {
		if l = l.Derive(tagged{syntax.KindAt(line, i-1), line[i], syntax.KindAt(line, i+1)}); l.Accepts() {
			end = i + 1
		}
	}
	return end
}

func hasAssertions(pattern *syntax.Node) bool {
	for n := range pattern.All() {
		if n.Op == syntax.OpAssert {
			return true
		}
	}
	return false
}

// algebra is the operations that both kinds of meaning have.
type algebra[L any] struct {
	zero, one        L
	or, and, concat  func(a, b L) L
	complement, star func(L) L
}

// apply gives a pattern that is neither a set nor an assertion its meaning, from that of its parts.
func (k algebra[L]) apply(n *syntax.Node, meaning func(*syntax.Node) L) L {
	switch n.Op {
	case syntax.OpOr:
		return foldRight(k.or, k.zero, n.Subs, meaning)
	case syntax.OpAnd:
		return foldRight(k.and, k.complement(k.zero), n.Subs, meaning)
	case syntax.OpConcat:
		return foldRight(k.concat, k.one, n.Subs, meaning)
	case syntax.OpNot:
		return k.complement(meaning(n.Subs[0]))
	default:
		return k.repeat(meaning(n.Subs[0]), n.Min, n.Max)
	}
}

func foldRight[L any](op func(a, b L) L, unit L, subs []*syntax.Node, meaning func(*syntax.Node) L) L {
	if len(subs) == 0 {
		return unit
	}
	l := meaning(subs[len(subs)-1])
	for i := len(subs) - 2; i >= 0; i-- {
		l = op(meaning(subs[i]), l)
	}
	return l
}

func (k algebra[L]) repeat(body L, least, most int) L {
	l := k.one
	if most == syntax.Unbounded {
		l = k.star(body)
	}
	for range most - least {
		l = k.or(k.one, k.concat(body, l))
	}
	for range least {
		l = k.concat(body, l)
	}
	return l
}

// plain is the language of a pattern without assertions, over symbols that each hold a character.
func plain[S comparable](pattern *syntax.Node, char func(S) rune) *trie.Lang[S] {
	langs := algebra[*trie.Lang[S]]{
		zero: trie.Empty[S](), one: trie.Epsilon[S](),
		or: trie.Union[S], and: trie.Intersection[S], concat: trie.Concat[S],
		complement: trie.Complement[S], star: trie.Star[S],
	}
	var meaning func(*syntax.Node) *trie.Lang[S]
	meaning = func(n *syntax.Node) *trie.Lang[S] {
		if n.Op == syntax.OpChars {
			return trie.Symbol(func(x S) bool { return n.Set.Contains(char(x)) })
		}
		return langs.apply(n, meaning)
	}
	return meaning(pattern)
}
