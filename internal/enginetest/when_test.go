package enginetest

import (
	"slices"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/cover"
	"ctlk/internal/explicit"
	"ctlk/internal/ir"
)

func compareWhen(t *testing.T, checker *check.Checker, agent *ir.Agent, f *ir.Formula, model *explicit.Model) {
	text, err := cover.When(t.Context(), checker, agent, &ir.Spec{Formula: f})
	if err != nil {
		t.Fatal(err)
	}
	condition, err := model.System.ParseFormula("when", text, ir.Observational)
	if err != nil {
		t.Fatal(err)
	}
	if !observesAll(agent, condition.Formula) {
		t.Errorf("%v does not observe all of %s", agent, text)
	}
	frame := model.FrameFor(f, ir.Observational)
	if knows := (&ir.Formula{Op: ir.Knows, Agents: []*ir.Agent{agent}, Args: []*ir.Formula{f}}); !slices.Equal(frame.Truth(knows), frame.Truth(condition.Formula)) {
		t.Errorf("%v does not know %v exactly when %s", agent, f, text)
	}
}

func observesAll(agent *ir.Agent, f *ir.Formula) bool {
	if f.Op == ir.Atom {
		return !slices.ContainsFunc(ir.VarsIn(f.Atom), func(v *ir.Var) bool { return !slices.Contains(agent.Observes, v) })
	}
	return !slices.ContainsFunc(f.Args, func(arg *ir.Formula) bool { return !observesAll(agent, arg) })
}

func TestWhenIsShort(t *testing.T) {
	system := mustLoad(t, `
		position, sensor : {0..7}
		colour : {Red, Green, Blue, Grey}
		on, spare : Bool
		init_cond = position <= 4 /\ sensor - position in {-1..1}
		agent A observes (sensor, colour, on, spare)`)
	checker := mustOpen(t, system)
	for formula, want := range map[string]string{
		"position in {2..4}":                    "sensor >= 3",
		"position == 2":                         "False",
		"position <= 4":                         "True",
		`colour /= Red /\ (on \/ position < 2)`: `colour /= Red /\ (sensor == 0 \/ on)`,
		`colour in {Red, Blue} /\ neg on`:       `(colour == Red \/ colour == Blue) /\ neg on`,
	} {
		if got, err := cover.When(t.Context(), checker, system.Agents[0], mustParse(t, system, formula, ir.Observational)); got != want {
			t.Errorf("A knows %s when %s, want %s; %v", formula, got, want, err)
		}
	}
}

func TestWhenRelatesVariables(t *testing.T) {
	system := mustLoad(t, `
		position, sensor, goal : {0..50}
		votes : Bool[9]
		init_cond = sensor - position in {0, 1}
		agent A observes (sensor, goal, votes)`)
	checker := mustOpen(t, system)
	for formula, want := range map[string]string{
		"sensor == goal":                   "sensor == goal",
		"position <= goal":                 "sensor <= goal",
		`position < goal /\ votes[0]`:      `votes[0] /\ sensor < goal`,
		`position > 50 \/ goal mod 2 == 0`: "goal mod 2 == 0",
		"Count i : {0..8} (votes[i]) > 4":  "Count i : {0..8} (votes[i]) > 4",
	} {
		if got, err := cover.When(t.Context(), checker, system.Agents[0], mustParse(t, system, formula, ir.Observational)); got != want {
			t.Errorf("A knows %s when %s, want %s; %v", formula, got, want, err)
		}
	}
}
