package symbolic

import (
	"math/bits"
	"slices"

	"algco/internal/lang/ir"
	"algco/internal/value"
)

// withoutHugeDraws turns each draw with too many outcomes to list into a call
// of a loop of small ones. Its result can then be a counter, and limits apply.
func withoutHugeDraws(funcs []*ir.Func) []*ir.Func {
	rewritten := slices.Clone(funcs)
	for i, f := range funcs {
		changed := *f
		changed.Code = slices.Clone(f.Code)
		for pc := range changed.Code {
			in := &changed.Code[pc]
			if loop := loopFor(in); loop != nil {
				for at := range loop.Code {
					loop.Code[at].Pos = in.Pos
				}
				loop.ComputeLive()
				in.Op, in.Callee, rewritten = ir.Call, len(rewritten), append(rewritten, loop)
			}
		}
		rewritten[i] = &changed
	}
	return rewritten
}

// loopFor returns the function that replaces a draw, or nil if it is not huge.
func loopFor(in *ir.Instr) *ir.Func {
	const (
		maxRows, maxBits = 1 << 20, 1 << 31 // of a table of sums: 256 MB
		maxOutcomes      = 1 << 27          // more than there is time to follow
	)
	switch {
	case in.Op == ir.Dice:
		count, sides := diceOf(in)
		if count > 1 && (sides > maxRows/count || count*sides*count*int64(bits.Len64(uint64(sides))) > maxBits) {
			return rollingLoop()
		}
	case in.Op == ir.Uniform && in.Args[0].IsConst() && in.Args[1].IsConst():
		least, most := in.Args[0].Const, in.Args[1].Const
		if width, err := value.Sub(most, least); err == nil && least.IsInt() && most.IsInt() && value.Compare(width, value.Int(maxOutcomes)) > 0 {
			return halvingLoop()
		}
	}
	return nil
}

func number(n int64) ir.Operand { return ir.Const(value.Int(n)) }

func set(dst int, op ir.Op, args ...ir.Operand) ir.Instr {
	return ir.Instr{Op: op, Dst: dst, Args: args}
}

func branch(condition, then, otherwise int) ir.Instr {
	return ir.Instr{Op: ir.Branch, Dst: ir.NoSlot, Args: []ir.Operand{ir.Slot(condition)}, Then: then, Else: otherwise}
}

// rollingLoop adds up dice one by one.
func rollingLoop() *ir.Func {
	const left, sides, total, roll, more, slots = 0, 1, 2, 3, 4, 5
	return &ir.Func{Params: 2, Slots: make([]string, slots), Code: []ir.Instr{
		0: set(total, ir.Move, number(0)),
		1: set(roll, ir.Uniform, number(1), ir.Slot(sides)),
		2: set(total, ir.Add, ir.Slot(total), ir.Slot(roll)),
		3: set(left, ir.Sub, ir.Slot(left), number(1)),
		4: set(more, ir.Gt, ir.Slot(left), number(0)),
		5: branch(more, 1, 6),
		6: set(ir.NoSlot, ir.Return, ir.Slot(total)),
	}}
}

// halvingLoop draws uniformly by picking a half of the range, again and again.
// At each level the halves have at most two sizes.
func halvingLoop() *ir.Func {
	const least, count, half, test, slots = 0, 1, 2, 3, 4
	return &ir.Func{Params: 2, Slots: make([]string, slots), Code: []ir.Instr{
		0:  set(count, ir.Sub, ir.Slot(count), ir.Slot(least)),
		1:  set(count, ir.Add, ir.Slot(count), number(1)),
		2:  set(half, ir.FloorDiv, ir.Slot(count), number(2)),
		3:  set(test, ir.Div, ir.Slot(half), ir.Slot(count)),
		4:  set(test, ir.Flip, ir.Slot(test)),
		5:  branch(test, 8, 6),
		6:  set(least, ir.Add, ir.Slot(least), ir.Slot(half)),
		7:  set(half, ir.Sub, ir.Slot(count), ir.Slot(half)),
		8:  set(count, ir.Move, ir.Slot(half)),
		9:  set(test, ir.Gt, ir.Slot(count), number(1)),
		10: branch(test, 2, 11),
		11: set(ir.NoSlot, ir.Return, ir.Slot(least)),
	}}
}
