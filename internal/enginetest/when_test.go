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

func TestWhenCountsOverArrays(t *testing.T) {
	system := mustLoad(t, `
		type P = {1..6}
		type Round = {1..6}
		vote : {Yes, No, Silent}[P]
		up : Bool[Round][2]
		quorum : {0..7}
		some, all, none, most, enough, odd, others, few : Bool
		define yes = Count i : P (vote[i] == Yes)
		init_cond = (some <=> Exists i : P (vote[i] == No)) /\ (all <=> yes == 6) /\ (none <=> yes == 0)
		init_cond = (most <=> yes > 3) /\ (enough <=> yes >= quorum) /\ (odd <=> yes mod 2 == 1)
		init_cond = (others <=> Forall i : {2..6} (up[i][0])) /\ (few <=> Count i : {1, 2, 4, 6} (up[i][1]) == 2)
		agent A observes (vote, quorum, up[{2..6}][0], up[{1, 2, 4, 6}][1])`)
	checker := mustOpen(t, system)
	for formula, want := range map[string]string{
		"some":     "Exists j : P (vote[j] == No)",
		"neg some": "neg Exists j : P (vote[j] == No)",
		"all":      "Forall j : P (vote[j] == Yes)",
		"neg all":  "neg Forall j : P (vote[j] == Yes)",
		"none":     "neg Exists j : P (vote[j] == Yes)",
		"most":     "Count j : P (vote[j] == Yes) >= 4",
		"enough":   "quorum <= Count j : P (vote[j] == Yes)",
		"odd":      "Count j : P (vote[j] == Yes) mod 2 == 1",
		"others":   "Forall j : Round (j /= 1 => up[j][0])",
		"few":      "Count j : {1, 2, 4, 6} (up[j][1]) == 2",
	} {
		err := checker.Run(t.Context(), "when", func() {
			s, vars := checker.Structure, system.Agents[0].Observes
			holds := checker.Base.Where(mustParse(t, system, formula, ir.Observational).Formula, true, s.Points)
			problem := cover.Problem{Vars: vars, On: s.Looks(holds, vars...), Off: s.Looks(s.Points.Without(holds), vars...)}
			if got := problem.Solutions(checker)[0]; got != want {
				t.Errorf("%s is %s, want %s", formula, got, want)
			}
		})
		if err != nil {
			t.Error(err)
		}
	}
}
