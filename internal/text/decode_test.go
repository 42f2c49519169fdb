package text

import (
	"io"
	"strings"
	"testing"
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
		got, err := ReadAll(iotest.OneByteReader(strings.NewReader(input)))
		if got != want || err != nil {
			t.Errorf("ReadAll(%q) = %q, %v; want %q", input, got, err, want)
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
