package approx

import (
	"math/big"
	"slices"
)

// positionOverhead is the memory of a position besides the digits of its count.
const positionOverhead = 80

// position is a class of inner nodes of the cotree: one state, some way into its draw.
type position struct {
	*vertex
	phase int32
	paths big.Int // to any one of the nodes
}

// layer counts the paths of one length, by the position they lead to.
type layer struct {
	positions []position // as they were met, so that the first error found is always the same one
	bytes     int64
}

// clear empties the layer, and keeps the memory of its counts for the next.
func (l *layer) clear() { l.positions, l.bytes = l.positions[:0], 0 }

// add finds a position through the place that its vertex remembers, which is trusted only if it points back.
func (l *layer) add(v *vertex, phase int32, paths *big.Int) {
	place := int(v.places[phase])
	if place < len(l.positions) {
		if p := &l.positions[place]; p.vertex == v && p.phase == phase {
			p.paths.Add(&p.paths, paths)
			return
		}
	}
	place = len(l.positions)
	l.positions, v.places[phase] = slices.Grow(l.positions, 1)[:place+1], int32(place)
	p := &l.positions[place]
	p.vertex, p.phase = v, phase
	p.paths.Set(paths)
	l.bytes += positionOverhead + int64(paths.BitLen()/8)
}
