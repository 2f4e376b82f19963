package report

import (
	"encoding/json"
	"testing"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
)

const game = `n : {0..3} agent A observes (n) agent B observes ()
	spec_obs = << {A} >> F n == 3
	spec_obs = << {A, B} >> G n < 3`

func strategiesIn(system *ir.System) *explain.Trace {
	trace, a := runOf(explain.State{0}, explain.State{1}), system.Agents[0]
	rules := []explain.Rule{{Agent: a, When: "n < 2", Action: "Up"}, {Agent: system.Agents[1], Action: "Wait"}}
	f := system.Specs[0].Formula
	trace.Steps[0].Strategies = []*explain.Strategy{{Formula: f, FromStart: true, Rules: rules}, {Formula: f}}
	trace.Steps[1].Strategies = []*explain.Strategy{{Formula: f, Informed: true, Rules: rules[:1]}}
	return trace
}

func TestStrategiesAsText(t *testing.T) {
	system := load(t, game)
	trace := strategiesIn(system)
	for _, spec := range system.Specs {
		spoiler := &explain.Branch{Fact: explain.Fact{Formula: spec.Formula}, Trace: runOf(explain.State{1})}
		trace.Last().Branches = append(trace.Last().Branches, spoiler)
	}
	expect(t, evidenceText(failure(system, trace), false), `
Counterexample to spec 1, 1 step:
  << {A} >> F n == 3
    0  start: n = 0
    1  n = 1

  At step 0, `+"`<< {A} >> F n == 3`"+` is true. This strategy wins from every initial state where it is
  true:
    A: Up if n < 2
    B: Wait whenever it has a choice

  At step 0, `+"`<< {A} >> F n == 3`"+` is true, with no choice to make.

  At step 1, `+"`<< {A} >> F n == 3`"+` is true. This strategy wins from there, but uses more than the
  agents see:
    A: Up if n < 2

  At step 1, `+"`<< {A} >> F n == 3`"+` is false. If A plays as in run 2, the others spoil it:
    1  the same state

  At step 1, `+"`<< {A, B} >> G n < 3`"+` is false. If the group plays as in run 3, the others spoil it:
    1  the same state
`)
}

func TestStrategiesAsJSON(t *testing.T) {
	system := load(t, game)
	trace := strategiesIn(system)
	for _, step := range trace.Steps {
		for _, s := range step.Strategies {
			s.Formula = &ir.Formula{Text: ir.Words("f")}
			for i := range s.Rules {
				s.Rules[i].When = s.Rules[i].When[:min(1, len(s.Rules[i].When))]
			}
		}
	}
	got, err := json.Marshal(newTraceJSON(system, trace).Strategies)
	if err != nil {
		t.Fatal(err)
	}
	const up = `{"agent":"A","when":"n","action":"Up"}`
	expect(t, string(got), `[`+
		`{"state":0,"formula":"f","from_start":true,"informed":false,"rules":[`+up+`,{"agent":"B","action":"Wait"}]},`+
		`{"state":0,"formula":"f","from_start":false,"informed":false,"rules":[]},`+
		`{"state":1,"formula":"f","from_start":false,"informed":true,"rules":[`+up+`]}]`)
}
