package approx

import (
	"math/big"

	"algco/internal/value"
)

// leaf is an outcome, and the paths that have reached it: paths / 2^bits is its probability so far.
type leaf struct {
	value  value.Value
	weight *big.Rat // what Expect makes of it
	paths  big.Int
	bits   int
	fresh  big.Int // the paths of the layer in hand, which count only once it is complete
}

// tally adds up the paths that have ended in a leaf, a whole layer at a time.
type tally struct {
	reached []*leaf // by the layer in hand
	// These are in units of one path of the last layer. The total of Expect is over a denominator that all the
	// weights share, so that no sum has to be reduced.
	resolved, total big.Int
	denominator     *big.Int
	bytes           int64
}

func (t *tally) add(l *leaf, paths *big.Int) {
	if l.fresh.Sign() == 0 {
		t.reached = append(t.reached, l)
	}
	l.fresh.Add(&l.fresh, paths)
}

// complete counts the layer in hand, whose paths have so many bits.
func (t *tally) complete(bits int) {
	t.resolved.Lsh(&t.resolved, 1)
	t.total.Lsh(&t.total, 1)
	var term big.Int
	for _, l := range t.reached {
		t.resolved.Add(&t.resolved, &l.fresh)
		if l.weight == nil {
			l.paths.Lsh(&l.paths, uint(bits-l.bits)).Add(&l.paths, &l.fresh)
		} else {
			t.total.Add(&t.total, term.Mul(&l.fresh, t.numerator(l.weight)))
		}
		t.bytes += int64(bits/4 - l.bits/4) // two counts of that many bits
		l.bits = bits
		l.fresh.SetInt64(0)
	}
	t.reached = t.reached[:0]
}

// numerator returns x over the shared denominator, which it enlarges if it has to.
func (t *tally) numerator(x *big.Rat) *big.Int {
	if x.IsInt() && t.denominator.BitLen() == 1 {
		return x.Num()
	}
	missing := new(big.Int).GCD(nil, nil, t.denominator, x.Denom())
	missing.Quo(x.Denom(), missing)
	t.total.Mul(&t.total, missing)
	t.denominator.Mul(t.denominator, missing)
	scale := missing.Quo(t.denominator, x.Denom())
	return scale.Mul(scale, x.Num())
}

// expectation returns the total of Expect, when the paths of the last layer have so many bits.
func (t *tally) expectation(bits int) *big.Rat {
	x := dyadic(&t.total, bits)
	if t.denominator.BitLen() > 1 {
		x.Quo(x, new(big.Rat).SetInt(t.denominator))
	}
	return x
}
