package enginetest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/explicit"
	"ctlk/internal/generate"
	"ctlk/internal/ir"
)

// methodStress picks a way to track recall, and whether an estimate goes first. It is too rare to force a collection.
func methodStress(seed uint64) int { return 6_000_000 + int(seed%6) }

// TestRandomRecall compares each way to track perfect recall with the explicit-state evaluator.
func TestRandomRecall(t *testing.T) {
	forEachSeed(t, generate.Recall, func(t *testing.T, seed uint64, text string) {
		system := mustLoad(t, text)
		if seed%7 == 0 {
			computeView(system.Agents[0])
		}
		checker, err := check.Open(t.Context(), system, check.Options{Stress: methodStress(seed)})
		if err != nil {
			t.Skip(err)
		}
		model := explicit.Explore(system, 6)
		last := len(system.Specs) - 1
		for _, spec := range system.Specs[:last] {
			compareSpec(t, checker, model, spec)
		}
		clocked := *system.Specs[seed%uint64(last)]
		clocked.View = ir.Clock
		compareSpec(t, checker, model, &clocked)
		compareRefutation(t, checker, model, system.Specs[last])
	})
}

// computeView has an agent observe a function of the state that equals the variable that it observes.
func computeView(agent *ir.Agent) {
	v := agent.Observes[0]
	agent.Observes = []*ir.Var{{Name: "view", Type: v.Type, Definition: new(ir.Builder).Var(v)}}
}

func compareSpec(t *testing.T, checker *check.Checker, model *explicit.Model, spec *ir.Spec) {
	result := mustCheck(t, checker, spec)
	frame := model.FrameFor(spec.Formula, spec.View)
	holds := frame.Holds(spec.Formula)
	if result.Verdict == check.Undecided || holds != (result.Verdict == check.Holds) {
		t.Fatalf("spec %s %v %s, but its truth is %v", spec.Name, result.Verdict, result.Reason, holds)
	}
	trace, err := explain.Evidence(t.Context(), checker, result)
	if err != nil || trace == nil && result.Verdict == check.Fails {
		t.Fatalf("spec %s has no evidence: %v", spec.Name, err)
	}
	if trace != nil {
		replayer{t, model, frame, spec}.evidence(trace, result.Verdict == check.Holds)
	}
}

// compareRefutation requires that a search refutes AG f if f fails by the bound, and only at a time when f does.
func compareRefutation(t *testing.T, checker *check.Checker, model *explicit.Model, spec *ir.Spec) {
	const bound, latest = 2, 6
	at := func(time int) *ir.Spec {
		f := spec.Formula.Args[0]
		for range time {
			f = check.Derive(ir.AX, f)
		}
		return &ir.Spec{Name: spec.Name, Formula: f, View: spec.View}
	}
	failsAt := func(time int) bool { return !model.FrameFor(at(time).Formula, spec.View).Holds(at(time).Formula) }
	var failing *ir.Formula
	err := checker.Run(t.Context(), "refute", func() { failing, _ = checker.Refute(spec.Formula, bound, bound) })
	if err != nil || failing == nil && slices.ContainsFunc([]int{0, 1, bound}, failsAt) {
		t.Fatalf("spec %s is not refuted: %v", spec.Name, err)
	}
	if failing == nil {
		return
	}
	result := check.Result{Spec: spec, Verdict: check.Fails, Decisive: failing}
	trace, err := explain.Evidence(t.Context(), checker, result)
	if err != nil {
		t.Fatal(err)
	}
	// The run may go on for one step inside f.
	if steps := len(trace.Steps) - 1; steps <= latest && !failsAt(steps) && (steps == 0 || !failsAt(steps-1)) {
		t.Fatalf("spec %s is wrongly refuted in %d steps", spec.Name, steps)
	}
}

// B learns the secret at a time. A sees nothing, so only the time tells it that.
const timedSecret = `
const WHEN = 3
secret, shown : Bool
time : {0..60}
init_cond = time == 0 /\ neg shown
agent A observes ()
agent B observes (shown)
transitions begin time := min(time + 1, 60); shown := secret /\ time == WHEN end
define told = Knows B secret \/ Knows B neg secret
`

func TestBoundedSearch(t *testing.T) {
	for _, c := range []struct {
		when  int
		spec  string
		steps int
	}{
		{3, "spec_spr = AG neg Knows A told", 3},
		{32, "spec_spr = AG neg Knows A told", 32},
		{33, "spec_spr = AG neg Knows A told", -32},
		{40, "spec_spr_bmc 40 = AG neg Knows A told", 40},
		{41, "spec_spr_bmc 40 = AG neg Knows A told", -40},
		{41, "spec_spr_bmc 40 = AG AX neg Knows A told", 41},
	} {
		system := mustLoad(t, strings.Replace(timedSecret, "= 3", fmt.Sprint("= ", c.when), 1)+c.spec)
		checker := mustOpen(t, system)
		result := mustCheck(t, checker, system.Specs[0])
		if c.steps < 0 {
			want := fmt.Sprintf("(no failure was found up to time %d)", -c.steps)
			if result.Verdict != check.Undecided || !strings.HasSuffix(result.Reason, want) {
				t.Errorf("%v: %v, %s", c, result.Verdict, result.Reason)
			}
			continue
		}
		trace, err := explain.Evidence(t.Context(), checker, result)
		if err != nil || result.Verdict != check.Fails || len(trace.Steps)-1 != c.steps || trace.MayNotBeShortest {
			t.Errorf("%v: %v, %v, %v", c, result.Verdict, trace, err)
		}
	}
}

