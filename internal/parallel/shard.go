package parallel

import "math/big"

// Shard is part Index of Count, from 1. The zero Shard is the whole.
type Shard struct {
	Index, Count int64
}

// Span returns the half-open part of [0, total) that belongs to s. The parts in order are the whole, and their
// sizes differ by at most one.
func (s Shard) Span(total *big.Int) (from, to *big.Int) {
	if s.Count == 0 {
		return new(big.Int), new(big.Int).Set(total)
	}
	boundary := func(i int64) *big.Int {
		b := big.NewInt(i)
		return b.Quo(b.Mul(b, total), big.NewInt(s.Count))
	}
	return boundary(s.Index - 1), boundary(s.Index)
}
