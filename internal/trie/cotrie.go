// Package trie is the paper's section 5: a language as an infinite tree with an edge for each symbol, whose nodes
// say whether the word that leads to them belongs.
package trie

import "algco/internal/domain"

// Lang is a cotrie over the symbols S. The nil Lang is ∅, the bottom. Children are computed on demand and kept,
// so a Lang grows as it is read and must not be shared between goroutines.
type Lang[S comparable] struct {
	accepts  bool
	derive   func(S) *Lang[S]
	children map[S]*Lang[S]
}

// Node is the paper's lnode.
func Node[S comparable](accepts bool, derive func(S) *Lang[S]) *Lang[S] {
	return &Lang[S]{accepts: accepts, derive: derive}
}

// Accepts is the paper's o: whether the empty word is in l.
func (l *Lang[S]) Accepts() bool { return l != nil && l.accepts }

// Derive is the paper's δ: the words that are in l after x.
func (l *Lang[S]) Derive(x S) *Lang[S] {
	if l == nil {
		return nil
	}
	child, known := l.children[x]
	if !known {
		if l.children == nil {
			l.children = map[S]*Lang[S]{}
		}
		child = l.derive(x)
		l.children[x] = child
	}
	return child
}

// Contains is the paper's in_lang.
func (l *Lang[S]) Contains(word []S) bool {
	for _, x := range word {
		l = l.Derive(x)
	}
	return l.Accepts()
}

// Below is a ⊑ b over the alphabet, as a cocontinuous property of a: at depth d, every word of a with fewer than
// d symbols is in b.
func Below[S comparable](alphabet []S, a, b *Lang[S]) domain.Chain[bool] {
	type predicate = func(*Lang[S]) bool
	step := func(accepts bool, children func(S) predicate) predicate {
		return func(b *Lang[S]) bool {
			holds := domain.Implies(accepts, b.Accepts())
			for _, x := range alphabet {
				holds = holds && children(x)(b.Derive(x))
			}
			return holds
		}
	}
	top := func(*Lang[S]) bool { return true }
	return domain.Coop(Langs[S](), func(t *Trie[S]) bool { return Fold(top, step, t)(b) }, a)
}
