package enginetest

import (
	"fmt"
	"slices"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/explicit"
	"ctlk/internal/ir"
)

// compareLassos requires that counterexamples to AF, of False and of some atoms, are shortest.
func compareLassos(t *testing.T, checker *check.Checker, model *explicit.Model) {
	goals := []*ir.Formula{check.Derive(ir.Or)}
	for _, spec := range model.System.Specs[:min(3, len(model.System.Specs))] {
		goal := spec.Formula
		for len(goal.Args) > 0 {
			goal = goal.Args[0]
		}
		goals = append(goals, goal)
	}
	for i, goal := range goals {
		spec := &ir.Spec{Name: fmt.Sprint("AF of goal ", i), Formula: check.Derive(ir.AF, goal)}
		result := mustCheck(t, checker, spec)
		if result.Verdict != check.Fails {
			continue
		}
		trace, err := explain.Evidence(t.Context(), checker, result)
		if err != nil {
			t.Fatal(err)
		}
		r := replayer{t, model, model.FrameFor(spec.Formula, ir.Observational), spec}
		r.evidence(trace, false)
		r.require(!r.hasLasso(r.frame.Truth(goal), len(trace.Steps)-1), "there is a shorter lasso")
	}
}

// hasLasso tries runs of up to that many states, outside a set of points, until it tires.
func (r replayer) hasLasso(avoid []bool, length int) bool {
	patience := 5000
	var extend func(point int, states []int) bool
	extend = func(point int, states []int) bool {
		patience--
		if patience < 0 || avoid[point] || len(states) == length {
			return false
		}
		states = append(states, r.frame.State(point))
		return slices.ContainsFunc(r.frame.Next(point), func(next int) bool {
			for loop, state := range states {
				if state == r.frame.State(next) && r.frame.IsFairLoop(states[loop:]) {
					return true
				}
			}
			return extend(next, states)
		})
	}
	return slices.ContainsFunc(r.frame.Init, func(point int) bool { return extend(point, nil) })
}

func TestLassoIsShortestAsAWhole(t *testing.T) {
	// The nearest cycle is the long one, and each lap of the other meets both conditions in one step.
	system := mustLoad(t, `
		n : {0..9}
		init_cond = n == 0
		action Long when n < 6 -> n := (n + 1) mod 6
		action Leave when n == 0 -> n := 8
		action Left when n >= 8 -> n := 17 - n
		action Right when n == 8 -> n := 9
		fairness = weak {Long, Leave, Left}
		fairness = strong {Right}
		spec_obs = AF False`)
	checker := mustOpen(t, system)
	trace, err := explain.Evidence(t.Context(), checker, mustCheck(t, checker, system.Specs[0]))
	if err != nil || len(trace.Steps) != 3 || trace.Loop != 1 {
		t.Errorf("got %v, %v; want 0, then 8 and 9 for ever", trace, err)
	}
}

// The search for one loop keeps what it can for the next, and takes short cuts to a place of rest.
func TestEachLoopIsSoughtFromItsOwnStart(t *testing.T) {
	system := mustLoad(t, `
		at : {start, goal, doomed, far, farther, rest}
		init_cond = at == start
		agent A observes (at)
		action Reach when at == start \/ at == doomed -> at := goal
		action Leave when at == goal \/ at == farther -> at := rest
		action Stray when at == start -> at := far
		action GoOn when at == far -> at := farther
		action Doom when at == start -> at := doomed
		fairness = weak {Reach, Leave, Stray, GoOn, Doom}
		spec_obs = AG (at == doomed => AF at == goal)
		spec_obs = AG (at == far => AF at == goal)
		spec_obs = AF at == goal`)
	verdicts := map[check.Verdict]int{}
	compare(t, system, check.Options{Method: &check.Method{}}, verdicts)
	if verdicts[check.Holds] != 1 || verdicts[check.Fails] != 2 {
		t.Errorf("the verdicts are %v", verdicts)
	}
}
