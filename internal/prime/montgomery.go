package prime

import "math/bits"

// A modulus does arithmetic modulo an odd n > 1 without dividing. Residues are
// in Montgomery form: x is held as x·2^64 mod n.
type modulus struct {
	n       uint64
	inverse uint64 // n·inverse ≡ 1 (mod 2^64)
	one     uint64 // the residue of 1
}

func newModulus(n uint64) modulus {
	inverse := 3*n ^ 2 // right in its low 5 bits; each Newton step doubles that
	for range 4 {
		inverse *= 2 - n*inverse
	}
	return modulus{n: n, inverse: inverse, one: -n % n}
}

// residue returns the Montgomery form of x.
func (m modulus) residue(x uint64) uint64 {
	return bits.Rem64(x, 0, m.n)
}

func (m modulus) mul(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	excess, _ := bits.Mul64(low*m.inverse, m.n)
	return m.sub(high, excess)
}

func (m modulus) sub(a, b uint64) uint64 {
	difference, borrow := bits.Sub64(a, b, 0)
	return difference + m.n&-borrow
}

func (m modulus) add(a, b uint64) uint64 {
	return m.sub(a, m.n-b)
}
