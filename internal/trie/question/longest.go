package question

import "math"

// endless is the length of the longest word of an infinite language.
const endless = math.MaxInt

// longest returns the length of the longest word, which may be noWord or endless. It stops at the first cycle that
// lies on the way to a word.
func (l language) longest() (int, error) {
	w := lengthWalk{newGraph(l), map[vertex]int{}}
	longest := noWord
	for _, v := range w.starts {
		length, err := w.longestFrom(v)
		if err != nil || length == endless {
			return length, err
		}
		longest = max(longest, length)
	}
	return longest, nil
}

type lengthWalk struct {
	*graph
	lengths map[vertex]int
}

// onPath marks a vertex whose walk has not ended.
const onPath = noWord - 1

func (w lengthWalk) longestFrom(v vertex) (int, error) {
	switch length, known := w.lengths[v]; {
	case w.vertices[v].hopeless:
		return noWord, nil
	case length == onPath:
		if length, err := w.shortest([]vertex{v}, endless); err != nil || length == noWord {
			return noWord, err
		}
		return endless, nil
	case known:
		return length, nil
	}
	w.lengths[v] = onPath
	arcs, err := w.arcs(v)
	if err != nil {
		return 0, err
	}
	longest := noWord
	if w.isFinal(v) {
		longest = 0
	}
	for _, a := range arcs {
		length, err := w.longestFrom(a.to)
		if err != nil || length == endless {
			return length, err
		}
		if length != noWord {
			longest = max(longest, length+1)
		}
	}
	w.lengths[v] = longest
	return longest, nil
}
