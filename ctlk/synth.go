package ctlk

import (
	"context"
	"iter"
	"math/big"

	"ctlk/internal/ir"
	"ctlk/internal/synth"
)

// An Implementation is an ordinary protocol that a knowledge-based program stands for.
type Implementation struct {
	Number int // from 1, as kripke.Options.Implementation takes it
	Of     int // how many the program has
	// States is the number of reachable states, without any clock or memory. It is nil if KnownUntil is not 0.
	States *big.Int
	Tests  []Test
	Recall
	Results []*Result // of the model's specs, in order, in this implementation alone
}

// A Test is one instance of a guard's test of knowledge, with the condition that implements it.
type Test struct {
	Agent   string `json:"agent"`
	Line    int    `json:"line"`
	Formula string `json:"formula"`
	// Condition is over what the agent observes and remembers. It is exact in every reachable state.
	Condition string `json:"condition"`
}

// program is like Space.Family for a model that must test knowledge.
func (m *Model) program(ctx context.Context, work func(*synth.Family) error) error {
	if model := m.space.Model(); model.System().Program == nil {
		return ir.Errorf("%s is not a knowledge-based program: no guard in it tests knowledge", model.Name())
	}
	return m.space.Family(ctx, work)
}

// Implementations yields those of a knowledge-based program, or just the one that has been chosen.
// An error ends it. If the program has none, that is a fault in the model, which the error explains.
func (m *Model) Implementations(ctx context.Context) iter.Seq2[*Implementation, error] {
	return func(yield func(*Implementation, error) bool) {
		var numbers []int
		err := m.program(ctx, func(family *synth.Family) error {
			numbers = family.Numbers()
			return nil
		})
		for i := 0; i < len(numbers) && err == nil; i++ {
			var found *Implementation
			err = m.program(ctx, func(family *synth.Family) (err error) {
				found, err = m.describe(ctx, family.Only(numbers[i]))
				return err
			})
			if err == nil && !yield(found, nil) {
				return
			}
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

func (m *Model) describe(ctx context.Context, only *synth.Family) (*Implementation, error) {
	d, err := only.Describe(ctx)
	if err != nil {
		return nil, err
	}
	impl := &Implementation{Number: only.Numbers()[0], Of: only.Count(), Recall: newRecall(d)}
	if states := only.States(); states != nil {
		impl.States = new(big.Int).Set(states)
	}
	system := m.space.Model().System()
	for i, test := range system.Program.Tests {
		impl.Tests = append(impl.Tests, Test{test.Agent.Name, test.Pos.Line(), test.Formula.String(), d.Conditions[i]})
	}
	for i, spec := range system.Specs {
		v, err := decideIn(ctx, only, spec)
		if err != nil {
			return nil, err
		}
		impl.Results = append(impl.Results, m.newResult(m.specs[i], v))
	}
	return impl, nil
}

// Script returns the only or the chosen implementation of a knowledge-based program as an
// ordinary script. That has the program's layout and comments, a condition in place of each test,
// and any clock or memory that those need. It has been read back, and gives the same verdicts.
func (m *Model) Script(ctx context.Context) (text string, err error) {
	err = m.program(ctx, func(family *synth.Family) (err error) {
		text, err = family.Script(ctx)
		return err
	})
	return text, err
}
