package stream

import (
	"math/rand/v2"
	"slices"
	"testing"

	"algco/internal/domain"
)

const deep = 30

// forStreams checks a law on seeded random streams, half of them infinite, with two random predicates.
func forStreams(t *testing.T, law func(s Colist[int], p, q func(int) bool) bool) {
	t.Helper()
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		predicate := func() func(int) bool {
			mask := random.Uint64() | random.Uint64()
			return func(n int) bool { return mask>>(n%8)&1 == 1 }
		}
		s := Pull(func() (int, bool) { return random.IntN(8), seed%2 == 0 || random.IntN(10) > 0 })
		if !law(s, predicate(), predicate()) {
			t.Fatalf("fails with seed %d on %v", seed, idl(s)(deep))
		}
	}
}

func list[A any](s Colist[A]) []A { return slices.Collect(s.All()) }

func TestIdlIsAChainBelowTheStream(t *testing.T) {
	forStreams(t, func(s Colist[int], _, _ func(int) bool) bool {
		return idl(s).Ascends(IsPrefix, deep) && Below(incl(idl(s)(7)), s)(deep)
	})
}

func TestBelowIsThePrefixOrder(t *testing.T) {
	forStreams(t, func(s Colist[int], p, _ func(int) bool) bool {
		a, b := idl(s)(4), list(Filter(p, s)(6))
		return Below(incl(a), incl(b))(deep) == IsPrefix(a, b) && Below(incl(b), incl(a))(deep) == IsPrefix(b, a)
	})
}

func TestExtensionsAgreeWithListFunctions(t *testing.T) {
	forStreams(t, func(s Colist[int], p, _ func(int) bool) bool {
		finite := idl(s)(9)
		fails := func(n int) bool { return !p(n) }
		total := int64(0)
		for _, n := range finite {
			total += int64(n)
		}
		thirds := Map(func(n int) domain.Extended { return domain.Ratio(int64(n), 3) }, incl(finite))(deep)
		return slices.Equal(list(Filter(p, incl(finite))(deep)), slices.DeleteFunc(slices.Clone(finite), fails)) &&
			domain.Conats().Idl(Length(incl(finite))(deep))(deep) == len(finite) &&
			Sum(thirds)(deep).Equal(domain.Ratio(total, 3)) &&
			Exists(p, incl(finite))(deep) == slices.ContainsFunc(finite, p) &&
			Forall(p, incl(finite))(deep) == !slices.ContainsFunc(finite, fails)
	})
}

func TestCofoldComputationRule(t *testing.T) {
	forStreams(t, func(s Colist[int], p, _ func(int) bool) bool {
		f := func(a, rest int) int { return a + 2*rest }
		return Cofold(0, f, Cons(5, s))(deep+1) == f(5, Cofold(0, f, s)(deep)) &&
			Forall(p, Cons(5, s))(4) == (p(5) && Forall(p, s)(3)) &&
			slices.Equal(list(Run(Keep(p), incl(idl(s)(deep)))), list(Filter(p, s)(deep)))
	})
}

func TestFusion(t *testing.T) {
	forStreams(t, func(s Colist[int], p, q func(int) bool) bool {
		fused := Exists(func(n int) bool { return p(n) && q(n) }, s)
		return Exists(q, Filter(p, s)(3))(deep) == fused(3)
	})
}

func TestFilterCommutes(t *testing.T) {
	forStreams(t, func(s Colist[int], p, q func(int) bool) bool {
		return slices.Equal(list(Filter(p, Filter(q, s)(deep))(deep)), list(Filter(q, Filter(p, s)(deep))(deep)))
	})
}

func TestFilterPreservesForall(t *testing.T) {
	forStreams(t, func(s Colist[int], p, q func(int) bool) bool {
		allQ := Filter(q, s)(deep)
		return Forall(q, allQ)(deep) && Forall(q, Filter(p, allQ)(deep))(deep)
	})
}

func TestDivergentExamplesSayNotYet(t *testing.T) {
	never, always := func(int) bool { return false }, func(int) bool { return true }
	bad := Cofold(false, func(_ int, rest bool) bool { return rest }, Nats(0))
	for depth := range 200 {
		if v := domain.Confirm(Exists(always, Filter(never, Nats(0))(depth)))(depth); v != domain.NotYet {
			t.Fatalf("filter by false has an element at depth %d: %v", depth, v)
		}
		if v := domain.Confirm(bad)(depth); v != domain.NotYet {
			t.Fatalf("bad at depth %d: %v", depth, v)
		}
	}
}

func isPrime(n int) bool {
	for m := 2; m < n; m++ {
		if n%m == 0 {
			return false
		}
	}
	return n > 1
}

func TestSieveIsSoundCompleteAndSorted(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 20 {
		depth := random.IntN(400)
		approximant := SieveChain()(depth)
		primes := list(approximant)
		if !Forall(isPrime, approximant)(depth) {
			t.Errorf("depth %d holds a composite: %v", depth, primes)
		}
		for n := range depth + 2 {
			if isPrime(n) && !Exists(func(m int) bool { return m == n }, approximant)(depth) {
				t.Errorf("depth %d lacks %d", depth, n)
			}
		}
		if !slices.IsSorted(primes) || len(slices.Compact(slices.Clone(primes))) != len(primes) {
			t.Errorf("depth %d is not strictly increasing: %v", depth, primes)
		}
		if !Below(approximant, Sieve())(depth) {
			t.Errorf("depth %d is not below the limit", depth)
		}
	}
}

func TestSieveIsProductive(t *testing.T) {
	length := Length(Sieve())
	for _, depth := range []int{0, 1, 17, 150} {
		if got := domain.Conats().Idl(length(depth))(depth + 1); got != depth {
			t.Errorf("the first %d primes number %d", depth, got)
		}
	}
}
