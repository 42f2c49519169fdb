//go:build !unix && !manpages

package main

// exitWithReader does nothing where only a write can tell that a pipe is closed.
func exitWithReader() {}