func TestAFailurePastTheSearchIsNotCalledShortest(t *testing.T) {
	system := mustLoad(t, timedSecret+"spec_spr = AG Knows A Knows B time < 9")
	checker := mustOpen(t, system)
	trace, err := explain.Evidence(t.Context(), checker, mustCheck(t, checker, system.Specs[0]))
	if err != nil || len(trace.Steps) != 10 || !trace.MayNotBeShortest {
		t.Errorf("got %+v, %v", trace, err)
	}
}

func TestWhatRecallLeavesUndecided(t *testing.T) {
	system := mustLoad(t, timedSecret)
	checker := mustOpen(t, system)
	long := "AF CK " + strings.Repeat("AX ", 17) + "time > 0"
	for formula, want := range map[string]string{
		"AG Knows A Knows B time >= 0": "`Knows A Knows B time >= 0` has `Knows B time >= 0` inside it",
		"F CK time > 0":                "is common knowledge and `F CK time > 0` ranges over all times",
		`gfp Z (EK {A, B} Z /\ AX Z)`:  "nests the knowledge of several agents",
		long:                           "AX tim...` is common",
	} {
		result := mustCheck(t, checker, mustParse(t, system, formula, ir.PerfectRecall))
		if result.Verdict != check.Undecided || !strings.Contains(result.Reason, want) {
			t.Errorf("%s %v: %s", formula, result.Verdict, result.Reason)
		}
	}
}

func TestEstimateShowsWhatIsNotKnown(t *testing.T) {
	system := mustLoad(t, timedSecret+"spec_spr = X 9 Knows B time == 3")
	checker, err := check.Open(t.Context(), system, check.Options{Stress: methodStress(1)})
	if err != nil {
		t.Fatal(err)
	}
	result := mustCheck(t, checker, system.Specs[0])
	trace, err := explain.Evidence(t.Context(), checker, result)
	if err != nil || result.Decisive == system.Specs[0].Formula || trace.MayNotBeShortest {
		t.Fatalf("got %+v, %v", trace, err)
	}
	var got []string
	for time, step := range trace.Steps {
		for _, fact := range step.Facts {
			got = append(got, fmt.Sprint(time, ": ", strings.TrimSuffix(fact.Formula.String(), " time == 3")))
		}
	}
	want := "0: X^9 Knows B, 1: X^8 Knows B, 2: X^7 Knows B, 7: X^2 Knows B, 8: X Knows B, 9: Knows B, 9: time == 3"
	if strings.Join(got, ", ") != want {
		t.Errorf("got %q", got)
	}
}

func TestClockViewHasALimit(t *testing.T) {
	system := mustLoad(t, `
		n : {0..199999}
		init_cond = n == 0
		agent A observes ()
		transitions begin n := (n + 1) mod 200000 end
		spec_clk = AG (n == 5 => Knows A n == 5)`)
	result := mustCheck(t, mustOpen(t, system), system.Specs[0])
	if result.Verdict != check.Undecided || !strings.Contains(result.Reason, "do not repeat within 131072 steps") {
		t.Error(result.Verdict, result.Reason)
	}
}

// A guard sees its own place in a yard, and whether it meets a thief. It has thousands of beliefs about where that is.
const yard = `
gx, gy, tx, ty : {0..3}
met : Bool
init_cond = gx == 0 /\ gy == 0 /\ tx == 3 /\ ty == 3 /\ neg met
agent Guard observes (gx, gy, met)
transitions begin
  if gx < 3 -> gx := gx + 1 [] gx > 0 -> gx := gx - 1 [] gy < 3 -> gy := gy + 1 [] gy > 0 -> gy := gy - 1 fi;
  if tx < 3 -> tx := tx + 1 [] tx > 0 -> tx := tx - 1 [] ty < 3 -> ty := ty + 1 [] True -> skip fi;
  met := gx == tx /\ gy == ty
end
spec_spr = X 20 (neg met => neg Knows Guard tx < 2)
`

func TestNarrowSearchFindsALateFailure(t *testing.T) {
	system := mustLoad(t, yard)
	checker, err := check.Open(t.Context(), system, check.Options{Stress: methodStress(1)})
	if err != nil {
		t.Fatal(err)
	}
	spec := system.Specs[0]
	result := mustCheck(t, checker, spec)
	trace, err := explain.Evidence(t.Context(), checker, result)
	if err != nil || result.Verdict != check.Fails || result.Decisive == spec.Formula || len(trace.Steps) != 21 {
		t.Fatalf("got %v, %+v, %v", result.Verdict, trace, err)
	}
	facts := fmt.Sprint(trace.Last().Facts)
	if !strings.Contains(facts, "{Knows Guard tx < 2 true}") {
		t.Errorf("the run ends with %s", facts)
	}
}

func BenchmarkLateRecall(b *testing.B) {
	system := mustLoad(b, yard)
	for b.Loop() {
		mustCheck(b, mustOpen(b, system), system.Specs[0])
	}
}
