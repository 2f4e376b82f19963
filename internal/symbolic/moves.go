package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/digraph"
	"ctlk/internal/ir"
)

// Steps is a transition relation, known by its images. They are right on the
// reachable points, and may include others.
type Steps interface {
	Post(set bdd.Func) bdd.Func
	Pre(set bdd.Func) bdd.Func
}

// A selection says which of a model's steps are meant.
type selection struct {
	events []*ir.Event
	// open has the agents whose choices stay in the relations, so that a preimage tells which choices lead there.
	open     []*ir.Agent
	changing bool                   // only steps that change the state
	idles    bool                   // and a step from each state to itself
	guards   map[*ir.Event]*ir.Expr // what a step of an event must meet as well
	chooses  bool                   // a guard reads a choice, which a listed edge does not record
	hasEdge  func(edge int32) int64 // nil, or 1 for each selected edge of an ir.Listing
}

// moves is the Steps of a selection. Its relations, or its listed edges, are found when first needed.
type moves struct {
	structure *Structure
	selection
	built  *relations
	edges  digraph.Set
	legal  *bdd.Func    // the moves of the open agents; nil until needed
	cyclic *cyclicSteps // of all the reachable states; nil until needed
}

func (s *Structure) newMoves(selected selection) *moves {
	return &moves{structure: s, selection: selected}
}

// compile returns the steps that the events allow.
func (s *Structure) compile(events []*ir.Event, open []*ir.Agent, changing bool) *moves {
	return s.newMoves(selection{events: events, open: open, changing: changing})
}

// Taking returns the steps that change the state and meet a condition on steps.
func (s *Structure) Taking(condition *ir.Expr) Steps {
	if condition.Op == ir.OpEdge {
		return s.newMoves(selection{events: s.System.Events, changing: true, hasEdge: condition.Lookup})
	}
	selected := selection{changing: true, guards: map[*ir.Event]*ir.Expr{}}
	for i, event := range s.System.Events {
		guard := condition
		if condition.Op == ir.OpByEvent {
			guard = condition.Args[i]
		}
		if !guard.IsFalse() {
			selected.events = append(selected.events, event)
		}
		if !guard.IsConst() {
			selected.guards[event] = guard
		}
	}
	selected.chooses = slices.ContainsFunc(ir.VarsIn(condition), func(v *ir.Var) bool { return v.Choice })
	return s.newMoves(selected)
}

// moves returns all the steps of the model.
func (s *Structure) moves() *moves { return s.steps.(*moves) }

func (mv *moves) Post(set bdd.Func) bdd.Func {
	if states, ok := mv.listedMembers(set); ok {
		return mv.reached(states, mv.structure.listing.Graph.Post(states, mv.listedEdges()))
	}
	return mv.relations().post(set)
}

func (mv *moves) Pre(set bdd.Func) bdd.Func {
	if states, ok := mv.listedMembers(set); ok {
		return mv.reached(states, mv.structure.listing.Graph.Pre(states, mv.listedEdges()))
	}
	return mv.relations().pre(set)
}

// reached returns the set of the ends of some edges, and of their starts if those can idle.
func (mv *moves) reached(starts, ends []int32) bdd.Func {
	if mv.idles {
		ends = append(ends, starts...)
	}
	return mv.structure.listing.table.Func(ends)
}

// listedMembers numbers the states of a set, if a step from them is best taken in the listing.
func (mv *moves) listedMembers(set bdd.Func) (states []int32, ok bool) {
	if s := mv.structure; s.method == listed && mv.canList() {
		return s.listing.table.Members(set)
	}
	return nil, false
}

// canList reports whether a listing can tell which of its edges are selected.
func (mv *moves) canList() bool {
	return mv.open == nil && !mv.chooses && (mv.changing || mv == mv.structure.steps)
}

// listedEdges is nil if all steps are selected.
func (mv *moves) listedEdges() digraph.Set {
	if mv.edges == nil && mv.changing {
		mv.edges = mv.structure.listing.selected(mv.selection)
	}
	return mv.edges
}

func (mv *moves) relations() *relations {
	switch s := mv.structure; {
	case mv.built != nil:
	case s.System.Listing != nil:
		mv.built = s.listing.relations(mv.listedEdges())
		mv.built.stutters = mv.built.stutters || mv.idles
	default:
		s.translators().try(func(t *translator) { mv.built = s.relationsOf(mv.selection, t) })
	}
	return mv.built
}
