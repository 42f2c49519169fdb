//go:build manpages

package main

import (
	"log"
	"os"

	"github.com/spf13/cobra/doc"
)

// main writes the man pages into the folder it is given. It is a build of its own because the Markdown converter
// would slow every start of algco.
func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: go run -tags manpages ./cmd/algco FOLDER")
	}
	root := newRootCommand(newApp(os.Stdin, os.Stdout, os.Stderr))
	header := &doc.GenManHeader{Section: "1", Source: "algco " + version(), Manual: "algco manual"}
	if err := doc.GenManTree(root, header, os.Args[1]); err != nil {
		log.Fatal(err)
	}
}
