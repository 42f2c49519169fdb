package main

import "time"

func startupSuite() suite {
	return suite{name: "start-up", comparisons: []comparison{{
		name: "`algco sieve --n 1`", ours: "algco sieve --n 1", want: "2",
		target: target{time: 10 * time.Millisecond},
	}}}
}
