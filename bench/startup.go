package main

import "time"

func startupSuite() suite {
	// A single run would mostly time the shell.
	repeat := func(command string) string { return "for i in {1..100}; do " + command + "; done" }
	return suite{name: "start-up", comparisons: []comparison{{
		name: "100 runs of `algco sieve --n 1`", ours: repeat("algco sieve --n 1"), digest: "sort -u", want: "2",
		peers:  []peer{{name: "primesieve", command: repeat("primesieve 2 --print")}},
		target: target{time: 100 * 10 * time.Millisecond},
	}}}
}
