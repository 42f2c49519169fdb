package main

import (
	"fmt"
	"hash/crc32"
)

// summaryLength is how much of an output is kept as it is.
const summaryLength = 200

// summary stands for an output of any length: its start, and a checksum if there is more.
type summary struct {
	start    []byte
	length   int
	checksum uint32
}

func (s *summary) Write(p []byte) (int, error) {
	s.start = append(s.start, p[:min(len(p), summaryLength-len(s.start))]...)
	s.length += len(p)
	s.checksum = crc32.Update(s.checksum, crc32.IEEETable, p)
	return len(p), nil
}

func (s *summary) String() string {
	if s.length == len(s.start) {
		return string(s.start)
	}
	return fmt.Sprintf("%s… (%d bytes, CRC %08x)", s.start, s.length, s.checksum)
}
