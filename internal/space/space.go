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
)

// Options say how to explore a model.
type Options struct {
	MaxBytes int64
}

// A Space is a model with its reachable states. It is safe for concurrent use.
type Space struct {
	model   *ir.Model
	options Options
	meter   meter

	turn    chan struct{} // a lock that a context can give up waiting for
	checker *check.Checker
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

// Use is like Lock, and first explores the model if that is still to do. The
// Checker's System is the one that its states and formulas belong to.
func (s *Space) Use(ctx context.Context, work func(*check.Checker) error) error {
	return s.Lock(ctx, func() error {
		if err := s.explore(ctx, nil); err != nil {
			return err
		}
		return work(s.checker)
	})
}

// Run is like Use for work on sets of states, which a limit may cut short.
func (s *Space) Run(ctx context.Context, phase string, work func(*check.Checker)) error {
	return s.Use(ctx, func(c *check.Checker) error {
		return c.Run(ctx, phase, func() { work(c) })
	})
}

// Explore finds the states, if that is still to do. For early, see check.Options.Early.
func (s *Space) Explore(ctx context.Context, early func(*check.Checker, check.Result) bool) error {
	return s.Lock(ctx, func() error { return s.explore(ctx, early) })
}

func (s *Space) explore(ctx context.Context, early func(*check.Checker, check.Result) bool) (err error) {
	if s.checker != nil {
		return nil
	}
	options := check.Options{MaxBytes: s.options.MaxBytes, Progress: s.meter.record, Early: early}
	s.checker, err = check.Open(ctx, s.model.System(), options)
	return err
}
