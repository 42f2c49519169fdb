package domain

// Conat is a natural number or ω, known only through its predecessors. The nil Conat is zero.
type Conat func() Conat

// Omega is ω, its own successor.
func Omega() Conat { return Omega }

// Succ is n + 1.
func Succ(n Conat) Conat {
	return func() Conat { return n }
}

// Conats is the algebraic CPO whose basis is the natural numbers: idl n d is min(n, d).
func Conats() Algebraic[Conat, int] {
	return Algebraic[Conat, int]{Idl: conatIdl, Incl: conatIncl}
}

func conatIdl(n Conat) Chain[int] {
	return func(depth int) int {
		count := 0
		for rest := n; rest != nil && count < depth; rest = rest() {
			count++
		}
		return count
	}
}

func conatIncl(n int) Conat {
	if n == 0 {
		return nil
	}
	return func() Conat { return conatIncl(n - 1) }
}

// Iter applies f to z as many times as there is fuel.
func Iter[A any](z A, f func(A) A, fuel int) A {
	for range fuel {
		z = f(z)
	}
	return z
}

// Coiter is Iter from bottom, extended so that the fuel may be ω.
func Coiter[A any](bottom A, f func(A) A, fuel Conat) Chain[A] {
	return Co(Conats(), func(n int) A { return Iter(bottom, f, n) }, fuel)
}
