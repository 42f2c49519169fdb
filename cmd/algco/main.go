//go:build !manpages

// Command algco computes with infinite objects through chains of finite approximations.
package main

import (
	"context"
	"os"
)

func main() {
	exitWithReader()
	os.Exit(run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
