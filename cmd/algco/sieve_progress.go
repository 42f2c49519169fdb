package main

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"algco/internal/render"
	"algco/internal/stream/primes"
)

// watchInterval is how often a watchedEngine offers the progress line an update.
const watchInterval = 50 * time.Millisecond

// watchedEngine shows progress while it counts. The line is driven by a clock rather than by the engine, which
// high up takes seconds to prepare before it has any share to report.
type watchedEngine struct {
	primes.Engine
	line *render.Progress
}

func (w watchedEngine) Count(ctx context.Context, r primes.Range) (uint64, error) {
	engine, stop := w.watch()
	defer stop()
	return engine.Count(ctx, r)
}

func (w watchedEngine) Nth(ctx context.Context, r primes.Range, k uint64) (primes.Tuplet, error) {
	engine, stop := w.watch()
	defer stop()
	return engine.Nth(ctx, r, k)
}

// watch returns an engine whose progress is on the screen until stop is called.
func (w watchedEngine) watch() (engine primes.Engine, stop func()) {
	var shareBits atomic.Uint64
	engine = w.Engine
	engine.Progress = func(share float64) { shareBits.Store(math.Float64bits(share)) }

	var drawing sync.WaitGroup
	stopped := make(chan struct{})
	drawing.Go(func() {
		defer w.line.Clear()
		for {
			select {
			case <-time.After(watchInterval):
				w.line.Share("counting", math.Float64frombits(shareBits.Load()))
			case <-stopped:
				return
			}
		}
	})
	return engine, func() {
		close(stopped)
		drawing.Wait()
	}
}
