package learn

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A widener is the entrant that encodes the states.
type widener struct {
	*session
	encoder ir.Encoder
	lane    lane
	// favourite won the last round, and a wider encoding is much the same.
	favourite *check.Favourite

	lock sync.Mutex // the engine calls spend and early from several goroutines
	// failures has the latest for each spec. A wider encoding may have a shorter run, so they are held back.
	failures map[int]ir.Failure
	overtime int64 // the work since the first of them
	done     bool
}

// encode explores one encoding after another, until one is exact.
func (s *session) encode(ctx context.Context, encoder ir.Encoder, own lane) (*check.Checker, error) {
	w := &widener{session: s, encoder: encoder, lane: own, failures: map[int]ir.Failure{}}
	for {
		checker, err := w.round(ctx)
		if err != nil {
			return nil, w.giveUp(ctx, err)
		}
		if checker != nil {
			w.done = true
			return checker, nil
		}
	}
}

func (w *widener) giveUp(ctx context.Context, reason error) error {
	if err := w.flush(ctx); err != nil {
		return err
	}
	// With a spec refuted, the interpreter must not be left to search without a budget.
	if len(w.failures) > 0 && cannotEncode(reason) {
		return ir.ErrBudget
	}
	return reason
}

func (w *widener) flush(ctx context.Context) error {
	var failures []ir.Failure
	for _, spec := range slices.Sorted(maps.Keys(w.failures)) {
		failures = append(failures, w.failures[spec])
	}
	return w.report(ctx, w.lane, failures)
}

func (w *widener) spend(work int64) error {
	w.lock.Lock()
	defer w.lock.Unlock()
	if w.done {
		return nil
	}
	if len(w.failures) > 0 {
		w.overtime += work
	}
	if w.overtime > afterFailure {
		return ir.ErrBudget
	}
	return w.lane.Spend(work)
}

// round returns the Checker of the next encoding if that is exact, and otherwise nil.
func (w *widener) round(ctx context.Context) (*check.Checker, error) {
	system, err := w.encoder.Encode(ctx, w.spend)
	if err != nil {
		return nil, err
	}
	options := w.Options.Options
	options.Favourite = w.favourite
	options.Spend, options.Progress, options.Early = w.spend, w.progress, nil
	var stop error
	if w.watching() {
		// Such a failure comes in the midst of a long search, so it is not held back.
		options.Early = func(partial *check.Checker, result check.Result) bool {
			w.lock.Lock()
			defer w.lock.Unlock()
			w.seekFailure(ctx, partial, slices.Index(system.Specs, result.Spec))
			stop = w.flush(ctx)
			return stop != nil
		}
	}
	checker, err := check.Reach(ctx, system, options)
	if stop != nil {
		return nil, stop
	}
	if err != nil {
		return nil, err
	}
	w.favourite = checker.Favourite()
	defer checker.Charge(w.spend)()
	exact, err := w.encoder.Audit(ctx, reached{checker})
	if exact {
		return checker, nil
	}
	if w.watching() {
		for spec := range system.Specs {
			w.seekFailure(ctx, checker, spec)
		}
	}
	return nil, err
}

func (w *widener) watching() bool { return w.SpecsOnly && w.Early != nil }

// seekFailure looks for a finite run that refutes a spec, in an encoding that may lack some runs.
// It keeps the failure if the interpreter agrees with the run.
func (w *widener) seekFailure(ctx context.Context, c *check.Checker, spec int) {
	whole := c.System.Specs[spec].Formula
	for _, conjunct := range append([]*ir.Formula{whole}, whole.Args...) {
		if !conjunct.Unfair {
			continue
		}
		atom := conjunct
		if conjunct.Op == ir.AG {
			atom = conjunct.Args[0]
		}
		// A limit that stops this stops the next round too.
		run, _ := reached{c}.RunTo(ctx, c.System.Builder.Not(atom.Atom))
		if run == nil {
			continue
		}
		if failure, confirmed := w.encoder.Confirm(spec, run); confirmed {
			w.failures[spec] = failure
			return
		}
	}
}

// cannotEncode reports whether an error leaves the model to the interpreter.
func cannotEncode(err error) bool {
	return errors.Is(err, ir.ErrIrregular) || errors.Is(err, bdd.ErrMemory)
}

// reached is the ir.Reached of a Checker.
type reached struct{ *check.Checker }

func (r reached) Find(ctx context.Context, conditions []*ir.Expr) ([][]int64, error) {
	states := make([][]int64, len(conditions))
	err := r.Run(ctx, "widen", func() {
		translate := r.Structure.Possible()
		for i, condition := range conditions {
			if set := r.Occurrences(ir.Hazard{When: condition}, translate); !set.IsFalse() {
				states[i] = r.Structure.Decode(set.Nearest(nil))
			}
		}
	})
	return states, err
}

func (r reached) RunTo(ctx context.Context, condition *ir.Expr) (run [][]int64, err error) {
	err = r.Run(ctx, "widen", func() {
		g := r.Structure.Graph
		goal := r.Occurrences(ir.Hazard{When: condition}, r.Structure.Possible())
		if goal.IsFalse() {
			return
		}
		for _, p := range symbolic.ShortestPath(g, g.Init, goal, g.Points) {
			run = append(run, r.Structure.Decode(p))
		}
	})
	return run, err
}
