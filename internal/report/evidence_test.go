package report

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/langtest"
)

func load(t *testing.T, text string) *ir.System {
	t.Helper()
	system, err := langtest.Parse("m", text, nil)
	if err != nil {
		t.Fatal(err)
	}
	return system
}

func failure(system *ir.System, trace *explain.Trace) *Finding {
	return &Finding{Result: check.Result{Spec: system.Specs[0], Verdict: check.Fails}, Trace: trace, System: system}
}

func evidenceText(f *Finding, full bool) string {
	var out strings.Builder
	Page{Out: &out, Full: full}.Evidence(f)
	return out.String()
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// runOf has a step for each state, with no actions.
func runOf(states ...explain.State) *explain.Trace {
	trace := &explain.Trace{Loop: -1}
	for _, state := range states {
		trace.Steps = append(trace.Steps, &explain.Step{State: state})
	}
	return trace
}

// counting is a run in which step i sets the only variable to i.
func counting(steps int, action func(i int) string) *explain.Trace {
	trace := runOf(explain.State{0})
	for i := 1; i <= steps; i++ {
		trace.Steps = append(trace.Steps, &explain.Step{State: explain.State{int64(i)}, Actions: strings.Fields(action(i))})
	}
	return trace
}

const counter = "n : {0..1000} spec_obs = AG n < 1000"

func cycle(period int) func(int) string {
	return func(i int) string { return fmt.Sprintf("A%d(%d)", i%period, i) }
}

func TestFoldedRun(t *testing.T) {
	system := load(t, counter)
	trace := counting(1000, cycle(1))
	trace.Loop, trace.LoopActions, trace.MayNotBeShortest = 500, []string{"Back"}, true
	trace.Steps[100].Facts = []explain.Fact{{Formula: system.Specs[0].Formula.Args[0], Holds: true}}
	expect(t, evidenceText(failure(system, trace), false), `
Counterexample to spec 1, 1000 steps and a loop (not known to be shortest):
  AG n < 1000
    0  start: n = 0
    1  A0(1): n = 1
    2  A0(2): n = 2
  ...  97 more steps of A0, to step 99: n = 99
  100  A0(100): n = 100
       true:  n < 1000
  101  A0(101): n = 101
  102  A0(102): n = 102
  ...  397 more steps of A0, to step 499: n = 499
  500  A0(500): n = 500
  501  A0(501): n = 501
  502  A0(502): n = 502
  ...  497 more steps of A0, to step 999: n = 999
 1000  A0(1000): n = 1000
 loop  Back: n = 500
       this is the state of step 500 again, and so on for ever
`)
	if lines := strings.Count(evidenceText(failure(system, trace), true), "A0("); lines != 1000 {
		t.Errorf("the full trace has %d steps", lines)
	}
}

func TestWhatIsFolded(t *testing.T) {
	system := load(t, counter)
	// after repeats a sequence for some steps, and then never repeats.
	after := func(steps, period int) func(int) string {
		return func(i int) string {
			if i <= steps {
				return cycle(period)(i)
			}
			return fmt.Sprint("B", i)
		}
	}
	for _, c := range []struct {
		steps  int
		action func(int) string
		want   string
	}{
		{50, cycle(1), ""},
		{51, cycle(1), "48 more steps of A0, to step 50"},
		{51, func(int) string { return "" }, "48 more steps, to step 50"},
		{51, cycle(6), "38 more steps of A1, A2, A3, A4, A5, A0, to step 50"},
		{51, cycle(8), "34 more steps of A1, A2, A3, A4, A5, A6, ..., to step 50"},
		{51, cycle(9), "10 more steps of A3, A4, A5, A6, A7, A8, ..., to step 30"},
		{51, after(12, 1), "10 more steps of A0, to step 12"},
		{51, after(11, 1), "10 more steps of B21, B22, B23, B24, B25, B26, ..., to step 30"},
		{51, after(20, 4), "12 more steps of A1, A2, A3, A0, to step 20"},
		{51, after(19, 4), "10 more steps of B21, B22, B23, B24, B25, B26, ..., to step 30"},
		{59, after(12, 1), "10 more steps of A0, to step 12"},
		{60, after(12, 1), "10 more steps of A0, to step 12; 10 more steps of B30, B31, B32, B33, B34, B35, ..., to step 39"},
	} {
		text := evidenceText(failure(system, counting(c.steps, c.action)), false)
		expect(t, strings.Join(regexp.MustCompile(`\d+ more steps[^:]*`).FindAllString(text, -1), "; "), c.want)
	}
}

func TestWideStateLeadsWithWhatMatters(t *testing.T) {
	for _, c := range []struct {
		variables int
		full      bool
		want      string
	}{
		{31, false, "start: v9 = False, v2 = False, v3 = False, v4 = False, v5 = False, v6 = False, (25 variables"},
		{31, true, "start: v0 = False, v1 = False,"},
		{30, false, "start: v0 = False, v1 = False,"},
	} {
		text := ""
		for i := range c.variables {
			text += fmt.Sprintf("v%d : Bool\n", i)
		}
		system := load(t, text+`action Go when neg v2 -> v3 := neg v4
			action Stay when neg v6 -> skip
			action Other when v7 -> v8 := True
			spec_obs = AG (v9 \/ AF v9)`)
		setting := func(i int) explain.State {
			state := make(explain.State, c.variables)
			state[i] = 1
			return state
		}
		trace := runOf(make(explain.State, c.variables), setting(3))
		trace.Loop, trace.LoopActions, trace.Steps[1].Actions = 1, []string{"Stay"}, []string{"Go"}
		fact := explain.Fact{Formula: system.Specs[0].Formula}
		trace.Steps[1].Branches = []*explain.Branch{{Fact: fact, Trace: runOf(setting(3), setting(5))}}
		got := strings.Join(strings.Fields(evidenceText(failure(system, trace), c.full)), " ")
		if !strings.Contains(got, c.want) {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

// branching has evidence of each kind, with a second run inside a second run.
func branching(t *testing.T) *Finding {
	system := load(t, `n : {0..9} a : Bool[2] c : {Red, Blue}
		agent A observes (c) agent B observes (n, c)
		spec_spr = "S" Knows A a[0]`)
	fact := explain.Fact{Formula: system.Specs[0].Formula}
	state := func(n, a0, a1 int64) explain.State { return explain.State{n, a0, a1, 1} }
	trace := runOf(state(0, 1, 1), state(1, 1, 1), state(2, 1, 1))
	trace.Steps[0].Facts = []explain.Fact{fact}
	trace.Steps[1].Actions = []string{"A.x", "B.y"}
	future := runOf(state(2, 1, 1), state(2, 1, 1))
	future.Loop = 1
	future.Last().Branches = []*explain.Branch{
		{Kind: explain.LooksSame, Fact: fact, Agents: system.Agents[:1], Trace: runOf(state(2, 1, 1))},
	}
	trace.Last().Branches = []*explain.Branch{
		{Kind: explain.LooksSame, Fact: fact, Agents: system.Agents, Trace: runOf(state(0, 1, 1), state(1, 1, 1), state(2, 0, 1))},
		{Kind: explain.Compliant, Fact: fact, Agents: system.Agents[1:], Trace: runOf(state(0, 0, 0))},
		{Kind: explain.Future, Fact: fact, Trace: future},
	}
	f := failure(system, trace)
	f.Implementation = 2
	return f
}

func TestBranchesAsText(t *testing.T) {
	expect(t, strings.ReplaceAll(evidenceText(branching(t), false), "`", "'"), `
Counterexample to spec S in implementation 2, 2 steps:
  Knows A a[0]
    0  start: n = 0, a[_] = True, c = Blue
    1  A.x, B.y: n = 1
    2  n = 2

  At step 2, 'Knows A a[0]' is false.
  A with B cannot tell that state from the end of run 2, having seen the same at every step:
    seen in both:  n = 2, c = Blue
    unseen there:  a[0] = False (not True)
  Run 2:
  0-1  as in the first run
    2  n = 2, a[0] = False

  At step 2, 'Knows A a[0]' is false, because run 3 ends in a state where B is not red:
    0  start as in the first run, but a[_] = False

  At step 2, 'Knows A a[0]' is false, because it can go on as run 4:
    2  the same state
    3  no variable changes
 loop  it stays in this state for ever

  At step 3 of run 4, 'Knows A a[0]' is false.
  A cannot tell that state from the end of run 5, having seen the same at every step:
    seen in both:  c = Blue
    unseen there:  the same state, reached in another way
  Run 5:
    0  start: n = 2, a[_] = True, c = Blue
`)
}
