package main

import (
	"errors"
	"fmt"
	"os/exec"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"ctlk": main}) }

func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

func TestCommands(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:       "testdata",
		Cmds:      map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Condition: condition,
	})
}

// exits is the command "exits N ARGS", which runs ctlk and requires that exit status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	if got := strconv.Itoa(exitStatus(ts.Exec("ctlk", args[1:]...))); got != args[0] {
		ts.Fatalf("exit status %s, want %s", got, args[0])
	}
}

// condition adds [race], since the race detector needs far more memory.
func condition(name string) (bool, error) {
	if name != "race" {
		return false, fmt.Errorf("unknown condition %s", name)
	}
	info, _ := debug.ReadBuildInfo()
	return slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}), nil
}

func TestStatusesCombineAsVerdictsDo(t *testing.T) {
	order := []status{allAsExpected, undecided, notAsExpected, badInput}
	for i, a := range order {
		for j, b := range order {
			if got := a.combine(b); got != order[max(i, j)] {
				t.Errorf("%v with %v is %v", a, b, got)
			}
		}
	}
}

func TestNamesCannotActOnTheTerminal(t *testing.T) {
	const name = "a\x1b[31m\u009b\x7f\u202e"
	model := fmt.Sprintf("p : Bool\nspec_obs = \"%s\" p\nspec_obs = \"%[1]s\" p", name)
	for _, args := range []string{"check -", "check - --json", "stats -", "stats - --json", "check - --spec none"} {
		command := exec.CommandContext(t.Context(), "ctlk", strings.Fields(args)...)
		command.Stdin = strings.NewReader(model)
		output, _ := command.CombinedOutput()
		if text := string(output); strings.ContainsAny(text, "\x1b\u009b\x7f\u202e") || !strings.Contains(text, `\u202e`) {
			t.Errorf("%s wrote %q", args, text)
		}
	}
}
