// Package kripke finds the states of a model.
//
// A lang.Model goes in. Its Structure comes out: the reachable states, the steps
// between them, what each agent cannot tell apart, warnings, and graphs. Sets of
// states are symbolic, so they may be far too large to list. Package ctlk checks
// formulas on a Structure.
//
// A call returns soon after its context ends, and the Structure stays usable.
// lang.Problems tells a fault in the model from a limit that was reached.
package kripke

import (
	"context"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/space"
	"ctlk/lang"
)

// Options say how to explore a model. The zero value is ready to use.
type Options struct {
	// MaxMemory bounds the bytes used for sets of states. Zero means no bound.
	MaxMemory int64
	// Implementation chooses one implementation of a knowledge-based program, from 1. With zero,
	// specs are checked in all of them, and a question about states is refused if there are several.
	Implementation int
	// UniformStrategies has an agent in a strategy act alike in states that it cannot tell apart.
	UniformStrategies bool
}

// A Structure is the Kripke structure of a model. It is safe for concurrent use, but calls take turns.
type Structure space.Space

// New returns at once. The states are explored when they are first needed.
func New(model *lang.Model, options Options) *Structure {
	return (*Structure)(space.New((*ir.Model)(model), space.Options{
		Check:          check.Options{MaxBytes: options.MaxMemory, Uniform: options.UniformStrategies},
		Implementation: options.Implementation,
	}))
}

func (s *Structure) space() *space.Space { return (*space.Space)(s) }

// Model returns the model that s is the structure of.
func (s *Structure) Model() *lang.Model { return (*lang.Model)(s.space().Model()) }

// Warnings returns what looks wrong in the model, each as "file:line:column: message" or
// as a message alone. The search for actions that are never taken has a small budget.
func (s *Structure) Warnings(ctx context.Context) ([]string, error) {
	var warnings []string
	err := s.space().Use(ctx, func(c *check.Checker) error {
		for _, warning := range explain.Warnings(ctx, c, false) {
			warnings = append(warnings, warning.Headline())
		}
		return context.Cause(ctx)
	})
	return warnings, err
}
