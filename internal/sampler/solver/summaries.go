package solver

import (
	"context"
	"time"

	"algco/internal/sampler/markov"
	"algco/internal/sampler/recursion"
	"algco/internal/sampler/symbolic"
)

// trySummaries answers the request again with the calls of branching recursion
// as draws, the first time that following the stack has not been enough. It
// returns a result that is conclusive, and keeps any other for later.
func (p *problem) trySummaries(ctx context.Context) (*Result, error) {
	if p.summarised || !p.machine.Branches() {
		return nil, nil
	}
	// Rounding errors add up over the results, the calls and the rounds.
	const spareBits = 30
	left := time.Until(p.deadline)
	table := recursion.New(symbolic.Config{Program: p.config.Program, MaxSteps: p.MaxSteps}, recursion.Limits{
		Bits:   max(uint(p.Precision.Denom().BitLen())+spareBits, markov.MinBits/2),
		States: p.MaxStates, Deadline: time.Now().Add(left / 3),
	})
	p.summarised = true
	other := *p
	other.deadline, other.config.Summarise = time.Now().Add(left/2), table.Summarise
	other.machine = symbolic.New(other.config)
	other.source = other.machine
	result, err := other.solve(ctx)
	if err != nil || result.conclusive {
		return result, err
	}
	p.remember(result)
	return nil, nil
}
