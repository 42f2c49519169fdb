// Package sampler is the paper's section 6: a sampler as a binary tree, possibly infinite, that reads one random
// bit at each node; its expected values; and the bit strings that lead to an event.
package sampler

import "algco/internal/domain"

// Kind is the constructor at the root of a tree.
type Kind int

// A tree is ⊥, a leaf or a node.
const (
	KindBottom Kind = iota
	KindLeaf
	KindNode
)

// Cotree is a tree that may be infinite. The zero Cotree is ⊥. Children are computed each time they are asked
// for, so walking a tree does not make it grow.
type Cotree[A any] struct {
	Kind  Kind
	Value A                        // of a leaf
	Child func(bit bool) Cotree[A] // of a node: the left one for true, the right one for false
}

// Bottom is ⊥: the sampler that never answers.
func Bottom[A any]() Cotree[A] { return Cotree[A]{} }

// Leaf is the paper's coleaf.
func Leaf[A any](a A) Cotree[A] { return Cotree[A]{Kind: KindLeaf, Value: a} }

// Node is the paper's conode.
func Node[A any](child func(bit bool) Cotree[A]) Cotree[A] {
	return Cotree[A]{Kind: KindNode, Child: child}
}

// Walk follows bits from the root, and returns the subtree at which it stops: a leaf, ⊥, or the node at which
// next had no more bits.
func (t Cotree[A]) Walk(next func() (bit, ok bool)) Cotree[A] {
	for t.Kind == KindNode {
		bit, ok := next()
		if !ok {
			break
		}
		t = t.Child(bit)
	}
	return t
}

// Tree is a cotree of finite depth: an element of the basis, on which folds end.
type Tree[A any] struct{ root Cotree[A] }

// Cotrees is the algebraic CPO of cotrees: idl t d keeps the leaves reached with fewer than d bits.
func Cotrees[A any]() domain.Algebraic[Cotree[A], Tree[A]] {
	return domain.Algebraic[Cotree[A], Tree[A]]{
		Idl: func(t Cotree[A]) domain.Chain[Tree[A]] {
			return func(depth int) Tree[A] { return Tree[A]{prune(t, depth)} }
		},
		Incl: func(t Tree[A]) Cotree[A] { return t.root },
	}
}

func prune[A any](t Cotree[A], depth int) Cotree[A] {
	switch {
	case depth == 0:
		return Bottom[A]()
	case t.Kind != KindNode:
		return t
	case depth == 1: // the children are cut off, so they are not computed
		return Node(func(bool) Cotree[A] { return Bottom[A]() })
	}
	return Node(func(bit bool) Cotree[A] { return prune(t.Child(bit), depth-1) })
}

// Below is the order on the basis: s is t with some subtrees cut back to ⊥.
func Below[A comparable](s, t Tree[A]) bool {
	switch a, b := s.root, t.root; a.Kind {
	case KindLeaf:
		return b.Kind == KindLeaf && a.Value == b.Value
	case KindNode:
		childBelow := func(bit bool) bool { return Below(Tree[A]{a.Child(bit)}, Tree[A]{b.Child(bit)}) }
		return b.Kind == KindNode && childBelow(true) && childBelow(false)
	default:
		return true
	}
}
