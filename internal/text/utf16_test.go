package text

import (
	"bytes"
	"encoding/binary"
	"io"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"pgregory.net/rapid"
)

func TestUTF16AgreesWithTheStandardLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ascii := rapid.Uint16Range(0, 0x7f)
		others := rapid.SampledFrom([]uint16{0x80, 0x100, 0x4100, 0x44f, 0x8a9e, 0xd83d, 0xde00, 0xfeff, 0xfffd})
		units := rapid.SliceOfN(rapid.OneOf(ascii, ascii, ascii, others), 0, 60).Draw(t, "units")
		order := rapid.SampledFrom([]binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian}).Draw(t, "order")
		encoded, want := order.AppendUint16(nil, 0xfeff), string(utf16.Decode(units))
		for _, unit := range units {
			encoded = order.AppendUint16(encoded, unit)
		}
		if rapid.Bool().Draw(t, "odd") {
			encoded, want = append(encoded, 'x'), want+"\ufffd"
		}
		for _, source := range []io.Reader{bytes.NewReader(encoded), iotest.OneByteReader(bytes.NewReader(encoded))} {
			if got, err := ReadAll("f", source); got != want || err != nil {
				t.Fatalf("% x reads as %q, %v; want %q", encoded, got, err, want)
			}
		}
	})
}
