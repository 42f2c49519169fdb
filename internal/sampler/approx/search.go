package approx

import (
	"cmp"
	"context"
	"math/big"

	"algco/internal/sampler"
)

// Search goes through a cotree path by path: shorter paths first, and among those of one length, left first.
type Search[A any] struct {
	// Visit is given each subtree and the bits that lead to it. An error ends the search.
	Visit func(path sampler.Bits, t sampler.Cotree[A]) error
	// Deeper is asked whether to go on, once all the paths of so many bits have been visited and have led to so
	// many inner nodes.
	Deeper func(bits, nodes int) bool
	// MaxStates limits the subtrees visited, each of which counts as several states, and as more on a long path.
	MaxStates int
	// Literal says that the tree is a model's Reference.
	Literal bool
}

const (
	// bitsPerNode is the length of path that counts as one more state.
	bitsPerNode = 64
	// A subtree that waits its turn takes the memory of so many states.
	nodeStates, literalNodeStates = 2, 10
)

// Run searches t.
func (s Search[A]) Run(ctx context.Context, t sampler.Cotree[A]) error {
	type node struct {
		path  sampler.Bits
		child func(bool) sampler.Cotree[A]
	}
	var level []node
	visited, each := 0, nodeStates
	if s.Literal {
		each = literalNodeStates
	}
	visit := func(path sampler.Bits, t sampler.Cotree[A]) error {
		if visited += each + len(path)/bitsPerNode; visited > s.MaxStates {
			return tooLarge(len(path)+1, s.MaxStates)
		}
		if t.Kind == sampler.KindNode {
			level = append(level, node{path, t.Child})
		}
		return cmp.Or(ctx.Err(), s.Visit(path, t))
	}
	if err := visit("", t); err != nil {
		return err
	}
	for bits := 0; s.Deeper(bits, len(level)) && len(level) > 0; bits++ {
		above := level
		level = nil
		for _, n := range above {
			if err := visit(n.path+"1", n.child(true)); err != nil {
				return err
			}
			if err := visit(n.path+"0", n.child(false)); err != nil {
				return err
			}
		}
	}
	return nil
}

// shareOfPaths is the probability of so many paths of so many bits.
func shareOfPaths(paths, bits int) *big.Rat { return dyadic(big.NewInt(int64(paths)), bits) }
