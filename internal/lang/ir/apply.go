package ir

import (
	"errors"
	"math/big"

	"algco/internal/diag"
	"algco/internal/prime"
	"algco/internal/value"
)

// maxPrimeBits keeps one primality test, which takes cubic time and cannot be interrupted, under a second.
const maxPrimeBits = 8192

// Apply computes a pure operation. It does not keep args. The error names the values involved, and is a
// *value.LimitError if they are only too large.
func Apply(op Op, args []value.Value) (value.Value, error) {
	switch op {
	case Move:
		return args[0], nil
	case Add, Sub, Mul, Div, FloorDiv, Mod, Pow:
		return arithmetic(op, args[0], args[1])
	case Eq, Ne:
		return value.Bool(value.Equal(args[0], args[1]) == (op == Eq)), nil
	case Lt, Le, Gt, Ge:
		order, err := compare(op, args[0], args[1])
		return value.Bool(op.Holds(order)), err
	case Not, Int:
		return ofBoolean(op, args[0])
	case Neg, Abs, Floor, IsPrime, Numerator, Denominator, Sqrt:
		return ofNumber(op, args[0])
	case Require:
		return value.Value{}, require(args[0], args[1], args[2])
	case Defined:
		if args[0].IsNone() {
			return value.Value{}, diag.Errorf("%s is read before it is assigned", args[1])
		}
		return value.Value{}, nil
	default:
		return ofList(op, args)
	}
}

// Holds reports whether the comparison op is true of two values whose order is given as by cmp.Compare.
func (op Op) Holds(order int) bool {
	switch op {
	case Eq:
		return order == 0
	case Ne:
		return order != 0
	case Lt:
		return order < 0
	case Le:
		return order <= 0
	case Gt:
		return order > 0
	default:
		return order >= 0
	}
}

func arithmetic(op Op, a, b value.Value) (result value.Value, err error) {
	switch op {
	case Add:
		result, err = value.Add(a, b)
	case Sub:
		result, err = value.Sub(a, b)
	case Mul:
		result, err = value.Mul(a, b)
	case Div:
		result, err = value.Div(a, b)
	case FloorDiv:
		result, err = value.FloorDiv(a, b)
	case Mod:
		result, err = value.Mod(a, b)
	default:
		result, err = value.Pow(a, b)
	}
	if err != nil {
		return result, explainArithmetic(op, a, b, err)
	}
	return result, nil
}

func explainArithmetic(op Op, a, b value.Value, err error) error {
	if _, isLimit := errors.AsType[*value.LimitError](err); isLimit {
		return err
	}
	if !errors.Is(err, value.ErrNotNumber) {
		return diag.Errorf("%v: %s %s %s", err, operand(a), op, operand(b))
	}
	e := diag.Errorf("%s needs numbers: %s %s %s", op, operand(a), op, operand(b))
	switch {
	case a.Kind() == value.Boolean || b.Kind() == value.Boolean:
		return e.WithHint("int(b) turns a boolean into 0 or 1")
	case op == Add && a.Kind() == value.List:
		return e.WithHint("append(xs, v) gives a longer list")
	case op == Add && (a.Kind() == value.Text || b.Kind() == value.Text):
		return e.WithHint("strings cannot be joined; a list, as in [a, b], holds several values")
	}
	return e
}

// operand prints v so that it reads as one value beside an operator.
func operand(v value.Value) string {
	if v.Kind() == value.Number && (!v.IsInt() || v.Sign() < 0) {
		return "(" + v.Brief() + ")"
	}
	return v.Brief()
}

func compare(op Op, a, b value.Value) (int, error) {
	if kind := a.Kind(); kind != b.Kind() || kind != value.Number && kind != value.Text {
		return 0, diag.Errorf("%s compares two numbers or two strings, not %s and %s", op, a.Brief(), b.Brief())
	}
	return value.Compare(a, b), nil
}

func ofBoolean(op Op, v value.Value) (value.Value, error) {
	truth, ok := v.Bool()
	switch {
	case !ok && op == Int && v.Kind() == value.Number:
		return v, needs(op, "a boolean", v).WithHint("floor(x) rounds a number down")
	case !ok:
		return v, needs(op, "a boolean", v)
	case op == Not:
		return value.Bool(!truth), nil
	case truth:
		return value.Int(1), nil
	}
	return value.Int(0), nil
}

func ofNumber(op Op, v value.Value) (value.Value, error) {
	if v.Kind() != value.Number {
		return v, needs(op, "a number", v)
	}
	switch op {
	case Neg:
		return value.Neg(v)
	case Abs:
		return value.Abs(v)
	case Floor:
		return value.Floor(v)
	case IsPrime:
		return isPrime(v)
	case Numerator:
		if v.IsInt() {
			return v, nil
		}
		return value.BigInt(v.Rat().Num()), nil
	case Denominator:
		if v.IsInt() {
			return value.Int(1), nil
		}
		return value.BigInt(v.Rat().Denom()), nil
	default:
		if v.Sign() < 0 {
			return v, needs(op, "a number that is not negative", v)
		}
		whole := new(big.Int).Quo(v.Rat().Num(), v.Rat().Denom())
		return value.BigInt(whole.Sqrt(whole)), nil
	}
}

func isPrime(v value.Value) (value.Value, error) {
	if n, ok := v.Int64(); ok {
		return value.Bool(n > 0 && prime.Is64(uint64(n))), nil
	}
	n := v.BigInt()
	if n != nil && n.BitLen() > maxPrimeBits {
		return v, &value.LimitError{What: "the number is too large for is_prime", Limit: maxPrimeBits, Unit: "bits"}
	}
	return value.Bool(n != nil && prime.Is(n)), nil
}

func needs(op Op, what string, got value.Value) *diag.Error {
	return diag.Errorf("%s needs %s, not %s", op, what, got.Brief())
}
