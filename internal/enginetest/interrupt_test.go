package enginetest

import (
	"maps"
	"math/rand/v2"
	"testing"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/explicit"
	"ctlk/internal/generate"
	"ctlk/internal/ir"
)

// A budget or a limit can stop the work at any step, and must leave nothing half done for the next attempt.
func TestWorkThatIsCutShortLeavesNoTrace(t *testing.T) {
	t.Parallel()
	kinds := maps.Clone(generators)
	kinds["rounds"], kinds["recall"] = generate.Rounds, generate.Recall
	kinds["games"] = func(seed uint64) string { return generate.Game(seed, false) }
	for kind, write := range kinds {
		t.Run(kind, func(t *testing.T) {
			forEachSeed(t, write, func(t *testing.T, seed uint64, text string) {
				if seed >= *seeds/4 {
					t.Skip("each takes many attempts")
				}
				system, options := mustLoad(t, text), optionsFor(seed)
				model := explicit.Explore(system, 200)
				options.Stress = 0
				checker, err := check.Open(t.Context(), system, options)
				if model == nil || err != nil {
					t.Skip(err)
				}
				if seed%7 == 0 {
					checker.Structure.Hurry()
				}
				for _, spec := range system.Specs {
					compareAfterInterruptions(t, checker, model, spec, rand.New(rand.NewPCG(seed, 0)))
				}
			})
		})
	}
}

func compareAfterInterruptions(t *testing.T, checker *check.Checker, model *explicit.Model, spec *ir.Spec, random *rand.Rand) {
	const enough = 20_000
	var result check.Result
	for budget := int64(1); result.Verdict == check.Undecided && budget < enough; budget += 1 + random.Int64N(1+budget/2) {
		checker.Manager.Within(budget, func() { result, _ = checker.Check(t.Context(), spec) })
	}
	if result.Verdict == check.Undecided || spec.View != ir.Observational && len(model.States) > 20 {
		return
	}
	// A search may refute what neither evaluator can decide.
	if bdd.Try(func() { checker.EvaluatorFor(spec.Formula, spec.View) }) != nil {
		return
	}
	frame := model.FrameFor(spec.Formula, spec.View)
	if frame == nil {
		return
	}
	if frame.Holds(spec.Formula) != (result.Verdict == check.Holds) {
		t.Fatalf("spec %s wrongly %v", spec.Name, result.Verdict)
	}
	for budget := int64(1); budget < enough; budget += 1 + random.Int64N(2*budget) {
		checker.Manager.Within(budget, func() { _, _ = explain.Evidence(t.Context(), checker, result) })
	}
	if trace, err := explain.Evidence(t.Context(), checker, result); err != nil {
		t.Fatal(err)
	} else if trace != nil {
		replayer{t, model, frame, spec}.evidence(trace, result.Verdict == check.Holds)
	}
}
