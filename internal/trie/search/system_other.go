//go:build !linux

package search

import (
	"io"
	"os"
)

func widenPipe(io.Reader) {}

func openRegular(path string) (*os.File, error) { return os.Open(path) }
