package synth

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"ctlk/internal/check"
	"ctlk/internal/ir"
)

// Under perfect recall a finite memory may not exist, so the work on each design is bounded.
const (
	briefEffort = 10_000_000  // if the specs can do without one
	fullEffort  = 200_000_000 // if they cannot
)

var (
	errBudget = errors.New("the search for it reached its limit of work")
	errGuess  = errors.New("the memory is too small")
)

// A timed finds the one implementation of a program under the clock view or perfect recall.
type timed struct {
	program *ir.System
	options check.Options
	within  *ir.Expr // if not nil, only runs that stay within it count

	horizon   int  // how far the specs look that stop at some time
	unbounded bool // whether one does not stop
}

// serve notes how far a spec looks.
func (t *timed) serve(spec *ir.Spec) {
	if ahead := lookahead(spec); ahead == Forever {
		t.unbounded = true
	} else {
		t.horizon = max(t.horizon, ahead)
	}
}

func (t *timed) find(ctx context.Context) (*member, error) {
	view := t.program.Program.View
	if future := inTests(t.program, isTemporal); len(future) > 0 {
		const reason = "under %v a test is decided only if it has no temporal operator, but `%v` (%v) is inside one; " +
			"use the observational view"
		return nil, fmt.Errorf(reason, view, future[0], future[0].Pos)
	}
	if view == ir.Clock {
		return t.exact(ctx, newDesign(t.program, t.within), unlimited)
	}
	m, err := t.finiteMemory(ctx)
	if errors.Is(err, errBudget) || errors.Is(err, errBeliefs) || errors.Is(err, errGuess) {
		return t.bounded(ctx)
	}
	return m, err
}

func isTemporal(op ir.Connective) bool {
	return op != ir.Atom && op != ir.Recur && !op.IsBoolean() && !op.IsEpistemic() && !check.IsFixpoint(op)
}

// finiteMemory tries the memories that are easiest to read first. Those are guesses, which are then proved.
func (t *timed) finiteMemory(ctx context.Context) (*member, error) {
	effort := int64(briefEffort)
	if t.unbounded || t.horizon == 0 {
		effort = fullEffort
	}
	if t.provable() {
		for steps := range 2 {
			d := newDesign(t.program, t.within)
			d.keepKnowledge()
			d.keepObservations(steps)
			m, err := t.guess(ctx, d, effort)
			if errors.Is(err, errBudget) {
				break
			}
			if !errors.Is(err, errGuess) {
				return m, err
			}
		}
	}
	// Histories that no one agent can tell apart may still differ for agents that pool them.
	if len(inTests(t.program, func(op ir.Connective) bool { return op == ir.DistributedKnowledge })) > 0 {
		return nil, errGuess
	}
	d := newDesign(t.program, t.within)
	d.keepBeliefs()
	return t.exact(ctx, d, effort)
}

// provable reports whether the tests have no modal operator but Knows.
func (t *timed) provable() bool {
	other := func(op ir.Connective) bool { return op != ir.Atom && op != ir.Knows && !op.IsBoolean() }
	return len(inTests(t.program, other)) == 0
}

// exact follows a design that holds all that the view remembers.
func (t *timed) exact(ctx context.Context, d *design, budget int64) (*member, error) {
	line, err := unroll(ctx, d, t.options, Forever, budget)
	if err != nil {
		return nil, err
	}
	m, err := t.open(ctx, line.implementation(len(d.formulas)))
	if err != nil || t.within != nil || m.checker.Base.Graph.Points.Equal(m.checker.Structure.Points) {
		return m, err
	}
	// Fairness has dropped states, which may have changed what is known.
	err = t.prove(ctx, m, d.formulas, budget)
	if errors.Is(err, errGuess) {
		const reason = "under %v the tests are worked out time by time, but here what is known depends on " +
			"which states begin a fair run; use the observational view"
		return nil, fmt.Errorf(reason, t.program.Program.View)
	}
	return m, err
}

func (t *timed) open(ctx context.Context, impl *Implementation) (*member, error) {
	checker, err := check.Open(ctx, impl.System, t.options)
	return &member{impl: impl, checker: checker}, err
}

// guess follows a design that may remember too little, and proves that it does not.
func (t *timed) guess(ctx context.Context, d *design, budget int64) (*member, error) {
	line, err := unroll(ctx, d, t.options, Forever, budget)
	if err != nil {
		return nil, err
	}
	// A fault in a run of a wrong guess is none of the program's.
	trial := line.implementation(len(d.formulas))
	hazards := trial.System.Hazards
	trial.System.Hazards = nil
	m, err := t.open(ctx, trial)
	if isFault(err) {
		return nil, errGuess
	}
	if err == nil {
		err = t.prove(ctx, m, d.formulas, budget)
	}
	if err != nil {
		return nil, err
	}
	if tests := len(t.program.Program.Tests); tests < len(d.formulas) {
		return t.open(ctx, line.implementation(tests))
	}
	trial.System.Hazards = hazards
	return m, m.checker.Run(ctx, phase, func() { m.checker.RejectFatal(hazards) })
}

// prove checks that the condition for each formula is true just where the formula is. In the claim
// about one formula the others are replaced by their conditions, so that knowledge is not nested.
func (t *timed) prove(ctx context.Context, m *member, formulas []*ir.Formula, budget int64) (err error) {
	conditions := map[*ir.Formula]*ir.Formula{}
	for i, f := range formulas {
		conditions[f] = &ir.Formula{Op: ir.Atom, Atom: m.impl.Conditions[i], Text: f.Text}
	}
	start := m.checker.Manager.Work()
	for _, f := range formulas {
		knows := *f
		knows.Args = []*ir.Formula{substitute(f.Args[0], conditions)}
		claim := &ir.Formula{Op: ir.AG, Args: []*ir.Formula{check.Derive(ir.Iff, conditions[f], &knows)}, Text: f.Text}
		spec := m.adopt(&ir.Spec{Name: phase, Formula: claim, View: t.program.Program.View})
		var result check.Result
		left := budget - (m.checker.Manager.Work() - start)
		stopped := m.checker.Run(ctx, phase, func() {
			m.checker.Manager.Within(left, func() { result, err = m.checker.Check(ctx, spec) })
		})
		switch {
		case stopped != nil:
			return stopped
		case err != nil:
			return err
		case result.Verdict == check.Holds:
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case result.Verdict == check.Undecided && t.program.Program.View == ir.PerfectRecall:
			return errBudget
		default:
			return errGuess
		}
	}
	return nil
}

// substitute returns f with some of its parts replaced. It adds the parts that it copies to the replacements.
func substitute(f *ir.Formula, replacements map[*ir.Formula]*ir.Formula) *ir.Formula {
	if replacements[f] == nil {
		copied := *f
		copied.Args = slices.Clone(f.Args)
		for i, arg := range f.Args {
			copied.Args[i] = substitute(arg, replacements)
		}
		replacements[f] = &copied
	}
	return replacements[f]
}
