package prime

import (
	"math"
	"math/bits"
)

// passesFermat is the strong test to base 2. With n-1 = d·2^s and d odd, a
// prime has 2^d ≡ 1, or 2^(d·2^r) ≡ -1 for some r < s.
func (m modulus) passesFermat() bool {
	s := bits.TrailingZeros64(m.n - 1)
	d := (m.n - 1) >> s
	x := m.one
	for i := bits.Len64(d) - 1; i >= 0; i-- {
		x = m.mul(x, x)
		x = m.add(x, x&-(d>>i&1)) // a mask, since a branch on d's bits cannot be predicted
	}
	if x == m.one {
		return true
	}
	for range s {
		if x == m.n-m.one {
			return true
		}
		x = m.mul(x, x)
	}
	return false
}

// passesLucas is the extra strong test on the Lucas sequences U and V with
// parameters (P, 1). With n+1 = d·2^s and d odd, a prime has U(d) ≡ 0 and
// V(d) ≡ ±2, or V(d·2^r) ≡ 0 for some r < s-1. It needs n < 2^64-1.
func (m modulus) passesLucas() bool {
	parameter, ok := lucasParameter(m.n)
	if !ok {
		return false
	}
	p, two := m.residue(parameter), m.add(m.one, m.one)
	s := bits.TrailingZeros64(m.n + 1)
	d := (m.n + 1) >> s

	// (v, next) is (V(k), V(k+1)) for k the leading bits of d, by
	// V(2k) = V(k)² - 2 and V(2k+1) = V(k)·V(k+1) - P.
	v, next := two, p
	for i := bits.Len64(d) - 1; i >= 0; i-- {
		bit := -(d >> i & 1)
		root := v ^ (v^next)&bit
		even, odd := m.sub(m.mul(root, root), two), m.sub(m.mul(v, next), p)
		swap := (even ^ odd) & bit
		v, next = even^swap, odd^swap
	}
	// (P²-4)·U(d) = 2·V(d+1) - P·V(d).
	if (v == two || v == m.n-two) && m.add(next, next) == m.mul(p, v) {
		return true
	}
	for range s - 1 {
		if v == 0 {
			return true
		}
		v = m.sub(m.mul(v, v), two)
	}
	return false
}

// lucasParameter returns the least P ≥ 3 with Jacobi symbol (P²-4 / n) = -1.
// It gives up on two kinds of composite: a square, which has no such P, and a
// number that shares a factor with P+2 on the way there.
func lucasParameter(n uint64) (p uint64, ok bool) {
	if root := Sqrt(n); root*root == n {
		return 0, false
	}
	for p = 3; ; p++ {
		if symbol := jacobi(p*p-4, n); symbol != 1 {
			return p, symbol == -1
		}
	}
}

// jacobi returns the Jacobi symbol (a / n) for odd n.
func jacobi(a, n uint64) int {
	sign := 1
	for a != 0 {
		twos := bits.TrailingZeros64(a)
		a >>= twos
		if twos%2 == 1 && (n%8 == 3 || n%8 == 5) {
			sign = -sign
		}
		if a%4 == 3 && n%4 == 3 {
			sign = -sign
		}
		a, n = n%a, a
	}
	if n != 1 {
		return 0
	}
	return sign
}

// Sqrt returns ⌊√n⌋, the bound on the least factor of a composite n.
func Sqrt(n uint64) uint64 {
	root := min(uint64(math.Sqrt(float64(n))), math.MaxUint32)
	for root*root > n {
		root--
	}
	for root < math.MaxUint32 && (root+1)*(root+1) <= n {
		root++
	}
	return root
}
