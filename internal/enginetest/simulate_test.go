package enginetest

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/explicit"
	"ctlk/internal/ir"
)

// compareSimulation walks at random. At each point it requires just the model's
// moves, each with the true value of a formula.
func compareSimulation(t *testing.T, checker *check.Checker, model *explicit.Model, spec *ir.Spec) {
	simulation, err := explain.Simulate(t.Context(), checker, []*ir.Spec{spec}, spec.View)
	if err != nil {
		if spec.View != ir.PerfectRecall || !strings.Contains(err.Error(), "only at fixed times") {
			t.Errorf("spec %s cannot be simulated: %v", spec.Name, err)
		}
		return
	}
	frame := model.FrameFor(check.Derive(ir.AG, spec.Formula), spec.View)
	if frame == nil {
		return
	}
	r, random := replayer{t, model, frame, spec}, rand.New(rand.NewPCG(1, 2))
	here, next := -1, frame.Init
	follow := func(move explain.Move) int {
		point := frame.Follow(here, model.Find(move.State))
		r.require(slices.Contains(next, point), "the model has no such move")
		r.require(move.Facts[0].Holds == frame.Truth(spec.Formula)[point], "a move has the wrong fact")
		if here >= 0 {
			r.step(frame.State(here), frame.State(point), move.Actions)
		}
		return point
	}
	for range 4 {
		const limit = 6
		moves, more, err := simulation.Moves(t.Context(), limit)
		offered := map[int]bool{}
		for _, move := range moves {
			offered[follow(move)] = true
		}
		r.require(err == nil && len(offered) == min(limit, len(next)) && more == (len(next) > limit), "a move is missing")
		move, err := simulation.Random(t.Context(), random)
		r.require(err == nil && (move == nil) == (len(next) == 0), "no move is drawn")
		if move == nil {
			return
		}
		simulation.Take(*move)
		here = follow(*move)
		next = slices.DeleteFunc(slices.Clone(frame.Next(here)), func(point int) bool {
			return checker.Structure.Stutters() && frame.State(point) == frame.State(here)
		})
	}
}
