package compile

import (
	"algco/internal/lang/ir"
	"algco/internal/lang/syntax"
	"algco/internal/value"
)

// loop is where continue and break go.
type loop struct{ next, end label }

func (s *scope) loopBody(body []syntax.Stmt, l loop) {
	s.loops = append(s.loops, l)
	s.block(body)
	s.loops = s.loops[:len(s.loops)-1]
}

func (s *scope) while(w *syntax.While) {
	l, body := loop{next: s.newLabel(), end: s.newLabel()}, s.newLabel()
	s.place(l.next)
	s.branch(w.If, body, l.end)
	s.place(body)
	s.loopBody(w.Body, l)
	s.jump(w.Pos(), l.next)
	s.place(l.end)
}

// rounds is a loop over a range or a list, whose bounds have been evaluated.
type rounds struct {
	pos         int
	first, last ir.Operand
	list        *ir.Operand // that the range indexes, if any
}

// rounds evaluates the bounds of a loop. They are copied, since the body may change the variables they came from.
func (s *scope) rounds(r syntax.Range) rounds {
	from := s.expression(r.From)
	if r.To == nil {
		s.require(r.From.Pos(), from, ir.AnyList, ir.LoopSubject)
		list := s.apply(r.From.Pos(), ir.Move, from)
		last := s.apply(r.From.Pos(), ir.Sub, s.apply(r.From.Pos(), ir.Len, list), number(1))
		return rounds{pos: r.Var.Pos(), first: number(0), last: last, list: &list}
	}
	to := s.expression(r.To)
	s.require(r.From.Pos(), from, ir.WholeNumber, ir.RangeStart)
	s.require(r.To.Pos(), to, ir.WholeNumber, ir.RangeEnd)
	return rounds{pos: r.Var.Pos(), first: from, last: s.apply(r.To.Pos(), ir.Move, to)}
}

func (s *scope) require(pos int, v ir.Operand, r ir.Requirement, name string) {
	s.apply(pos, ir.Require, v, ir.Const(value.String(string(r))), ir.Const(value.String(name)))
}

// each compiles a loop whose body is given the current element.
func (s *scope) each(r rounds, body func(element ir.Operand, l loop)) {
	counter := ir.Slot(s.newSlot(""))
	l, test, start := loop{next: s.newLabel(), end: s.newLabel()}, s.newLabel(), s.newLabel()
	s.set(r.pos, counter.Slot, ir.Move, r.first)
	s.place(test)
	s.branchOn(r.pos, s.apply(r.pos, ir.Le, counter, r.last), start, l.end)
	s.place(start)
	if r.list != nil {
		body(s.apply(r.pos, ir.Index, *r.list, counter), l)
	} else {
		body(counter, l)
	}
	s.place(l.next)
	s.set(r.pos, counter.Slot, ir.Add, counter, number(1))
	s.jump(r.pos, test)
	s.place(l.end)
}

func (s *scope) forLoop(f *syntax.For) {
	s.each(s.rounds(f.Over), func(element ir.Operand, l loop) {
		s.set(f.Pos(), s.target(f.Over.Var), ir.Move, element)
		s.loopBody(f.Body, l)
	})
}
