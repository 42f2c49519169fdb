package syntax

import "algco/internal/trie/charset"

// Kind is all that an assertion can know about the character on one side of a position.
type Kind uint8

// The kinds of neighbour.
const (
	Edge  Kind = iota // there is none: the line starts or ends here
	Word              // a character of \w
	Other             // any other character
	// Kinds is their number.
	Kinds = 3
)

// KindOf returns the kind of a character.
func KindOf(c rune) Kind {
	if charset.Word().Contains(c) {
		return Word
	}
	return Other
}

// KindAt returns the kind of line[i], which is Edge outside the line.
func KindAt(line []rune, i int) Kind {
	if i < 0 || i >= len(line) {
		return Edge
	}
	return KindOf(line[i])
}

// Contexts is a set of pairs: the kind before a position and the kind after it. The bit operators are the set
// operations. In the octal constants each digit is a kind before, and each bit of it a kind after.
type Contexts uint16

// The contexts in which each assertion holds.
const (
	Nowhere    Contexts = 0
	Everywhere Contexts = 0o777

	LineStart       Contexts = 0o007                         // ^ and \A
	LineEnd         Contexts = 0o111                         // $ and \z
	NotAfterWord    Contexts = 0o707                         // what grep's -w asks of the start of a span
	NotBeforeWord   Contexts = 0o555                         // and of its end
	WordStart                = NotAfterWord &^ NotBeforeWord // \<
	WordEnd                  = NotBeforeWord &^ NotAfterWord // \>
	WordBoundary             = WordStart | WordEnd           // \b
	NotWordBoundary          = Everywhere &^ WordBoundary    // \B
)

// Between returns the one context with these neighbours.
func Between(before, after Kind) Contexts { return 1 << (Kinds*before + after) }

// Has reports whether c holds between these neighbours.
func (c Contexts) Has(before, after Kind) bool { return c&Between(before, after) != 0 }

// Given returns the contexts in which c would hold if the kind before them were the given one.
func (c Contexts) Given(before Kind) Contexts { return (c >> (Kinds * before) & LineStart) * LineEnd }

// LooksBack reports whether c depends on the kind before.
func (c Contexts) LooksBack() bool { return c != c.Given(Edge) }

// SeesWords reports whether c tells Word from Other on either side.
func (c Contexts) SeesWords() bool {
	mirror := c.reverse()
	return c.Given(Word) != c.Given(Other) || mirror.Given(Word) != mirror.Given(Other)
}

// reverse returns c with before and after exchanged.
func (c Contexts) reverse() Contexts {
	mirror := Nowhere
	for before := range Kind(Kinds) {
		for after := range Kind(Kinds) {
			if c.Has(before, after) {
				mirror |= Between(after, before)
			}
		}
	}
	return mirror
}
