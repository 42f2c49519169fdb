package main

import (
	"errors"

	"github.com/spf13/cobra"

	"algco/internal/diag"
	"algco/internal/sampler/bitstream"
	"algco/internal/trie/question"
)

type wordSampleOptions struct {
	wordsOptions
	n    int64
	seed string
}

func newRegexSampleCommand(a *app) *cobra.Command {
	o := &wordSampleOptions{wordsOptions: newWordsOptions(a), n: 1}
	cmd := o.command(&cobra.Command{
		Use:   "sample [flags] A",
		Short: "Draw words that a pattern matches, exactly uniformly",
		Long: `Draw words that a pattern matches, each with exactly the same probability. An
infinite language needs --length or --depth. The seed comes from the operating
system unless --seed is given.`,
		Example: `  algco regex sample --length 16 '[!-~]*&.*[a-z].*&.*[A-Z].*&.*[0-9].*'
  algco regex sample -n 3 --seed demo '[A-Z]{2}[0-9]{2} [A-Z]{3}'`,
	}, o.run)
	cmd.Flags().VarP(newEndlessCount(&o.n), "n", "n", "draw `N` words, or inf")
	cmd.Flags().StringVar(&o.seed, "seed", "", "draw the same words for the same `TEXT`")
	return cmd
}

func (o *wordSampleOptions) run(cmd *cobra.Command, words question.Words) error {
	if err := inapplicable(cmd, "chain"); err != nil {
		return err
	}
	sampler, err := words.Sampler()
	switch {
	case errors.Is(err, question.ErrInfinite):
		return diag.Errorf("%v", err).WithHint("give --length L, or --depth D for the words shorter than D")
	case errors.Is(err, question.ErrNoWords):
		return diag.Errorf("%v", err).WithHint("'algco regex enum -n 1' shows the shortest word, if there is one")
	case err != nil:
		return err
	}
	seed := bitstream.Seed(o.seed)
	if !given(cmd, "seed") {
		seed = bitstream.NewSeed()
	}
	return sampler.Each(seed, o.n, o.wordPrinter(words))
}
