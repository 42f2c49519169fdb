// Package prime decides whether one integer is prime, by the Baillie–PSW
// test: a strong Fermat test to base 2, then an extra strong Lucas test.
//
// Below 2^64 the answer is certain, because every base-2 pseudoprime in that
// range has been listed and each one fails the Lucas test. Above it, no
// composite is known to pass, but none has been ruled out.
package prime

import "math/big"

// primesBelow64 has bit p set for each prime p < 64.
const primesBelow64 uint64 = 1<<2 | 1<<3 | 1<<5 | 1<<7 | 1<<11 | 1<<13 | 1<<17 | 1<<19 | 1<<23 |
	1<<29 | 1<<31 | 1<<37 | 1<<41 | 1<<43 | 1<<47 | 1<<53 | 1<<59 | 1<<61

// Is64 reports whether n is prime. The answer is certain.
func Is64(n uint64) bool {
	if n < 64 {
		return primesBelow64>>n&1 == 1
	}
	// Constant divisors compile to multiplications, and these reject five numbers in six.
	if n%2 == 0 || n%3 == 0 || n%5 == 0 || n%7 == 0 || n%11 == 0 || n%13 == 0 || n%17 == 0 || n%19 == 0 {
		return false
	}
	m := newModulus(n)
	return m.passesFermat() && m.passesLucas()
}

// Is reports whether n is prime: certainly if n < 2^64, and otherwise whether
// it is a Baillie–PSW probable prime. No number below 2 is prime. The time
// grows with about the cube of n's length.
func Is(n *big.Int) bool {
	if n.IsUint64() {
		return Is64(n.Uint64())
	}
	return n.ProbablyPrime(0)
}
