package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"algco/internal/render"
)

// examplePatience only ends an example that hangs; it is no speed target.
const examplePatience = 5 * time.Minute

// shell runs a line as a user would, and returns what it printed on both streams.
func shell(t *testing.T, folder, line string) (output string, exitCode int) {
	t.Helper()
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("the examples need bash")
	}
	ctx, cancel := context.WithTimeout(t.Context(), examplePatience)
	defer cancel()
	cmd := exec.CommandContext(ctx, "bash", "-c", line)
	cmd.Dir, cmd.WaitDelay = folder, time.Second
	cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + folder, "LC_ALL=C.UTF-8", "GORACE=atexit_sleep_ms=0"}
	printed, err := cmd.CombinedOutput()
	if _, ok := errors.AsType[*exec.ExitError](err); err != nil && !ok {
		t.Fatalf("%s: %v", line, err)
	}
	return string(printed), cmd.ProcessState.ExitCode()
}

func allCommands(cmd *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{cmd}
	for _, sub := range cmd.Commands() {
		all = append(all, allCommands(sub)...)
	}
	return all
}

func TestHelpFitsAndItsExamplesRun(t *testing.T) {
	for _, cmd := range allCommands(newRootCommand(newApp(nil, io.Discard, io.Discard))) {
		path, examples := cmd.CommandPath(), cmd.Example
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			help, _ := shell(t, folder, path+" --help")
			if !strings.Contains(help, "\nExamples:\n") || strings.HasPrefix(help, "Usage") {
				t.Errorf("the help lacks a purpose or examples:\n%s", help)
			}
			for line := range strings.Lines(help) {
				if render.Width(strings.TrimSuffix(line, "\n")) > 80 {
					t.Errorf("wider than 80 columns: %s", line)
				}
			}
			for line := range strings.Lines(strings.ReplaceAll(examples, "\\\n", "")) {
				if output, code := shell(t, folder, line); code > exitNo || strings.Contains(output, "algco: ") {
					t.Errorf("%s\nexit code %d: %s", line, code, output)
				}
			}
		})
	}
}

// TestDocsExamples runs each console block of the manual: "$ " starts a command, "> " continues it, and the lines
// below are its output, where a line that holds only "…" stands for any lines.
func TestDocsExamples(t *testing.T) {
	pages, err := filepath.Glob(projectPath(t, "docs", "*.md"))
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?ms)^```console\n(.*?)^```")
	for _, page := range append(pages, projectPath(t, "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			markdown, err := os.ReadFile(page)
			folder := t.TempDir()
			if err := errors.Join(err, os.CopyFS(filepath.Join(folder, "testdata"), os.DirFS(projectPath(t, "testdata")))); err != nil {
				t.Fatal(err)
			}
			for _, block := range blocks.FindAllStringSubmatch(string(markdown), -1) {
				for _, example := range strings.Split("\n"+block[1], "\n$ ")[1:] {
					checkExample(t, folder, example)
				}
			}
		})
	}
}

func checkExample(t *testing.T, folder, example string) {
	t.Helper()
	command, want, _ := strings.Cut(strings.TrimRight(example, "\n")+"\n", "\n")
	for strings.HasPrefix(want, "> ") {
		var more string
		more, want, _ = strings.Cut(want[len("> "):], "\n")
		command += "\n" + more
	}
	pattern := ""
	for line := range strings.Lines(want) {
		if strings.TrimSpace(line) == "…" {
			pattern += `(?:.*\n)*`
		} else {
			pattern += regexp.QuoteMeta(line)
		}
	}
	if got, _ := shell(t, folder, command); !regexp.MustCompile(`^` + pattern + `$`).MatchString(got) {
		t.Errorf("$ %s\ngot:\n%swant:\n%s", command, got, want)
	}
}
