package primes

import (
	"math"
	"math/big"
)

// The estimates in this file steer the choice of method and where to look. No answer rests on them.

// hardyLittlewood[k] / ln(n)^k is the conjectured density of tuplets of k near n. There are two shapes of
// triplet and of quintuplet, and these constants count both.
var hardyLittlewood = [MaxSize + 1]float64{1: 1, 1.320323632, 5.716497191, 4.151180863, 20.2635899, 17.29861231}

// logarithm returns ln n for a positive n of any size.
func logarithm(n *big.Int) float64 {
	mantissa := new(big.Float)
	exponent := new(big.Float).SetInt(n).MantExp(mantissa)
	m, _ := mantissa.Float64()
	return math.Log(m) + float64(exponent)*math.Ln2
}

func density(size int, logarithm float64) float64 {
	d := hardyLittlewood[size]
	for range size {
		d /= logarithm
	}
	return d
}

// meanDensity averages the density over the first length numbers of s.
func (s span) meanDensity(length float64) float64 {
	low := logarithm(s.from)
	width := math.Log1p(length / toFloat(s.from))
	if width < 1e-6 {
		return density(s.size, low)
	}
	// Simpson's rule in u = ln(n/from). These steps keep its error below that of the conjecture itself.
	steps := 2 * int(1+16*width)
	step, sum := width/float64(steps), 0.0
	for i := 0; i <= steps; i++ {
		weight := float64(2 + 2*(i%2))
		if i == 0 || i == steps {
			weight = 1
		}
		u := float64(i) * step
		sum += weight * math.Exp(u) * density(s.size, low+u)
	}
	return sum * step / 3 / math.Expm1(width)
}

// lengthFor estimates how many numbers from the start of s hold k tuplets.
func (s span) lengthFor(k float64) float64 {
	const rounds = 12 // each gains about a digit
	length := k
	for range rounds {
		length = k / s.meanDensity(length)
	}
	return length
}

// ampleLengthFor is lengthFor with a margin that chance seldom exceeds.
func (s span) ampleLengthFor(k uint64) float64 {
	const deviations = 4
	if k == NoLimit {
		return longestStretch
	}
	return s.lengthFor(float64(k) + deviations*(math.Sqrt(float64(k))+1))
}
