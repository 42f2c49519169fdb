package compile

import (
	"context"

	"algco/internal/lang/ir"
	"algco/internal/lang/syntax"
)

// Outlined compiles a file that Program has accepted once more, with each binomial and shuffle as a call of a
// function of its own. A solver can then take it as one draw, whatever bits it would read.
func Outlined(ctx context.Context, file *syntax.File, params Params) (*ir.Program, error) {
	u := &unit{environment: newEnvironment(ctx, file.Source), outlining: true}
	u.params = params
	for _, f := range file.Funcs {
		u.funcs[f.Name.Text] = f
	}
	u.function(variant{Func: file.Main})
	return u.finish()
}

// derived compiles a call of a derived draw.
func (s *scope) derived(e *syntax.Call, f *syntax.Func) ir.Operand {
	args := s.expressions(e.Args)
	if name := ir.Derived(f.Name.Text); !s.outlining || name != ir.Binomial && name != ir.Shuffle {
		return s.inline(e.Pos(), f, args)
	}
	dst := s.newSlot("")
	s.emit(e.Pos(), ir.Instr{Op: ir.Call, Dst: dst, Args: args, Callee: s.function(variant{Func: f, outlined: e})})
	return ir.Slot(dst)
}

// outline compiles the function that stands for one call of a derived draw.
func (u *unit) outline(v variant) *ir.Func {
	b := &builder{unit: u, code: &ir.Func{Derived: ir.Derived(v.Name.Text), Params: len(v.Args)}}
	args := make([]ir.Operand, len(v.Args))
	for i, arg := range v.Args {
		args[i] = ir.Slot(b.newSlot(arg.Text))
	}
	s := b.newScope(v.Func)
	s.set(v.outlined.Pos(), ir.NoSlot, ir.Return, s.inline(v.outlined.Pos(), v.Func, args))
	return b.finish()
}
