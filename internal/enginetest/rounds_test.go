package enginetest

import (
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explicit"
	"ctlk/internal/generate"
	"ctlk/internal/ir"
)

func TestGamesInRoundsAreWonFromTheRightStates(t *testing.T) {
	t.Parallel()
	forEachSeed(t, generate.Rounds, func(t *testing.T, seed uint64, text string) {
		compareEverywhere(t, text, optionsFor(seed))
	})
}

func TestCountersThatStepTogetherKeepTheirCycles(t *testing.T) {
	t.Parallel()
	forEachSeed(t, generate.Counters, func(t *testing.T, seed uint64, text string) {
		searches := []check.Search{check.Saturating, check.InLayers, check.Lazily}
		compareEverywhere(t, text, check.Options{Stress: 5000, Method: &check.Method{Search: searches[seed%3]}})
	})
}

// compareEverywhere compares every state's value, since a verdict is about the first state only.
func compareEverywhere(t *testing.T, text string, options check.Options) {
	system := mustLoad(t, text)
	checker, err := check.Open(t.Context(), system, options)
	if err != nil {
		t.Fatal(err)
	}
	model := explicit.Explore(system, 400)
	for _, spec := range system.Specs {
		holds := checker.Base.Where(spec.Formula, true, checker.Base.Graph.Points)
		for state, want := range model.FrameFor(spec.Formula, ir.Observational).Truth(spec.Formula) {
			if holds.Eval(checker.Structure.PointOf(model.States[state])) != want {
				t.Fatalf("%v is not %t in %v", spec.Formula, want, model.States[state])
			}
		}
	}
}

func TestOnlyGamesKeepTheirLayersThroughAReordering(t *testing.T) {
	for name, test := range map[string]struct {
		text   string
		stress int
		kept   bool
	}{
		"no reordering": {generate.Counters(1), 0, true},
		"no game":       {generate.Counters(1), 10, false},
		"a game":        {generate.Rounds(1), 10, true},
	} {
		options := check.Options{Stress: test.stress, Method: &check.Method{Search: check.InLayers}}
		checker, err := check.Open(t.Context(), mustLoad(t, test.text), options)
		if err != nil {
			t.Fatal(err)
		}
		if _, kept := checker.Structure.AtDistance(0); kept != test.kept {
			t.Errorf("%s: the layers are kept: %t", name, kept)
		}
	}
}
