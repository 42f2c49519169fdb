// Package charset holds the characters that patterns are about, sets of them, and the partition of all characters
// into the classes that a pattern cannot tell apart.
//
// A character is a Unicode scalar value or a stray byte: one byte that is not part of valid UTF-8.
package charset

import (
	"unicode"
	"unicode/utf8"
)

// The stray bytes 0x80 to 0xff are numbered after Unicode, so that no range of code points holds one.
const (
	FirstStray rune = unicode.MaxRune + 1
	MaxChar    rune = FirstStray + 0x7f
)

// FirstStrayAlias is where the stray bytes are in notations that have only code points: \x{dc80} to \x{dcff}, as in
// Python's surrogateescape.
const FirstStrayAlias rune = 0xdc80

// Stray returns the character for a byte of 0x80 or more that is not part of valid UTF-8.
func Stray(b byte) rune { return FirstStray + rune(b-utf8.RuneSelf) }

// Alias returns the code point that stands for c in an escape.
func Alias(c rune) rune {
	if c >= FirstStray {
		return c - FirstStray + FirstStrayAlias
	}
	return c
}

// Decode returns the first character of text, which must not be empty, and its length in bytes.
func Decode[T string | []byte](text T) (c rune, size int) {
	if text[0] < utf8.RuneSelf {
		return rune(text[0]), 1
	}
	if c, size = utf8.DecodeRuneInString(string(text[:min(len(text), utf8.UTFMax)])); size == 1 {
		return Stray(text[0]), 1
	}
	return c, size
}

// Chars returns the characters of text.
func Chars[T string | []byte](text T) []rune {
	chars := make([]rune, 0, len(text))
	for len(text) > 0 {
		c, size := Decode(text)
		chars, text = append(chars, c), text[size:]
	}
	return chars
}

// Append adds the bytes of c to text.
func Append(text []byte, c rune) []byte {
	if c >= FirstStray {
		return append(text, byte(c-FirstStray)+utf8.RuneSelf)
	}
	return utf8.AppendRune(text, c)
}

// Text returns the bytes of chars.
func Text(chars []rune) string {
	text := make([]byte, 0, len(chars))
	for _, c := range chars {
		text = Append(text, c)
	}
	return string(text)
}
