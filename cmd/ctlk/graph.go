package main

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"ctlk/internal/check"
	"ctlk/internal/draw"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/report"
)

type graphFlags struct {
	modelFlags
	limits          limitFlags
	agents, show    []string
	depth, maxNodes int
	output          string
}

func graphCommand() *cobra.Command {
	var flags graphFlags
	command := &cobra.Command{
		Use:   "graph FILE",
		Short: "Draw the reachable states, or a spec's evidence",
		Long:  "Write the reachable state graph in Graphviz's DOT language, or as a picture.",
		Example: "  ctlk graph tpc.mck --show outcome --agent P1 -o tpc.svg\n" +
			"  ctlk graph acp_sb.mck --spec AC5 -o blocking.png",
		Args: expectArgs("a model file"),
		RunE: func(command *cobra.Command, args []string) error {
			if command.Flags().Changed("depth") && flags.depth < 0 {
				return errors.New("--depth cannot be negative")
			}
			return flags.graph(args[0])
		},
	}
	flags.addTo(command)
	flags.addSpecs(command, "draw the counterexample or witness of the spec with this `NAME` or number")
	flags.addFormulas(command, "colour the states by this `FORMULA`; with --spec 1, draw its evidence")
	flags.limits.addTo(command)
	command.Flags().StringSliceVar(&flags.agents, "agent", nil, "join the states that this `AGENT` cannot tell apart; may repeat")
	command.Flags().StringSliceVar(&flags.show, "show", nil, "show only these `VARIABLES`, and merge the states that agree on them")
	command.Flags().IntVar(&flags.depth, "depth", -1, "show only the states within this many `STEPS` of the start")
	command.Flags().IntVar(&flags.maxNodes, "max-nodes", 500, "refuse to draw more than `N` nodes")
	command.Flags().StringVarP(&flags.output, "output", "o", "", "write to a .dot, .svg, .png or .pdf `FILE`")
	command.Flags().Lookup("depth").DefValue = "0" // hides the default, which means no limit
	for _, flag := range []string{"agent", "show", "depth"} {
		command.MarkFlagsMutuallyExclusive("spec", flag)
	}
	flags.complete(command, "agent", agentNames)
	flags.complete(command, "show", variableNames)
	return command
}

func (f *graphFlags) graph(path string) error {
	format, err := draw.Format(f.output)
	switch {
	case err != nil:
		return err
	case sameFile(path, f.output):
		return errors.New("the picture would replace the model; choose another name after -o")
	case len(f.formulas) > 1 || len(f.specs) > 1:
		return errors.New("a graph shows one formula or one spec")
	case len(f.specs) == 0 && f.view != "" && f.view != "obs":
		return errors.New("under the clock and perfect-recall views a state alone does not settle a formula; use --spec to draw runs")
	}
	var picture []byte
	err = f.limits.run(func(j *job) error {
		system, err := f.load(path)
		if err != nil {
			return err
		}
		describe := f.states
		if len(f.specs) > 0 {
			describe = evidence
		}
		graph, err := describe(j, system)
		if err != nil {
			return err
		}
		j.progress.Store(&check.Progress{Phase: "Graphviz"})
		if picture, err = draw.Render(j.ctx, graph, format); j.ctx.Err() != nil {
			return stopped(context.Cause(j.ctx))
		}
		return err
	})
	if err != nil {
		return err
	}
	return writeOutput(f.output, picture)
}

func (f *graphFlags) states(j *job, system *ir.System) (string, error) {
	request := draw.Request{Depth: f.depth, MaxNodes: f.maxNodes}
	if len(f.formulas) > 0 {
		request.Formula = system.Specs[0]
	}
	for _, name := range f.agents {
		agent, err := findAgent(system, name)
		if err != nil {
			return "", err
		}
		request.Agents = append(request.Agents, agent)
	}
	var err error
	if request.Show, err = selectVariables(system, f.show); err != nil {
		return "", err
	}
	checker, err := j.open(system)
	if err != nil {
		return "", err
	}
	diagram, err := draw.List(j.ctx, checker, request)
	if _, tooLarge := errors.AsType[*draw.TooManyNodesError](err); tooLarge {
		return "", fmt.Errorf("%w, over the limit of %d; keep some variables with --show, stop early with --depth, "+
			"draw one spec's evidence with --spec, shrink the model with -D, or raise --max-nodes", err, f.maxNodes)
	} else if err != nil {
		return "", stopped(err)
	}
	return draw.Diagram(system, diagram, request.Formula), nil
}

func evidence(j *job, system *ir.System) (string, error) {
	if len(system.Specs) > 1 {
		return "", fmt.Errorf("%d specs are named %s, and a graph shows one; rename the others", len(system.Specs), system.Specs[0].Name)
	}
	checker, err := j.open(system)
	if err != nil {
		return "", err
	}
	finding := &report.Finding{}
	if finding.Result, err = checker.Check(j.ctx, system.Specs[0]); err != nil {
		return "", err
	}
	if finding.Verdict == check.Undecided {
		return "", stopped(fmt.Errorf("spec %s is undecided: %s", finding.Spec.Name, finding.Reason))
	}
	if finding.Trace, err = explain.Evidence(j.ctx, checker, finding.Result); err != nil {
		return "", stopped(err)
	}
	if finding.Trace == nil {
		return "", fmt.Errorf("spec %s holds, and no single run shows that, so there is nothing to draw", finding.Spec.Name)
	}
	return draw.Evidence(system, finding), nil
}

func variableNames(system *ir.System) (names []string) {
	for _, v := range report.Named(system.Vars) {
		names = append(names, v.Name)
	}
	return names
}

// selectVariables returns all variables if there are no names. A name covers its
// elements and fields, and the index _ covers every index.
func selectVariables(system *ir.System, names []string) ([]*ir.Var, error) {
	if len(names) == 0 {
		return system.Vars, nil
	}
	var selected []*ir.Var
	for _, name := range names {
		quoted := regexp.QuoteMeta(strings.ToValidUTF8(strings.TrimSpace(name), "?"))
		pattern := regexp.MustCompile("^" + strings.ReplaceAll(quoted, `\[_\]`, `\[[^\]]*\]`) + `($|[.\[])`)
		matching := slices.DeleteFunc(report.Named(system.Vars), func(v *ir.Var) bool { return !pattern.MatchString(v.Name) })
		if len(matching) == 0 {
			return nil, unknown("variable", name, variableNames(system))
		}
		selected = append(selected, matching...)
	}
	slices.SortFunc(selected, func(a, b *ir.Var) int { return a.Index - b.Index })
	return slices.Compact(selected), nil
}
