//go:build !windows

package main

import "os"

func isClosedPipeOnWindows(error) bool { return false }

// enableEscapes reports whether a terminal understands colour and cursor codes.
func enableEscapes(*os.File) bool { return os.Getenv("TERM") != "dumb" }
