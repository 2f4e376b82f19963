package enginetest

import (
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/explicit"
	"ctlk/internal/langtest"
)

// Two stations are enough for the run. Work is the same on every run, so the bound does not depend on the machine.
func TestBystandersDoNotMakeARunDear(t *testing.T) {
	system, err := langtest.Load("testdata/large/timed.mck", map[string]string{"N": "12"})
	if err != nil {
		t.Fatal(err)
	}
	checker := mustOpen(t, system)
	result := mustCheck(t, checker, system.Specs[len(system.Specs)-1])
	start := checker.Manager.Work()
	trace, err := explain.Evidence(t.Context(), checker, result)
	if work := checker.Manager.Work() - start; err != nil || trace.Loop < 0 || work > 8_000_000 {
		t.Errorf("the evidence took work %d: %v", work, err)
	}
}

// One relation after another goes through sets that saturation never meets.
func TestARunIsFoundWhereOnlySaturationStaysSmall(t *testing.T) {
	t.Parallel()
	checker := mustOpen(t, mustLoad(t, `
		const N = 10
		type P = {1..N}
		on : Bool[P][P]
		init_cond = Forall i, j : P (on[i][j] <=> i == 1 /\ j == 1)
		action Down(i : {1..N - 1}, j : P) when on[i][j] -> on[i + 1][j] := True
		action Right(i : P, j : {1..N - 1}) when on[i][j] -> on[i][j + 1] := True
		action Fade(i : {2..N}, j : {2..N}) when on[i - 1][j] /\ on[i][j - 1] -> on[i][j] := False
		spec_obs = AG neg (on[N][N] /\ on[1][N])`))
	result := mustCheck(t, checker, checker.System.Specs[0])
	find := func() {
		if _, err := explain.Evidence(t.Context(), checker, result); err != nil {
			t.Error(err)
		}
	}
	if !checker.Manager.Within(40_000_000, find) {
		t.Error("the evidence took too much work")
	}
}

func TestADetourEndsEarlyOnlyInItsLastStage(t *testing.T) {
	system := mustLoad(t, `
		x : {0..3}
		init_cond = x == 0
		action Step(i : {0..3}) when x == i -> x := (i + 1) mod 4
		spec_obs = AG (x == 2 => AG x /= 1)`)
	checker, err := check.Open(t.Context(), system, check.Options{Method: &check.Method{}})
	if err != nil {
		t.Fatal(err)
	}
	checker.Structure.Hurry()
	spec, model := system.Specs[0], explicit.Explore(system, 400)
	trace, err := explain.Evidence(t.Context(), checker, mustCheck(t, checker, spec))
	if err != nil || len(trace.Steps) != 6 {
		t.Fatalf("the run is %v: %v", trace, err)
	}
	replayer{t, model, model.FrameFor(spec.Formula, spec.View), spec}.evidence(trace, false)
}
