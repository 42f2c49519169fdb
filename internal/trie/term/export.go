package term

import (
	"algco/internal/trie/charset"
	"algco/internal/trie/syntax"
)

// Pattern returns a pattern whose words are those that t matches, up to the end of the line, after a character of
// the given kind.
func (s *Store) Pattern(t Term, before syntax.Kind) *syntax.Node {
	if before != syntax.Edge {
		t = s.atLineStart(t, before)
	}
	return exporter{s, map[Term]*syntax.Node{}}.node(t)
}

type exporter struct {
	*Store
	nodeOf map[Term]*syntax.Node
}

func (e exporter) node(t Term) *syntax.Node {
	if e.nodeOf[t] == nil {
		e.nodeOf[t] = e.convert(t)
	}
	return e.nodeOf[t]
}

func (e exporter) each(terms []Term) []*syntax.Node {
	nodes := make([]*syntax.Node, len(terms))
	for i, t := range terms {
		nodes[i] = e.node(t)
	}
	return nodes
}

func (e exporter) convert(t Term) *syntax.Node {
	switch n := e.nodes[t].shape; n.op {
	case syntax.OpChars:
		var ranges []charset.Range
		for _, class := range e.sets[n.set].classes() {
			ranges = append(ranges, e.classes.Set(class)...)
		}
		return syntax.Chars(charset.FromRanges(ranges))
	case syntax.OpAssert:
		if t == Epsilon {
			return syntax.Concat()
		}
		return syntax.Assert(n.where)
	case syntax.OpConcat:
		var items []Term
		for ; e.nodes[t].op == syntax.OpConcat; t = e.nodes[t].right {
			items = append(items, e.nodes[t].left)
		}
		return syntax.Concat(e.each(append(items, t))...)
	case syntax.OpOr:
		members := e.list(t)
		if len(members) > 0 && members[0] == Epsilon {
			return syntax.Repeat(syntax.Or(e.each(members[1:])...), 0, 1)
		}
		return syntax.Or(e.each(members)...)
	case syntax.OpAnd:
		return syntax.And(e.each(e.list(t))...)
	case syntax.OpNot:
		return syntax.Not(e.node(n.left))
	default:
		switch {
		case n.most == unbounded:
			return syntax.Repeat(e.node(n.left), int(n.least), syntax.Unbounded)
		case n.least == 1 && n.most == 1:
			return e.node(n.left)
		}
		return syntax.Repeat(e.node(n.left), int(n.least), int(n.most))
	}
}

// atLineStart returns a term that matches at the start of a line what t matches after a character of the given kind.
func (s *Store) atLineStart(t Term, before syntax.Kind) Term {
	if !s.LooksBack(t) {
		return t
	}
	switch n := s.nodes[t].shape; n.op {
	case syntax.OpAssert:
		return s.emptyPart(t, before)
	case syntax.OpNot:
		return s.Not(s.atLineStart(n.left, before))
	case syntax.OpConcat:
		moves := s.concat(s.movingPart(n.left, before), n.right)
		if s.Nullable(n.left).Given(before) == syntax.Nowhere {
			return moves
		}
		return s.Or(moves, s.concat(s.emptyPart(n.left, before), s.atLineStart(n.right, before)))
	case syntax.OpRepeat:
		round, owed := s.movingPart(n.left, before), s.oneFewer(n)
		afterEmptyRounds := Empty
		if n.least > 1 { // or else no round is owed after the one that moves
			n.least = 0
			afterEmptyRounds = s.concat(s.emptyPart(n.left, before), s.concat(round, s.oneFewer(n)))
		}
		return s.Or(s.emptyPart(t, before), s.concat(round, owed), afterEmptyRounds)
	default:
		var members []Term
		for _, member := range s.list(t) {
			members = append(members, s.atLineStart(member, before))
		}
		if n.op == syntax.OpAnd {
			return s.And(members...)
		}
		return s.Or(members...)
	}
}

// movingPart is atLineStart without the empty spans.
func (s *Store) movingPart(t Term, before syntax.Kind) Term {
	t = s.atLineStart(t, before)
	switch n := s.nodes[t].shape; {
	case s.Nullable(t) == syntax.Nowhere:
		return t
	case n.op == syntax.OpRepeat && s.Nullable(n.left) == syntax.Nowhere:
		return s.repeat(n.left, 1, n.most)
	}
	return s.And(t, s.repeat(anyChar, 1, unbounded))
}

// emptyPart is atLineStart with only the empty spans, in assertions that have a syntax.
func (s *Store) emptyPart(t Term, before syntax.Kind) Term {
	holds := func(after syntax.Kind) bool { return s.Nullable(t).Has(before, after) }
	atEnd, word, other := holds(syntax.Edge), holds(syntax.Word), holds(syntax.Other)
	// At the start of a line \b says that a word character follows, and \B that none does.
	follows := Empty
	switch {
	case word && other:
		follows = Epsilon
	case word:
		follows = s.assert(syntax.WordBoundary)
	case other:
		follows = s.assert(syntax.NotWordBoundary)
	}
	end := s.assert(syntax.LineEnd)
	switch {
	case atEnd == other:
		return follows
	case atEnd:
		return s.Or(follows, end)
	}
	return s.And(follows, s.Not(end))
}
