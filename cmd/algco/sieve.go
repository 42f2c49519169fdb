package main

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"runtime"

	"github.com/spf13/cobra"

	"algco/internal/diag"
	"algco/internal/stream/primes"
)

// maxSieveDigits bounds --from and --to. One prime of this length takes about an hour to find.
const maxSieveDigits = 10_000

type sieveOptions struct {
	*app
	n        int64 // math.MaxInt64 for all
	from, to bigCount
	count    bool
	nth      int64 // 0 when not given
	tuplets  int
	shard    shardFlag
}

func newSieveCommand(a *app) *cobra.Command {
	o := &sieveOptions{app: a, n: math.MaxInt64, tuplets: 1}
	cmd := &cobra.Command{
		Use:   "sieve [flags]",
		Short: "List, count and pick out primes",
		Long: `List the primes in order, without end unless bounded; or count them, or pick
out one, without listing them.

Numbers may be written 1000000, 1_000_000, 1e6, 2^32 or 10^18+9. Below 2^64 the
primes are certain. Above it they are Baillie-PSW probable primes, and a line on
standard error says so. --depth D keeps the primes up to D+1.`,
		Example: `  algco sieve -n 10
  algco sieve --from 1e18 --to 10^18+100
  algco sieve --to 1e12 --count
  algco sieve --nth 1e9
  algco sieve --tuplets 4 --to 1000
  algco sieve --to 100 --shard 2/4
  algco sieve --chain --depth 6`,
		Args: noArguments("bounds are flags: --from A, --to B or -n N"),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := o.check(cmd); err != nil {
				return err
			}
			return o.run(cmd.Context())
		},
	}
	flags := cmd.Flags()
	flags.VarP(newEndlessCount(&o.n), "n", "n", "keep only the first `N`")
	flags.Var(&o.from, "from", "start at `A`, inclusive")
	flags.Var(&o.to, "to", "stop at `B`, inclusive")
	flags.BoolVar(&o.count, "count", false, "print only how many there are")
	flags.Var(newCount(&o.nth, 1, math.MaxInt64), "nth", "print only the `K`-th, from 1")
	flags.Var(newCount(&o.tuplets, 2, primes.MaxSize), "tuplets", "find constellations of `K` primes, 2 (twins) to 6")
	flags.Var(&o.shard, "shard", "do part `I/N` of a range that has an end")
	hideDefaults(flags, "n")
	return cmd
}

func (o *sieveOptions) check(cmd *cobra.Command) error {
	err := cmp.Or(conflicts(cmd, "nth", "n", "count", "shard"), conflicts(cmd, "chain", "shard"))
	endless := o.to.Int == nil && o.depth == noDepth && !o.limited()
	switch {
	case err != nil:
		return err
	case len(o.from.String()) > maxSieveDigits:
		return diag.Errorf("--from has more than %d digits, which is the limit", maxSieveDigits)
	case len(o.to.String()) > maxSieveDigits:
		return diag.Errorf("--to has more than %d digits, which is the limit", maxSieveDigits)
	case o.from.Int != nil && o.to.Int != nil && o.from.Cmp(o.to.Int) > 0:
		return usageError(cmd, "--from %v is above --to %v", o.from.Int, o.to.Int)
	case endless && o.count && !o.chain:
		return diag.Errorf("--count needs a range that has an end").WithHint("add --to B")
	case endless && o.shard.Count > 0:
		return diag.Errorf("--shard needs a range that has an end").WithHint("add --to B or -n N")
	}
	return nil
}

// limited reports whether -n ends the stream.
func (o *sieveOptions) limited() bool { return o.n != math.MaxInt64 }

func (o *sieveOptions) finder() primes.Finder {
	if o.reference {
		return primes.Reference{Depth: o.depth}
	}
	// More threads than cores would each hold a sieve, and gain nothing.
	engine := primes.Engine{Threads: min(o.threads, runtime.NumCPU()), Probable: o.noteProbable}
	if progress := o.progress(); progress != nil {
		return watchedEngine{engine, progress}
	}
	return engine
}

func (o *sieveOptions) run(ctx context.Context) error {
	finder := o.finder()
	whole := primes.Range{From: cmp.Or(o.from.Int, new(big.Int)), To: o.to.Int, Size: o.tuplets}
	r := whole
	if o.depth != noDepth {
		r = r.AtDepth(o.depth)
	}
	switch {
	case o.chain:
		return o.printChain(finder.Chain(ctx, r))
	case o.nth > 0:
		return o.printNth(ctx, finder, r, whole)
	}
	r, limit, err := o.part(ctx, finder, r)
	if err != nil {
		return err
	}
	if !o.count {
		widenPipe(o.stdout)
		return finder.List(ctx, o.stdout, o.layout(), r, limit)
	}
	count, err := finder.Count(ctx, r)
	if err != nil {
		return err
	}
	return o.printCount(count, r)
}

// part applies -n and --shard. Counting and sharding need to know beforehand where -n ends the range.
func (o *sieveOptions) part(ctx context.Context, finder primes.Finder, r primes.Range) (_ primes.Range, limit uint64, _ error) {
	switch {
	case !o.limited():
	case !o.count && o.shard.Count == 0:
		return r, uint64(o.n), nil
	case o.n == 0:
		r = r.UpTo(new(big.Int))
	default:
		last, err := finder.Nth(ctx, r, uint64(o.n))
		if err != nil {
			return r, 0, err
		}
		if last != nil {
			r = r.UpTo(last.Last())
		}
	}
	if o.shard.Count > 0 {
		r = r.Shard(o.shard.Shard)
	}
	return r, primes.NoLimit, nil
}

// printNth looks in r, which is the whole range or the part of it within --depth.
func (o *sieveOptions) printNth(ctx context.Context, finder primes.Finder, r, whole primes.Range) error {
	found, err := finder.Nth(ctx, r, uint64(o.nth))
	switch {
	case err != nil:
		return err
	case found != nil:
		return o.printTuplet(found)
	case whole.To == nil || r.To.Cmp(whole.To) < 0:
		return diag.Undecidedf("--nth %d is not reached at depth %d", o.nth, o.depth).WithHint("raise --depth, or leave it out")
	}
	o.report(diag.Errorf("--nth %d is past the end of the range", o.nth))
	return errNo
}
