package ir

import "algco/internal/value"

// A step is the time of a simple instruction. These are the rough costs, in steps, of what takes longer.
const (
	allocationCost = 8
	bigNumberCost  = 40
	primalityCost  = 200
)

// Cost returns the steps, beyond the first, that a pure operation or a draw is charged, so that a budget of steps
// bounds time however large the values are. A SetIndex is charged as if it were done in place.
func Cost(op Op, args []value.Value, result value.Value) int64 {
	var size int64
	for _, arg := range args {
		size += int64(arg.Size() - 1)
	}
	switch op {
	case Move, Not, Int, Require, Defined, Dice:
		return 0
	case Len, Index, Slice:
		if args[0].Kind() == value.Text {
			return wordCharacters * size
		}
		if op == Slice {
			return allocationCost + int64(result.Size())
		}
		return 0
	case MakeList, Append, SetIndex:
		return allocationCost + int64(len(args))
	case Eq, Ne:
		return int64(min(args[0].Size(), args[1].Size()) - 1)
	case Min, Max, Count:
		return size
	case Sum:
		return size * int64(result.Size()) * arithmeticFactor(result)
	case Sort, Categorical:
		return bigNumberCost * (size + 1)
	case IsPrime:
		return primalityCost * (1 + size*size*size/2)
	default:
		return numberCost(op, args, result, size)
	}
}

const wordCharacters = 8

// arithmeticFactor is how much dearer a sum is once its total is a large fraction.
func arithmeticFactor(total value.Value) int64 {
	if total.IsInt() {
		return 1
	}
	return int64(total.Size()) + allocationCost
}

// numberCost follows the algorithms: adding whole numbers is linear, multiplying them nearly quadratic, and
// reducing a fraction quadratic with a large constant.
func numberCost(op Op, args []value.Value, result value.Value, size int64) int64 {
	size = max(size, int64(result.Size()-1))
	if size == 0 && op != Pow && op != Sqrt {
		return 1
	}
	whole := op != Div && op != Sqrt
	for _, arg := range args {
		whole = whole && arg.IsInt()
	}
	switch {
	case !whole:
		return bigNumberCost*(size+1) + size*size/8
	case op == Pow:
		return bigNumberCost + size*size/128
	case op == Mul || op == FloorDiv || op == Mod:
		return bigNumberCost + size + int64(args[0].Size())*int64(args[1].Size())/32
	}
	return bigNumberCost + size/2
}
