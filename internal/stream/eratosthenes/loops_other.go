//go:build !amd64 || purego

package eratosthenes

var (
	makeTurns   = makeTurnsPortably
	makeStrikes = makeStrikesPortably
)
