package ctlk_test

import (
	"fmt"
	"strings"
	"testing"

	"ctlk/ctlk"
	"ctlk/kripke"
	"ctlk/lang"
)

// The guest may look before it opens a door. Its place in its protocol tells it which of those it is doing.
const doors = `
prize, opened, hint : {0..2}
init_cond = prize > 0 /\ opened == 0 /\ hint == 0
agent Guest "guest" (hint)
agent Host observes (prize)
protocol "guest" (hint : observable {0..2})
begin
  if True -> <<Look>> [] True -> skip fi;
  if True -> <<Left>> [] True -> <<Right>> fi
end
transitions begin
  if Guest.Look -> hint := prize [] Guest.Left -> opened := 1 [] Guest.Right -> opened := 2 fi
end`

func doorsWith(t *testing.T, uniform bool) *ctlk.Model {
	model, err := lang.Parse("doors", doors, lang.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return ctlk.New(kripke.New(model, kripke.Options{UniformStrategies: uniform}))
}

// summary lists the strategies in a tree of evidence, and the actions of each run that spoils one.
func summary(trace *ctlk.Trace) (lines []string) {
	for _, step := range trace.Steps {
		for _, s := range step.Strategies {
			lines = append(lines, fmt.Sprint(s.FromStart, s.Informed, s.Rules))
		}
		for _, b := range step.Branches {
			line := string(b.Kind)
			for _, later := range b.Trace.Steps {
				line = strings.Join(append([]string{line}, later.Actions...), " ")
			}
			lines = append(append(lines, line), summary(b.Trace)...)
		}
	}
	return lines
}

func TestStrategies(t *testing.T) {
	const (
		blind   = `<< {Guest} >> F (opened == prize /\ hint == 0)`
		looking = "[{Guest hint == 0 Look} {Guest hint == 1 Left} {Guest hint == 2 Right}]"
	)
	for _, c := range []struct {
		formula  string
		uniform  bool
		verdict  ctlk.Verdict
		evidence string
	}{
		{"<< {Guest} >> F opened == prize", false, ctlk.Holds, "true false " + looking},
		{"<< {Guest} >> F opened == prize", true, ctlk.Holds, "true false " + looking},
		{blind, false, ctlk.Holds, `true true [{Guest prize <= 1 /\ Guest.pc >= 1 Left} ` +
			`{Guest Guest.pc <= 1 branch 2} {Guest prize == 2 /\ Guest.pc >= 1 Right}]`},
		{blind, true, ctlk.Fails, "looks-same; future Guest.Left; future Guest.Look Guest.Left; future Guest.Right"},
		{"<< {Guest} >> X hint == 0", true, ctlk.Holds, "true false [{Guest  branch 2}]"},
		{"<< {Guest} >> G opened == 0", false, ctlk.Fails,
			"future Guest.Look Guest.Left; future Guest.Left; future Guest.Right"},
		{"AX neg << {Guest} >> X opened == 2", false, ctlk.Fails, "false false [{Guest  Right}]"},
		{"<< {Host} >> F opened > 0", true, ctlk.Holds, ""},
		{"<< {Host} >> X hint == 0", true, ctlk.Fails, "future Guest.Look"},
	} {
		model := doorsWith(t, c.uniform)
		result, err := model.Check(t.Context(), c.formula, ctlk.Observational)
		if err != nil {
			t.Fatal(err)
		}
		trace, err := result.Evidence(t.Context())
		got := ""
		if trace != nil {
			got = strings.Join(summary(trace), "; ")
		}
		if err != nil || result.Verdict != c.verdict || got != c.evidence {
			t.Errorf("%s, uniform %v: %v with %q, %v", c.formula, c.uniform, result.Verdict, got, err)
		}
	}
}

func TestUniformStrategiesHaveNoMemory(t *testing.T) {
	result, err := doorsWith(t, true).Check(t.Context(), "<< {Guest} >> F opened == prize", ctlk.Clock)
	if err != nil || result.Verdict != ctlk.Undecided || !strings.Contains(result.Reason, "have no memory") {
		t.Error(result, err)
	}
}
