package stream

import "algco/internal/domain"

// sieveStep keeps n and strikes its multiples from what follows.
func sieveStep(n int, rest Colist[int]) Colist[int] {
	return Cons(n, Run(Keep(func(m int) bool { return m%n != 0 }), rest))
}

// SieveChain is the sieve of Eratosthenes as a cofold over 2, 3, 4, …: at depth d, the primes up to d+1.
func SieveChain() domain.Chain[Colist[int]] {
	return Cofold(nil, sieveStep, Nats(2))
}

// Sieve is the limit of SieveChain: all the primes. Reaching n takes time of the order of n².
func Sieve() Colist[int] {
	return Run(sieveStep, Nats(2))
}
