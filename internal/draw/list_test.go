package draw

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"ctlk/internal/enginetest"
	"ctlk/internal/ir"
)

// TestRandomGraphs compares whole, merged and partial graphs with the explicit-state evaluator.
func TestRandomGraphs(t *testing.T) {
	enginetest.EachPair(t, 12, func(t *testing.T, pair enginetest.Pair) {
		system := pair.System
		requests := []Request{
			{Depth: -1},
			{Depth: 1},
			{Depth: -1, Show: system.Vars[:1]},
			{Depth: 2, Show: system.Vars[len(system.Vars)/2:]},
			{Depth: -1, As: system.Agents[0]},
			{Depth: 1, As: system.Agents[len(system.Agents)-1]},
		}
		for _, request := range requests {
			request.MaxNodes, request.Agents = 1000, system.Agents
			for _, spec := range system.Specs {
				if spec.View == ir.Observational && len(request.Formulas) < 2 && pair.FrameFor(spec.Formula, spec.View) != nil {
					request.Formulas = append(request.Formulas, spec)
				}
			}
			listing, err := List(t.Context(), pair.Checker, request)
			if err != nil {
				t.Fatal(err)
			}
			o := newOracle(t, pair, listing)
			o.compareNodes()
			o.compareEdges()
			o.compareClasses()
		}
	})
}

// An oracle works out a Listing from the states one by one.
type oracle struct {
	*testing.T
	pair    enginetest.Pair
	listing *Listing
	numbers map[string]int // of the nodes, by their values
	states  []int          // within the depth
	fair    map[int]int
}

func newOracle(t *testing.T, pair enginetest.Pair, listing *Listing) oracle {
	o := oracle{t, pair, listing, map[string]int{}, slices.Clone(pair.Init), enginetest.PointsOf(pair.Fair)}
	for i, node := range listing.Nodes {
		o.numbers[fmt.Sprint(node.Values)] = i
	}
	for depth := 0; depth != listing.Depth; depth++ {
		known := len(o.states)
		for _, state := range o.states[:known] {
			for _, step := range pair.Steps[state] {
				if !slices.Contains(o.states, step.To) {
					o.states = append(o.states, step.To)
				}
			}
		}
		if len(o.states) == known {
			break
		}
	}
	return o
}

func (o oracle) values(state int, vars []*ir.Var) []int64 {
	values := []int64{}
	for _, v := range vars {
		values = append(values, o.pair.States[state][v.Index])
	}
	return values
}

func (o oracle) node(state int) (int, bool) {
	number, found := o.numbers[fmt.Sprint(o.values(state, o.listing.Vars))]
	return number, found
}

func (o oracle) compareNodes() {
	want := make([]Node, len(o.listing.Nodes))
	for _, state := range o.states {
		i, found := o.node(state)
		if !found {
			o.Fatalf("no node has the state %v", o.pair.States[state])
		}
		want[i].Values = o.values(state, o.listing.Vars)
		want[i].Initial = want[i].Initial || slices.Contains(o.pair.Init, state)
		want[i].Truth = make([]Truth, len(o.listing.Formulas))
	}
	for state := range o.fair {
		i, found := o.node(state)
		if !found || o.listing.As == nil && !slices.Contains(o.states, state) {
			continue
		}
		want[i].Fair = true
	}
	for f, spec := range o.listing.Formulas {
		frame := o.pair.FrameFor(spec.Formula, spec.View)
		for point, holds := range frame.Truth(spec.Formula) {
			i, found := o.node(frame.State(point))
			if found && (o.listing.As != nil || slices.Contains(o.states, frame.State(point))) {
				truth := &want[i].Truth[f]
				truth.CanHold, truth.CanFail = truth.CanHold || holds, truth.CanFail || !holds
			}
		}
	}
	o.equal("nodes", fmt.Sprint(o.listing.Nodes), fmt.Sprint(want))
}

func (o oracle) compareEdges() {
	got, want := map[[2]int][]string{}, map[[2]int][]string{}
	for _, e := range o.listing.Edges {
		got[[2]int{e.From, e.To}] = slices.Sorted(slices.Values(e.Actions))
	}
	for _, state := range o.states {
		from, _ := o.node(state)
		for _, step := range o.pair.Steps[state] {
			to, found := o.node(step.To)
			if found && !o.pair.Idles(step) {
				actions := slices.Concat(want[[2]int{from, to}], o.pair.ActionsOf(state, step))
				want[[2]int{from, to}] = slices.Compact(slices.Sorted(slices.Values(actions)))
			}
		}
	}
	o.equal("edges", fmt.Sprint(len(o.listing.Edges), got), fmt.Sprint(len(want), want))
}

func (o oracle) compareClasses() {
	for a, agent := range o.listing.Agents {
		members := map[string][]int{}
		for _, state := range o.states {
			if _, fair := o.fair[state]; fair {
				node, _ := o.node(state)
				look := o.pair.Observe(state, []*ir.Agent{agent})
				members[look] = slices.Compact(slices.Sorted(slices.Values(append(members[look], node))))
			}
		}
		want := slices.CompactFunc(slices.SortedFunc(maps.Values(members), slices.Compare), slices.Equal)
		var got [][]int
		for _, class := range o.listing.Classes[a] {
			got = append(got, class.Nodes)
		}
		o.equal("classes of "+agent.Name, fmt.Sprint(got), fmt.Sprint(want))
	}
}

func (o oracle) equal(what, got, want string) {
	if got != want {
		o.Fatalf("%s for %+v:\n got %s\nwant %s", what, o.listing.Request, got, want)
	}
}
