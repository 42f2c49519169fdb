package text

import (
	"errors"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"

	"algco/internal/diag"
)

const (
	// maxDocumentBytes keeps an endless input from exhausting memory.
	maxDocumentBytes = 512 << 20
	// pieceBytes is how much of an input of unknown size is read at a time.
	pieceBytes = 1 << 20
)

// ReadAll returns all that NewReader gives, valid UTF-8 or not.
func ReadAll(name string, r io.Reader) (string, error) {
	return readAtMost(name, r, maxDocumentBytes)
}

// readAtMost joins its pieces only at the end, so that a refusal takes no more memory than the limit, and a file,
// which is one piece, is not copied.
func readAtMost(name string, r io.Reader, limit int64) (string, error) {
	tooLarge := diag.Errorf("%s is too large to read whole: the limit is %d MB", name, limit>>20)
	room := int64(pieceBytes)
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > limit {
				return "", tooLarge
			}
			room = info.Size() + 1
		}
	}
	decoded, err := NewReader(r)
	if err != nil {
		return "", err
	}
	var pieces []string
	for left := limit; ; room = pieceBytes {
		var piece strings.Builder
		piece.Grow(int(room))
		n, err := io.CopyN(&piece, decoded, room)
		pieces, left = append(pieces, piece.String()), left-n
		switch {
		case left < 0:
			return "", tooLarge
		case errors.Is(err, io.EOF):
			return strings.Join(pieces, ""), nil
		case err != nil:
			return "", err
		}
	}
}

// ReadSource reads a whole document, and refuses one whose encoding would have to be guessed.
func ReadSource(name string, r io.Reader) (diag.Source, error) {
	all, err := ReadAll(name, r)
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
