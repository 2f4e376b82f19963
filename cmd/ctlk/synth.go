package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"ctlk/ctlk"
	"ctlk/internal/safe"
)

type synthFlags struct {
	modelFlags
	limits limitFlags
	output string
	json   bool
}

func synthCommand() *cobra.Command {
	var f synthFlags
	command := &cobra.Command{
		Use:   "synth FILE",
		Short: "Derive the protocol that a knowledge-based program stands for",
		Long: "Print each implementation of a script whose guards test knowledge: a condition for each\n" +
			"test, and the specs that it meets. With -o, also write it as an ordinary script.",
		Example: "  ctlk synth knowledge_commit.mck\n" +
			"  ctlk synth knowledge_commit.mck -D N=5 -o protocol.mck",
		Args: expectArgs("a model file"),
		RunE: func(_ *cobra.Command, args []string) error { return f.synth(args[0]) },
	}
	f.addTo(command)
	f.limits.addTo(command)
	command.Flags().StringVarP(&f.output, "output", "o", "", "write an ordinary script to this `FILE`; - is standard output")
	command.Flags().BoolVar(&f.json, "json", false, "write the implementations as JSON")
	return command
}

func (f *synthFlags) synth(path string) error {
	scriptOnly := f.output != "" && streamAt(f.output) == stdout
	switch {
	case scriptOnly && f.json:
		return fmt.Errorf("--json and -o %s would both go to standard output", f.output)
	case sameFile(path, f.output):
		return fmt.Errorf("-o %s would replace the program", f.output)
	}
	var script string
	err := f.limits.run(func(j *job) error {
		structure, err := f.structure(j, path)
		if err != nil {
			return err
		}
		model := ctlk.New(structure)
		if f.output != "" {
			script, err = model.Script(j.ctx)
		}
		if err == nil && !scriptOnly {
			err = f.report(j, model, sourceName(path))
		}
		return stopped(err)
	})
	if err != nil || f.output == "" {
		return err
	}
	return writeOutput(f.output, []byte(script))
}

// The names and meanings of these fields are a promise to users; see docs/programs.md.
type synthJSON struct {
	File            string               `json:"file"`
	Implementations []implementationJSON `json:"implementations"`
}

type implementationJSON struct {
	Number int         `json:"number"`
	States *string     `json:"states"`
	Tests  []ctlk.Test `json:"tests"`
	ctlk.Recall
	Specs []verdictJSON `json:"specs"`
}

type verdictJSON struct {
	Name    string       `json:"name"`
	Verdict ctlk.Verdict `json:"verdict"`
	Reason  string       `json:"reason,omitempty"`
}

func (f *synthFlags) report(j *job, model *ctlk.Model, file string) error {
	all := synthJSON{File: file}
	for impl, err := range model.Implementations(j.ctx) {
		if err != nil {
			return err
		}
		if !f.json {
			writeImplementation(file, impl, len(all.Implementations) == 0)
		}
		all.Implementations = append(all.Implementations, newImplementationJSON(impl))
	}
	if f.json {
		_ = safe.WriteJSON(stdout, all) // the stream keeps its error
	}
	return context.Cause(j.ctx)
}

func newImplementationJSON(impl *ctlk.Implementation) implementationJSON {
	object := implementationJSON{Number: impl.Number, Tests: impl.Tests, Recall: impl.Recall, Specs: []verdictJSON{}}
	if impl.States != nil {
		object.States = new(impl.States.String())
	}
	for _, result := range impl.Results {
		object.Specs = append(object.Specs, verdictJSON{result.Name, result.Verdict, result.Reason})
	}
	return object
}

func writeImplementation(file string, impl *ctlk.Implementation, first bool) {
	line := func(format string, args ...any) { fmt.Fprintln(stdout, safe.Line(fmt.Sprintf(format, args...))) }
	if first {
		line("%s: %s", file, plural(fmt.Sprint(impl.Of), "implementation"))
	}
	line("")
	if impl.States == nil {
		line("Implementation %d:", impl.Number)
	} else {
		line("Implementation %d, with %s:", impl.Number, plural(impl.States.String(), "reachable state"))
	}
	for _, test := range impl.Tests {
		line("  %s", strings.Replace(test.Formula, "Knows Self", "Knows "+test.Agent, 1))
		line("    when %s", test.Condition)
	}
	writeRecall(impl.Recall, "  ")
	for _, verdict := range []ctlk.Verdict{ctlk.Holds, ctlk.Fails, ctlk.Undecided} {
		var names []string
		for _, result := range impl.Results {
			if result.Verdict == verdict {
				names = append(names, result.Name)
			}
		}
		if len(names) > 0 {
			line("  %s: %s", verdict, strings.Join(names, ", "))
		}
	}
}

func plural(number, noun string) string {
	if number == "1" {
		return "1 " + noun
	}
	return number + " " + noun + "s"
}
