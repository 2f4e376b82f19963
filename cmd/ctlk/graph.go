package main

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"ctlk/ctlk"
	"ctlk/kripke"
	"ctlk/lang"
)

// maxPictureNodes is the default limit where Graphviz has to lay the graph out.
const maxPictureNodes = 2000

type graphFlags struct {
	modelFlags
	limits       limitFlags
	options      kripke.GraphOptions
	agents, show []string
	depth        int
	json         bool
	output       string
}

func graphCommand() *cobra.Command {
	var flags graphFlags
	command := &cobra.Command{
		Use:   "graph FILE",
		Short: "Draw the reachable states, or a spec's evidence",
		Long:  "Write the reachable state graph in Graphviz's DOT language, as JSON, or as a picture.",
		Example: "  ctlk graph tpc.mck -o tpc.svg\n" +
			"  ctlk graph tpc.mck --as P1 -f allWilling -o site.svg\n" +
			"  ctlk graph tpc.mck --json --agent P1\n" +
			"  ctlk graph acp_sb.mck --spec AC5 -o blocking.png",
		Args: expectArgs("a model file"),
		RunE: func(command *cobra.Command, args []string) error {
			if command.Flags().Changed("depth") {
				flags.options.Depth = &flags.depth
			}
			if command.Flags().Changed("max-nodes") && flags.options.MaxNodes < 1 {
				return errors.New("--max-nodes must be at least 1")
			}
			return flags.graph(args[0])
		},
	}
	flags.addTo(command)
	flags.addSpecs(command, "draw the counterexample or witness of the spec with this `NAME` or number")
	flags.addFormulas(command, "colour the states by this `FORMULA`; with --spec 1, draw its evidence")
	flags.limits.addTo(command)
	flags.addOwn(command)
	return command
}

func (f *graphFlags) addOwn(command *cobra.Command) {
	set := command.Flags()
	set.StringArrayVar(&f.agents, "agent", nil, "mark the classes of states that this `AGENT` cannot tell apart; may repeat")
	set.StringVar(&f.options.As, "as", "", "draw the model as this `AGENT` sees it, with a node for each observation")
	set.StringArrayVar(&f.show, "show", nil, "show only these `VARIABLES`, and merge the states that agree on them")
	set.IntVar(&f.depth, "depth", 0, "show only the states within this many `STEPS` of the start")
	set.IntVar(&f.options.MaxNodes, "max-nodes", 0, "refuse more than `N` nodes (default: 100000, or 2000 in a picture)")
	set.BoolVar(&f.json, "json", false, "write nodes, edges and classes as JSON; -f may then repeat")
	set.StringVarP(&f.output, "output", "o", "", "write to a .dot, .json, .svg, .png or .pdf `FILE`")
	for _, flag := range []string{"agent", "as", "show", "depth", "json"} {
		command.MarkFlagsMutuallyExclusive("spec", flag)
	}
	command.MarkFlagsMutuallyExclusive("as", "show")
	f.completeFromModel(command, "agent", modelAgents)
	f.completeFromModel(command, "as", modelAgents)
	f.completeFromModel(command, "show", (*lang.Model).Variables)
}

// format checks that the flags agree, and returns the format that they ask for.
func (f *graphFlags) format() (graphFormat, error) {
	format, err := formatOf(f.output)
	if f.json && format == dotFormat {
		format = jsonFormat
	}
	switch {
	case err != nil:
		return "", err
	case f.depth < 0:
		return "", errors.New("--depth cannot be negative")
	case f.json && format.isPicture():
		return "", errors.New("--json writes no picture; choose another name after -o")
	case format == jsonFormat && len(f.specs) > 0:
		return "", errors.New("for a spec's evidence as JSON, use check --json")
	case len(f.specs) > 1 || len(f.formulas) > 1 && format != jsonFormat:
		return "", errors.New("a graph shows one formula or one spec; with --json it can have several formulas")
	case len(f.specs) == 0 && f.view != "" && f.view != "obs":
		return "", errors.New("under the clock and perfect-recall views a state alone does not settle a formula; " +
			"use --spec to draw runs")
	}
	return format, nil
}

func (f *graphFlags) graph(path string) error {
	format, err := f.format()
	if err != nil {
		return err
	}
	if sameFile(path, f.output) {
		return errors.New("the picture would replace the model; choose another name after -o")
	}
	return f.limits.run(func(j *job) error {
		data, err := f.describe(j, path, format)
		if err == nil && format.isPicture() {
			j.phase("Graphviz")
			data, err = render(j.ctx, data, format)
		}
		if err != nil {
			return err
		}
		return writeOutput(f.output, data)
	})
}

// describe returns the graph as JSON, or else as DOT.
func (f *graphFlags) describe(j *job, path string, format graphFormat) ([]byte, error) {
	structure, err := f.structure(j, path)
	if err != nil {
		return nil, err
	}
	if len(f.specs) > 0 {
		return drawEvidence(j, structure)
	}
	options := f.options
	options.Formulas, options.Agents, options.Show = f.formulas, splitNames(f.agents), splitNames(f.show)
	if options.MaxNodes == 0 && format.isPicture() {
		options.MaxNodes = maxPictureNodes
	}
	graph, err := structure.Graph(j.ctx, options)
	if errors.Is(err, kripke.ErrTooLarge) {
		return nil, fmt.Errorf("%w; draw one agent's view with --as, keep some variables with --show, stop early with "+
			"--depth, draw one spec's evidence with --spec, shrink the model with -D, or raise --max-nodes", err)
	}
	if err != nil {
		return nil, stopped(err)
	}
	write := graph.WriteDOT
	if format == jsonFormat {
		write = graph.WriteJSON
	}
	var text bytes.Buffer
	err = write(&text)
	return text.Bytes(), err
}

func drawEvidence(j *job, structure *kripke.Structure) ([]byte, error) {
	model := ctlk.New(structure)
	names := model.Specs()
	if len(names) > 1 {
		return nil, fmt.Errorf("%d specs are named %s, and a graph shows one; rename the others", len(names), names[0])
	}
	result, err := model.CheckSpec(j.ctx, names[0])
	if err != nil {
		return nil, stopped(err)
	}
	if result.Verdict == ctlk.Undecided {
		return nil, stopped(fmt.Errorf("spec %s is undecided: %s", names[0], result.Reason))
	}
	picture, err := result.EvidenceDOT(j.ctx)
	if err == nil && picture == "" {
		const reason = "no single run shows that, so there is nothing to draw"
		return nil, fmt.Errorf("spec %s %s, and %s", names[0], result.Verdict, reason)
	}
	return []byte(picture), stopped(err)
}

var brackets = strings.NewReplacer("<<", "(", ">>", ")", "[", "(", "]", ")", "{", "(", "}", ")")

// splitNames splits lists at the commas that are outside brackets, since a view may be a tuple.
func splitNames(lists []string) (names []string) {
	for _, list := range lists {
		depth := 0
		for piece := range strings.SplitSeq(list, ",") {
			if depth > 0 {
				names[len(names)-1] += "," + piece
			} else if piece != "" {
				names = append(names, piece)
			}
			plain := brackets.Replace(piece)
			depth = max(0, depth+strings.Count(plain, "(")-strings.Count(plain, ")"))
		}
	}
	return names
}
