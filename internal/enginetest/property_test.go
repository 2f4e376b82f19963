package enginetest

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/explicit"
	"ctlk/internal/generate"
	"ctlk/internal/ir"
	"ctlk/internal/langtest"
	"ctlk/internal/order"
)

var seeds = flag.Uint64("seeds", 150, "random models of each kind")

func mustLoad(t testing.TB, text string) *ir.System {
	t.Helper()
	system, err := langtest.Parse("model", text, nil)
	if err != nil {
		t.Fatal(err)
	}
	return system
}

func mustOpen(t testing.TB, system *ir.System) *check.Checker {
	t.Helper()
	checker, err := check.Open(context.Background(), system, check.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return checker
}

// forEachSeed runs a test on each kind of random model, and shows the model if it fails.
func forEachSeed(t *testing.T, write func(uint64) string, test func(t *testing.T, seed uint64, text string)) {
	for seed := range *seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			text := write(seed)
			defer func() {
				if t.Failed() {
					t.Log(text)
				}
			}()
			test(t, seed, text)
		})
	}
}

var generators = map[string]func(uint64) string{
	"script":  generate.Script,
	"actions": generate.Actions,
	"ispl":    generate.ISPL,
	"turns":   generate.Scheduled,
}

// optionsFor goes through every search with every order, and through the race.
func optionsFor(seed uint64) check.Options {
	const searches, orders = 4, 6
	options := check.Options{}
	// Stress forces collection, reordering, cut-short saturation, squaring and small clusters.
	if seed%3 == 0 {
		options.Stress = 97 + int(seed%100)
	}
	if search := seed % (searches + 1); search < searches {
		options.Method = &check.Method{Search: check.Search(search), Order: order.Heuristic(seed / 7 % orders)}
	}
	return options
}

// TestRandomModels compares everything that the engine says with the explicit-state evaluator.
func TestRandomModels(t *testing.T) {
	for kind, write := range generators {
		t.Run(kind, func(t *testing.T) {
			verdicts := map[check.Verdict]int{}
			forEachSeed(t, write, func(t *testing.T, seed uint64, text string) {
				compare(t, mustLoad(t, text), optionsFor(seed), verdicts)
			})
			total := verdicts[check.Holds] + verdicts[check.Fails]
			oneSided := total > 100 && 4*min(verdicts[check.Holds], verdicts[check.Fails]) < total
			if oneSided || 10*verdicts[check.Undecided] > total {
				t.Errorf("the random specs are too one-sided to test much: %v", verdicts)
			}
		})
	}
}

func compare(t *testing.T, system *ir.System, options check.Options, verdicts map[check.Verdict]int) {
	model := explicit.Explore(system, 400)
	if model == nil {
		t.Skip("too many states to list")
	}
	checker, err := check.Open(t.Context(), system, options)
	if fair := model.FrameFor(check.Derive(ir.And), ir.Observational); len(fair.Init) == 0 {
		if err == nil || !strings.Contains(err.Error(), "no initial state") && !strings.Contains(err.Error(), "no fair run") {
			t.Fatalf("there is no fair initial state, but Open gave %v", err)
		}
		return
	} else if err != nil {
		t.Fatal(err)
	}
	if got := checker.States().Int64(); got != int64(len(model.States)) {
		t.Fatalf("%d states, want %d", got, len(model.States))
	}
	for _, spec := range system.Specs {
		result, err := checker.Check(t.Context(), spec)
		if err != nil {
			t.Fatal(err)
		}
		verdicts[result.Verdict]++
		if result.Verdict == check.Undecided {
			if spec.View != ir.PerfectRecall || !strings.Contains(result.Reason, "only at fixed times") {
				t.Errorf("spec %s is undecided: %s", spec.Name, result.Reason)
			}
			continue
		}
		// A piece may fail before one that cannot be decided is reached.
		if bdd.Try(func() { checker.EvaluatorFor(spec.Formula, spec.View) }) != nil {
			continue
		}
		frame := model.FrameFor(spec.Formula, spec.View)
		if frame == nil {
			continue
		}
		if want := frame.Holds(spec.Formula); want != (result.Verdict == check.Holds) {
			t.Fatalf("spec %s %v, but its truth is %v", spec.Name, result.Verdict, want)
		}
		trace, err := explain.Evidence(t.Context(), checker, result)
		if err != nil || trace == nil && result.Verdict == check.Fails {
			t.Fatalf("spec %s has no evidence: %v", spec.Name, err)
		}
		if trace != nil {
			if trace.Loop < 0 && trace.MayNotBeShortest && spec.View == ir.Observational {
				t.Errorf("spec %s: the search for a shortest run gave up on a small model", spec.Name)
			}
			replayer{t, model, frame, spec}.evidence(trace, result.Verdict == check.Holds)
		}
		compareVacuous(t, result, frame)
	}
	compareLassos(t, checker, model)
	compareIdlePremises(t, checker, model)
	compareSimulation(t, checker, model, system.Specs[len(model.States)%len(system.Specs)])
	compareWarnings(t, checker, model)
	compareWhen(t, checker, system.Agents[0], system.Specs[0].Formula, model)
}

func compareWarnings(t *testing.T, checker *check.Checker, model *explicit.Model) {
	// Each test says whether a state shows the trouble.
	troubles := map[ir.Pos][]func(state int) bool{{}: {func(state int) bool { return len(model.Steps[state]) == 0 }}}
	for _, h := range model.System.Hazards {
		troubles[h.Pos] = append(troubles[h.Pos], func(state int) bool { return model.Occurs(h, state) })
	}
	shows := func(pos ir.Pos, state int) bool {
		return slices.ContainsFunc(troubles[pos], func(test func(int) bool) bool { return test(state) })
	}
	for _, w := range explain.Warnings(t.Context(), checker, true) {
		if w.Trace != nil {
			replayer{t, model, model.Unfair(), &ir.Spec{}}.replay(w.Trace, -1)
			if !shows(w.Pos, model.Find(w.Trace.Last().State)) {
				t.Errorf("the trace does not show %q", w.Message)
			}
			delete(troubles, w.Pos)
		}
		for _, steps := range model.Steps {
			if slices.ContainsFunc(steps, func(s explicit.Step) bool { return s.Event.Action != "" && s.Event.Pos == w.Pos }) {
				t.Fatalf("wrong warning %q", w.Message)
			}
		}
	}
	for pos := range troubles {
		for state := range model.States {
			if shows(pos, state) {
				t.Fatalf("no warning about the deadlock or overflow at %q", pos)
			}
		}
	}
}
