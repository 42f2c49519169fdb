package main

import (
	"math"
	"runtime"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// maxThreads is far above any machine's cores, and keeps a typing slip from exhausting memory.
const maxThreads = 4096

func newRootCommand(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "algco",
		Short: "Compute exactly with infinite objects",
		Long: `Compute exactly with infinite objects: probabilities of programs that loop,
exact samples, patterns with AND and NOT, and the endless primes.

An answer is exact, or comes with certain bounds, or algco says why it has none.
Exit codes: 0 done or yes, 1 no, 2 error, 3 undecided within the limits.`,
		Example: `  algco wp -e '3d6' --expect 'it >= 15' -q
  algco sample -e 'flip(1/3)' -n 1e6 --tally
  algco regex equiv '(a|b)*' '(a*b*)*'
  algco sieve | algco stream exists 'it % 1000 == 999'`,
		Version:           version(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		DisableAutoGenTag: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return a.configure(cmd.Flags()) },
	}
	root.SetIn(a.stdin)
	root.SetOut(a.out)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(explainFlagError)
	a.addGlobalFlags(root.PersistentFlags())
	root.AddCommand(
		newWPCommand(a),
		newRegexCommand(a),
		newSampleCommand(a),
		newSieveCommand(a),
		newStreamCommand(a),
	)
	return asGroup(root)
}

// addBuiltinCommands adds cobra's help and completion, which by themselves take any name without complaint.
func addBuiltinCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, cmd := range root.Commands() {
		switch cmd.Name() {
		case "completion":
			asGroup(cmd)
		case "help":
			cmd.Args = func(_ *cobra.Command, topic []string) error {
				found, rest, err := root.Find(topic)
				if err == nil && len(rest) > 0 && found.HasSubCommands() {
					return unknownCommand(found, rest[0])
				}
				return err
			}
		}
	}
}

func (a *app) addGlobalFlags(flags *pflag.FlagSet) {
	a.threads = runtime.GOMAXPROCS(0)
	flags.Var(newCount(&a.depth, 0, math.MaxInt32), "depth", "work on the approximant at depth `D`")
	flags.BoolVar(&a.chain, "chain", false, "print the approximants at depth 0, 1, 2, ...")
	flags.BoolVar(&a.reference, "reference", false, "compute with the paper's definitions (slow)")
	flags.BoolVar(&a.json, "json", false, "print JSON; exact numbers are strings")
	flags.Var(&a.color, "color", "use colour `WHEN`: auto, always or never")
	flags.Var(newCount(&a.threads, 1, maxThreads), "threads", "use `N` threads (default: all cores)")
	flags.Var(once(&a.config), "config", "read colour, threads and limits from `FILE`")
	hideDefaults(flags, "threads") // help reads the same on every machine
}

// asGroup makes a command that only holds others print its help, and refuse a name that is none of theirs.
func asGroup(group *cobra.Command) *cobra.Command {
	group.Args = cobra.ArbitraryArgs
	group.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return cmd.Help()
		}
		return unknownCommand(cmd, args[0])
	}
	return group
}
