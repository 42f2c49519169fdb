package approx

import (
	"errors"
	"math/big"

	"algco/internal/sampler/draw"
	"algco/internal/sampler/model"
	"algco/internal/value"
)

const (
	// stateBytes is the memory allowed for each of MaxStates, which makes the default about 1 GB. States that are
	// larger than this count as several.
	stateBytes = 200
	// stateOverhead and treeOverhead are the memory of a state besides its key, and of a Knuth–Yao tree's phases.
	stateOverhead = 120
	treeOverhead  = 600
	// mostRemembered is the size of the largest draw whose successors are kept, rather than computed at each visit.
	mostRemembered = 64
	// visitCost is the steps charged for loading a state and looking up its successor.
	visitCost = 40
)

// errFull is a graph that has outgrown its limits.
var errFull = errors.New("too many states")

// vertex is where a machine stops: at a draw, at a leaf, or with neither, at ⊥.
type vertex struct {
	key        string
	tree       *phases   // of a draw
	successors []*vertex // of a small draw, by outcome; nil where not yet known
	leaf       *leaf
}

// leaf is an outcome, and the paths that have reached it: paths / 2^bits is its probability so far.
type leaf struct {
	value  value.Value
	weight *big.Rat // what Expect makes of it
	paths  big.Int
	bits   int
}

// graph is the part of a model's states that has been met. A failed observation is an edge back to the start.
type graph struct {
	*Question
	machine model.Machine
	start   *vertex
	bottom  vertex
	draws   map[string]*vertex
	leaves  map[string]*vertex
	trees   map[draw.Dist]*phases
	key     []byte // scratch
	bytes   int64
	work    int64
}

func (g *graph) begin() (err error) {
	g.start = &g.bottom // where a restart that has read no bit leads
	g.start, err = g.vertex(g.machine.Start(g.allowance()))
	return err
}

// allowance is the steps that the next run of the machine may take.
func (g *graph) allowance() int64 {
	if g.Budget > 0 {
		return min(g.MaxSteps, g.Budget-g.work)
	}
	return g.MaxSteps
}

func (g *graph) successor(from *vertex, outcome int64) (*vertex, error) {
	if from.successors != nil && from.successors[outcome] != nil {
		return from.successors[outcome], nil
	}
	g.key = append(g.key[:0], from.key...)
	g.machine.Load(g.key)
	g.work += visitCost + int64(len(from.key))
	to, err := g.vertex(g.machine.Resume(draw.Index{Small: outcome}, g.allowance()))
	if from.successors != nil {
		from.successors[outcome] = to
	}
	return to, err
}

func (g *graph) vertex(step model.Step, err error) (*vertex, error) {
	g.work += step.Work
	switch {
	case err != nil:
		return nil, err
	case step.Kind == model.Bottom:
		return &g.bottom, nil
	case step.Kind == model.Rejected:
		return g.start, nil
	case step.Kind == model.Leaf:
		return g.leafVertex(step.Value)
	}
	g.key = g.machine.AppendKey(g.key[:0])
	if v, ok := g.draws[string(g.key)]; ok {
		return v, nil
	}
	v := &vertex{key: string(g.key), tree: g.tree(step.Dist)}
	if n := step.Dist.Len(); n.Big == nil && n.Small <= mostRemembered {
		v.successors = make([]*vertex, n.Small)
	}
	g.draws[v.key] = v
	return v, g.grow(len(v.key) + 8*len(v.successors))
}

func (g *graph) tree(dist draw.Dist) *phases {
	tree, ok := g.trees[dist]
	if !ok {
		tree = newPhases(dist)
		g.trees[dist] = tree
		g.bytes += treeOverhead
	}
	return tree
}

func (g *graph) leafVertex(outcome value.Value) (v *vertex, err error) {
	g.key = outcome.AppendKey(g.key[:0])
	if v, ok := g.leaves[string(g.key)]; ok {
		return v, nil
	}
	v = &vertex{leaf: &leaf{value: outcome}}
	if g.Expect != nil {
		if v.leaf.weight, err = g.Expect(outcome); err != nil {
			return nil, err
		}
	}
	g.leaves[string(g.key)] = v
	return v, g.grow(stateOverhead + len(g.key) + 16*outcome.Size())
}

// grow accounts for a new vertex.
func (g *graph) grow(bytes int) error {
	g.bytes += stateOverhead + int64(bytes)
	if len(g.draws)+len(g.leaves) > g.MaxStates || g.isOver(0) {
		return errFull
	}
	return nil
}

// isOver reports whether the graph and so many more bytes take too much memory, or too much work has been done.
func (g *graph) isOver(bytes int64) bool {
	const spare = 1 << 20 // so that a small MaxStates limits only the number of states
	return (g.bytes+bytes-spare)/stateBytes > int64(g.MaxStates) || g.Budget > 0 && g.work > g.Budget
}
