package enginetest

import (
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explicit"
	"ctlk/internal/generate"
	"ctlk/internal/ir"
)

// A verdict is about the first state only, so this compares every state's value.
func TestGamesInRoundsAreWonFromTheRightStates(t *testing.T) {
	t.Parallel()
	forEachSeed(t, generate.Rounds, func(t *testing.T, seed uint64, text string) {
		system := mustLoad(t, text)
		checker, err := check.Open(t.Context(), system, optionsFor(seed))
		if err != nil {
			t.Fatal(err)
		}
		model := explicit.Explore(system, 400)
		for _, spec := range system.Specs {
			wins := checker.Base.Where(spec.Formula, true, checker.Base.Graph.Points)
			for state, want := range model.FrameFor(spec.Formula, ir.Observational).Truth(spec.Formula) {
				if wins.Eval(checker.Structure.PointOf(model.States[state])) != want {
					t.Fatalf("%v is not %t in %v", spec.Formula, want, model.States[state])
				}
			}
		}
	})
}
