package syntax

import "slices"

// Reversed returns the pattern that matches the mirror image of each span of n, in the mirror image of its line.
func (n *Node) Reversed() *Node {
	if n.Op == OpChars {
		return n
	}
	mirror := *n
	mirror.Where, mirror.Subs = n.Where.reverse(), make([]*Node, len(n.Subs))
	for i, sub := range n.Subs {
		mirror.Subs[i] = sub.Reversed()
	}
	slices.Reverse(mirror.Subs)
	return &mirror
}
