package parallel

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"testing"
)

func naturals(yield func(int) bool) {
	n := 0
	for yield(n) {
		n++
	}
}

func TestOrderedConsumesInOrderUpToTheFirstError(t *testing.T) {
	const failing = 500
	errFirst, errLater := errors.New("first"), errors.New("later")
	square := func(_ context.Context, n int, result *int) error {
		for range n % 7 {
			runtime.Gosched()
		}
		*result = n * n
		switch {
		case n == failing:
			return errFirst
		case n > failing:
			return errLater
		}
		return nil
	}
	for _, threads := range []int{1, 2, 9} {
		next := 0
		err := Ordered(t.Context(), threads, naturals, func() Worker[int, int] { return square }, func(got *int) error {
			if *got != next*next {
				t.Errorf("%d threads: result %d is %d", threads, next, *got)
			}
			next++
			return nil
		})
		if !errors.Is(err, errFirst) || next != failing {
			t.Errorf("%d threads: %v after %d results", threads, err, next)
		}
	}
}

func TestOrderedStopsWhenCancelled(t *testing.T) {
	for _, threads := range []int{1, 3} {
		ctx, cancel := context.WithCancel(t.Context())
		idle := func(context.Context, int, *int) error { return nil }
		err := Ordered(ctx, threads, naturals, func() Worker[int, int] { return idle }, func(*int) error {
			cancel()
			return nil
		})
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%d threads: %v", threads, err)
		}
	}
}

func TestShardsTileTheWhole(t *testing.T) {
	for _, total := range []int64{0, 3, 100} {
		end := new(big.Int)
		for i := range int64(7) {
			from, to := Shard{Index: i + 1, Count: 7}.Span(big.NewInt(total))
			if from.Cmp(end) != 0 {
				t.Errorf("part %d of %d starts at %v, not %v", i+1, total, from, end)
			}
			end = to
		}
		if end.Int64() != total {
			t.Errorf("the parts of %d end at %v", total, end)
		}
	}
}
