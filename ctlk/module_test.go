package ctlk_test

import (
	"fmt"
	"testing"

	"ctlk/ctlk"
)

// The interpreter finishes the smaller instance, and the encoding the larger. TLC counted both.
func TestAModule(t *testing.T) {
	for sites, want := range map[string]string{"{a, b, c}": "1084", "{a, b, c, d, e}": "53788"} {
		ctx := t.Context()
		model, err := ctlk.Load("../examples/Cooperative.tla", ctlk.Options{Constants: map[string]string{"Site": sites}})
		if err != nil {
			t.Fatal(err)
		}
		if states, err := model.States(ctx); fmt.Sprint(states) != want {
			t.Errorf("got %v states, %v", states, err)
		}
		for _, name := range model.Specs() {
			if result, err := model.CheckSpec(ctx, name); err != nil || result.Verdict != ctlk.Holds {
				t.Errorf("%s: got %v, %v", name, result, err)
			}
		}
		result, err := model.Check(ctx, `[](state[b] # "aborted")`, ctlk.Observational)
		if err != nil {
			t.Fatal(err)
		}
		trace, err := result.Evidence(ctx)
		if err != nil || len(trace.Steps) != 2 || fmt.Sprint(trace.Steps[1].Actions) != "[Vote(b)]" {
			t.Errorf("got %+v, %v", trace, err)
		}
		for view, want := range map[string]string{
			"Sees[a]":              `state[a] = "committed"`,
			`tally \cap {a, b}`:    "FALSE",
			`<<up, tally = Site>>`: "(tally = Site)",
		} {
			if known, err := model.When(ctx, view, "AllWilling", ctlk.Observational); err != nil || known.Condition != want {
				t.Errorf("%s: got %+v, %v", view, known, err)
			}
		}
	}
}
