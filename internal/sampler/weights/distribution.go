package weights

import (
	"math/big"
	"math/bits"

	"algco/internal/sampler/draw"
	"algco/internal/value"
)

// distribution adds each weight to the outcome at its place.
func distribution(weights []value.Value, places []int, outcomes int) (draw.Dist, error) {
	if sums, ok := sumInWords(weights, places, outcomes); ok {
		return draw.WeightedWords(sums)
	}
	whole, err := wholeWeights(weights)
	if err != nil {
		return draw.Dist{}, err
	}
	sums := make([]*big.Int, outcomes)
	for i, place := range places {
		if sums[place] == nil {
			sums[place] = whole[i]
		} else {
			sums[place].Add(sums[place], whole[i])
		}
	}
	return draw.WeightedBig(sums)
}

func wholeWeights(weights []value.Value) ([]*big.Int, error) {
	fractions := make([]*big.Rat, len(weights))
	for i, w := range weights {
		fractions[i] = w.Rat()
	}
	return draw.OverCommonDenominator(fractions)
}

// sumInWords is the common case, in which the weights fit machine words over their common denominator.
func sumInWords(weights []value.Value, places []int, outcomes int) (sums []uint64, ok bool) {
	common := uint64(1)
	for _, w := range weights {
		_, den, ok := wordFraction(w)
		if !ok {
			return nil, false
		}
		var overflow uint64
		if overflow, common = bits.Mul64(common, den/gcd(common, den)); overflow != 0 {
			return nil, false
		}
	}
	sums = make([]uint64, outcomes)
	for i, w := range weights {
		num, den, _ := wordFraction(w)
		overflow, scaled := bits.Mul64(num, common/den)
		sum, carry := bits.Add64(sums[places[i]], scaled, 0)
		if overflow|carry != 0 {
			return nil, false
		}
		sums[places[i]] = sum
	}
	return sums, true
}

func wordFraction(w value.Value) (num, den uint64, ok bool) {
	if n, ok := w.Small(); ok {
		return uint64(n), 1, true
	}
	n, d, ok := w.SmallFraction()
	return uint64(n), uint64(d), ok
}

func gcd(a, b uint64) uint64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
