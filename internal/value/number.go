package value

import (
	"math"
	"math/big"
	"math/bits"
)

// BigInt returns a whole number of any size. It does not keep n.
func BigInt(n *big.Int) Value {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return adopt(new(big.Rat).SetInt(n))
}

// Rat returns a number of any size. It does not keep x.
func Rat(x *big.Rat) Value { return adopt(new(big.Rat).Set(x)) }

// adopt gives x its one form. The caller must not change x afterwards.
func adopt(x *big.Rat) Value {
	num := x.Num()
	if x.IsInt() && num.IsInt64() {
		return Int(num.Int64())
	}
	den := x.Denom()
	if num.IsInt64() && den.IsInt64() && packs(num.Int64(), den.Int64()) {
		return pack(num.Int64(), den.Int64())
	}
	return Value{box: &box{kind: Number, rat: x, size: 1 + (num.BitLen()+den.BitLen())/(8*wordBytes)}}
}

// limited is adopt for the result of an operation.
func limited(x *big.Rat) (Value, error) {
	if x.Num().BitLen() > maxBits || !x.IsInt() && x.Denom().BitLen() > maxBits {
		return Value{}, numberTooLarge()
	}
	return adopt(x), nil
}

func packs(num, den int64) bool {
	return -math.MaxInt32 <= num && num <= math.MaxInt32 && den <= math.MaxInt32
}

func pack(num, den int64) Value { return Value{n: num<<32 | den, box: &fractionTag} }

// Fraction returns num/den, where den is positive.
func Fraction(num, den int64) Value {
	if den == 1 {
		return Int(num)
	}
	if common := int64(gcd(magnitude(num), uint64(den))); common != 1 {
		num, den = num/common, den/common
	}
	switch {
	case den == 1:
		return Int(num)
	case packs(num, den):
		return pack(num, den)
	}
	return adopt(big.NewRat(num, den))
}

func magnitude(n int64) uint64 {
	if n < 0 {
		return -uint64(n)
	}
	return uint64(n)
}

// gcd is Stein's algorithm. b is not 0.
func gcd(a, b uint64) uint64 {
	if a == 0 {
		return b
	}
	twos := bits.TrailingZeros64(a | b)
	a >>= bits.TrailingZeros64(a)
	for b != 0 && a != 1 {
		b >>= bits.TrailingZeros64(b)
		a, b = min(a, b), max(a, b)-min(a, b)
	}
	return a << twos
}

// SmallFraction returns v in lowest terms if it is a number whose parts fit 32 bits, so that products of two
// parts, and sums of two products, fit 64.
func (v Value) SmallFraction() (num, den int64, ok bool) {
	if v.box == &fractionTag {
		return v.n >> 32, v.n & math.MaxUint32, true
	}
	return v.n, 1, v.box == nil && packs(v.n, 1)
}

// Rat returns v, which the caller must not change, or nil if it is not a number.
func (v Value) Rat() *big.Rat {
	switch v = v.Plain(); v.box {
	case nil:
		return new(big.Rat).SetInt64(v.n)
	case &fractionTag:
		num, den, _ := v.SmallFraction()
		return big.NewRat(num, den)
	}
	return v.box.rat
}

// IsInt reports whether v is a whole number.
func (v Value) IsInt() bool {
	v = v.Plain()
	return v.box == nil || v.box.rat != nil && v.box.rat.IsInt()
}

// BigInt returns v, which the caller must not change, or nil if it is not a whole number.
func (v Value) BigInt() *big.Int {
	if !v.IsInt() {
		return nil
	}
	return v.Rat().Num()
}

// Sign returns -1, 0 or 1 for a number.
func (v Value) Sign() int {
	switch v = v.Plain(); {
	case v.box != nil && v.box.rat != nil:
		return v.box.rat.Sign()
	case v.n < 0: // a packed fraction has the sign of its numerator
		return -1
	case v.n > 0:
		return 1
	}
	return 0
}
