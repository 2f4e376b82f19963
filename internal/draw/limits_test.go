package draw

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/check"

	"ctlk/internal/ir"
	"ctlk/internal/langtest"
)

// layoutOf returns the options for a graph whose edges all leave its first node, which is initial.
func layoutOf(nodeCount, edgeCount int) string {
	nodes, edges := make([]Node, nodeCount), make([]Edge, edgeCount)
	nodes[0].Initial = true
	for i := range edges {
		edges[i].To = i % nodeCount
	}
	g := newCanvas()
	ranked := chooseLayout(g, nodes, edges)
	return fmt.Sprintf("%v %v %v %v", ranked, g.Value("layout"), g.Value("rankdir"), g.Value("splines"))
}

func TestLayoutSuitsSizeAndDensity(t *testing.T) {
	for _, test := range []struct {
		nodes, edges int
		want         string
	}{
		{9, 9, "true <nil> <nil> <nil>"},
		{10, 10, "true <nil> LR <nil>"},
		{60, 480, "true <nil> LR <nil>"},
		{60, 481, "false circo <nil> <nil>"},
		{61, 489, "false sfdp <nil> <nil>"},
		{1000, 2000, "true <nil> LR <nil>"},
		{1000, 2001, "true <nil> LR line"},
		{1000, 4000, "true <nil> LR line"},
		{1000, 4001, "false sfdp <nil> <nil>"},
	} {
		if got := layoutOf(test.nodes, test.edges); got != test.want {
			t.Errorf("%d nodes, %d edges: %s, want %s", test.nodes, test.edges, got, test.want)
		}
	}
}

func TestActionsAreWrittenBriefly(t *testing.T) {
	for actions, want := range map[string]string{
		"Go":                  "[Go] false",
		"A.x A.y A.z B.x":     "[A.x | y | z B.x] false",
		"F(1) F(2) F(3) F(4)": "[F(1) | 3 more] true",
		"F(a.b) F(a.c)":       "[F(a.b) | (a.c)] false",
		"a b c d":             "[a b c d] false",
		"a b c d e f":         "[a b c d and 2 more] true",
	} {
		if got := fmt.Sprint(actionLines(strings.Fields(actions))); got != want {
			t.Errorf("%s: %s, want %s", actions, got, want)
		}
	}
}

func TestLabelsAreBounded(t *testing.T) {
	for lines, want := range map[int]int{mostLines: 0, mostLines + 1: 1, 2 * mostLines: 1} {
		text := string(label(slices.Repeat([]string{"x"}, lines)...))
		if strings.Count(text, `x\l`) != mostLines || strings.Count(text, `...\l`) != want {
			t.Errorf("%d lines: %s", lines, text)
		}
	}
	if got := label(strings.Repeat("x", 1000)); len(got) > longestLine+len(`"\l"`) {
		t.Errorf("a long line is %s", got)
	}
	if got := fmt.Sprintf("%q", wrap("ab cd ef g", 5)); got != `["ab cd" "    ef g"]` {
		t.Errorf("wrapped as %s", got)
	}
}

func listingOf(t testing.TB, script string, maxNodes int, show ...int) (*Listing, error) {
	system, err := langtest.Parse("model.mck", script, nil)
	if err != nil {
		t.Fatal(err)
	}
	checker, err := check.Open(t.Context(), system, check.Options{})
	if err != nil {
		t.Fatal(err)
	}
	request := Request{Depth: -1, MaxNodes: maxNodes, Agents: system.Agents}
	for _, i := range show {
		request.Show = append(request.Show, system.Vars[i])
	}
	return List(t.Context(), checker, request)
}

func TestPicturesOnBothSidesOfTheirLimits(t *testing.T) {
	const (
		chain   = "x : {1..%d}\ninit_cond = x == 1\naction Up -> x := x + 1\n"
		classes = "x : {1..%d}\nagent A observes (x)\nagent B observes (x)"
		parts   = "x : {1..%d}\ny : Bool\naction On -> y := True"
		many    = "x : Bool\ninit_cond = neg x\naction Go(i : {1..%d}) when neg x -> x := True"
	)
	for _, test := range []struct {
		script string
		limit  int
		within string // is in the picture at the limit, and not past it
	}{
		{chain, mostSmallNodes, `label=" Up\l"`},
		{chain + "agent A", mostBoxes, `label="A: class 0\l"`},
		{classes, mostListedClasses, "In class 0 it sees x = 1"},
		{parts, mostBoxes, "subgraph"},
		{many, mostAlternatives, `Go(1) | (2) | (3)`},
	} {
		for _, size := range []int{test.limit, test.limit + 1} {
			listing, err := listingOf(t, fmt.Sprintf(test.script, size), 1000)
			if err != nil {
				t.Fatal(err)
			}
			if strings.Contains(listing.DOT().String(), test.within) != (size == test.limit) {
				t.Errorf("%q at size %d:\n%s", test.within, size, listing.DOT())
			}
		}
	}
}

