package solver

import (
	"context"
	"errors"
	"math"
	"runtime"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"

	"algco/internal/diag"
)

// The limits at DefaultMaxStates.
const (
	// timeLimit leaves three of the 30 seconds for what cannot be interrupted.
	timeLimit = 27 * time.Second
	// heapLimit is the live memory at which work is abandoned, and softLimit
	// the total that the collector is asked to keep to, which leaves it room.
	heapLimit = 1300 << 20
	softLimit = 1700 << 20
	// spaceLimit is the part of the heap that the explored space may take.
	// Solving it needs the rest.
	spaceLimit = 500 << 20
	// grace is the time allowed for bounds after an interrupt.
	grace = time.Second
)

func limitScale(maxStates int) float64 {
	const most = 1e6 // a year, and short of any overflow
	return min(max(float64(maxStates)/DefaultMaxStates, 1), most)
}

// MemoryLimit returns the value for [runtime/debug.SetMemoryLimit] under which
// a run keeps to its limit. Without it garbage may take as much again.
func MemoryLimit(maxStates int) int64 { return int64(softLimit * limitScale(maxStates)) }

// The reasons why exploration ends early.
var (
	errTime   = errors.New("time")
	errMemory = errors.New("memory")
	errStates = errors.New("states")
)

func limitReached(limit error, states int) error {
	return diag.Undecidedf("undecided at the limit on %v, after %d states", limit, states).
		WithHint("keep less in the model's variables, widen --precision, or raise --max-states, which also allows more time and memory")
}

func noneAccepted(limit error, states int) error {
	return diag.Undecidedf("undecided at the limit on %v: in %d states no run has passed every observation", limit, states).
		WithHint("if the observations can hold, raise --max-states, which also allows more time and memory")
}

// A monitor watches the heap and reports progress while a run lasts.
type monitor struct {
	states     atomic.Int64
	unresolved atomic.Uint64 // the bits of a float64
	heapLimit  uint64

	mutex   sync.Mutex
	abandon context.CancelCauseFunc // of the work in hand
	peak    uint64                  // of the live heap during that work
}

// start runs the monitor until the returned function is called.
func (m *monitor) start(progress func(Progress)) (stop func()) {
	const tick, ticksPerReport = 20 * time.Millisecond, 5
	m.unresolved.Store(math.Float64bits(1))
	done := make(chan struct{})
	var running sync.WaitGroup
	running.Go(func() {
		ticker := time.NewTicker(tick)
		defer ticker.Stop()
		for ticks := 1; ; ticks++ {
			select {
			case <-done:
				return
			case <-ticker.C:
			}
			m.checkHeap()
			if progress != nil && ticks%ticksPerReport == 0 {
				progress(Progress{int(m.states.Load()), math.Float64frombits(m.unresolved.Load())})
			}
		}
	})
	return func() {
		close(done)
		running.Wait()
	}
}

func (m *monitor) checkHeap() {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.peak = max(m.peak, sample[0].Value.Uint64()); m.peak > m.heapLimit && m.abandon != nil {
		m.abandon(errMemory)
	}
}

// guard runs work until the deadline or the limit on memory. It returns the
// share of that limit which was used, and errTime or errMemory for a limit.
func (m *monitor) guard(ctx context.Context, deadline time.Time, work func(context.Context) error) (memory float64, err error) {
	ctx, release := context.WithDeadlineCause(ctx, deadline, errTime)
	defer release()
	ctx, abandon := context.WithCancelCause(ctx)
	m.swap(abandon)
	err = work(ctx)
	peak := m.swap(nil)
	if err != nil && errors.Is(err, ctx.Err()) {
		err = context.Cause(ctx)
	}
	abandon(nil)
	if peak > m.heapLimit {
		runtime.GC() // or the next work would be blamed for what this has left
	}
	return float64(peak) / float64(m.heapLimit), err
}

func (m *monitor) swap(abandon context.CancelCauseFunc) (peak uint64) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	peak, m.peak, m.abandon = m.peak, 0, abandon
	return peak
}
