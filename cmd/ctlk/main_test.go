package main

import (
	"bufio"
	"errors"
	"io"
	"os"
	"os/exec"
	"runtime"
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
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// "exits N ARGS" runs ctlk and requires that exit status.
		"exits": func(ts *testscript.TestScript, _ bool, args []string) {
			if got := strconv.Itoa(exitStatus(ts.Exec("ctlk", args[1:]...))); got != args[0] {
				ts.Fatalf("exit status %s, want %s", got, args[0])
			}
		},
	}})
}

func TestInterruptKeepsTheVerdictsFound(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent Ctrl-C")
	}
	command := exec.CommandContext(t.Context(), "ctlk", "check", "-")
	command.Stdin = strings.NewReader("x, y : {0..1000000000} spec_obs = x >= 0 spec_obs = x * y /= 999999999999999989")
	pipe, err := command.StdoutPipe()
	if err = errors.Join(err, command.Start()); err != nil {
		t.Fatal(err)
	}
	output := bufio.NewReader(pipe)
	for line := ""; !strings.HasPrefix(line, "holds"); {
		if line, err = output.ReadString('\n'); err != nil {
			t.Fatal(err)
		}
	}
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	rest, _ := io.ReadAll(output)
	if status := exitStatus(command.Wait()); status != 3 || !strings.Contains(string(rest), "reason: interrupted\n\n2 specs: 1 holds, 1 is undecided") {
		t.Errorf("exit status %d after\n%s", status, rest)
	}
}

func TestSizesAndTimes(t *testing.T) {
	for text, want := range map[string]byteSize{"4GiB": 4 << 30, "4g": 4 << 30, "500MB": 500e6, "1.5 MiB": 3 << 19, "2097152": 2 << 20} {
		if got := new(byteSize); got.Set(text) != nil || *got != want {
			t.Errorf("%s is %d bytes, want %d", text, *got, want)
		}
	}
	for text, want := range map[string]string{"90": "1m30s", "1.5s": "1.5s", "2m": "2m0s"} {
		if got := new(duration); got.Set(text) != nil || got.String() != want {
			t.Errorf("%s is %v, want %s", text, got, want)
		}
	}
}
