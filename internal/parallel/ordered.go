// Package parallel divides work among threads and machines without changing its output.
package parallel

import (
	"context"
	"iter"
	"sync"
)

// Worker does one job and leaves its outcome in result. A result is either the zero value or one that has
// already been consumed, so the buffers in it can be reused.
type Worker[Job, Result any] func(ctx context.Context, job Job, result *Result) error

// slotsPerThread lets each thread start a second job while its first waits to be consumed.
const slotsPerThread = 2

type slot[Job, Result any] struct {
	job    Job
	result Result
	done   chan error
}

// Ordered runs the jobs on up to threads goroutines, each with a worker of its own from newWorker, and hands the
// results to consume in the order of the jobs, on the calling goroutine. At most 2 × threads results exist at
// once, so jobs may be endless.
//
// The first error in job order is returned, after all earlier results have been consumed, so the outcome does
// not depend on the number of threads. Ordered returns only when every goroutine has stopped: long jobs must
// heed their context, and jobs must not block for ever.
func Ordered[Job, Result any](
	ctx context.Context, threads int, jobs iter.Seq[Job],
	newWorker func() Worker[Job, Result], consume func(*Result) error,
) error {
	if threads <= 1 {
		return inTurn(ctx, jobs, newWorker(), consume)
	}
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	slots := slotsPerThread * threads
	free := make(chan *slot[Job, Result], slots)
	queued := make(chan *slot[Job, Result], slots)
	inOrder := make(chan *slot[Job, Result], slots)
	for range slots {
		free <- &slot[Job, Result]{done: make(chan error, 1)}
	}
	serve := func() {
		work := newWorker()
		for s := range queued {
			if err := ctx.Err(); err != nil {
				s.done <- err
				continue
			}
			s.done <- work(ctx, s.job, &s.result)
		}
	}
	running.Go(func() {
		defer close(inOrder)
		defer close(queued)
		started := 0
		for job := range jobs {
			select {
			case s := <-free:
				s.job = job
				queued <- s
				inOrder <- s
			case <-ctx.Done():
				return
			}
			if started < threads {
				started++
				running.Go(serve)
			}
		}
	})

	for s := range inOrder {
		if err := <-s.done; err != nil {
			return err
		}
		if err := consume(&s.result); err != nil {
			return err
		}
		free <- s
	}
	return ctx.Err()
}

func inTurn[Job, Result any](
	ctx context.Context, jobs iter.Seq[Job], work Worker[Job, Result], consume func(*Result) error,
) error {
	var result Result
	for job := range jobs {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := work(ctx, job, &result); err != nil {
			return err
		}
		if err := consume(&result); err != nil {
			return err
		}
	}
	return nil
}
