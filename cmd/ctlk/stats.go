package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"sync/atomic"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"ctlk/ctlk"
	"ctlk/internal/safe"
	"ctlk/kripke"
)

type statsFlags struct {
	modelFlags
	limits limitFlags
	json   bool
}

func statsCommand() *cobra.Command {
	var flags statsFlags
	command := &cobra.Command{
		Use:   "stats FILE",
		Short: "Show a model's size, and where the time goes",
		Long: "Check the specs without traces, and show the size of the model and the cost of each phase.\n" +
			"If a limit stops it, it shows how far it came and what cost most.",
		Example: "  ctlk stats paxos_commit.mck -D RMS=3\n  ctlk stats slow.mck --timeout 30s",
		Args:    expectArgs("a model file"),
		RunE:    func(_ *cobra.Command, args []string) error { return flags.stats(args[0]) },
	}
	flags.addTo(command)
	flags.addSpecs(command, "measure only the spec with this `NAME` or number; may repeat")
	flags.addFormulas(command, "measure this `FORMULA` in place of the file's specs; may repeat")
	flags.limits.addTo(command)
	command.Flags().BoolVar(&flags.json, "json", false, "write the figures as JSON")
	return command
}

// A loaded model is ready to be measured.
type loaded struct {
	structure *kripke.Structure
	readTime  time.Duration
}

func (f *statsFlags) stats(path string) error {
	start := time.Now()
	var model atomic.Pointer[loaded]
	stop := f.limits.run(func(j *job) error {
		structure, err := f.structure(j, path)
		if err != nil {
			return err
		}
		model.Store(&loaded{structure, time.Since(start)})
		return measure(j.ctx, ctlk.New(structure))
	})
	if stop != nil && !wasStopped(stop) {
		return stop
	}
	stats, readTime := kripke.Stats{Phase: "read"}, time.Since(start)
	if m := model.Load(); m != nil {
		stats, readTime = m.structure.Stats(), m.readTime
	}
	figures := newFigures(sourceName(path), stats, readTime)
	if !f.json {
		figures.writeTable(stdout)
	} else if err := safe.WriteJSON(stdout, figures); err != nil {
		return err
	}
	return stop
}

// measure does the work of a check, and returns why it is incomplete, if it is.
func measure(ctx context.Context, model *ctlk.Model) error {
	report := model.NewReport(ctlk.ReportOptions{NoTraces: true})
	if err := report.Check(ctx); err != nil {
		return err
	}
	if err := report.Stopped(); err != nil {
		return stopped(err)
	}
	if report.States() == nil {
		// Only one implementation has a size, and this says why there is not one.
		_, err := model.States(ctx)
		return stopped(err)
	}
	for _, result := range report.Results() {
		if result.Verdict == ctlk.Undecided {
			return stopped(fmt.Errorf("spec %s is undecided: %s", result.Name, result.Reason))
		}
	}
	return nil
}

// The names and meanings of these fields are a promise to users; see docs/command-line.md.
type figures struct {
	File        string  `json:"file"`
	Variables   int     `json:"variables"`
	Bits        int     `json:"bits"`
	States      *string `json:"states"`
	StatesSoFar string  `json:"states_so_far,omitempty"`
	StoppedIn   string  `json:"stopped_in,omitempty"`
	Method      string  `json:"method,omitempty"`
	PeakNodes   int     `json:"peak_nodes"`
	MemoryBytes int64   `json:"memory_bytes"`
	Collections int     `json:"collections"`
	Reorderings int     `json:"reorderings"`
	Phases      []phase `json:"phases"`
	Costs       []cost  `json:"costs,omitempty"`
}

type phase struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
}

type cost struct {
	Kind  string  `json:"kind"`
	Name  string  `json:"name"`
	Share float64 `json:"share"`
}

func newFigures(file string, stats kripke.Stats, readTime time.Duration) figures {
	f := figures{
		File: file, Variables: stats.Variables, Bits: stats.Bits, Method: stats.Method,
		PeakNodes: stats.PeakNodes, MemoryBytes: stats.PeakMemory,
		Collections: stats.Collections, Reorderings: stats.Reorderings,
		Phases: []phase{{"read", readTime.Seconds()}},
	}
	if stats.Explored {
		f.States = new(stats.States.String())
	} else {
		f.StoppedIn = stats.Phase
	}
	if !stats.Explored && stats.States != nil {
		f.StatesSoFar = stats.States.String()
	}
	for _, p := range stats.Phases {
		f.Phases = append(f.Phases, phase{p.Name, p.Time.Seconds()})
	}
	for _, c := range stats.Costs {
		f.Costs = append(f.Costs, cost(c))
	}
	return f
}

// writeTable leaves any error with the writer.
func (f figures) writeTable(w io.Writer) {
	var text bytes.Buffer
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	row := func(name, value string) {
		if value != "" {
			fmt.Fprintf(table, "%s\t%s\n", safe.Line(name), safe.Line(value))
		}
	}
	row("stopped in", f.StoppedIn)
	row("variables", fmt.Sprint(f.Variables))
	row("state bits", fmt.Sprint(f.Bits))
	if f.States != nil {
		row("reachable states", *f.States)
	}
	row("states so far", f.StatesSoFar)
	row("peak nodes", fmt.Sprint(f.PeakNodes))
	if f.MemoryBytes > 0 {
		row("memory for nodes", fmt.Sprintf("%.1f MiB", float64(f.MemoryBytes)/(1<<20)))
		row("collections", fmt.Sprint(f.Collections))
		row("reorderings", fmt.Sprint(f.Reorderings))
	}
	row("method", f.Method)
	fmt.Fprintln(table)
	total := 0.0
	for _, p := range f.Phases {
		total += p.Seconds
		row(p.Name, fmt.Sprintf("%8.3f s", p.Seconds))
	}
	row("total time", fmt.Sprintf("%8.3f s", total))
	if len(f.Costs) > 0 {
		fmt.Fprintln(table, "\nThe largest shares of the work, by action, and of the nodes, by variable:")
	}
	for _, c := range f.Costs {
		row(c.Kind+" "+c.Name, fmt.Sprintf("%3.0f%%", 100*c.Share))
	}
	table.Flush()
	w.Write(text.Bytes())
}
