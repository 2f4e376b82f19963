package ctlk_test

import (
	"fmt"
	"strings"
	"testing"

	"ctlk/ctlk"
)

func TestSimulationTakesAndUndoesSteps(t *testing.T) {
	model := parse(t, `n : {0..3} init_cond = n == 0
		action Go(k : {1..3}) when n == 0 -> n := k`, ctlk.Options{})
	var out strings.Builder
	options := ctlk.SimulationOptions{Formulas: []string{"n == 2"}, Output: ctlk.Output{Writer: &out}}
	s, err := model.Simulate(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, fmt.Sprint(s.Undo(), s.Take(0)), "false false")
	expect(t, fmt.Sprint(s.TakeRandom(t.Context())), "true <nil>")
	if steps, more, err := s.Choices(t.Context(), 2); len(steps) != 2 || !more || err != nil {
		t.Errorf("got %v, %v, %v", steps, more, err)
	}
	steps, more, err := s.Choices(t.Context(), 3)
	expect(t, fmt.Sprint(steps[1].Actions, steps[1].Changes, steps[1].Facts, more, err), "[Go(2)] [n = 2] [{n == 2 true}] false <nil>")
	s.WriteChoices()
	expect(t, fmt.Sprint(s.Take(-1), s.Take(3), s.Take(0), s.Take(0), s.Len()), "false false true false 2")
	expect(t, fmt.Sprint(s.TakeRandom(t.Context())), "false <nil>")
	expect(t, fmt.Sprint(s.Undo(), s.Len(), s.Trace().Loop, s.Trace().Steps[0].Changes), "true 1 -1 [n = 0]")
	expect(t, out.String(), `    0  start: n = 0
       false: n == 2
  (1)  Go(1): n = 1
  (2)  Go(2): n = 2
  (3)  Go(3): n = 3
    1  Go(1): n = 1
       false: n == 2
`)
}

func TestAStepHidesWhatNoFormulaCanName(t *testing.T) {
	model := parse(t, `x : Bool agent A "p" ()
		protocol "p" () begin skip; skip end`, ctlk.Options{})
	result, err := model.Check(t.Context(), "x", ctlk.Observational)
	if err != nil {
		t.Fatal(err)
	}
	trace, err := result.Evidence(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	expect(t, fmt.Sprint(trace.Steps[0].State, trace.Steps[0].Hidden), "map[x:False] map[A.pc:0]")
}
