package report

import (
	"math/big"
	"strings"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
)

// expectJSON ignores the layout of want.
func expectJSON(t *testing.T, o *Outcome, want string) {
	t.Helper()
	got, err := o.MarshalJSON()
	if err != nil {
		t.Fatal(err)
	}
	expect(t, string(got), strings.NewReplacer("\n", "", "\t", "").Replace(want))
}

func TestBranchesAsJSON(t *testing.T) {
	f := branching(t)
	f.Trace.MayNotBeShortest = true
	f.Trace.Last().Branches[2].Trace.Last().Branches = nil
	expectJSON(t, &Outcome{File: "m", Implementations: 3, Findings: []*Finding{f}}, `
	{"file":"m","states":null,"implementations":3,"warnings":[],"specs":[
	{"name":"S","line":3,"formula":"Knows A a[0]","view":"spr","verdict":"fails","implementation":2,
	"expect_fails":false,"vacuous":false,"trace":{
		"states":[
			{"n":0,"a[0]":true,"a[1]":true,"c":"Blue"},
			{"n":1,"a[0]":true,"a[1]":true,"c":"Blue"},
			{"n":2,"a[0]":true,"a[1]":true,"c":"Blue"}],
		"actions":[["A.x","B.y"],[]],"loop":null,"may_not_be_shortest":true,
		"facts":[{"state":0,"formula":"Knows A a[0]","holds":false}],
		"branches":[
			{"state":2,"formula":"Knows A a[0]","holds":false,"kind":"looks-same","agents":["A","B"],
			"seen":{"n":2,"c":"Blue"},"unseen":{"a[0]":false},"trace":{
				"states":[
					{"n":0,"a[0]":true,"a[1]":true,"c":"Blue"},
					{"n":1,"a[0]":true,"a[1]":true,"c":"Blue"},
					{"n":2,"a[0]":false,"a[1]":true,"c":"Blue"}],
				"actions":[[],[]],"loop":null,"facts":[],"branches":[]}},
			{"state":2,"formula":"Knows A a[0]","holds":false,"kind":"compliant","agents":["B"],"trace":{
				"states":[{"n":0,"a[0]":false,"a[1]":false,"c":"Blue"}],
				"actions":[],"loop":null,"facts":[],"branches":[]}},
			{"state":2,"formula":"Knows A a[0]","holds":false,"kind":"future","trace":{
				"states":[{"n":2,"a[0]":true,"a[1]":true,"c":"Blue"},{"n":2,"a[0]":true,"a[1]":true,"c":"Blue"}],
				"actions":[[],[]],"loop":1,"facts":[],"branches":[]}}]}}]}`)
}

func TestWarningsAndNotesAsJSON(t *testing.T) {
	system := load(t, "x : {0..1152921504606846975} spec_obs = expect fails x > 0")
	spec := system.Specs[0]
	outcome := &Outcome{
		File: "m", States: big.NewInt(5), System: system,
		Warnings: []explain.Warning{
			{Diagnostic: ir.Diagnostic{Pos: spec.Pos, Message: "one"}},
			{Diagnostic: ir.Diagnostic{Message: "two"}, Trace: runOf(explain.State{1<<53 + 1})},
		},
		Findings: []*Finding{
			{Result: check.Result{Spec: spec, Reason: "why"}},
			{Result: check.Result{Spec: spec, Verdict: check.Holds, Vacuous: []*ir.Formula{spec.Formula}, Notes: []string{"n"}}},
		},
	}
	expectJSON(t, outcome, `
	{"file":"m","states":"5","warnings":["m:1:30: one","two"],
	"warning_traces":[{"warning":1,"trace":
		{"states":[{"x":9007199254740993}],"actions":[],"loop":null,"facts":[],"branches":[]}}],
	"specs":[
		{"name":"1","line":1,"formula":"x > 0","view":"obs","verdict":"undecided","reason":"why",
		"expect_fails":true,"vacuous":false},
		{"name":"1","line":1,"formula":"x > 0","view":"obs","verdict":"holds","expect_fails":true,"vacuous":true,
		"notes":["the spec is vacuous: it holds only because `+"`x > 0`"+` is never true where it is evaluated","n"]}]}`)
}
