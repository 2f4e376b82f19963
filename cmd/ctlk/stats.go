package main

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/report"
)

func statsCommand() *cobra.Command {
	var (
		model  modelFlags
		limits limitFlags
		asJSON bool
	)
	command := &cobra.Command{
		Use:     "stats FILE",
		Short:   "Show a model's size, and where the time goes",
		Long:    "Check the specs without traces, and show the size of the model and the cost of each phase.",
		Example: "  ctlk stats paxos_commit.mck -D RMS=3",
		Args:    expectArgs("a model file"),
		RunE: func(_ *cobra.Command, args []string) error {
			return limits.run(func(j *job) error {
				stats, stop := measure(j, &model, args[0])
				if stats == nil {
					return stop
				}
				write := stats.WriteText
				if asJSON {
					write = stats.WriteJSON
				}
				var err error
				if j.emit(func() { err = write(stdout) }); err != nil {
					return err
				}
				return stop
			})
		},
	}
	model.addTo(command)
	model.addSpecs(command, "measure only the spec with this `NAME` or number; may repeat")
	model.addFormulas(command, "measure this `FORMULA` in place of the file's specs; may repeat")
	limits.addTo(command)
	command.Flags().BoolVar(&asJSON, "json", false, "write the figures as JSON")
	return command
}

// measure returns figures even with an error, if that only says that a spec is undecided.
func measure(j *job, model *modelFlags, path string) (stats *report.Stats, stop error) {
	start := time.Now()
	system, err := model.load(path)
	if err != nil {
		return nil, err
	}
	phases := []report.Phase{{Name: "read", Seconds: time.Since(start).Seconds()}}
	checker, err := j.open(system)
	if err != nil {
		return nil, err
	}
	for _, spec := range system.Specs {
		result, err := checker.Check(j.ctx, spec)
		if err != nil {
			return nil, err
		}
		if result.Verdict == check.Undecided && stop == nil {
			stop = stopped(fmt.Errorf("spec %s is undecided: %s", spec.Name, result.Reason))
		}
	}
	explain.Warnings(j.ctx, checker, false)
	figures := checker.Stats()
	for _, phase := range figures.Phases {
		phases = append(phases, report.Phase{Name: phase.Name, Seconds: phase.Time.Seconds()})
	}
	return &report.Stats{
		File: sourceName(path), Variables: figures.Variables, Bits: figures.Bits, States: checker.States().String(), PeakNodes: figures.PeakNodes,
		MemoryBytes: figures.PeakBytes, Collections: figures.Collections, Reorderings: figures.Reorderings, Phases: phases,
	}, stop
}
