package text

import (
	"io"
	"strings"
	"testing"
	"testing/fstest"
	"testing/iotest"
)

func TestReadAllDecodes(t *testing.T) {
	for input, want := range map[string]string{
		"":                       "",
		"a":                      "a",
		"\xef\xbb\xbfé":          "é",
		"\xef\xbb":               "\xef\xbb",
		"\xff\xfe\xe9\x00\n\x00": "é\n",
		"\xfe\xff\x00\xe9":       "é",
		"caf\xe9":                "caf\xe9",
	} {
		got, err := ReadAll("f", iotest.OneByteReader(strings.NewReader(input)))
		if got != want || err != nil {
			t.Errorf("ReadAll(%q) = %q, %v; want %q", input, got, err, want)
		}
	}
}

func TestReadingStopsAtTheLimit(t *testing.T) {
	const limit = 2 * pieceBytes
	for _, size := range []int{pieceBytes - 1, pieceBytes, limit, limit + 1} {
		input := strings.Repeat("1234567", limit)[:size]
		file, err := fstest.MapFS{"f": {Data: []byte(input)}}.Open("f")
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range []io.Reader{strings.NewReader(input), file} {
			got, err := readAtMost("f", r, limit)
			refused := err != nil && err.Error() == "f is too large to read whole: the limit is 2 MB"
			if refused != (size > limit) || !refused && got != input {
				t.Errorf("%d bytes from a %T: got %d, %v", size, r, len(got), err)
			}
		}
	}
}

func TestNewReaderDoesNotWaitForMoreThanAMark(t *testing.T) {
	if _, err := NewReader(io.MultiReader(strings.NewReader("7"), iotest.ErrReader(io.ErrNoProgress))); err != nil {
		t.Errorf("read past a first byte that starts no mark: %v", err)
	}
}

func TestReadSourceRefusesUnknownEncodings(t *testing.T) {
	for input, want := range map[string]string{"\ufffd\ncaf\xe9": "f:2:4: byte 0xe9", "a\x00b\x00": "f:1:2: a NUL byte"} {
		if _, err := ReadSource("f", strings.NewReader(input)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("ReadSource(%q) = %v, want %s…", input, err, want)
		}
	}
}