func TestNodesNameFewSharedActions(t *testing.T) {
	for _, test := range []struct {
		edges, actions int
		shared         bool
	}{
		{leastShared - 1, 1, false},
		{leastShared, mostActionLines, true},
		{leastShared, mostActionLines + 1, false},
	} {
		l := &Listing{Nodes: make([]Node, test.edges+1)}
		for i := range test.edges {
			l.Edges = append(l.Edges, Edge{0, i + 1, strings.Fields("a b c d e")[:test.actions]})
		}
		if got := newArrows(l).leaving[0] != nil; got != test.shared {
			t.Errorf("%+v: shared is %v", test, got)
		}
	}
}

func TestClassesAreBounded(t *testing.T) {
	// A sees n, which tells it which values x can have: any of the three sets that are not empty.
	const script = "x : Bool\nn : {1..3}\ninit_cond = (n == 1 => x) /\\ (n == 2 => neg x)\nagent A observes (n)"
	if listing, err := listingOf(t, script, 3, 0); err != nil || len(listing.Classes[0]) != 3 {
		t.Errorf("at the limit: %v, %v", listing, err)
	}
	if _, err := listingOf(t, script, 2, 0); !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), "classes for A") {
		t.Errorf("past the limit: %v", err)
	}
}

func TestHugeModelsCanBeMerged(t *testing.T) {
	listing, err := listingOf(t, "a : Bool[60]\naction Set(i : {0..59}) -> a[i] := True", 2, 0)
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(len(listing.Nodes), len(listing.Edges), listing.Edges[1]); got != "2 3 {0 1 [Set(0)]}" {
		t.Error(got)
	}
}

func BenchmarkWholeGraph(b *testing.B) {
	for _, bits := range []int{10, 13, 16} {
		b.Run(fmt.Sprint(1<<bits), func(b *testing.B) {
			script := fmt.Sprintf("a : Bool[%d]\naction Set(i : {0..%d}) when neg a[i] -> a[i] := True", bits, bits-1)
			for b.Loop() {
				listing, err := listingOf(b, script, 1<<bits)
				if err != nil {
					b.Fatal(err)
				}
				listing.DOT().Write(io.Discard)
			}
		})
	}
}

func TestAnEmptyGraphSaysSo(t *testing.T) {
	if got := new(Listing).DOT().String(); !strings.Contains(got, "no initial state") {
		t.Error(got)
	}
}

func TestATooltipHasWhatALabelLeavesOut(t *testing.T) {
	for _, test := range []struct {
		script, tooltip string
	}{
		{"x : Bool\ninit_cond = neg x\naction Go(i : {1..4}) when neg x -> x := True", `Go(1), Go(2), Go(3), Go(4)\l`},
		{"x : {0..3}\ninit_cond = x == 0\naction Go when x > 0 -> x := 0\naction Up -> x := x + 1", `Go\l`},
	} {
		listing, err := listingOf(t, test.script, 10)
		if err != nil {
			t.Fatal(err)
		}
		if got := listing.DOT().String(); !strings.Contains(got, `tooltip="`+test.tooltip) {
			t.Error(got)
		}
	}
}

func TestADenseGraphHasNoBoxes(t *testing.T) {
	listing, err := listingOf(t, "x : {1..10}\ny : Bool\naction Set(n : {1..10}) -> x := n", 20)
	if err != nil {
		t.Fatal(err)
	}
	if got := listing.DOT().String(); !strings.Contains(got, "circo") || strings.Contains(got, "subgraph") {
		t.Error(got)
	}
}

func TestANodeKeepsItsFirstRank(t *testing.T) {
	nodes := []Node{{Initial: true}, {}, {}}
	if got := widestRank(nodes, []Edge{{From: 0, To: 1}, {From: 0, To: 2}, {From: 1, To: 2}}); got != 2 {
		t.Error(got)
	}
}

func TestAViewIsNoElementOfAnArray(t *testing.T) {
	for _, view := range []*ir.Var{
		{Name: "a[1]", Type: ir.Type{Kind: ir.Composite}},
		{Name: "a[1]", Definition: &ir.Expr{}},
	} {
		if got := splitName(view); got.prefix != view.Name {
			t.Errorf("%+v", got)
		}
	}
}
