package mck

import (
	"fmt"
	"slices"
	"testing"

	"ctlk/internal/ir"
)

func compile(text string) (*ir.System, error) {
	return Compile(&ir.Source{Name: "model", Text: text}, Options{})
}

func mustCompile(t testing.TB, text string) *ir.System {
	t.Helper()
	system, err := compile(text)
	if err != nil {
		t.Fatal(err)
	}
	return system
}

func describeTests(program *ir.Program) (all []string) {
	for _, test := range program.Tests {
		all = append(all, fmt.Sprintf("%d %v: %v", test.Pos.Line(), test.Agent, test.Formula))
	}
	return all
}

func TestActionsShareEqualTests(t *testing.T) {
	system := mustCompile(t, `p : Bool[2]
		agent S[i : {0..1}] observes (p[i])
		define sure(i) = Knows S[i] p[0]
		action Go(i, j : {0..1}) when i < j /\ Knows S[i] p[j] -> skip
		action Stop(i : {0..1}) when sure(i) -> skip
		action Wait when neg Knows S[1] (p[0]) -> skip`)
	want := []string{"4 S[0]: Knows S[0] p[1]", "3 S[0]: Knows S[0] p[0]", "3 S[1]: Knows S[1] p[0]"}
	if got := describeTests(system.Program); !slices.Equal(got, want) || system.Program.View != ir.Observational {
		t.Fatalf("got %q under %v", got, system.Program.View)
	}
	truth := system.Program.Tests[2].Truth
	wait := system.Events[3].Parts[0].Cases[0].Guard
	if wait.Op != ir.OpNot || wait.Args[0].Var != truth || system.Choices[truth.Index] != truth {
		t.Errorf("the guard of %s is %v", system.Events[3].Name, wait)
	}
}

func TestProtocolsTestTheWholeModel(t *testing.T) {
	system := mustCompile(t, `KBP_semantics = clk
		p, hidden : Bool
		agent A "run" (p)
		agent B "run" (p)
		define sure = Knows Self (hidden \/ Self.done)
		protocol "run" (seen : observable Bool) done : Bool
		begin if sure /\ Knows Self Knows A (seen /\ B.done) then done := True end`)
	want := []string{
		`5 A: Knows Self (hidden \/ Self.done)`, `7 A: Knows Self Knows A (seen /\ B.done)`,
		`5 B: Knows Self (hidden \/ Self.done)`, `7 B: Knows Self Knows A (seen /\ B.done)`,
	}
	if got := describeTests(system.Program); !slices.Equal(got, want) || system.Program.View != ir.Clock {
		t.Errorf("got %q under %v", got, system.Program.View)
	}
	if len(system.Agents[0].Choices) != 0 {
		t.Errorf("A chooses %v", system.Agents[0].Choices)
	}
}

func TestOrdinaryScriptsHaveNoProgram(t *testing.T) {
	if system := mustCompile(t, "KBP_semantics = spr p : Bool agent A spec_obs = Knows A p"); system.Program != nil {
		t.Error(describeTests(system.Program))
	}
}

func TestGroups(t *testing.T) {
	const model = `type P = {1..3} up : Bool[P] agent S[i : P] agent A
		define working = {S[i] for i : P if up[i]}
		spec_obs = CK `
	for group, want := range map[string]string{
		"{S[i] for i : P if up[i]}":             "S[1] up[1]; S[2] up[2]; S[3] up[3]; ",
		"{working, S[2]}":                       "S[1] up[1]; S[2] 1; S[3] up[3]; ",
		"{A if up[2], S[i] for i : {3}, S[1]}":  "S[1] 1; S[3] 1; A up[2]; ",
		"{S[i + 1] for i : P if i < 3}":         "S[2] S[3] ",
		"{S[i] for i, j : P if i + j == 6, A}":  "S[3] A ",
		"{S[i] for i : P if i > 3}":             "S[1] 0; ",
		"{S[{j for j : P if j /= 2}] if up[2]}": "S[1] up[2]; S[3] up[2]; ",
	} {
		f := mustCompile(t, model+group+" True").Specs[0].Formula
		got := ""
		for i, a := range f.Agents {
			got += a.Name + " "
			if f.Members != nil && f.Members[i].IsConst() {
				got += fmt.Sprint(f.Members[i].Lo, "; ")
			} else if f.Members != nil {
				got += f.Members[i].Var.Name + "; "
			}
		}
		if got != want || f.String() != "CK "+group+" True" {
			t.Errorf("%s: %v has %s", group, f, got)
		}
	}
}

func TestFixpointsBindTheirVariables(t *testing.T) {
	const text = `gfp Z (lfp Y (Z /\ step(Y)))`
	outer := mustCompile(t, "define step(f) = EX f spec_obs = "+text).Specs[0].Formula
	inner := outer.Args[0]
	z, y := inner.Args[0].Args[0], inner.Args[0].Args[1].Args[0]
	if outer.Op != ir.Greatest || inner.Op != ir.Least || z.Op != ir.Recur || outer.String() != text {
		t.Errorf("got %v", outer)
	}
	if z.Variable != outer.Variable || y.Variable != inner.Variable || y.Variable.Name != "Y" {
		t.Errorf("got %v and %v", z.Variable, y.Variable)
	}
}

func TestBound(t *testing.T) {
	specs := mustCompile(t, "spec_spr_bmc 7 = True spec_spr_xn 7 = True").Specs
	if specs[0].Bound != 7 || len(specs[0].Notes) != 1 || specs[1].Bound != 0 || len(specs[1].Notes) != 0 {
		t.Errorf("got %+v and %+v", specs[0], specs[1])
	}
}
