package search

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/eval"
	"ctlk/lang/internal/tla/resolve"
)

func load(t *testing.T, module, config string) *core.Model {
	t.Helper()
	root, err := resolve.Text("EXTENDS Integers, Sequences, FiniteSets\n"+module, "INIT Init NEXT Next "+config)
	if err != nil {
		t.Fatal(err)
	}
	return root.Model
}

// finish runs a search to its end. The configuration's properties are claims about steps.
func finish(t *testing.T, model *core.Model, workers, batch int) *Search {
	t.Helper()
	options := Options{Invariants: model.Invariants, Deadlock: true, Edges: true, Workers: workers}
	for _, property := range model.Properties {
		options.Steps = append(options.Steps, core.Named{Expr: property.Expr.Def.Body.Args[0]})
	}
	s, err := New(model, options)
	for err == nil && !s.Done() {
		err = s.Run(t.Context(), batch)
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// A listing is all that a search finds, as plain data.
type listing struct {
	States  []string
	Parents []int
	Edges   [][]Edge
	Initial int
}

func listingOf(s *Search) listing {
	l := listing{Initial: s.Initial()}
	for i := range s.Len() {
		l.States, l.Parents = append(l.States, fmt.Sprint(s.State(i))), append(l.Parents, s.Parent(i))
		l.Edges = append(l.Edges, append([]Edge{}, s.Edges(i)...))
	}
	return l
}

// plainListing searches in the simplest way.
func plainListing(t *testing.T, model *core.Model) (l listing) {
	in := eval.New(model)
	compiled := map[*core.Expr]*eval.Compiled{}
	compile := func(e *core.Expr) *eval.Compiled {
		if compiled[e] == nil {
			compiled[e] = in.Compile(e)
		}
		return compiled[e]
	}
	allow := func(constraints []core.Named, now, next core.State) bool {
		return !slices.ContainsFunc(constraints, func(c core.Named) bool {
			holds, _ := compile(c.Expr).Holds(now, next)
			return !holds
		})
	}
	var states []core.State
	numbers := map[string]int32{}
	number := func(state core.State, parent int) int32 {
		text := fmt.Sprint(state)
		if _, known := numbers[text]; !known {
			numbers[text], states = int32(len(states)), append(states, slices.Clone(state))
			l.States, l.Parents = append(l.States, text), append(l.Parents, parent)
		}
		return numbers[text]
	}
	err := in.Compile(model.Init).Initial(func(state core.State) bool {
		if allow(model.Constraints, state, nil) {
			number(state, -1)
		}
		return true
	})
	l.Initial = len(states)
	actions, _ := in.Actions()
	for from := 0; from < len(states); from++ {
		edges := []Edge{}
		for i, action := range actions {
			err = errors.Join(err, compile(action.Expr).Successors(states[from], func(next core.State) bool {
				if allow(model.Constraints, next, nil) && allow(model.ActionConstraints, states[from], next) {
					to := number(next, from)
					if int(to) != from && !slices.Contains(edges, Edge{to, int32(i)}) {
						edges = append(edges, Edge{to, int32(i)})
					}
				}
				return true
			}))
		}
		l.Edges = append(l.Edges, edges)
	}
	if err != nil {
		t.Fatal(err)
	}
	return l
}

const queue = `VARIABLES pc, queue, seen, clock
Init == pc \in [1..2 -> {"idle"}] /\ queue = <<>> /\ seen \in {{}, {<<1, 0>>}} /\ clock \in {0, 1, 9}
Start(p) == pc[p] = "idle" /\ pc' = [pc EXCEPT ![p] = "busy"] /\ UNCHANGED <<queue, seen, clock>>
Send(p) == /\ pc[p] = "busy" /\ Len(queue) < 2
           /\ queue' = Append(queue, <<p, clock % 2>>) /\ pc' = [pc EXCEPT ![p] = "idle"] /\ UNCHANGED <<seen, clock>>
Take == queue # <<>> /\ queue' = Tail(queue) /\ seen' \in {seen, seen \cup {Head(queue)}} /\ UNCHANGED <<pc, clock>>
Tick == (\E n \in {clock + 1, 0, 3 - clock} : clock' = n) /\ UNCHANGED <<pc, queue, seen>>
Match == clock' = 1 /\ UNCHANGED <<pc, queue, clock>> /\ seen' = {}
Reset == clock' = 0 /\ UNCHANGED <<pc, queue, seen>>
Never == \E n \in 1..70 : n < 0 /\ UNCHANGED <<pc, queue, seen, clock>>
Next == Never \/ (\E p \in 1..2 : Start(p) \/ Send(p)) \/ Take \/ Tick \/ Match \/ Reset
Bounded == clock \in 0..2 /\ Cardinality(seen) + Len(queue) < 5
Calm == clock' # clock => pc[1] = "idle"
`

func TestAgreesWithPlainSearch(t *testing.T) {
	model := load(t, queue, "CONSTRAINT Bounded ACTION_CONSTRAINT Calm")
	want := plainListing(t, model)
	var works []int64
	for _, run := range []struct{ workers, batch int }{{1, 1000}, {3, 1000}, {0, 7}} {
		s := finish(t, model, run.workers, run.batch)
		if !s.Complete() || !reflect.DeepEqual(listingOf(s), want) {
			t.Errorf("%+v: the search differs; it has %d states for %d", run, s.Len(), len(want.States))
		}
		if run.workers > 0 && len(s.helpers) != run.workers {
			t.Errorf("%+v: %d helpers took part", run, len(s.helpers))
		}
		if perState := s.Work() / int64(s.Len()); perState < 20 || perState > 400 {
			t.Errorf("%+v: %d units of work for each state", run, perState)
		}
		if perState := s.Bytes() / int64(s.Len()); perState < 60 || perState > 200 {
			t.Errorf("%+v: %d bytes for each state", run, perState)
		}
		works = append(works, s.Work())
	}
	if works[0] != works[1] {
		t.Errorf("the work depends on the number of workers: %v", works)
	}
}

func TestWithoutEdges(t *testing.T) {
	model := load(t, queue, "CONSTRAINT Bounded")
	s, _ := New(model, Options{})
	for !s.Done() {
		if err := s.Run(t.Context(), 1000); err != nil {
			t.Fatal(err)
		}
	}
	whole := finish(t, model, 1, 1000)
	if !slices.Equal(s.parents, whole.parents) || len(s.edges) > 0 || s.Bytes() >= whole.Bytes() {
		t.Errorf("%d states and %d edges, for %d states", s.Len(), len(s.edges), whole.Len())
	}
}

func show(t *Trace) string {
	if t == nil {
		return "none"
	}
	return fmt.Sprint(t.States, " ", t.End)
}

func TestClaims(t *testing.T) {
	model := load(t, `VARIABLE x
Init == x \in {0, 20}
Next == x # 3 /\ x' \in {x + 1, x + 2}
Inside == x < 6
Rising == x' # 5
Holds == x >= 0 /\ x # 7
Late == LET bad == 4 IN x >= 0 /\ x # bad
Start == x # 0
OutsideStart == x # 20
Outside == x # 6
Refused == x # 5
Short == [][x' < x + 2 \/ x < 2]_x
Forward == [][x' > x]_x
Leaving == [][x' # 6]_x
`, "CONSTRAINT Inside ACTION_CONSTRAINT Rising "+
		"INVARIANTS Holds Late Start OutsideStart Outside Refused PROPERTIES Short Forward Leaving")
	for _, batch := range []int{1, 100} {
		s := finish(t, model, 1, batch)
		var got []string
		for k := range model.Invariants {
			got = append(got, show(s.Violation(k)))
		}
		for k := range model.Properties {
			got = append(got, show(s.StepViolation(k)))
		}
		got = append(got, show(s.Deadlock()))
		want := []string{
			"none", "[[0] [2] [4]] 4", "[[0]] 0", "[[20]] -1", "[[0] [2] [4] [6]] 4", "[[0] [2] [4] [5]] 4",
			"[[0] [2] [4]] 2", "none", "[[0] [2] [4] [6]] 4", "[[0] [1] [3]] 3",
		}
		if !slices.Equal(got, want) || !s.Complete() || s.Len() != 5 || s.Expanded() != 5 || len(s.Values(0)) != 8 {
			t.Errorf("in batches of %d: %d states, and %q", batch, s.Len(), got)
		}
	}
}

func TestStutteringIsNoDeadlock(t *testing.T) {
	s := finish(t, load(t, "VARIABLE x\nInit == x = 0\nNext == x' = x", ""), 1, 1)
	if s.Deadlock() != nil || s.Len() != 1 || len(s.Edges(0)) != 0 || fmt.Sprint(s.Actions()) != "[Next]" {
		t.Errorf("got %s, %v, %v", show(s.Deadlock()), s.Edges(0), s.Actions())
	}
}

func TestFaults(t *testing.T) {
	const module = `VARIABLE x
Partial == 6 \div (2 - x) > 0
PartialStep == 6 \div (2 - x') > 0
Early == x # 1 /\ Partial
Late == x # 3
Small == x < 2
Init == %s
Next == x' = x + 1 /\ %s
`
	for _, test := range []struct{ init, guard, config, fault, violation string }{
		{`x = 1 \div 0`, "TRUE", "", "none", ""},
		{`x \in {0, 2} /\ Partial`, "TRUE", "", "none", ""},
		{"x = 0", "Partial", "", "[[0] [1] [2]] 2", ""},
		{"x = 0", "x < 5", "INVARIANT Partial", "[[0] [1] [2]] 2", "none"},
		{"x = 0", "x < 5", "CONSTRAINT Partial", "[[0] [1] [2]] 1", ""},
		{"x = 0", "x < 5", "ACTION_CONSTRAINT PartialStep", "[[0] [1] [2]] 1", ""},
		{"x = 0", "x < 5", "ACTION_CONSTRAINT PartialStep CONSTRAINT Small", "", ""},
		{"x = 0", "x < 5", "ACTION_CONSTRAINT PartialStep INVARIANT Small", "[[0] [1] [2]] 1", "none"},
		{`x \in 0..2`, "x < 5", "INVARIANT Early", "", "[[1]] 1"},
		{`x \in 0..3`, "x < 5", "INVARIANTS Late Partial", "[[2]] 2", "none"},
		{`x \in 1..2`, "Partial", "INVARIANT Late", "[[2]] 1", "none"},
		{`x \in {0, 2}`, "Partial", "INVARIANT Small", "[[2]] 1", "[[2]] 1"},
	} {
		model := load(t, fmt.Sprintf(module, test.init, test.guard), test.config)
		s := finish(t, model, 1, 100)
		run, err := s.Fault()
		if test.fault == "" {
			if err != nil || !s.Complete() {
				t.Errorf("%+v: got %v", test, err)
			}
		} else if err == nil || !strings.Contains(err.Error(), "0 has no value") || s.Complete() || show(run) != test.fault {
			t.Errorf("%+v: got %v after %s", test, err, show(run))
		}
		if test.violation != "" && show(s.Violation(0)) != test.violation {
			t.Errorf("%+v: the violation is %s", test, show(s.Violation(0)))
		}
	}
}

func TestBudgetAfterAFailure(t *testing.T) {
	model := load(t, `VARIABLES x, y
Init == x \in 0..999 /\ y = 0
Next == y' = y + 1 /\ UNCHANGED x
Low == y < 2`, "INVARIANT Low")
	s := finish(t, model, 1, 500)
	if s.Complete() || s.Len() <= 2000+statesAfterFailure || s.Len() > 3000+statesAfterFailure {
		t.Errorf("the search ended after %d states", s.Len())
	}
	if got := fmt.Sprint(s.State(100_007), s.Parent(100_007)); got != "[7 100] 99007" {
		t.Errorf("got %s", got)
	}
}

func TestInitialStatesComeOnDemand(t *testing.T) {
	for init, want := range map[string]int{`x \in 1..2^30`: 100, `x \in 1..2^30 /\ x < 4`: 3} {
		s, _ := New(load(t, "VARIABLE x\nNext == x' = x\nInit == "+init, ""), Options{})
		err := s.Run(t.Context(), 100)
		if err != nil || s.Done() || s.Initial() != s.Len() || s.Len() > want || s.Len() < min(want, 30) || s.Work() == 0 {
			t.Errorf("%s: %d states, %v", init, s.Len(), err)
		}
	}
}

// A lateContext ends after it has been asked a few times.
type lateContext struct {
	context.Context
	left int
}

func (c *lateContext) Err() error {
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestContextEndsAnExpansion(t *testing.T) {
	s, _ := New(load(t, "VARIABLE x\nInit == x = 0\nNext == x' = x /\\ \\A n \\in 1..2^32 : n > x", ""), Options{})
	ctx := &lateContext{context.Background(), 10}
	err := errors.Join(s.Run(ctx, 100), s.Run(ctx, 100))
	if !errors.Is(err, context.Canceled) || s.Complete() || !s.Done() {
		t.Errorf("got %v", err)
	}
}

func TestNoBehaviour(t *testing.T) {
	if s := finish(t, &core.Model{}, 1, 1); !s.Complete() || s.Len() != 0 {
		t.Errorf("got %d states", s.Len())
	}
}
