// Package seeded makes property tests try the same cases on every run.
package seeded

import (
	"flag"
	"os"
	"testing"

	_ "pgregory.net/rapid" // defines the flag
)

// Run is TestMain for a package whose tests use rapid. RAPID_SEED or -rapid.seed picks other cases; 0 picks fresh ones.
func Run(m *testing.M) {
	if os.Getenv("RAPID_SEED") == "" {
		if err := flag.Set("rapid.seed", "1"); err != nil {
			panic(err)
		}
	}
	m.Run()
}
