package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// justifyDoubt hangs from a step the evidence that a knowledge or deontic formula is false.
func (x *explainer) justifyDoubt(r *run, at int, f *ir.Formula) {
	here := x.graph.Singleton(r.points[at])
	untrue := x.where(f.Args[0], false, x.scope(f, here))
	if f.Op == ir.Obliged {
		path := shortestPath(x.graph, x.graph.Init, untrue, x.graph.Points)
		other := x.hang(r, at, &Branch{Kind: Compliant, Fact: Fact{f, false}, Agents: f.Agents}, path)
		x.justify(other, len(path)-1, claim{f.Args[0], false})
		return
	}
	// The i-th ring has the points that are at most i links from a doubt.
	groups, rings := observers(f), []bdd.Func{untrue}
	linksTo := func(set bdd.Func, from symbolic.Point) int {
		return slices.IndexFunc(groups, func(group []*ir.Agent) bool { return set.Meets(x.sameLook(group, from)) })
	}
	for linksTo(rings[len(rings)-1], r.points[at]) < 0 {
		var wider []bdd.Func
		for _, group := range groups {
			wider = append(wider, x.graph.Points.And(rings[len(rings)-1].Project(x.observation(group...))))
		}
		rings = append(rings, x.m.Any(wider...))
	}
	// What is false here needs no other point to show it.
	if !here.Meets(untrue) {
		for _, ring := range slices.Backward(rings) {
			group := groups[linksTo(ring, r.points[at])]
			path := x.lookalike(r.history(at), group, ring)
			r, at = x.hang(r, at, &Branch{Kind: LooksSame, Fact: Fact{f, false}, Agents: group}, path), len(path)-1
		}
	}
	x.justify(r, at, claim{f.Args[0], false})
}

func (x *explainer) hang(r *run, at int, branch *Branch, path []symbolic.Point) *run {
	other := x.newRun(nil, path, -1)
	branch.Trace = other.Trace
	r.Steps[at].Branches = append(r.Steps[at].Branches, branch)
	return other
}

// sameLook returns the points that the agents together cannot tell from p.
func (x *explainer) sameLook(agents []*ir.Agent, p symbolic.Point) bdd.Func {
	return x.m.Assignment(x.graph.Observed(agents...), p)
}

// lookalike returns a run to a point of the set that the agents cannot tell from
// the end of the history, and that differs from that end as little as it can.
func (x *explainer) lookalike(history []symbolic.Point, agents []*ir.Agent, set bdd.Func) []symbolic.Point {
	g, end := x.graph, history[len(history)-1]
	set = set.And(x.sameLook(agents, end))
	if x.view == ir.Observational {
		return runTo(g, set.Nearest(end))
	}
	layers := make([]bdd.Func, len(history))
	for time, p := range history {
		if layers[time] = g.Init; time > 0 {
			layers[time] = g.Post(layers[time-1])
		}
		if x.view == ir.PerfectRecall {
			layers[time] = layers[time].And(x.sameLook(agents, p))
		}
	}
	return retrace(g, layers, layers[len(layers)-1].And(set).Nearest(end))
}
