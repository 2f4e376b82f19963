package main

import (
	"encoding/json"
	"fmt"
	"sync/atomic"

	"github.com/spf13/cobra"

	"ctlk/ctlk"
	"ctlk/internal/safe"
	"ctlk/kripke"
)

type checkFlags struct {
	modelFlags
	limits                 limitFlags
	json, noTrace, witness bool
	failFast, fullTrace    bool
}

func checkCommand() *cobra.Command {
	var f checkFlags
	command := &cobra.Command{
		Use:   "check FILE",
		Short: "Say which specs hold, and why the others do not",
		Long: "Check the specs of a model. FILE may be - for standard input. With a range or a\n" +
			"list of values after -D, check every combination.\n\n" +
			"The exit status is 0 if every spec is as expected, 1 if one is not, 2 for bad\n" +
			"input, and 3 if none failed but one is undecided.",
		Example: "  ctlk check tpc.mck\n" +
			"  ctlk check acp_sb.mck -D N=5 --spec AC5\n" +
			"  ctlk check acp_sb.mck -D N=2..6\n" +
			"  ctlk check acp_sb.mck -f 'EF Knows Coordinator allYes' --witness",
		Args: expectArgs("a model file"),
		RunE: func(_ *cobra.Command, args []string) error { return f.checkOrSweep(args[0]) },
	}
	f.addTo(command)
	f.addSpecs(command, "check only the spec with this `NAME` or number; may repeat")
	f.addFormulas(command, "check this `FORMULA` in place of the file's specs; may repeat")
	f.limits.addTo(command)
	flags := command.Flags()
	flags.BoolVar(&f.json, "json", false, "write the results as JSON")
	flags.BoolVar(&f.noTrace, "no-trace", false, "do not search for counterexamples")
	flags.BoolVar(&f.witness, "witness", false, "also show a run or a strategy for each existential spec that holds")
	flags.BoolVar(&f.fullTrace, "full-trace", false, "show every step of a long run, and every variable of a wide state")
	flags.BoolVar(&f.failFast, "fail-fast", false, "stop at the first spec that is not as expected")
	command.MarkFlagsMutuallyExclusive("no-trace", "witness")
	command.MarkFlagsMutuallyExclusive("no-trace", "full-trace")
	return command
}

func (f *checkFlags) reportOptions() ctlk.ReportOptions {
	return ctlk.ReportOptions{NoTraces: f.noTrace, Witnesses: f.witness, FailFast: f.failFast}
}

func (f *checkFlags) check(path string) error {
	options := f.reportOptions()
	if !f.json {
		options.Results, options.Warnings = stdout.output(f.fullTrace), stderr.output(f.fullTrace)
	}
	run := f.run(f.modelFlags, path, options)
	if f.json && run.hasResults() {
		if err := safe.WriteJSON(stdout, run.object()); err != nil {
			return err
		}
	}
	return run.outcome()
}

// A checkRun is what one check of a model has left.
type checkRun struct {
	path      string
	structure *kripke.Structure // nil, like report, if the model was not read
	report    *ctlk.Report
	err       error // a fault in the input, or what stopped the reading
}

func (f *checkFlags) run(flags modelFlags, path string, options ctlk.ReportOptions) checkRun {
	// Work that is abandoned goes on, so it shares nothing else.
	var started atomic.Pointer[checkRun]
	started.Store(&checkRun{path: path})
	err := f.limits.run(func(j *job) error {
		structure, err := flags.structure(j, path)
		if err != nil {
			return err
		}
		model := ctlk.New(structure)
		if len(model.Specs()) == 0 && !structure.Model().IsModule() {
			return fmt.Errorf("%s has no specs to check; add one, or give a formula with -f", sourceName(path))
		}
		if options.Results.Writer != nil {
			options.Early = options.Warnings
			options.Early.Writer = &j.early
		}
		report := model.NewReport(options)
		started.Store(&checkRun{path: path, structure: structure, report: report})
		return report.Check(j.ctx)
	})
	run := *started.Load()
	switch {
	case !wasStopped(err):
		run.err = err
	case run.report == nil:
		run.err = fmt.Errorf("stopped while reading the model: %w", err)
	default:
		run.report.Stop(err)
	}
	return run
}

// hasResults is false if a fault in the input has left nothing to report.
func (r checkRun) hasResults() bool {
	if r.err == nil || wasStopped(r.err) {
		return true
	}
	if r.report != nil {
		for _, result := range r.report.Results() {
			if result.Verdict != ctlk.Undecided {
				return true
			}
		}
	}
	return false
}

// object returns the run as JSON.
func (r checkRun) object() json.Marshaler {
	if r.report != nil {
		return r.report
	}
	file, _ := json.Marshal(sourceName(r.path)) // a string always marshals
	return json.RawMessage(fmt.Sprintf(`{"file":%s,"states":null,"warnings":[],"specs":[]}`, file))
}

// outcome returns the run's error, or else its exit status.
func (r checkRun) outcome() error {
	if r.err != nil {
		return r.err
	}
	results := r.report.Results()
	if len(results) == 0 && r.report.States() == nil {
		return undecided
	}
	outcome := allAsExpected
	for _, result := range results {
		outcome = outcome.combine(statusOf(result))
	}
	return outcome
}

func statusOf(result *ctlk.Result) status {
	switch {
	case result.AsExpected:
		return allAsExpected
	case result.Verdict == ctlk.Undecided:
		return undecided
	}
	return notAsExpected
}
