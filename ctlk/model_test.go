package ctlk_test

import (
	"context"
	"errors"
	"maps"
	"strings"
	"sync"
	"testing"
	"time"

	"ctlk/ctlk"
	"ctlk/examples"
)

func parse(t testing.TB, text string, options ctlk.Options) *ctlk.Model {
	t.Helper()
	model, err := ctlk.Parse("model", text, options)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func TestModelsWorkFromSeveralGoroutines(t *testing.T) {
	shared := parse(t, examples.Text("acp_sb.mck"), ctlk.Options{})
	var group sync.WaitGroup
	for n, want := range map[string]int64{"1": 80, "2": 1832, "3": 54944} {
		group.Go(func() {
			own, err := ctlk.Parse("model", examples.Text("acp_sb.mck"), ctlk.Options{Constants: map[string]string{"N": n}})
			if err != nil {
				t.Error(err)
				return
			}
			if states, err := own.States(t.Context()); err != nil || states.Int64() != want {
				t.Errorf("N = %s: %v states, want %d: %v", n, states, want, err)
			}
			for _, model := range []*ctlk.Model{own, shared} {
				result, err := model.Check(t.Context(), "AF allDecided", ctlk.Observational)
				if err != nil || result.Verdict != ctlk.Fails {
					t.Errorf("N = %s: %v, %v", n, result, err)
				} else if trace, err := result.Evidence(t.Context()); err != nil || trace.Loop < 0 {
					t.Errorf("N = %s: no lasso: %v", n, err)
				}
			}
		})
	}
	group.Wait()
}

func TestSpecsThatShareANameKeepTheirOwnVerdicts(t *testing.T) {
	model := parse(t, `p : Bool
init_cond = p
spec_obs = "3" p
spec_obs = "3" neg p
spec_obs = p
`, ctlk.Options{})
	got := map[string]ctlk.Verdict{}
	for _, name := range model.Specs() {
		result, err := model.CheckSpec(t.Context(), name)
		if err != nil {
			t.Fatal(err)
		}
		got[name] = result.Verdict
	}
	if want := (map[string]ctlk.Verdict{"3": ctlk.Holds, "3 (2)": ctlk.Fails, "3 (3)": ctlk.Holds}); !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// hard has one easy spec, and one whose product of wide numbers has no small diagram.
const hard = `x, y : {0..1000000000}
spec_obs = "easy" x >= 0 \/ y >= 0
spec_obs = "hard" x * y /= 999999999999999989`

func TestCancellationLeavesTheModelUsable(t *testing.T) {
	model := parse(t, hard, ctlk.Options{})
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := model.CheckSpec(ctx, "hard"); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want the context's error", err)
	}
	if result, err := model.Check(t.Context(), "x < 5", ctlk.Clock); err != nil || result.Verdict != ctlk.Fails {
		t.Errorf("afterwards: %v, %v", result, err)
	}
}

func TestMemoryLimitGivesUndecided(t *testing.T) {
	model := parse(t, hard, ctlk.Options{MaxMemory: 4 << 20})
	for _, want := range []struct {
		spec    string
		verdict ctlk.Verdict
	}{{"hard", ctlk.Undecided}, {"easy", ctlk.Holds}} {
		result, err := model.CheckSpec(t.Context(), want.spec)
		if err != nil || result.Verdict != want.verdict || strings.Contains(result.Reason, "memory") != (want.verdict == ctlk.Undecided) {
			t.Errorf("%s: %+v, %v", want.spec, result, err)
		}
	}
}

func TestMistakesAreErrors(t *testing.T) {
	model := parse(t, hard, ctlk.Options{})
	_, unknownName := model.Check(t.Context(), "z > 0", ctlk.Observational)
	_, unknownView := model.Check(t.Context(), "x > 0", "total")
	_, unknownSpec := model.CheckSpec(t.Context(), "eazy")
	_, noStart := parse(t, "init_cond = False", ctlk.Options{}).Check(t.Context(), "True", ctlk.Observational)
	for want, err := range map[string]error{
		"1:1: unknown name z": unknownName, "unknown view": unknownView, "did you mean easy?": unknownSpec, "no initial state": noStart,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
