//go:build !linux

package main

import "io"

// widenPipe does nothing where the size of a pipe is fixed.
func widenPipe(io.Writer) {}
