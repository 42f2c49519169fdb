//go:build manpages

package main

import (
	"log"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"
	"github.com/spf13/pflag"
)

// main writes the man pages into the folder it is given. It is a build of its own because the Markdown converter
// would slow every start of algco.
func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: go run -tags manpages ./cmd/algco FOLDER")
	}
	root := newRootCommand(newApp(os.Stdin, os.Stdout, os.Stderr))
	nameArguments(root)
	header := &doc.GenManHeader{Section: "1", Source: "algco " + version(), Manual: "algco manual"}
	if err := doc.GenManTree(root, header, os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

// nameArguments makes the pages say --tree=FILE, where cobra would put the default after the equals sign.
func nameArguments(cmd *cobra.Command) {
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		if name, _ := pflag.UnquoteUsage(flag); name != "" {
			flag.DefValue = name
		}
	})
	for _, sub := range cmd.Commands() {
		nameArguments(sub)
	}
}
