package enginetest

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
)

// TestKnownVerdicts pins what the front ends mean, which the explicit-state
// evaluator cannot, since it reads the same System. A model lists its verdicts
// on its first line, or else marks the specs that fail with "expect fails".
// The first line may instead give the number of states.
// The verdicts in testdata/random are from a separate evaluator of the language.
func TestKnownVerdicts(t *testing.T) {
	paths, err := filepath.Glob("testdata/*/*.*")
	if err != nil || len(paths) == 0 {
		t.Fatal("no models", err)
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			checkKnownVerdicts(t, string(text))
		})
	}
}

func checkKnownVerdicts(t *testing.T, text string) {
	system := mustLoad(t, text)
	checker := mustOpen(t, system)
	firstLine, _, _ := strings.Cut(text, "\n")
	states, isCounted := strings.CutPrefix(firstLine, "-- states: ")
	if isCounted && checker.States().String() != states {
		t.Errorf("%v states, want %s", checker.States(), states)
	}
	listed, isListed := strings.CutPrefix(firstLine, "-- verdicts:")
	var got []string
	for _, spec := range system.Specs {
		result := mustCheck(t, checker, spec)
		got = append(got, result.Verdict.String())
		if !isListed && !result.AsExpected() {
			t.Errorf("line %d: %v %v", spec.Pos.Line(), spec.Formula, result.Verdict)
		}
		again := mustParse(t, system, spec.Formula.String(), spec.View)
		if checker.Of(again.Formula) != checker.Of(spec.Formula) {
			t.Errorf("line %d prints as %v, which means something else", spec.Pos.Line(), spec.Formula)
		}
	}
	if isListed && !slices.Equal(got, strings.Fields(listed)) {
		t.Errorf("got %v", got)
	}
}

func mustParse(t testing.TB, system *ir.System, formula string, view ir.View) *ir.Spec {
	t.Helper()
	spec, err := system.ParseFormula("f", formula, view)
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

const counter = `
n : {0..3}
flag : Bool[3]
init_cond = n == 0 /\ Forall i : {0..2} (neg flag[i])
agent A observes (n)
agent B observes (flag)
transitions begin if n < 2 then n := n + 1; flag[0] := True end
`

func TestCounterexamplesAreShortestAsAWhole(t *testing.T) {
	// The nearest state with the premise is on the long road.
	system := mustLoad(t, `
		n : {0..9}
		init_cond = n == 0
		action Long when n < 5 -> n := n + 1
		action Short when n == 0 \/ n == 7 \/ n == 8 -> n := if n == 0 then 7 else n + 1
		spec_obs = AG (n in {1, 8} => AG neg n in {5, 9})`)
	checker := mustOpen(t, system)
	trace, err := explain.Evidence(t.Context(), checker, mustCheck(t, checker, system.Specs[0]))
	if err != nil || len(trace.Steps) != 4 {
		t.Errorf("got %v, %v; want 3 steps", trace, err)
	}
}

func TestCommonKnowledgeChainIsShortest(t *testing.T) {
	system := mustLoad(t, `
		a, b : {0..4}
		init_cond = a == b \/ a == b + 1
		agent A observes (a)
		agent B observes (b)
		spec_obs = a == 4 /\ b == 4 => CK b > 1`)
	checker := mustOpen(t, system)
	trace, err := explain.Evidence(t.Context(), checker, mustCheck(t, checker, system.Specs[0]))
	links := ""
	for ; err == nil && len(trace.Last().Branches) > 0; trace = trace.Last().Branches[0].Trace {
		links += trace.Last().Branches[0].Agents[0].Name
	}
	if links != "ABABA" {
		t.Errorf("the chain is %q, %v", links, err)
	}
}
