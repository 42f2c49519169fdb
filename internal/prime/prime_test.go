package prime

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestIs64AgreesWithEratosthenes(t *testing.T) {
	composite := make([]bool, 1<<20)
	for n := range composite {
		want := n >= 2 && !composite[n]
		if Is64(uint64(n)) != want {
			t.Fatalf("Is64(%d) = %v", n, !want)
		}
		for multiple := 2 * n; want && multiple < len(composite); multiple += n {
			composite[multiple] = true
		}
	}
}

func TestIs64AgreesWithMathBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range uint64(10_000) {
		for _, n := range []uint64{random.Uint64() >> random.IntN(48), math.MaxUint64 - i} {
			if want := new(big.Int).SetUint64(n).ProbablyPrime(2); Is64(n) != want {
				t.Fatalf("Is64(%d) = %v", n, !want)
			}
		}
	}
}

func TestLucasRejectsStrongPseudoprimes(t *testing.T) {
	for _, n := range []uint64{
		2047, 3277, 1093 * 1093, 3511 * 3511, 1373653, 25326001, 3215031751,
		2152302898747, 3474749660383, 341550071728321, 3825123056546413051,
	} {
		if m := newModulus(n); !m.passesFermat() || m.passesLucas() || Is64(n) {
			t.Errorf("%d should pass the Fermat test alone", n)
		}
	}
}

// The pseudoprimes identify the variant of the test, on which its certainty rests.
func TestLucasHasTheExtraStrongPseudoprimes(t *testing.T) {
	var got []uint64
	for n := uint64(65); n < 40_000; n += 2 {
		if newModulus(n).passesLucas() && !Is64(n) {
			got = append(got, n)
		}
	}
	if want := []uint64{989, 3239, 5777, 10877, 27971, 29681, 30739, 31631, 39059}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestIs(t *testing.T) {
	for text, want := range map[string]bool{
		"-7": false, "0": false, "1": false, "2": true,
		"18446744073709551557":                    true,
		"18446744073709551617":                    false,
		"18446744073709551629":                    true,
		"318665857834031151167461":                false, // a strong pseudoprime to the first twelve prime bases
		"170141183460469231731687303715884105727": true,
	} {
		if n, _ := new(big.Int).SetString(text, 10); Is(n) != want {
			t.Errorf("Is(%s) = %v", text, !want)
		}
	}
}

func TestSqrtAroundSquares(t *testing.T) {
	for _, root := range []uint64{1, 2, 3, 1 << 16, 94906267, 1 << 31, math.MaxUint32} {
		square := root * root
		if Sqrt(square-1) != root-1 || Sqrt(square) != root || Sqrt(square+2*root) != root {
			t.Errorf("wrong root near %d²", root)
		}
	}
}
