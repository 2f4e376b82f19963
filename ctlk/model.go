// Package ctlk checks formulas about time and knowledge, and explains the answers.
//
// A model's file or its kripke.Structure goes in. Verdicts come out, with runs as
// evidence. Load a Model, check its specs or formulas of your own, and ask a Result
// for its Evidence. Separate models can be checked from separate goroutines. Calls
// on one model are safe too, but take turns.
package ctlk

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/space"
	"ctlk/internal/synth"
	"ctlk/kripke"
	"ctlk/lang"
)

// Options say how to read and check a model. The zero value is ready to use.
// lang.Options and kripke.Options have more, for use with New.
type Options struct {
	// Constants replace the values of a model's constants. Each is spelt as in
	// the model: "5", "True".
	Constants map[string]string
	// MaxMemory bounds the bytes used for sets of states. Zero means no bound.
	MaxMemory int64
}

// A Model is a checked model. Its states are explored when first needed.
type Model struct {
	space *space.Space
	specs []string
}

// Load reads a model from a file. An error in the model has the form
// "file:line:column: message", and may list several.
func Load(path string, options Options) (*Model, error) {
	return options.newModel(lang.Load(path, lang.Options{Constants: options.Constants}))
}

// Parse is like Load for a model in memory. The name is for messages, and any
// protocol files are sought beside it.
func Parse(name, text string, options Options) (*Model, error) {
	return options.newModel(lang.Parse(name, text, lang.Options{Constants: options.Constants}))
}

func (o Options) newModel(model *lang.Model, err error) (*Model, error) {
	if err != nil {
		return nil, err
	}
	return New(kripke.New(model, kripke.Options{MaxMemory: o.MaxMemory})), nil
}

// New returns the Model that checks formulas on a structure. The two share their work.
func New(structure *kripke.Structure) *Model {
	shared := (*space.Space)(structure)
	return &Model{space: shared, specs: distinctNames(shared.Model().System().Specs)}
}

// Structure returns the model's states and steps.
func (m *Model) Structure() *kripke.Structure { return (*kripke.Structure)(m.space) }

// Specs returns a distinct name for each of the model's specs. One with no name has its number,
// from 1. One that repeats an earlier name has its number added, as in "Safe (3)".
func (m *Model) Specs() []string { return slices.Clone(m.specs) }

func distinctNames(specs []*ir.Spec) []string {
	names := make([]string, len(specs))
	taken := map[string]bool{}
	for i, spec := range specs {
		name := spec.Name
		for taken[name] {
			name = fmt.Sprintf("%s (%d)", name, i+1)
		}
		names[i], taken[name] = name, true
	}
	return names
}

// States returns the exact number of reachable states, before fairness. It is an error
// if the model is a program with several implementations, and none is chosen.
func (m *Model) States(ctx context.Context) (states *big.Int, err error) {
	err = m.space.Use(ctx, func(c *check.Checker) error {
		states = new(big.Int).Set(c.States())
		return nil
	})
	return states, err
}

// A View says what agents remember.
type View string

// The views, named as on the command line.
const (
	Observational View = "obs" // only what they observe now
	Clock         View = "clk" // that, and the time
	PerfectRecall View = "spr" // all that they have observed
)

func (v View) parse() (ir.View, error) {
	parsed, err := ir.ParseView(string(v))
	if err != nil {
		return parsed, ir.Errorf("%v", err)
	}
	return parsed, nil
}

// Check decides a formula, written in the model's language, at the initial states.
//
// The error is for a fault in the model or the formula, or is the context's if
// that ends first. A formula that cannot be decided, or not within
// Options.MaxMemory, has the verdict Undecided and no error.
func (m *Model) Check(ctx context.Context, formula string, view View) (*Result, error) {
	parsed, err := view.parse()
	if err != nil {
		return nil, err
	}
	return m.decide(ctx, "1", func(system *ir.System) (*ir.Spec, error) {
		return system.ParseFormula("1", formula, parsed)
	})
}

// CheckSpec is like Check for the spec that Specs lists under that name.
func (m *Model) CheckSpec(ctx context.Context, name string) (*Result, error) {
	i := slices.Index(m.specs, name)
	if i < 0 {
		return nil, ir.Unknown("spec", name, m.specs)
	}
	return m.decide(ctx, name, func(system *ir.System) (*ir.Spec, error) { return system.Specs[i], nil })
}

func (m *Model) decide(ctx context.Context, name string, specOf func(*ir.System) (*ir.Spec, error)) (*Result, error) {
	var v verdict
	err := m.space.Family(ctx, func(family *synth.Family) error {
		spec, err := specOf(m.space.System())
		if err == nil {
			v, err = decideIn(ctx, family, spec)
		}
		return err
	})
	switch {
	case isFault(err):
		return nil, err
	case v.Verdict == check.Undecided && ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case err != nil:
		v.Reason = err.Error()
	}
	return m.newResult(name, v), nil
}

// isFault tells a mistake in the input from a limit.
func isFault(err error) bool {
	_, faulty := errors.AsType[ir.Diagnostics](err)
	return faulty
}
