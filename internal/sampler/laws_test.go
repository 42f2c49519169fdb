package sampler

import (
	"math/rand/v2"
	"testing"

	"algco/internal/domain"
)

const (
	deep     = 8
	outcomes = 4
)

// randomTree unfolds a small random graph, so it is often infinite and sometimes holds ⊥.
func randomTree(random *rand.Rand) Cotree[int] {
	trees := make([]Cotree[int], 8)
	for i := range trees {
		left, right := random.IntN(len(trees)), random.IntN(len(trees))
		switch kind := random.IntN(10); {
		case kind < 5 || i == 0 && kind < 9:
			trees[i] = Node(func(bit bool) Cotree[int] { return trees[map[bool]int{true: left, false: right}[bit]] })
		case kind < 9:
			trees[i] = Leaf(random.IntN(outcomes))
		}
	}
	return trees[0]
}

func forTrees(t *testing.T, law func(tree Cotree[int], random *rand.Rand) bool) {
	t.Helper()
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		if !law(randomTree(random), random) {
			t.Fatalf("fails with seed %d", seed)
		}
	}
}

func third(n int) domain.Extended { return domain.Ratio(int64(n), 3) }
func isOdd(n int) bool            { return n%2 == 1 }
func one(int) domain.Extended     { return domain.Ratio(1, 1) }

func indicator(event func(int) bool) Expectation[int] {
	return func(n int) domain.Extended { return domain.Indicator(event(n)) }
}

func TestBernoulliTwoThirds(t *testing.T) {
	var tree Cotree[int]
	choose := func(left, right func() Cotree[int]) Cotree[int] {
		return Node(func(bit bool) Cotree[int] { return map[bool]func() Cotree[int]{true: left, false: right}[bit]() })
	}
	tree = choose(func() Cotree[int] { return Leaf(1) }, func() Cotree[int] {
		return choose(func() Cotree[int] { return tree }, func() Cotree[int] { return Leaf(0) })
	})
	for depth, want := range []string{"0", "0", "1/2", "1/2", "5/8", "5/8", "21/32"} {
		if got := WP(indicator(isOdd), tree)(depth).String(); got != want {
			t.Errorf("depth %d: got %s, want %s", depth, got, want)
		}
	}
}

func TestIdlAndExpectationsAreChains(t *testing.T) {
	below := domain.Order[domain.Extended](domain.Extended.Below)
	forTrees(t, func(tree Cotree[int], _ *rand.Rand) bool {
		return Cotrees[int]().Idl(tree).Ascends(Below, deep) &&
			WP(third, tree).Ascends(below, deep) && WLP(third, tree).Ascends(below.Dual(), deep)
	})
}

func TestExtensionAgreesWithBasisFunction(t *testing.T) {
	forTrees(t, func(tree Cotree[int], _ *rand.Rand) bool {
		finite := Cotrees[int]().Idl(tree)(4)
		return WP(third, Cotrees[int]().Incl(finite))(deep).Equal(Fold(domain.Extended{}, third, average, finite))
	})
}

func TestWLPIsTheDualOfWP(t *testing.T) {
	forTrees(t, func(tree Cotree[int], _ *rand.Rand) bool {
		rest := func(n int) domain.Extended { return third(3 - n) }
		return WLP(third, tree)(deep).Add(WP(rest, tree)(deep)).Equal(domain.Ratio(1, 1))
	})
}

func TestWPOfBind(t *testing.T) {
	forTrees(t, func(tree Cotree[int], random *rand.Rand) bool {
		var next [outcomes]Cotree[int]
		for i := range next {
			next[i] = prune(randomTree(random), 4)
		}
		first, k := prune(tree, 4), func(n int) Cotree[int] { return next[n] }
		inner := func(n int) domain.Extended { return WP(third, k(n))(deep) }
		return WP(third, Bind(first, k))(deep).Equal(WP(inner, first)(deep))
	})
}

func TestIterIsTheLimitOfItsChain(t *testing.T) {
	type next = domain.Either[int, int]
	same := func(a, b int) bool { return a == b }
	forTrees(t, func(_ Cotree[int], random *rand.Rand) bool {
		var rounds [outcomes]Cotree[next]
		for i := range rounds {
			round := randomTree(random)
			if random.IntN(2) == 0 {
				round = Leaf(random.IntN(outcomes)) // reads no bit, so silent cycles occur
			}
			rounds[i] = Map(func(n int) next { return next{IsRight: n == 3, Left: n, Right: i} }, round)
		}
		body := func(s int) Cotree[next] { return rounds[s] }
		idl := func(t Cotree[int]) Tree[int] { return Cotrees[int]().Idl(t)(6) }
		equal := domain.Order[Tree[int]](Below[int]).Equivalent
		loop := Iter(body, same, 0)
		unfolded := then(body(0), func(s int) Cotree[int] { return Iter(body, same, s) })
		return equal(idl(loop), idl(unfolded)) && equal(idl(loop), idl(IterChain(body, 0)(7*outcomes)))
	})
}

func TestMarkovInequality(t *testing.T) {
	forTrees(t, func(tree Cotree[int], random *rand.Rand) bool {
		a := domain.Ratio(1+random.Int64N(6), 6)
		reaches := indicator(func(n int) bool { return a.Below(third(n)) })
		return WP(reaches, tree)(deep).Mul(a).Below(WP(third, tree)(deep))
	})
}

func TestWPOfAnEventIsTheMeasureOfItsPreimage(t *testing.T) {
	forTrees(t, func(tree Cotree[int], _ *rand.Rand) bool {
		probability := WP(indicator(isOdd), tree)(deep)
		return probability.Equal(WP(one, Filter(isOdd, tree))(deep)) && probability.Equal(Measure(Preimage(isOdd, tree))(deep))
	})
}

// Over all strings of n bits, the share of walks that end in an event is exactly its wp at depth n+1.
func TestEquidistribution(t *testing.T) {
	const n = deep - 1
	forTrees(t, func(tree Cotree[int], _ *rand.Rand) bool {
		hits := int64(0)
		for word := range 1 << n {
			var read Bits
			next := func() (bit, ok bool) {
				bit = word>>len(read)&1 == 1
				read += Bits("").after(bit)
				return bit, len(read) <= n
			}
			if end := tree.Walk(next); end.Kind == KindLeaf && isOdd(end.Value) {
				hits++
				path := read
				if read = ""; Preimage(isOdd, tree).Walk(next).Value != path {
					return false
				}
			}
		}
		return domain.Ratio(hits, 1<<n).Equal(WP(indicator(isOdd), tree)(n + 1))
	})
}
