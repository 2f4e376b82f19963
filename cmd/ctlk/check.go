package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/report"
)

type checkFlags struct {
	modelFlags
	limits                 limitFlags
	json, noTrace, witness bool
}

func checkCommand() *cobra.Command {
	var flags checkFlags
	command := &cobra.Command{
		Use:   "check FILE",
		Short: "Say which specs hold, and why the others do not",
		Long: "Check the specs of a model. FILE may be - for standard input.\n\n" +
			"The exit status is 0 if every spec is as expected, 1 if one is not, 2 for bad\n" +
			"input, and 3 if none failed but one is undecided.",
		Example: "  ctlk check tpc.mck\n" +
			"  ctlk check acp_sb.mck -D N=5 --spec AC5\n" +
			"  ctlk check acp_sb.mck -f 'EF Knows Coordinator allYes' --witness",
		Args: expectArgs("a model file"),
		RunE: func(_ *cobra.Command, args []string) error { return flags.check(args[0]) },
	}
	flags.addTo(command)
	flags.addSpecs(command, "check only the spec with this `NAME` or number; may repeat")
	flags.addFormulas(command, "check this `FORMULA` in place of the file's specs; may repeat")
	flags.limits.addTo(command)
	command.Flags().BoolVar(&flags.json, "json", false, "write the results as JSON")
	command.Flags().BoolVar(&flags.noTrace, "no-trace", false, "do not search for counterexamples")
	command.Flags().BoolVar(&flags.witness, "witness", false, "also show a run that bears out each existential spec that holds")
	command.MarkFlagsMutuallyExclusive("no-trace", "witness")
	return command
}

func (f *checkFlags) check(path string) error {
	// Only the main goroutine changes the outcome, so it is whole whenever the work is cut off.
	outcome := &report.Outcome{File: sourceName(path)}
	err := f.limits.run(func(j *job) error { return f.work(j, path, outcome) })
	stop, wasStopped := errors.AsType[stoppedError](err)
	if err != nil && !wasStopped {
		return err
	}
	if outcome.System == nil {
		fmt.Fprintln(os.Stderr, "ctlk: stopped while reading the model:", stop)
	} else {
		for _, spec := range outcome.System.Specs[len(outcome.Findings):] {
			f.record(outcome, check.Result{Spec: spec, Reason: stop.Error()})
		}
	}
	if f.json {
		if err := report.WriteJSON(stdout, outcome); err != nil {
			return err
		}
	} else if outcome.System != nil {
		stdout.page().Summary(outcome)
	}
	switch unexpected, open := outcome.Tally(); {
	case unexpected > 0:
		return notAsExpected
	case open > 0 || outcome.System == nil:
		return undecided
	}
	return nil
}

func (f *checkFlags) record(outcome *report.Outcome, result check.Result) {
	if outcome.Findings = append(outcome.Findings, &report.Finding{Result: result}); !f.json {
		stdout.page().Verdict(outcome.System, result)
	}
}

// work finds all the verdicts before any evidence, so that a limit costs as few as it can.
func (f *checkFlags) work(j *job, path string, outcome *report.Outcome) error {
	system, err := f.load(path)
	if err != nil {
		return err
	}
	if len(system.Specs) == 0 {
		return fmt.Errorf("%s has no specs to check; add one, or give a formula with -f", outcome.File)
	}
	j.emit(func() { outcome.System = system })
	checker, err := j.open(system)
	if err != nil {
		return err
	}
	j.emit(func() {
		if outcome.States = checker.States(); !f.json {
			stdout.page().Heading(outcome)
		}
	})
	for _, spec := range system.Specs {
		result, err := checker.Check(j.ctx, spec)
		if err != nil {
			return err
		}
		j.emit(func() { f.record(outcome, result) })
	}
	warnings := explain.Warnings(j.ctx, checker, !f.noTrace)
	j.emit(func() {
		if outcome.Warnings = warnings; !f.json {
			for _, w := range warnings {
				stderr.page().Warning(outcome, w)
			}
		}
	})
	for _, finding := range outcome.Findings {
		if !f.noTrace && (finding.Verdict == check.Fails || f.witness) {
			trace, err := explain.Evidence(j.ctx, checker, finding.Result)
			j.emit(func() { f.explain(outcome, finding, trace, err) })
		}
	}
	return nil
}

func (f *checkFlags) explain(outcome *report.Outcome, finding *report.Finding, trace *explain.Trace, err error) {
	switch finding.Trace = trace; {
	case err != nil:
		finding.Notes = append(finding.Notes, "no trace: "+err.Error())
		fmt.Fprintf(os.Stderr, "ctlk: no trace for spec %s: %v\n", report.Clean(finding.Spec.Name), err)
	case trace != nil && !f.json:
		stdout.page().Evidence(outcome.System, finding)
	}
}
