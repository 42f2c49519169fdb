package domain

import "math/big"

// Extended is a non-negative rational or ∞: the part of the paper's extended reals that approximants reach.
// It is immutable, and its zero value is 0, the bottom.
type Extended struct {
	finite   *big.Rat
	infinite bool
}

// Finite embeds x, which must not be negative or change afterwards.
func Finite(x *big.Rat) Extended {
	if x.Sign() < 0 {
		panic("domain: negative extended rational " + x.RatString())
	}
	return Extended{finite: x}
}

// Ratio is num/den.
func Ratio(num, den int64) Extended { return Finite(big.NewRat(num, den)) }

// Infinity is the top.
func Infinity() Extended { return Extended{infinite: true} }

// Indicator is 1 if b holds, else 0.
func Indicator(b bool) Extended {
	if b {
		return Ratio(1, 1)
	}
	return Extended{}
}

// Rat returns x as a rational that the caller must not change, or nil for ∞.
func (x Extended) Rat() *big.Rat {
	if x.finite == nil && !x.infinite {
		return new(big.Rat)
	}
	return x.finite
}

// Add is x + y.
func (x Extended) Add(y Extended) Extended {
	if x.infinite || y.infinite {
		return Infinity()
	}
	return Extended{finite: new(big.Rat).Add(x.Rat(), y.Rat())}
}

// Mul is x · y, where 0 · ∞ is 0 as in measure theory.
func (x Extended) Mul(y Extended) Extended {
	switch {
	case x.Below(Extended{}) || y.Below(Extended{}):
		return Extended{}
	case x.infinite || y.infinite:
		return Infinity()
	}
	return Extended{finite: new(big.Rat).Mul(x.Rat(), y.Rat())}
}

// Below is x ≤ y.
func (x Extended) Below(y Extended) bool {
	return y.infinite || !x.infinite && x.Rat().Cmp(y.Rat()) <= 0
}

// Equal is x = y.
func (x Extended) Equal(y Extended) bool { return x.Below(y) && y.Below(x) }

// String gives a fraction in lowest terms, or "inf".
func (x Extended) String() string {
	if x.infinite {
		return "inf"
	}
	return x.Rat().RatString()
}
