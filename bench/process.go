package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"
)

func (w *workspace) command(script string) *exec.Cmd {
	cmd := exec.Command("bash", "-o", "pipefail", "-c", script)
	cmd.Dir = w.folder
	cmd.Env = append(os.Environ(), "PATH="+w.folder+string(os.PathListSeparator)+os.Getenv("PATH"), "LC_ALL=C.UTF-8")
	return cmd
}

func (w *workspace) has(p peer) bool {
	if p.probe == "" {
		p.probe = "command -v " + p.name
	}
	return w.command(p.probe).Run() == nil
}

// execute runs a script to its end. Exit code 1 is an answer ("no match"), not a failure.
func (w *workspace) execute(script string, stdout io.Writer) error {
	var stderr bytes.Buffer
	cmd := w.command(script)
	cmd.Stdout, cmd.Stderr = stdout, &stderr
	err := cmd.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != 1) {
		return fmt.Errorf("%s: %w: %s", script, err, &stderr)
	}
	return nil
}

// digest returns the output of a script after a filter, or a checksum of it if it is long.
func (w *workspace) digest(script, filter string) (string, error) {
	if filter != "" {
		script = "{ " + script + "\n} | " + filter
	}
	var out summary
	err := w.execute(script, &out)
	return strings.TrimSpace(out.String()), err
}

func (w *workspace) time(script string) (time.Duration, error) {
	start := time.Now()
	err := w.execute(script, drain{})
	return time.Since(start), err
}

// drain empties a pipe in large reads. Output never goes to the null device, where some greps skip their work.
type drain struct{}

func (drain) Write(p []byte) (int, error) { return len(p), nil }

func (d drain) ReadFrom(r io.Reader) (int64, error) {
	return io.CopyBuffer(struct{ io.Writer }{d}, struct{ io.Reader }{r}, make([]byte, 1<<20))
}
