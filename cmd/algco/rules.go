package main

import (
	"github.com/spf13/cobra"

	"algco/internal/diag"
)

// given reports whether a flag is on the command line. A value from the environment or a config file is not,
// and nor is a switch set to false.
func given(cmd *cobra.Command, name string) bool {
	flag := cmd.Flag(name)
	return flag.Changed && (flag.Value.Type() != "bool" || flag.Value.String() == "true")
}

// withoutFlags makes a command refuse shared flags that mean nothing to it, and leave them out of its help.
func withoutFlags(cmd *cobra.Command, names ...string) *cobra.Command {
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		for _, name := range names {
			if given(cmd, name) {
				return usageError(cmd, "--%s does not apply to '%s'", name, cmd.CommandPath())
			}
		}
		return nil
	}
	cmd.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		for _, name := range names {
			cmd.Flag(name).Hidden = true
		}
		cmd.Parent().HelpFunc()(cmd, args)
	})
	return cmd
}

// conflicts refuses the flag name together with any of the others.
func conflicts(cmd *cobra.Command, name string, others ...string) error {
	for _, other := range others {
		if given(cmd, name) && given(cmd, other) {
			return usageError(cmd, "--%s cannot be used with --%s", name, other)
		}
	}
	return nil
}

// exclusive refuses any two of the named flags together.
func exclusive(cmd *cobra.Command, names ...string) error {
	for i, name := range names {
		if err := conflicts(cmd, name, names[i+1:]...); err != nil {
			return err
		}
	}
	return nil
}

// requires refuses the flag name without the flag needed.
func requires(cmd *cobra.Command, name, needed string) error {
	if given(cmd, name) && !given(cmd, needed) {
		return usageError(cmd, "--%s needs --%s", name, needed)
	}
	return nil
}

// unlimited is the most arguments that a command with a list of them takes.
const unlimited = -1

// arguments accepts between least and most positional arguments.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usageError(cmd, "an argument is missing").WithHint("usage: %s", cmd.UseLine())
		case most != unlimited && len(args) > most:
			return usageError(cmd, "unexpected argument %q", args[most]).WithHint("usage: %s", cmd.UseLine())
		}
		return nil
	}
}

// noArguments refuses positional arguments, with a hint on the flags that were probably meant.
func noArguments(hint string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) > 0 {
			return diag.Errorf("unexpected argument %q", args[0]).WithHint("%s", hint)
		}
		return nil
	}
}
