package term

import (
	"slices"

	"algco/internal/trie/syntax"
)

// factors returns the terms that t is the intersection of.
func (s *Store) factors(t Term) []Term {
	switch {
	case t == All:
		return nil
	case s.nodes[t].op == syntax.OpAnd:
		return s.list(t)
	}
	return []Term{t}
}

func (s *Store) isComplement(t Term) bool { return s.nodes[t].op == syntax.OpNot }

// Affirmed returns t without the complements that it is intersected with: A&B for A&B&~(C).
func (s *Store) Affirmed(t Term) Term {
	return s.And(slices.DeleteFunc(slices.Clone(s.factors(t)), s.isComplement)...)
}

// Includes reports whether their form shows that whole has every span of part, as A&~(B) has those of A&~(B|C).
func (s *Store) Includes(whole, part Term) bool {
	for _, wide := range s.factors(whole) {
		isWithin := func(narrow Term) bool {
			return narrow == wide ||
				s.isComplement(narrow) && s.isComplement(wide) && s.hasMembers(s.nodes[narrow].left, s.nodes[wide].left)
		}
		if !slices.ContainsFunc(s.factors(part), isWithin) {
			return false
		}
	}
	return true
}

// hasMembers reports whether each member of part is one of whole, or one with narrower counts. Both lists are in the
// order of their families and counts.
func (s *Store) hasMembers(whole, part Term) bool {
	candidates := s.Members(whole)
	for _, member := range s.Members(part) {
		m := &s.nodes[member]
		at := slices.IndexFunc(candidates, func(candidate Term) bool {
			c := &s.nodes[candidate]
			return c.family == m.family && c.least <= m.least && m.most <= c.most
		})
		if at < 0 {
			return false
		}
		candidates = candidates[at:]
	}
	return true
}
