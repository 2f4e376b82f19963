// Package space holds the state space that packages kripke and ctlk share.
//
// A model goes in. It is explored when first needed, and its Checker is then
// lent to one caller at a time. Package kripke defines its Structure over Space,
// which hides the methods; ctlk converts it back.
package space

import (
	"context"

	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/learn"
	"ctlk/internal/synth"
)

// Options say how to explore a model.
type Options struct {
	Check          check.Options // without its functions, which are the Space's to set
	Implementation int           // of a knowledge-based program, from 1; 0 for all
}

// A Space is a model with its reachable states. It is safe for concurrent use.
type Space struct {
	model   *ir.Model
	options Options
	meter   meter

	turn      chan struct{} // a lock that a context can give up waiting for
	family    *synth.Family
	checker   *check.Checker // nil unless the family is one system
	specsOnly bool           // the family can answer nothing but the model's specs
}

// New does no work yet.
func New(model *ir.Model, options Options) *Space {
	return &Space{model: model, options: options, turn: make(chan struct{}, 1)}
}

// Model returns the model as it was read.
func (s *Space) Model() *ir.Model { return s.model }

// Lock runs work when no other call is at work on the Space.
func (s *Space) Lock(ctx context.Context, work func() error) error {
	select {
	case s.turn <- struct{}{}:
	case <-ctx.Done():
		return context.Cause(ctx)
	}
	defer func() {
		s.meter.settle(s.checker)
		<-s.turn
	}()
	return work()
}

// Family is like Lock, and first explores the model if that is still to do.
func (s *Space) Family(ctx context.Context, work func(*synth.Family) error) error {
	return s.open(ctx, learn.Options{}, work)
}

// ForSpecs is like Family for work that asks about nothing but the model's specs.
// For early, see check.Options.Early.
func (s *Space) ForSpecs(
	ctx context.Context,
	early func(*check.Checker, check.Result) bool,
	work func(*synth.Family) error,
) error {
	return s.open(ctx, learn.Options{Options: check.Options{Early: early}, SpecsOnly: true}, work)
}

// Use is like Family for work on one system: the model, or its only or chosen
// implementation. Take names from the Checker's System, and parse formulas with it.
func (s *Space) Use(ctx context.Context, work func(*check.Checker) error) error {
	return s.Family(ctx, func(family *synth.Family) error {
		checker, err := family.Checker(ctx)
		if err != nil {
			return err
		}
		return work(checker)
	})
}

// Run is like Use for work on sets of states, which a limit may cut short.
func (s *Space) Run(ctx context.Context, phase string, work func(*check.Checker)) error {
	return s.Use(ctx, func(c *check.Checker) error {
		return c.Run(ctx, phase, func() { work(c) })
	})
}

// System returns the System whose specs and formulas Family.Check takes. It may
// be called only by the work of Family or ForSpecs.
func (s *Space) System() *ir.System {
	if s.model.System().Learner != nil {
		return s.checker.System
	}
	return s.model.System()
}

func (s *Space) open(ctx context.Context, request learn.Options, work func(*synth.Family) error) error {
	return s.Lock(ctx, func() error {
		if s.family == nil || s.specsOnly && !request.SpecsOnly {
			if err := s.explore(ctx, request); err != nil {
				return err
			}
		}
		return work(s.family)
	})
}

func (s *Space) explore(ctx context.Context, request learn.Options) error {
	options := learn.Options{Options: s.options.Check, SpecsOnly: request.SpecsOnly}
	options.Early, options.Progress = request.Early, s.meter.record
	system := s.model.System()
	family, err := synth.Open(ctx, system, options, s.options.Implementation)
	if err != nil {
		return err
	}
	if family.Single() {
		if s.checker, err = family.Checker(ctx); err != nil {
			return err
		}
	}
	s.family, s.specsOnly = family, request.SpecsOnly && system.Learner != nil
	s.meter.settle(s.checker)
	return nil
}
