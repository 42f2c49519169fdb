package term

import (
	"encoding/binary"
	"math/bits"

	"algco/internal/trie/charset"
	"algco/internal/trie/syntax"
)

// Classes is the alphabet of some patterns: characters of one class have the same derivatives. It is never changed
// once made, so goroutines may share it.
type Classes struct {
	*charset.Partition
	kinds []syntax.Kind
}

// NewClasses returns the fewest classes that the sets and assertions of the patterns need.
func NewClasses(patterns ...*syntax.Node) *Classes {
	var sets []charset.Set
	seen := map[*syntax.Node]bool{}
	seesWords := false
	for _, pattern := range patterns {
		for n := range pattern.All() {
			if n.Op == syntax.OpChars && !seen[n] {
				seen[n], sets = true, append(sets, n.Set)
			}
			seesWords = seesWords || n.Op == syntax.OpAssert && n.Where.SeesWords()
		}
	}
	if seesWords {
		sets = append(sets, charset.Word())
	}
	c := &Classes{Partition: charset.NewPartition(sets)}
	for class := range charset.Class(c.Len()) {
		kind := syntax.Other
		if seesWords {
			kind = syntax.KindOf(c.Set(class)[0].Lo)
		}
		c.kinds = append(c.kinds, kind)
	}
	return c
}

// Kind returns the kind of a class. If no assertion in the patterns is about words, every class is Other.
func (c *Classes) Kind(class charset.Class) syntax.Kind { return c.kinds[class] }

// classSet is a set of classes as bits. It leaves out the words before the first member, so that a literal takes
// one word however many classes there are.
type classSet struct {
	skipped int
	words   []uint64
}

// setID numbers the class sets of a store, from 1.
type setID uint32

// newClassSet takes at least one class, in order.
func newClassSet(classes []charset.Class) classSet {
	set := classSet{skipped: int(classes[0]) / 64}
	set.words = make([]uint64, int(classes[len(classes)-1])/64-set.skipped+1)
	for _, class := range classes {
		set.words[int(class)/64-set.skipped] |= classBit(class)
	}
	return set
}

// classBit is the bit of a class within its word.
func classBit(class charset.Class) uint64 { return 1 << (class & 63) }

func (set *classSet) has(class charset.Class) bool {
	i := uint(int(class>>6) - set.skipped)
	return i < uint(len(set.words)) && set.words[i]&classBit(class) != 0
}

func (set *classSet) classes() []charset.Class {
	var classes []charset.Class
	for i, word := range set.words {
		for ; word != 0; word &= word - 1 {
			classes = append(classes, charset.Class(64*(set.skipped+i)+bits.TrailingZeros64(word)))
		}
	}
	return classes
}

// signature is the bits of all members, laid over one another.
func (set *classSet) signature() uint64 {
	signature := uint64(0)
	for _, word := range set.words {
		signature |= word
	}
	return signature
}

func (set *classSet) key() string {
	key := binary.AppendUvarint(nil, uint64(set.skipped))
	for _, word := range set.words {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return string(key)
}
