package charset

import (
	"slices"
	"unicode/utf8"
)

// Class numbers a part of a Partition, from 0, in the order of the parts' first characters.
type Class int32

// Partition divides all characters into classes. It is never changed once made, so goroutines may share it.
type Partition struct {
	starts  []rune  // where each interval starts; the last entry is past MaxChar
	classOf []Class // by interval
	sets    []Set   // by class
	ascii   [utf8.RuneSelf]Class
}

// noClass marks the interval of the surrogates, which are not characters.
const noClass Class = -1

// NewPartition returns the fewest classes such that each of the sets is a union of classes.
func NewPartition(sets []Set) *Partition {
	p := &Partition{starts: []rune{0, firstSurrogate, lastSurrogate + 1, MaxChar + 1}}
	for _, s := range sets {
		for _, r := range s {
			p.starts = append(p.starts, r.Lo, r.Hi+1)
		}
	}
	slices.Sort(p.starts)
	p.starts = slices.Compact(p.starts)
	p.number(p.refine(sets))
	for c := range p.ascii {
		p.ascii[c] = p.classOf[p.interval(rune(c))]
	}
	return p
}

// refine labels the intervals so that two have the same label just when they are in the same sets.
func (p *Partition) refine(sets []Set) []int {
	labels := make([]int, len(p.starts)-1)
	fresh := 0
	for _, s := range sets {
		inside := map[int]int{}
		p.intervals(s, func(i int) {
			if inside[labels[i]] == 0 {
				fresh++
				inside[labels[i]] = fresh
			}
			labels[i] = inside[labels[i]]
		})
	}
	return labels
}

func (p *Partition) number(labels []int) {
	p.classOf = make([]Class, len(labels))
	classes := map[int]Class{}
	for i, label := range labels {
		if p.starts[i] == firstSurrogate {
			p.classOf[i] = noClass
			continue
		}
		class, known := classes[label]
		if !known {
			class = Class(len(p.sets))
			classes[label], p.sets = class, append(p.sets, nil)
		}
		p.classOf[i], p.sets[class] = class, p.sets[class].extend(Range{p.starts[i], p.starts[i+1] - 1})
	}
}

func (p *Partition) interval(c rune) int {
	i, exact := slices.BinarySearch(p.starts, c)
	if !exact {
		i--
	}
	return i
}

// intervals visits the intervals that meet s.
func (p *Partition) intervals(s Set, visit func(int)) {
	for _, r := range s {
		for i := p.interval(r.Lo); p.starts[i] <= r.Hi; i++ {
			visit(i)
		}
	}
}

// Len returns the number of classes.
func (p *Partition) Len() int { return len(p.sets) }

// Set returns the characters of a class.
func (p *Partition) Set(class Class) Set { return p.sets[class] }

// ClassOf returns the class of a character.
func (p *Partition) ClassOf(c rune) Class {
	if c < utf8.RuneSelf {
		return p.ascii[c]
	}
	return p.classOf[p.interval(c)]
}

// Classes returns the classes that meet s, in order.
func (p *Partition) Classes(s Set) []Class {
	var classes []Class
	p.intervals(s, func(i int) { classes = append(classes, p.classOf[i]) })
	slices.Sort(classes)
	return slices.Compact(classes)
}
