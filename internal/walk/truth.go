package walk

import (
	"errors"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

var errUnfair = errors.New("no fair run passes through this state, so formulas have no value here")

// Truth returns a formula's value at each step, as far as a fair run can go on from there.
func (r *Run) Truth(spec *ir.Spec) []bool {
	e, points := r.evaluator(spec)
	singletons := make([]bdd.Func, len(points))
	for i, p := range points {
		singletons[i] = e.Graph.Singleton(p)
	}
	holds := e.Where(spec.Formula, true, e.Manager.Any(singletons...))
	truth := make([]bool, len(points))
	for i, p := range points {
		truth[i] = holds.Eval(p)
	}
	return truth
}

// Why returns the evidence for a formula's value at the last step, as a trace that starts there.
func (r *Run) Why(spec *ir.Spec) *explain.Trace {
	e, points := r.evaluator(spec)
	if len(points) < len(r.points) {
		bdd.Stop(errUnfair)
	}
	holds := !e.Where(spec.Formula, true, e.Graph.Singleton(points[len(points)-1])).IsFalse()
	return explain.At(e, spec.View, points, check.Claim{Formula: spec.Formula, Value: holds})
}

// evaluator returns an evaluator in which a formula has its meaning all along the run, and the fair part
// of the run as points of its graph.
func (r *Run) evaluator(spec *ir.Spec) (*check.Evaluator, []symbolic.Point) {
	r.checker.RejectFatal(spec.Hazards)
	e := r.evaluatorFor(spec)
	var points []symbolic.Point
	candidates := e.Graph.Init
	for _, state := range r.points {
		here := candidates.And(r.structure.Singleton(state))
		if here.IsFalse() {
			break
		}
		points = append(points, here.Nearest(nil))
		candidates = e.Graph.Post(here)
	}
	return e, points
}

func (r *Run) evaluatorFor(spec *ir.Spec) (e *check.Evaluator) {
	if spec.View == ir.Observational {
		return r.checker.EvaluatorFor(spec.Formula, spec.View)
	}
	// One evaluator for all times serves every run, but nested knowledge under perfect recall has none.
	always := check.Derive(ir.AG, spec.Formula)
	always.Text = spec.Formula.Text
	if bdd.Try(func() { e = r.checker.EvaluatorFor(always, spec.View) }) == nil {
		return e
	}
	atEnd := spec.Formula
	for range len(r.points) - 1 {
		atEnd = check.Derive(ir.AX, atEnd)
	}
	return r.checker.EvaluatorFor(atEnd, spec.View)
}
