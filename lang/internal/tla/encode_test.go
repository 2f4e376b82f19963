package tla

import (
	"errors"
	"strings"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/learn"
)

func TestWhicheverComesFirstOfAFailureAndAFault(t *testing.T) {
	const body = `VARIABLE x
		Init == x = 0
		Next == x' = x + 1 /\ Assert(x < 3, "too far")
		Early == x < 2
		Steady == [][x' < 2]_x
		Starts == x = 1
		Safe == x >= 0`
	const ended = "=fails stopped: the search ended at an error: M.tla:5:"
	eachMethod(t, func(t *testing.T, method learn.Method) {
		for config, want := range map[string]string{
			"INVARIANTS Safe Early": "Early" + ended,
			"PROPERTY Steady":       "Steady" + ended,
			"PROPERTY Starts":       "Starts" + ended,
			"INVARIANT Safe":        "fault: M.tla:5:",
		} {
			got := checkAll(t, load(t, body, "INIT Init NEXT Next "+config), method)
			if !strings.HasPrefix(got.String(), want) {
				t.Errorf("%s: got %v", config, got)
			}
		}
	})
}

func TestTheInterpreterConfirmsARun(t *testing.T) {
	const body = counter + `Within == x' # 2 \/ x = 1
		Odd == x # 2
		Starts == x = 0 /\ <>FALSE`
	system := load(t, body, "SPECIFICATION Spec ACTION_CONSTRAINT Within PROPERTY Starts INVARIANT Odd")
	search, err := system.Learner.Search(t.Context(), ir.Goal{Specs: system.Specs})
	if err != nil {
		t.Fatal(err)
	}
	e := search.Encoder().(*encoder)
	encoded, err := e.Encode(t.Context(), func(int64) error { return nil })
	if err != nil {
		t.Fatal(err)
	}
	rowOf := map[int64][]int64{}
	for n := encoded.Vars[0].Type.Lo; n <= encoded.Vars[0].Type.Hi; n++ {
		rowOf[e.space.decode([]int64{n})[0].Int()] = []int64{n}
	}
	const odd, starts = 0, 1
	for _, c := range []struct {
		spec, faultDepth int
		run              []int64
		want             bool
	}{
		{odd, 3, []int64{0, 1, 2}, true},
		{odd, 2, []int64{0, 1, 2}, false},
		{odd, 9, []int64{1, 2}, false},
		{odd, 9, []int64{0, 2}, false},
		{odd, 9, []int64{0, 1, 1, 2}, false},
		{odd, 9, []int64{0, 1}, false},
		{starts, 9, []int64{0, 1}, false},
	} {
		e.faultDepth = c.faultDepth
		if _, got := e.Confirm(c.spec, mapped(c.run, func(x int64) []int64 { return rowOf[x] })); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestAModuleWithNoEncoding(t *testing.T) {
	const body = `VARIABLE x
		Init == x = <<>>
		Next == Len(x) < 9 /\ \E v \in 1..2 : x' = Append(x, v)
		Twice == Next \cdot Next`
	system := load(t, body, "INIT Init NEXT Twice CHECK_DEADLOCK FALSE")
	if err := checkAll(t, system, learn.Encoding).err; !errors.Is(err, ir.ErrIrregular) {
		t.Errorf("got %v", err)
	}
}

func TestAViewHasNamedPieces(t *testing.T) {
	pieces := func(c *check.Checker, view string) string {
		agent, err := c.System.FindAgent(view)
		if err != nil {
			return outcome{err: err}.String()
		}
		return strings.Join(mapped(agent.Observes, func(v *ir.Var) string { return v.Name }), ", ")
	}
	eachMethod(t, func(t *testing.T, method learn.Method) {
		c := open(t, load(t, relay, "SPECIFICATION Spec"), method)
		for view, want := range map[string]string{
			"Sees":                      "has[1], has[2], has[3]",
			"<<Sees[3], View(2), 7>>":   "has[3], has[2]",
			"LET v == Sees IN v[2]":     "has[2]",
			"<<Yes, has[2] = has[3]>>":  "Yes, (has[2] = has[3])",
			"Sees[4]":                   "fault: view:1:",
			"Nobody":                    "fault: view:1:1: ",
			"[s \\in Site |-> Sees[2]]": "has[2]",
		} {
			if got := pieces(c, view); got != want && !(strings.HasPrefix(want, "fault") && strings.HasPrefix(got, want)) {
				t.Errorf("%s: got %s", view, got)
			}
		}
	})
}

func TestAnInitialStateOutsideTheConstraints(t *testing.T) {
	const body = counter + `Some == x \in {0, 9}
		None == x = 9
		Within == x < 4`
	const config = " NEXT Next CONSTRAINT Within INVARIANT Within"
	got := checkAll(t, load(t, body, "INIT Some"+config), learn.Listing)
	if !strings.HasSuffix(got.evidence["Within"], "| Within, in an initial state outside the constraints: x = 9") {
		t.Errorf("got %s", got.evidence["Within"])
	}
	got = checkAll(t, load(t, body, "INIT None"+config), learn.Listing)
	if got.String() != "Within=fails stopped: no initial state is within the constraints" {
		t.Errorf("got %v", got)
	}
}
