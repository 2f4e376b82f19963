// Command ctlk checks time and knowledge in models of distributed protocols.
//
// Flags and files go in, and text, JSON or pictures come out. It is a client of
// packages lang, kripke and ctlk, and adds only the limits on time and memory.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	_ "ctlk/cmd/ctlk/internal/startup"
	"ctlk/internal/safe"
	"ctlk/lang"
)

const version = "0.1.0"

// A status is an exit status. As an error, it has been reported already.
type status int

const (
	allAsExpected status = iota
	notAsExpected
	badInput
	undecided
)

func (s status) Error() string { return fmt.Sprint("exit status ", int(s)) }

// combine returns the status that says more: bad input, then a failure, then no verdict.
func (s status) combine(other status) status {
	rank := [...]int{allAsExpected: 0, undecided: 1, notAsExpected: 2, badInput: 3}
	if rank[other] > rank[s] {
		return other
	}
	return s
}

func main() {
	putOffCollection()
	os.Exit(int(run()))
}

func run() status {
	root := &cobra.Command{
		Use:   "ctlk",
		Short: "A symbolic model checker for time and knowledge",
		Long: "ctlk checks what holds, and what agents know, in models of distributed protocols.\n" +
			"It reads MCK scripts (.mck), MCMAS models (.ispl) and TLA+ modules (.tla).",
		Example:       "  ctlk examples tpc.mck -o tpc.mck\n  ctlk check tpc.mck",
		Version:       fullVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		checkCommand(),
		whenCommand(),
		synthCommand(),
		graphCommand(),
		exploreCommand(),
		simulateCommand(),
		statsCommand(),
		examplesCommand(),
	)
	root.SetFlagErrorFunc(usageError)
	adaptSuppliedCommands(root)
	err := root.Execute()
	// A failure that was found is still news, though the rest of the output went unread.
	if failed := stdout.failure(); failed != nil && (failed != errUnread || err != notAsExpected) {
		err = failed
	}
	return conclude(err, stderr)
}

// conclude reports an error, unless that has been done, and returns its exit status.
func conclude(err error, w io.Writer) status {
	if s, reported := errors.AsType[status](err); reported || err == nil {
		return s
	}
	prefix := "ctlk: "
	if problems := lang.Problems(err); problems != nil && problems[0].File != "" {
		prefix = ""
	}
	fmt.Fprintln(w, prefix+safe.Text(err.Error()))
	if wasStopped(err) {
		return undecided
	}
	return badInput
}

// adaptSuppliedCommands gives examples to the commands that cobra supplies, and has them refuse unknown words.
func adaptSuppliedCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd("completion")
	for _, command := range root.Commands() {
		switch command.Name() {
		case "help":
			command.Example = "  ctlk help check"
			command.Args = expectCommand
		case "completion":
			command.Example = "  source <(ctlk completion bash)"
			// Without an action of its own, it would answer an unknown shell with its help.
			command.RunE = func(command *cobra.Command, _ []string) error { return command.Help() }
			for _, shell := range command.Commands() {
				shell.Example = "  ctlk completion " + shell.Name()
			}
		}
	}
}

// expectCommand requires that the arguments name a command.
func expectCommand(help *cobra.Command, args []string) error {
	command, rest, err := help.Root().Find(args)
	if err == nil && len(rest) > 0 {
		return fmt.Errorf("unknown command %q for %q", rest[0], command.CommandPath())
	}
	return err
}

func usageError(command *cobra.Command, err error) error {
	if number, ok := errors.AsType[*strconv.NumError](err); ok && number.Func != "ParseBool" {
		err = errors.New(strings.Replace(err.Error(), number.Error(), "expected a whole number, 0 or more", 1))
	}
	return fmt.Errorf("%w\nRun '%s --help' for usage", err, command.CommandPath())
}

// expectArgs requires one argument for each of the names.
func expectArgs(names ...string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return usageError(command, fmt.Errorf("%s needs %s", command.Name(), names[len(args)]))
		case len(args) > len(names):
			const advice = "a formula or a path with spaces needs quotes"
			return usageError(command, fmt.Errorf("unexpected argument %q; %s", args[len(names)], advice))
		}
		return nil
	}
}

func fullVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return fmt.Sprintf("%s (%.12s)", version, setting.Value)
			}
		}
	}
	return version
}
