package main

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts this test binary on the PATH as algco, for the transcripts and the examples.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"algco": main})
}

func projectPath(t *testing.T, elements ...string) string {
	t.Helper()
	path, err := filepath.Abs(filepath.Join(append([]string{"..", ".."}, elements...)...))
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// TestTranscripts runs testdata/script. There $TESTDATA is the testdata folder, $SHARED is the folder of outside
// data that a clone may lack, and `exits N algco …` is exec for a command that must end with exit code N.
func TestTranscripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: projectPath(t, "testdata", "script"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("TESTDATA", projectPath(t, "testdata"))
			env.Setenv("SHARED", projectPath(t, "..", "shared"))
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE COMMAND [ARGUMENT...]")
	}
	want, err := strconv.Atoi(args[0])
	ts.Check(err)
	got := 0
	err = ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if got != want {
		ts.Fatalf("exit code %d, want %d", got, want)
	}
}
