// Command ctlk checks time and knowledge in models of distributed protocols.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"ctlk/internal/ir"
	"ctlk/internal/report"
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

func main() { os.Exit(int(run())) }

func run() status {
	root := &cobra.Command{
		Use:   "ctlk",
		Short: "A symbolic model checker for time and knowledge",
		Long: "ctlk checks what holds, and what agents know, in models of distributed protocols.\n" +
			"It reads MCK scripts (.mck) and MCMAS models (.ispl).",
		Example:       "  ctlk examples tpc.mck -o tpc.mck\n  ctlk check tpc.mck",
		Version:       fullVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(checkCommand(), whenCommand(), graphCommand(), simulateCommand(), statsCommand(), examplesCommand())
	root.SetFlagErrorFunc(usageError)
	addHelpExamples(root)
	err := root.Execute()
	if stdout.err != nil {
		err = stdout.err
	}
	if s, reported := errors.AsType[status](err); reported || err == nil {
		return s
	}
	if _, located := errors.AsType[ir.Diagnostics](err); !located {
		fmt.Fprint(os.Stderr, "ctlk: ")
	}
	fmt.Fprintln(os.Stderr, report.Clean(err.Error()))
	if _, limited := errors.AsType[stoppedError](err); limited {
		return undecided
	}
	return badInput
}

// addHelpExamples gives examples to the commands that cobra supplies.
func addHelpExamples(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd("completion")
	for _, command := range root.Commands() {
		switch command.Name() {
		case "help":
			command.Example = "  ctlk help check"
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
			return usageError(command, fmt.Errorf("unexpected argument %q; a formula or a path with spaces needs quotes", args[len(names)]))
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
