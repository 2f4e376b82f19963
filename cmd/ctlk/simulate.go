package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/report"
)

type simulateFlags struct {
	modelFlags
	limits            limitFlags
	seed              uint64
	steps             uint
	interactive, json bool
}

func simulateCommand() *cobra.Command {
	var flags simulateFlags
	command := &cobra.Command{
		Use:   "simulate FILE",
		Short: "Walk through one run of a model",
		Long:  "Show a random run, or with -i choose each step. The same seed gives the same run.",
		Example: "  ctlk simulate tpc.mck --seed 7 -f 'Knows P1 allWilling'\n" +
			"  ctlk simulate acp_sb.mck -i",
		Args: expectArgs("a model file"),
		RunE: func(_ *cobra.Command, args []string) error {
			if flags.interactive && args[0] == "-" {
				return errors.New("-i reads your choices from standard input, so the model must be a file")
			}
			return flags.limits.run(func(j *job) error { return flags.simulate(j, args[0]) })
		},
	}
	flags.addTo(command)
	flags.addFormulas(command, "show the truth of this `FORMULA` at each step; may repeat")
	flags.limits.addTo(command)
	command.Flags().Uint64Var(&flags.seed, "seed", 1, "the `NUMBER` that decides the random choices")
	command.Flags().UintVar(&flags.steps, "steps", 20, "stop a random run after `N` steps")
	command.Flags().BoolVarP(&flags.interactive, "interactive", "i", false, "choose each step")
	command.Flags().BoolVar(&flags.json, "json", false, "write the run as JSON")
	command.MarkFlagsMutuallyExclusive("interactive", "json")
	return command
}

// A walk is a simulation with the steps that it has shown.
type walk struct {
	*explain.Simulation
	*job
	narrator report.Narrator
	random   *rand.Rand
	run      explain.Trace
	quiet    bool
}

func (f *simulateFlags) simulate(j *job, path string) error {
	system, err := f.load(path)
	if err != nil {
		return err
	}
	view := ir.Observational
	if system.Specs = system.Specs[:len(f.formulas)]; len(f.formulas) > 0 {
		view = system.Specs[0].View
	}
	checker, err := j.open(system)
	if err != nil {
		return err
	}
	w := &walk{job: j, narrator: stdout.page().Narrator(system), random: rand.New(rand.NewPCG(f.seed, 0)), run: explain.Trace{Loop: -1}, quiet: f.json}
	if w.Simulation, err = explain.Simulate(j.ctx, checker, system.Specs, view); err != nil {
		return stopped(err)
	}
	if f.interactive {
		return stopped(w.converse())
	}
	for moved := true; moved && uint(len(w.run.Steps)) <= f.steps; {
		if moved, err = w.takeRandom(); err != nil {
			return stopped(err)
		}
	}
	if f.json {
		j.emit(func() { err = report.WriteRunJSON(stdout, sourceName(path), system, f.seed, &w.run) })
	}
	return err
}

const deadEnd = "No step leads on from here."

func (w *walk) state() explain.State {
	if len(w.run.Steps) == 0 {
		return nil
	}
	return w.run.Last().State
}

func (w *walk) take(move explain.Move) {
	if !w.quiet {
		w.emit(func() { w.narrator.Step(strconv.Itoa(len(w.run.Steps)), w.state(), &move.Step) })
	}
	w.Take(move)
	w.run.Steps = append(w.run.Steps, &move.Step)
}

func (w *walk) takeRandom() (moved bool, err error) {
	move, err := w.Random(w.ctx, w.random)
	if move != nil {
		w.take(*move)
	} else if err == nil && !w.quiet {
		w.emit(func() { fmt.Fprintln(stdout, deadEnd) })
	}
	return move != nil, err
}

// converse offers the moves and takes the chosen one, until the input ends.
func (w *walk) converse() error {
	const screenful = 20
	input := bufio.NewScanner(os.Stdin)
	for limit := screenful; ; {
		moves, more, err := w.Moves(w.ctx, limit)
		if err != nil {
			return err
		}
		w.progress.Store(nil)
		w.emit(func() { w.offer(moves, more) })
		if !input.Scan() {
			fmt.Fprintln(stdout)
			return input.Err()
		}
		answer := strings.TrimSpace(input.Text())
		switch n, _ := strconv.Atoi(answer); {
		case 1 <= n && n <= len(moves):
			w.take(moves[n-1])
			limit = screenful
		case answer == "r" || answer == "":
			if _, err := w.takeRandom(); err != nil {
				return err
			}
		case answer == "b" && len(w.run.Steps) > 0:
			w.Undo()
			w.run.Steps = w.run.Steps[:len(w.run.Steps)-1]
		case answer == "m" && more:
			limit *= 2
		case answer == "q":
			return nil
		default:
			fmt.Fprintf(stdout, "%q is not one of the choices.\n", answer)
		}
	}
}

func (w *walk) offer(moves []explain.Move, more bool) {
	if len(moves) == 0 {
		fmt.Fprintln(stdout, "\n"+deadEnd)
	} else {
		fmt.Fprintf(stdout, "\nChoices for step %d:\n", len(w.run.Steps))
	}
	for i, move := range moves {
		move.Facts = nil
		w.narrator.Step(fmt.Sprintf("(%d)", i+1), w.state(), &move.Step)
	}
	if more {
		fmt.Fprint(stdout, "m for more choices, ")
	}
	fmt.Fprint(stdout, "a number, r for random, b for back or q to quit: ")
}
