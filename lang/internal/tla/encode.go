package tla

import (
	"context"
	"errors"
	"fmt"
	"math"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/lower"
	"ctlk/lang/internal/tla/value"
)

// An encoder is the ir.Encoder of a module.
type encoder struct {
	*narrator
	goal    *goal
	learner *lower.Learner
	space   *encodedSpace // the latest
	// faultDepth is the number of states on the run to a fault. A failure beyond it is never met.
	faultDepth int
}

func (l *lister) Encoder() ir.Encoder {
	return &encoder{narrator: l.newNarrator(), goal: l.goal, learner: lower.New(l.Model), faultDepth: math.MaxInt}
}

func (e *encoder) Encode(ctx context.Context, meter ir.Meter) (*ir.System, error) {
	space := &encodedSpace{narrator: e.narrator, ctx: ctx}
	defer e.limit(ctx, meter)()
	var err error
	space.Encoding, err = e.learner.Encode(func(work int64) error {
		if err := context.Cause(space.ctx); err != nil {
			return err
		}
		return meter(work)
	})
	if err != nil {
		return nil, irregular(err)
	}
	e.space = space
	system := space.System
	return system, irregular(newBinder(e.narrator, space, system, space.Pieces).bind(e.goal))
}

// irregular puts the error of an encoding in the terms of an ir.Encoder.
func irregular(err error) error {
	if errors.Is(err, lower.ErrIrregular) {
		return fmt.Errorf("%w: %v", ir.ErrIrregular, err)
	}
	return err
}

func (e *encoder) Audit(ctx context.Context, reached ir.Reached) (bool, error) {
	e.space.reached = reached
	exact, run, err := e.space.auditRun()
	if isFault(err) {
		e.faultDepth = len(run)
	}
	if exact {
		// Formulas that are read later belong to other calls.
		e.space.ctx = context.WithoutCancel(ctx)
	}
	return exact, irregular(err)
}

func (e *encoder) Confirm(spec int, rows [][]int64) (ir.Failure, bool) {
	run := mapped(rows, e.space.decode)
	if len(run) > e.faultDepth || !e.isRun(run) {
		return ir.Failure{}, false
	}
	for _, o := range e.goal.obligations[spec] {
		if o.kind == onFairRuns || o.kind == initially && len(run) > 1 {
			continue
		}
		if breach, err := e.breach(o, run[len(run)-1]); breach != nil && err == nil {
			return e.failure(e.goal, spec, o, run), true
		}
	}
	return ir.Failure{}, false
}

// isRun reports whether the interpreter allows each step of a run.
func (n *narrator) isRun(run []core.State) bool {
	for i, next := range run[1:] {
		taken, _ := n.compile(n.Next).Holds(run[i], next)
		allowed, _ := n.allows(run[i], next)
		if !taken || !allowed {
			return false
		}
	}
	starts, _ := n.compile(n.Init).Holds(run[0], nil)
	return starts
}

// An encodedSpace is the stateSpace of an encoding.
type encodedSpace struct {
	*narrator
	*lower.Encoding
	ctx     context.Context
	reached ir.Reached
}

func (s *encodedSpace) predicate(e *core.Expr) (*ir.Expr, error) { return s.Predicate(e) }

func (s *encodedSpace) steps(action *core.Expr, _ *ir.Expr) (*ir.Expr, error) { return s.Steps(action) }

func (s *encodedSpace) meets(o obligation) (*ir.Expr, error) {
	switch o.kind {
	case initially:
		if state, err := s.outsider(o); state != nil || err != nil {
			return s.Builder.Bool(false), err
		}
		return s.Initially(o.expr)
	case inEveryState:
		return s.Invariant(o.expr)
	case onEveryStep:
		return s.EveryStep(o.expr)
	}
	return s.CanStep()
}

func (s *encodedSpace) elements(set *core.Expr) ([]value.Value, error) { return s.Elements(set) }

func (s *encodedSpace) pieces(e *core.Expr) ([]*ir.Var, error) { return s.View(operandText(e), e) }

func (s *encodedSpace) decode(row []int64) core.State { return s.Decode(row) }

func (s *encodedSpace) audit() error {
	exact, _, err := s.auditRun()
	if err == nil && !exact {
		return lower.ErrIrregular
	}
	return err
}

// auditRun also returns the run to a fault in the model.
func (s *encodedSpace) auditRun() (exact bool, run []core.State, err error) {
	exact, err = s.Audit(func(conditions []*ir.Expr) ([][]int64, error) { return s.reached.Find(s.ctx, conditions) })
	fault, isFault := errors.AsType[*lower.Fault](err)
	if !isFault {
		return exact, nil, err
	}
	if fault.When != nil {
		rows, err := s.reached.RunTo(s.ctx, fault.When)
		if err != nil {
			return false, nil, err
		}
		run = mapped(rows, s.decode)
	}
	return false, run, s.withRun(fault.Err, run)
}
