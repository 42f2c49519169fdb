//go:build !linux

package search

import "os"

func openRegular(path string) (*os.File, error) { return os.Open(path) }

func adviseHuge([]byte) {}
