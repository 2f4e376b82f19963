package walk

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/draw"
	"ctlk/internal/ir"
	"ctlk/internal/langtest"
	"ctlk/internal/learn"
)

// The variable named state has the name of the one that numbers listed states.
const module = `---- MODULE M ----
EXTENDS Integers
VARIABLES state, seen
Init == state = <<0, 0>> /\ seen = {}
Move(p) == state[p] < 1 /\ state' = [state EXCEPT ![p] = 1] /\ UNCHANGED seen
Jump == state = <<0, 0>> /\ state' = <<1, 0>> /\ UNCHANGED seen
Note(n) == seen' = seen \cup {n} /\ UNCHANGED state
Next == (\E p \in 1..2 : Move(p)) \/ Jump \/ \E n \in 1..state[1] : Note(n)
====`

// eachEncoding tests the module with its states listed, and with them encoded.
func eachEncoding(t *testing.T, test func(*testing.T, *check.Checker)) {
	directory := t.TempDir()
	if err := os.WriteFile(filepath.Join(directory, "M.cfg"), []byte("INIT Init NEXT Next"), 0o600); err != nil {
		t.Fatal(err)
	}
	for name, method := range map[string]learn.Method{"listed": learn.Listing, "encoded": learn.Encoding} {
		t.Run(name, func(t *testing.T) {
			system, err := langtest.Parse(filepath.Join(directory, "M.tla"), module, nil)
			if err != nil {
				t.Fatal(err)
			}
			checker, err := learn.Open(t.Context(), system, learn.Options{Method: method})
			if err != nil {
				t.Fatal(err)
			}
			test(t, checker)
		})
	}
}

func spellValues(vars []*ir.Var, value func(i int) int64) string {
	var values []string
	for i, v := range vars {
		values = append(values, v.Type.Format(value(i)))
	}
	return strings.Join(values, " ")
}

func spellState(system *ir.System, state []int64) string {
	named := system.Named()
	return spellValues(named, func(i int) int64 { return state[named[i].Index] })
}

func expectLines(t *testing.T, got []string, want ...string) {
	t.Helper()
	slices.Sort(got)
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestWalkingAModule(t *testing.T) {
	eachEncoding(t, func(t *testing.T, c *check.Checker) {
		err := c.Run(t.Context(), "walk", func() {
			// Hidden values that do not fit are those of another encoding.
			stale := map[string]string{c.System.Vars[0].Name: "999"}
			run := Start(c).Extend([]Description{
				{Values: map[string]string{"state": "<<0, 0>>"}, Hidden: stale},
				{Actions: []string{"Jump"}, Values: map[string]string{"state": "<<1, 0>>"}},
				{Values: map[string]string{"state": "<<0, 0>>"}},
			})
			got := []string{fmt.Sprint(len(run.Steps), run.Steps[1].Actions)}
			for _, move := range run.Moves(Filter{Limit: 9}).Page {
				got = append(got, fmt.Sprintf("%v %s", move.Actions, spellState(c.System, move.State)))
			}
			expectLines(t, got, "2 [Jump]", "[Move(2)] <<1, 1>> {}", "[Note(1)] <<1, 0>> {1}")

			agent, err := c.System.FindAgent("state[1] + state[2]")
			if err != nil {
				t.Fatal(err)
			}
			belief, state := run.Belief(agent, ir.Observational), c.System.Named()[0]
			got = []string{fmt.Sprint(belief.Count(), len(belief.Values(state, 1)))}
			for _, value := range belief.Values(state, 9) {
				got = append(got, state.Type.Format(value))
			}
			other := belief.Visit(Description{Values: map[string]string{"state": "<<0, 1>>"}})
			got = append(got, fmt.Sprint(other.Steps[1].Actions))
			expectLines(t, got, "3 1", "<<0, 1>>", "<<1, 0>>", "[Move(2)]")
		})
		if err != nil {
			t.Fatal(err)
		}
	})
}

func edgesOf(t *testing.T, c *check.Checker, request draw.Request) (edges []string) {
	request.Depth, request.MaxNodes = -1, 100
	l, err := draw.List(t.Context(), c, request)
	if err != nil {
		t.Fatal(err)
	}
	node := func(n int) string { return spellValues(l.Vars, func(i int) int64 { return l.Nodes[n].Values[i] }) }
	for _, e := range l.Edges {
		if e.From != e.To || !l.Merges() {
			edges = append(edges, fmt.Sprintf("%s %v %s", node(e.From), e.Actions, node(e.To)))
		}
	}
	return edges
}

func TestListingAModule(t *testing.T) {
	eachEncoding(t, func(t *testing.T, c *check.Checker) {
		expectLines(t, edgesOf(t, c, draw.Request{}),
			"<<0, 0>> {} [Move(1) Jump] <<1, 0>> {}",
			"<<0, 0>> {} [Move(2)] <<0, 1>> {}",
			"<<0, 1>> {} [Move(1)] <<1, 1>> {}",
			"<<1, 0>> {1} [Move(2)] <<1, 1>> {1}",
			"<<1, 0>> {} [Move(2)] <<1, 1>> {}",
			"<<1, 0>> {} [Note(1)] <<1, 0>> {1}",
			"<<1, 1>> {} [Note(1)] <<1, 1>> {1}",
		)
		agent, err := c.System.FindAgent("state[1] + state[2]")
		if err != nil {
			t.Fatal(err)
		}
		expectLines(t, edgesOf(t, c, draw.Request{As: agent}), "0 [Move(1) Move(2) Jump] 1", "1 [Move(1) Move(2)] 2")
	})
}
