//go:build !linux

package search

import "os"

func openRegular(path string) (*os.File, error) { return os.Open(path) }

// mapFile declines: only on Linux is mapping known to be quicker than reading.
func mapFile(*os.File, int64) []byte { return nil }

func release([]byte) {}

func unmap([]byte) {}
