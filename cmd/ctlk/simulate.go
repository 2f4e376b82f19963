package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"ctlk/ctlk"
	"ctlk/internal/safe"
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

const deadEnd = "No step leads on from here."

func (f *simulateFlags) simulate(j *job, path string) error {
	structure, err := f.structure(j, path)
	if err != nil {
		return err
	}
	options := ctlk.SimulationOptions{Formulas: f.formulas, View: ctlk.View(f.view), Seed: f.seed}
	if !f.json {
		options.Output = stdout.output(true)
	}
	simulation, err := ctlk.New(structure).Simulate(j.ctx, options)
	if err != nil {
		return stopped(err)
	}
	if f.interactive {
		j.phase("")
		return stopped(interact(j.ctx, simulation))
	}
	moved := true
	for moved && uint(simulation.Len()) <= f.steps && stdout.failure() == nil {
		if moved, err = simulation.TakeRandom(j.ctx); err != nil {
			return stopped(err)
		}
	}
	if f.json {
		return safe.WriteJSON(stdout, simulation)
	}
	if !moved {
		fmt.Fprintln(stdout, deadEnd)
	}
	return nil
}

// interact offers the steps and takes the chosen one, until the input ends.
func interact(ctx context.Context, simulation *ctlk.Simulation) error {
	const screenful = 20
	input := bufio.NewScanner(os.Stdin)
	for limit := screenful; ; {
		more, err := offer(ctx, simulation, limit)
		if err != nil {
			return err
		}
		if !input.Scan() {
			fmt.Fprintln(stdout)
			return input.Err()
		}
		answer := strings.TrimSpace(input.Text())
		switch {
		case answer == "q":
			return nil
		case answer == "m" && more:
			limit *= 2
		default:
			limit = screenful
			if err := obey(ctx, simulation, answer); err != nil {
				return err
			}
		}
	}
}

// offer lists the steps, and reports whether there are more.
func offer(ctx context.Context, simulation *ctlk.Simulation, limit int) (bool, error) {
	steps, more, err := simulation.Choices(ctx, limit)
	if err != nil {
		return false, err
	}
	if len(steps) == 0 {
		fmt.Fprintln(stdout, "\n"+deadEnd)
	} else {
		fmt.Fprintf(stdout, "\nChoices for step %d:\n", simulation.Len())
	}
	simulation.WriteChoices()
	if more {
		fmt.Fprint(stdout, "m for more choices, ")
	}
	fmt.Fprint(stdout, "a number, r for random, b for back or q to quit: ")
	return more, nil
}

// obey takes the step that an answer asks for, or takes one back.
func obey(ctx context.Context, simulation *ctlk.Simulation, answer string) error {
	var understood bool
	switch answer {
	case "r", "":
		_, err := simulation.TakeRandom(ctx)
		return err
	case "b":
		understood = simulation.Undo()
	default:
		number, _ := strconv.Atoi(answer) // no choice has the number 0
		understood = simulation.Take(number - 1)
	}
	if !understood {
		fmt.Fprintf(stdout, "%q is not one of the choices.\n", answer)
	}
	return nil
}
