package ctlk

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"strconv"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/report"
)

// SimulationOptions say what a Simulation shows. The zero value is ready to use.
type SimulationOptions struct {
	Formulas []string // whose truth to give at each step
	View     View     // of those formulas; the default is Observational
	Seed     uint64   // decides the random steps
	Output   Output   // gets each step as it is taken
}

// A Simulation builds one run, among the states that begin a fair run. It
// belongs to one goroutine at a time.
type Simulation struct {
	model   *Model
	options SimulationOptions
	system  *ir.System
	engine  *explain.Simulation
	random  *rand.Rand
	offered []explain.Move
	run     explain.Trace
}

// Simulate starts before the initial state, which the first step chooses.
func (m *Model) Simulate(ctx context.Context, options SimulationOptions) (*Simulation, error) {
	view, err := cmp.Or(options.View, Observational).parse()
	if err != nil {
		return nil, err
	}
	s := &Simulation{model: m, options: options, random: rand.New(rand.NewPCG(options.Seed, 0))}
	s.run.Loop = -1
	err = m.space.Use(ctx, func(c *check.Checker) (err error) {
		specs := make([]*ir.Spec, len(options.Formulas))
		for i, text := range options.Formulas {
			if specs[i], err = c.System.ParseFormula(strconv.Itoa(i+1), text, view); err != nil {
				return err
			}
		}
		s.system = c.System
		s.engine, err = explain.Simulate(ctx, c, specs, view)
		return err
	})
	if err != nil {
		return nil, err
	}
	return s, nil
}

// Len is the number of states in the run so far.
func (s *Simulation) Len() int { return len(s.run.Steps) }

// Trace returns the run so far.
func (s *Simulation) Trace() *Trace { return newTrace(s.system, &s.run) }

// MarshalJSON returns the object that `ctlk simulate --json` writes.
func (s *Simulation) MarshalJSON() ([]byte, error) {
	return report.MarshalSimulation(s.model.space.Model().Name(), s.system, s.options.Seed, &s.run)
}

// state is nil before the first step.
func (s *Simulation) state() explain.State {
	if s.Len() == 0 {
		return nil
	}
	return s.run.Last().State
}

// Choices returns up to limit of the steps that can come next, and whether there are more.
// Idling is not among them.
func (s *Simulation) Choices(ctx context.Context, limit int) (steps []Step, more bool, err error) {
	err = s.model.space.Lock(ctx, func() (err error) {
		s.offered, more, err = s.engine.Moves(ctx, limit)
		return err
	})
	for _, move := range s.offered {
		steps = append(steps, newStep(s.system, s.state(), &move.Step))
	}
	return steps, more, err
}

// WriteChoices lists the latest Choices on the Output, numbered from 1.
func (s *Simulation) WriteChoices() {
	s.options.Output.write(func(page report.Page) {
		writer := page.StepWriter(s.system)
		for i, move := range s.offered {
			move.Facts = nil
			writer.Step(fmt.Sprintf("(%d)", i+1), s.state(), &move.Step)
		}
	})
}

// Take takes the step with that index among the latest Choices. It reports whether there is one.
func (s *Simulation) Take(index int) bool {
	if index < 0 || index >= len(s.offered) {
		return false
	}
	s.take(s.offered[index])
	return true
}

// TakeRandom takes a step at random, each successor being as likely. It reports whether there is one.
func (s *Simulation) TakeRandom(ctx context.Context) (bool, error) {
	var move *explain.Move
	err := s.model.space.Lock(ctx, func() (err error) {
		move, err = s.engine.Random(ctx, s.random)
		return err
	})
	if move != nil {
		s.take(*move)
	}
	return move != nil, err
}

func (s *Simulation) take(move explain.Move) {
	s.options.Output.write(func(page report.Page) {
		page.StepWriter(s.system).Step(strconv.Itoa(s.Len()), s.state(), &move.Step)
	})
	s.engine.Take(move)
	s.run.Steps, s.offered = append(s.run.Steps, &move.Step), nil
}

// Undo takes back the last step. It reports whether there is one.
func (s *Simulation) Undo() bool {
	if s.Len() == 0 {
		return false
	}
	s.engine.Undo()
	s.run.Steps, s.offered = s.run.Steps[:s.Len()-1], nil
	return true
}
