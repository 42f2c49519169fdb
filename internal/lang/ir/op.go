package ir

// Op is what an instruction does.
type Op uint8

// The pure operations, which Apply computes.
const (
	Move Op = iota // a
	Add            // a, b
	Sub
	Mul
	Div
	FloorDiv
	Mod
	Pow
	Eq // any two values
	Ne
	Lt // two numbers or two strings
	Le
	Gt
	Ge
	Neg // a
	Not
	MakeList // the elements
	Index    // a list or a string, i
	SetIndex // a list, i, the new element: gives the changed list
	Slice    // a list or a string, from, to
	Len      // a list or a string
	Sum      // a list
	Min      // a list, or several values
	Max
	Abs
	Floor
	Sort
	Append // a list, v
	Count  // a list, v
	Int    // a boolean
	IsPrime
	Numerator   // a number
	Denominator // a number
	Sqrt        // a number that is not negative: gives the floor of its root
	Require     // v, a Requirement, what to call v (both constant): fails unless v meets it; no result
	Defined     // a variable, its name (constant): fails if it has not been assigned; no result
)

// The draws, which Distribution and Outcome define.
const (
	Flip        Op = iota + Defined + 1 // p
	Uniform                             // a, b
	Categorical                         // a list of weights
	Dice                                // N ≥ 1, M ≥ 2, constant machine integers: the sum of N draws of uniform(1, M)
)

// The operations that transfer control.
const (
	Jump     Op = iota + Dice + 1
	Branch      // a condition, read by Truth
	Call        // the arguments; Dst receives the result
	Return      // the result
	Observe     // a condition, read by Truth: if it is false the program starts again
	Abort       // ⊥
	NoReturn    // fails with MissingReturn
)

// IsPure reports whether Apply computes op.
func (op Op) IsPure() bool { return op <= Defined }

// IsDraw reports whether op is random.
func (op Op) IsDraw() bool { return Flip <= op && op <= Dice }

var spellings = [...]string{
	Move: "move", Add: "+", Sub: "-", Mul: "*", Div: "/", FloorDiv: "//", Mod: "%", Pow: "^",
	Eq: "==", Ne: "!=", Lt: "<", Le: "<=", Gt: ">", Ge: ">=", Neg: "-", Not: "!",
	MakeList: "list", Index: "index", SetIndex: "set", Slice: "slice", Len: "len", Sum: "sum", Min: "min", Max: "max",
	Abs: "abs", Floor: "floor", Sort: "sort", Append: "append", Count: "count", Int: "int", IsPrime: "is_prime",
	Numerator: "numerator", Denominator: "denominator", Sqrt: "sqrt", Require: "require", Defined: "defined",
	Flip: "flip", Uniform: "uniform", Categorical: "categorical", Dice: "dice",
	Jump: "jump", Branch: "branch", Call: "call", Return: "return", Observe: "observe", Abort: "abort", NoReturn: "no return",
}

// String spells op as programs do, where they can.
func (op Op) String() string { return spellings[op] }
