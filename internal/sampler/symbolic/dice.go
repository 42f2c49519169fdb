package symbolic

import (
	"math/big"
	"math/bits"
	"slices"

	"algco/internal/lang/ir"
	"algco/internal/sampler/draw"
	"algco/internal/value"
)

func diceOf(in *ir.Instr) (count, sides int64) {
	count, _ = in.Args[0].Const.Int64()
	sides, _ = in.Args[1].Const.Int64()
	return count, sides
}

// diceSum returns the distribution of a sum of dice, less their number.
func (m *Machine) diceSum(in *ir.Instr) (draw.Dist, error) {
	count, sides := diceOf(in)
	if count == 1 {
		return draw.Uniform(sides), nil
	}
	if dist, ok := m.dice[[2]int64{count, sides}]; ok {
		return dist, nil
	}
	dist, err := draw.WeightedBig(waysToRoll(count, sides))
	m.dice[[2]int64{count, sides}] = dist
	return dist, m.top().explain(err)
}

// waysToRoll returns the coefficients a of P = ((1 - x^m) / (1 - x))^n. From
// (1 - x)(1 - x^m) P' = n (1 - m x^(m-1) + (m-1) x^m) P, each follows from
// three earlier ones.
func waysToRoll(n, m int64) []*big.Int {
	a := make([]*big.Int, n*(m-1)+1)
	a[0] = big.NewInt(1)
	var term big.Int
	for k := range n * (m - 1) {
		next := new(big.Int).Mul(a[k], big.NewInt(n+k))
		if j := k - m + 1; j >= 0 {
			next.Add(next, term.Mul(a[j], big.NewInt(j-n*m)))
		}
		if j := k - m; j >= 0 {
			next.Add(next, term.Mul(a[j], big.NewInt(n*(m-1)-j)))
		}
		a[k+1] = next.Quo(next, big.NewInt(k+1))
	}
	return a
}

// isHuge reports whether in is a sum of dice whose table would have over a
// million rows or take over 256 MB.
func isHuge(in ir.Instr) bool {
	const maxRows, maxBits = 1 << 20, 1 << 31
	if in.Op != ir.Dice {
		return false
	}
	count, sides := diceOf(&in)
	return count > 1 && (sides > maxRows/count || count*sides*count*int64(bits.Len64(uint64(sides))) > maxBits)
}

// withoutHugeDice turns each huge sum of dice into a call of a loop that rolls
// them one by one, so that the total can be a counter and limits apply.
func withoutHugeDice(funcs []*ir.Func) []*ir.Func {
	rewritten := slices.Clone(funcs)
	for i, f := range funcs {
		changed := *f
		changed.Code = slices.Clone(f.Code)
		for pc, in := range f.Code {
			if isHuge(in) {
				changed.Code[pc].Op, changed.Code[pc].Callee = ir.Call, len(rewritten)
				rewritten = append(rewritten, diceLoop(in.Pos))
			}
		}
		rewritten[i] = &changed
	}
	return rewritten
}

func diceLoop(pos int) *ir.Func {
	const left, sides, total, roll, more = 0, 1, 2, 3, 4
	zero, one := ir.Const(value.Int(0)), ir.Const(value.Int(1))
	f := &ir.Func{Params: 2, Slots: make([]string, 5), Code: []ir.Instr{
		{Op: ir.Move, Dst: total, Args: []ir.Operand{zero}},
		{Op: ir.Uniform, Dst: roll, Args: []ir.Operand{one, ir.Slot(sides)}},
		{Op: ir.Add, Dst: total, Args: []ir.Operand{ir.Slot(total), ir.Slot(roll)}},
		{Op: ir.Sub, Dst: left, Args: []ir.Operand{ir.Slot(left), one}},
		{Op: ir.Gt, Dst: more, Args: []ir.Operand{ir.Slot(left), zero}},
		{Op: ir.Branch, Dst: ir.NoSlot, Args: []ir.Operand{ir.Slot(more)}, Then: 1, Else: 6},
		{Op: ir.Return, Dst: ir.NoSlot, Args: []ir.Operand{ir.Slot(total)}},
	}}
	for pc := range f.Code {
		f.Code[pc].Pos = pos
	}
	f.ComputeLive()
	return f
}
