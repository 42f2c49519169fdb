package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"algco/internal/diag"
)

func unknownCommand(group *cobra.Command, name string) error {
	var names []string
	for _, sub := range group.Commands() {
		names = append(names, sub.Name())
	}
	return usageError(group, "unknown command %q", name).Suggesting(name, names)
}

// usageError is a mistake on the command line, with a pointer to the command's help.
func usageError(cmd *cobra.Command, format string, args ...any) *diag.Error {
	return diag.Errorf(format, args...).WithHint("see '%s --help'", cmd.CommandPath())
}

func explainFlagError(cmd *cobra.Command, err error) error {
	if e, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		if e.GetFlag().NoOptDefVal != "" {
			return usageError(cmd, "--%s takes no value", e.GetFlag().Name)
		}
		return usageError(cmd, "--%s %s: %v", e.GetFlag().Name, cmp.Or(e.GetValue(), `""`), e.Unwrap())
	}
	if cmd.HasSubCommands() && cmd.Flags().NArg() > 0 {
		return unknownCommand(cmd, cmd.Flags().Arg(0))
	}
	explained := usageError(cmd, "%v", err)
	switch e, unknown := errors.AsType[*pflag.NotExistError](err); {
	case unknown && e.GetSpecifiedShortnames() == "":
		var names []string
		cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
		return explained.Suggesting("--"+e.GetSpecifiedName(), names)
	case unknown && takesArguments(cmd):
		return explained.WithHint("put -- before an argument that starts with -; %s", explained.Hint)
	}
	return explained
}

func takesArguments(cmd *cobra.Command) bool {
	return !cmd.HasSubCommands() && (cmd.ValidateArgs(nil) != nil || cmd.ValidateArgs([]string{"-"}) == nil)
}
