package term

import (
	"math"

	"algco/internal/trie/syntax"
)

// factsOf works out the facts of a new term from those of its parts. It may add the term's family to the store.
func (s *Store) factsOf(t Term) facts {
	f := facts{family: t}
	switch sh := s.nodes[t].shape; sh.op {
	case syntax.OpChars:
		f.first, f.minLength = s.sets[sh.set].signature(), 1
	case syntax.OpAssert:
		f.nullable, f.looksBack = sh.where, sh.where.LooksBack()
	case syntax.OpConcat:
		head, tail := s.nodes[sh.left].facts, s.nodes[sh.right].facts
		f.nullable, f.looksBack, f.first = head.nullable&tail.nullable, head.looksBack, head.first
		f.minLength, f.nesting = min(head.minLength+tail.minLength, unbounded), max(head.nesting, tail.nesting)
		if head.nullable != syntax.Nowhere {
			f.looksBack, f.first = f.looksBack || tail.looksBack, f.first|tail.first
		}
		if head.family != sh.left {
			f.family = s.rawConcat(head.family, sh.right)
		}
	case syntax.OpOr:
		f.minLength = unbounded
		for _, member := range s.list(t) {
			m := &s.nodes[member]
			f.nullable, f.looksBack, f.first = f.nullable|m.nullable, f.looksBack || m.looksBack, f.first|m.first
			f.minLength, f.nesting = min(f.minLength, m.minLength), max(f.nesting, m.nesting)
		}
	case syntax.OpAnd:
		f.nullable, f.first = syntax.Everywhere, math.MaxUint64
		for _, member := range s.list(t) {
			m := &s.nodes[member]
			f.nullable, f.looksBack, f.first = f.nullable&m.nullable, f.looksBack || m.looksBack, f.first&m.first
			f.minLength, f.nesting = max(f.minLength, m.minLength), max(f.nesting, m.nesting)
		}
	case syntax.OpNot:
		operand := &s.nodes[sh.left]
		f.nullable, f.looksBack, f.first = syntax.Everywhere&^operand.nullable, operand.looksBack, math.MaxUint64
		f.nesting = operand.nesting
	case syntax.OpRepeat:
		body := &s.nodes[sh.left]
		f.nullable, f.looksBack, f.first, f.nesting = body.nullable, body.looksBack, body.first, body.nesting
		if sh.least > 1 || sh.most > 1 && sh.most != unbounded {
			f.nesting = min(f.nesting+1, deepNesting)
		}
		f.minLength = uint32(min(uint64(sh.least)*uint64(body.minLength), unbounded))
		if sh.least == 0 {
			f.nullable = syntax.Everywhere
		}
		f.family = s.rawRepeat(sh.left, 0, unbounded)
	}
	return f
}
