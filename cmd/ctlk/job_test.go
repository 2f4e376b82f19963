package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"
)

// endless has an easy spec, and one that no machine can finish.
const endless = `const MOST = 1000000000
x, y : {0..MOST} spec_obs = x >= 0 spec_obs = x * y /= 999999999999999989`

// interruptAfter sends Ctrl-C once a line of the output starts with some text, and returns the rest.
func interruptAfter(t *testing.T, text string, args ...string) (rest string, exit int) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent Ctrl-C")
	}
	command := exec.CommandContext(t.Context(), "ctlk", args...)
	command.Stdin = strings.NewReader(endless)
	pipe, err := command.StdoutPipe()
	if err := errors.Join(err, command.Start()); err != nil {
		t.Fatal(err)
	}
	output := bufio.NewReader(pipe)
	for line := ""; !strings.HasPrefix(line, text); {
		if line, err = output.ReadString('\n'); err != nil {
			t.Fatal(err)
		}
	}
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	remainder, _ := io.ReadAll(output)
	return string(remainder), exitStatus(command.Wait())
}

func TestInterruptKeepsTheVerdictsFound(t *testing.T) {
	rest, exit := interruptAfter(t, "holds", "check", "-")
	if exit != 3 || !strings.Contains(rest, "reason: interrupted\n\n2 specs: 1 holds, 1 is undecided") {
		t.Errorf("exit status %d after\n%s", exit, rest)
	}
}

func TestInterruptEndsASweep(t *testing.T) {
	rest, exit := interruptAfter(t, "1 ", "check", "-", "-D", "MOST=1,1000000000,2")
	if exit != 3 || strings.Contains("\n"+rest, "\n2 ") {
		t.Errorf("exit status %d after\n%s", exit, rest)
	}
}

// runWithPipes never reads the command's output, and never ends its input unless there is a model.
func runWithPipes(t *testing.T, model string, args ...string) (messages string, exit int) {
	command := exec.CommandContext(t.Context(), "ctlk", args...)
	var errs strings.Builder
	command.Stderr = &errs
	_, err := command.StdoutPipe()
	if model == "" {
		_, err = command.StdinPipe()
	} else {
		command.Stdin = strings.NewReader(model)
	}
	if err != nil {
		t.Fatal(err)
	}
	exit = exitStatus(command.Run())
	return errs.String(), exit
}

func TestTimeLimitWaitsForNoReader(t *testing.T) {
	t.Parallel()
	// On a slow machine the limit comes before the pipe is full, and the run must end all the same.
	model := fmt.Sprintf("%s : Bool action Flip -> %[1]s := neg %[1]s", strings.Repeat("p", 1000))
	messages, exit := runWithPipes(t, model, "simulate", "-", "--steps", "1000000000", "--timeout", "100ms")
	if exit != 3 || !strings.HasPrefix(messages, "ctlk: the ") {
		t.Errorf("exit status %d after %q", exit, messages)
	}
}

func TestTimeLimitWaitsForNoWriter(t *testing.T) {
	t.Parallel()
	messages, exit := runWithPipes(t, "", "check", "-", "--timeout", "1ms")
	if exit != 3 || messages != "ctlk: stopped while reading the model: the time limit of 1ms was reached\n" {
		t.Errorf("exit status %d after %q", exit, messages)
	}
}

func TestAStreamGivesUpOnlyInAHurry(t *testing.T) {
	t.Parallel()
	reader, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	hurry := make(chan struct{})
	s := &stream{screen: &screen{hurry: hurry}, file: writer}
	large := make([]byte, 1<<20)
	go io.CopyN(io.Discard, reader, int64(len(large)))
	if n, err := s.Write(large); n != len(large) || err != nil {
		t.Errorf("wrote %d bytes to a reader: %v", n, err)
	}
	close(hurry)
	if _, err := s.Write(large); err != errUnread || s.failure() != errUnread {
		t.Errorf("with no reader: %v", err)
	}
}

func TestAPanicIsReportedAsAFault(t *testing.T) {
	err := new(job).do(func(*job) error { panic("oops") })
	if !wasStopped(err) || !strings.HasSuffix(err.Error(), "please report it with the model: oops") {
		t.Errorf("got %v", err)
	}
}

// BenchmarkStopping reports how long after its limit a check ends.
func BenchmarkStopping(b *testing.B) {
	const limit = time.Second
	for name, c := range map[string]struct {
		model string
		read  bool
	}{
		"unread output": {"p : Bool\n" + strings.Repeat("spec_obs = p \\/ neg p\n", 5000), false},
		"many specs":    {endless + strings.Repeat("\nspec_obs = x >= 0", 30000), true},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				command := exec.CommandContext(b.Context(), "ctlk", "check", "-", "--timeout", limit.String())
				command.Stdin = strings.NewReader(c.model)
				if c.read {
					command.Stdout = io.Discard
				} else if _, err := command.StdoutPipe(); err != nil {
					b.Fatal(err)
				}
				if exit := exitStatus(command.Run()); exit != 3 {
					b.Fatalf("exit status %d", exit)
				}
			}
			b.ReportMetric((b.Elapsed()/time.Duration(b.N) - limit).Seconds(), "s-late/op")
		})
	}
}
