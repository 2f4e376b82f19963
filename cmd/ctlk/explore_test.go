package main

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

// startExplorer returns the address that the command prints, and a function that interrupts it.
// The only program on its PATH is an xdg-open, which writes its argument to the file "opened" beside it.
func startExplorer(t *testing.T, directory string, flags ...string) (address string, interrupt func() error) {
	opener := "#!/bin/sh\necho \"$1\" > " + filepath.Join(directory, "opened")
	if err := os.WriteFile(filepath.Join(directory, "xdg-open"), []byte(opener), 0o700); err != nil {
		t.Fatal(err)
	}
	args := append([]string{"explore", repository + "/examples/muddy_children.mck"}, flags...)
	command := exec.CommandContext(t.Context(), "ctlk", args...)
	command.Env = append(os.Environ(), "PATH="+directory)
	output, err := command.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	line, err := bufio.NewReader(output).ReadString('\n')
	_, address, found := strings.Cut(strings.TrimSpace(line), " at ")
	if err != nil || !found || !strings.HasPrefix(address, "http://127.0.0.1:") {
		t.Fatal(line, err)
	}
	return address, func() error {
		if err := command.Process.Signal(os.Interrupt); err != nil {
			return err
		}
		return command.Wait()
	}
}

func awaitText(t *testing.T, want string, read func() ([]byte, error)) {
	t.Helper()
	for start := time.Now(); ; time.Sleep(10 * time.Millisecond) {
		text, err := read()
		if strings.Contains(string(text), want) {
			return
		}
		if time.Since(start) > time.Minute {
			t.Fatalf("got %s, %v; want %s", text, err, want)
		}
	}
}

func statusAt(address string) func() ([]byte, error) {
	return func() ([]byte, error) {
		response, err := http.Get(address + "api/status")
		if err != nil {
			return nil, err
		}
		defer response.Body.Close()
		return io.ReadAll(response.Body)
	}
}

func TestExploreServesUntilInterrupted(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only on Linux can the test stand in for the browser")
	}
	directory := t.TempDir()
	opened := filepath.Join(directory, "opened")
	address, interrupt := startExplorer(t, directory, "--no-open", "-D", "N=2")
	awaitText(t, `"agents":["Child[1]","Child[2]"]`, statusAt(address))
	_, port, _ := net.SplitHostPort(strings.Trim(strings.TrimPrefix(address, "http://"), "/"))
	second := exec.CommandContext(t.Context(), "ctlk", "explore", "main.go", "--no-open", "--port", port)
	refusal, err := second.CombinedOutput()
	if exitStatus(err) != int(badInput) || !strings.Contains(string(refusal), port+": bind") {
		t.Errorf("on a port that is taken: %s, %v", refusal, err)
	}
	if err := interrupt(); err != nil {
		t.Error(err)
	}
	if _, err := os.Stat(opened); err == nil {
		t.Error("--no-open opened a browser")
	}

	address, interrupt = startExplorer(t, directory)
	awaitText(t, address, func() ([]byte, error) { return os.ReadFile(opened) })
	if err := interrupt(); err != nil {
		t.Error(err)
	}
}

func TestExploreNeedsAPlainFile(t *testing.T) {
	for path, want := range map[string]string{
		"-":          "plain file",
		".":          "plain file",
		"absent.mck": "cannot read absent.mck",
		"main.go":    "<nil>",
	} {
		if got := fmt.Sprint(expectRegularFile(path)); !strings.Contains(got, want) {
			t.Errorf("%s: %s", path, got)
		}
	}
}

func TestExploreChecksItsMemory(t *testing.T) {
	if within, past := checkMemory(unlimited), checkMemory(1); within != nil || past == nil {
		t.Error(within, past)
	}
}
