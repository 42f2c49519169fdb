// Package text turns input, as people save it, into UTF-8.
package text

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"

	"algco/internal/diag"
)

// Encoding is what a byte-order mark declares.
type Encoding int

// The encodings that Sniff tells apart.
const (
	Unmarked Encoding = iota
	UTF8
	UTF16LE
	UTF16BE
)

var marks = [...]string{UTF8: "\xef\xbb\xbf", UTF16LE: "\xff\xfe", UTF16BE: "\xfe\xff"}

// Sniff returns the encoding that the first bytes of a text declare, and the length of the mark.
func Sniff(head []byte) (encoding Encoding, markLength int) {
	for encoding := UTF8; encoding <= UTF16BE; encoding++ {
		if bytes.HasPrefix(head, []byte(marks[encoding])) {
			return encoding, len(marks[encoding])
		}
	}
	return Unmarked, 0
}

// NewReader drops a byte-order mark and converts UTF-16 to UTF-8; all other bytes pass unchanged.
// It reads the first bytes at once, but never waits for more of them than could still be a mark.
func NewReader(r io.Reader) (io.Reader, error) {
	const firstRead = 128 << 10 // not just a mark: a search tells binary input by what its first read holds
	head := make([]byte, 0, firstRead)
	for isPartOfMark(head) {
		n, err := r.Read(head[len(head):cap(head)])
		head = head[:len(head)+n]
		if errors.Is(err, io.EOF) {
			r = bytes.NewReader(nil) // a terminal would wait for a second end of input
			break
		}
		if err != nil {
			return nil, err
		}
	}
	encoding, markLength := Sniff(head)
	rest := io.MultiReader(bytes.NewReader(head[markLength:]), r)
	if encoding == UTF16LE || encoding == UTF16BE {
		return newUTF16Reader(rest, encoding), nil
	}
	return rest, nil
}

func isPartOfMark(head []byte) bool {
	for _, mark := range marks {
		if len(head) < len(mark) && mark[:len(head)] == string(head) {
			return true
		}
	}
	return false
}

// maxDocumentBytes keeps an endless input from exhausting memory.
const maxDocumentBytes = 512 << 20

// ReadAll returns all that NewReader gives, valid UTF-8 or not.
func ReadAll(r io.Reader) (string, error) {
	decoded, err := NewReader(r)
	if err != nil {
		return "", err
	}
	var all doublingBuilder
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil {
			all.Grow(int(min(info.Size(), maxDocumentBytes+1)))
		}
	}
	if _, err = io.Copy(&all, io.LimitReader(decoded, maxDocumentBytes+1)); all.Len() > maxDocumentBytes {
		return "", diag.Errorf("the file is too large to read whole: the limit is %d MB", maxDocumentBytes>>20)
	}
	return all.String(), err
}

// doublingBuilder allocates at most twice what it ends with, where appending would allocate five times as much.
type doublingBuilder struct{ strings.Builder }

func (b *doublingBuilder) Write(p []byte) (int, error) {
	b.Grow(len(p))
	return b.Builder.Write(p)
}

// ReadSource reads a whole document, and refuses one whose encoding would have to be guessed.
func ReadSource(name string, r io.Reader) (diag.Source, error) {
	all, err := ReadAll(r)
	if err != nil {
		return diag.Source{}, err
	}
	source := diag.Source{Name: name, Text: all}
	if e := validate(source); e != nil {
		return diag.Source{}, e
	}
	return source, nil
}

func validate(source diag.Source) *diag.Error {
	const hint = "save it as UTF-8, or as UTF-16 with a byte-order mark"
	if at := strings.IndexByte(source.Text, 0); at >= 0 {
		return source.Errorf(at, "a NUL byte: this is not text in a known encoding").WithHint(hint)
	}
	if utf8.ValidString(source.Text) {
		return nil
	}
	for at, r := range source.Text {
		if r == utf8.RuneError && !strings.HasPrefix(source.Text[at:], string(utf8.RuneError)) {
			return source.Errorf(at, "byte 0x%02x is not valid UTF-8", source.Text[at]).WithHint(hint)
		}
	}
	return nil
}
