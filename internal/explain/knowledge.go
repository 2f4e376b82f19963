package explain

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// justifyIgnorance hangs from a step the evidence that a knowledge or deontic formula is false.
func (x *explainer) justifyIgnorance(r *run, at int, f *ir.Formula) {
	here := x.Graph.Singleton(r.points[at])
	untrue := x.Where(f.Args[0], false, x.Scope(f, here))
	if f.Op == ir.Obliged {
		path := symbolic.ShortestPath(x.Graph, x.Graph.Init, untrue, x.Graph.Points)
		other := x.hang(r, at, &Branch{Kind: Compliant, Fact: Fact{f, false}, Agents: f.Agents}, path)
		x.justify(other, len(path)-1, check.Claim{Formula: f.Args[0], Value: false})
		return
	}
	// What is false here needs no other point to show it.
	if !here.Meets(untrue) {
		r, at = x.hangChain(r, at, f, untrue)
	}
	x.justify(r, at, check.Claim{Formula: f.Args[0], Value: false})
}

// hangChain hangs from a step a shortest chain of runs to a point of the set, each of which looks
// like the one before to an observer of f. It returns the last run and its last step.
func (x *explainer) hangChain(r *run, at int, f *ir.Formula, set bdd.Func) (*run, int) {
	observers := x.Observers(f)
	linkInto := func(ring bdd.Func) int {
		p := r.points[at]
		return slices.IndexFunc(observers, func(o check.Observer) bool {
			return o.Member.Eval(p) && ring.Meets(x.sameLook(o.Agents, p).And(o.Member))
		})
	}
	// The i-th ring has the points that are at most i links from the set.
	rings := []bdd.Func{set}
	for linkInto(set) < 0 {
		var wider []bdd.Func
		for _, o := range observers {
			wider = append(wider, x.Graph.Points.And(o.Considers(set)))
		}
		set = x.Manager.Any(wider...)
		rings = append(rings, set)
	}
	for _, ring := range slices.Backward(rings) {
		o := observers[linkInto(ring)]
		path := x.lookalike(r.history(at), o.Agents, ring.And(o.Member))
		r = x.hang(r, at, &Branch{Kind: LooksSame, Fact: Fact{f, false}, Agents: o.Agents}, path)
		at = len(path) - 1
	}
	return r, at
}

func (x *explainer) hang(r *run, at int, branch *Branch, path []symbolic.Point) *run {
	other := x.newRun(nil, path, -1)
	branch.Trace = other.Trace
	r.Steps[at].Branches = append(r.Steps[at].Branches, branch)
	return other
}

// sameLook returns the points that the agents together cannot tell from p.
func (x *explainer) sameLook(agents []*ir.Agent, p symbolic.Point) bdd.Func {
	return x.Graph.Alike(x.Graph.Singleton(p), agents...)
}

// lookalike returns a run to a point of the set that the agents cannot tell from
// the end of the history, and that differs from that end as little as it can.
func (x *explainer) lookalike(history []symbolic.Point, agents []*ir.Agent, set bdd.Func) []symbolic.Point {
	g, end := x.Graph, history[len(history)-1]
	set = set.And(x.sameLook(agents, end))
	if x.view == ir.Observational {
		return symbolic.RunTo(g, set.Nearest(end))
	}
	layers := make([]bdd.Func, len(history))
	for time, p := range history {
		layers[time] = g.Init
		if time > 0 {
			layers[time] = g.Post(layers[time-1])
		}
		if x.view == ir.PerfectRecall {
			layers[time] = layers[time].And(x.sameLook(agents, p))
		}
	}
	return symbolic.Retrace(g, layers, layers[len(layers)-1].And(set).Nearest(end))
}
