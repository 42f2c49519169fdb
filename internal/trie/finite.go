package trie

import "algco/internal/domain"

// Trie is a trie of finite depth, the paper's tlang. The nil Trie is ⊥, which stands for ∅.
type Trie[S comparable] struct {
	Accepts bool
	Child   func(S) *Trie[S]
}

// Langs is the algebraic CPO of cotries, whose basis is the finite tries: idl l d keeps the words of l with fewer
// than d symbols.
func Langs[S comparable]() domain.Algebraic[*Lang[S], *Trie[S]] {
	return domain.Algebraic[*Lang[S], *Trie[S]]{Idl: idl[S], Incl: incl[S]}
}

func idl[S comparable](l *Lang[S]) domain.Chain[*Trie[S]] {
	return func(depth int) *Trie[S] {
		if depth == 0 || l == nil {
			return nil
		}
		return &Trie[S]{l.Accepts(), func(x S) *Trie[S] { return idl(l.Derive(x))(depth - 1) }}
	}
}

func incl[S comparable](t *Trie[S]) *Lang[S] {
	return Fold(nil, Node[S], t)
}

// Fold replaces ⊥ by z and each node by f.
func Fold[S comparable, B any](z B, f func(accepts bool, children func(S) B) B, t *Trie[S]) B {
	if t == nil {
		return z
	}
	return f(t.Accepts, func(x S) B { return Fold(z, f, t.Child(x)) })
}
