package symbolic

import (
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// beliefBits bounds the different beliefs that may go with one observation.
const beliefBits = 14

// ErrBeliefs stops Believing at that bound.
var ErrBeliefs = fmt.Errorf("under perfect recall an agent has over %d different beliefs for one observation; put each knowledge operator at a fixed time with X", 1<<beliefBits)

// Believing returns a graph in which each group of agents, pooling what they
// observe, has perfect recall for all time. A point tracks each group's belief:
// the set of states that it thinks possible. That is all that a group needs to
// know facts, but not enough to know what another group knows.
func (g *Graph) Believing(groups [][]*ir.Agent) *Graph {
	m := g.structure.m
	product := g
	var observed, numbers [][]bdd.Bit
	for _, group := range groups {
		t := newTracker(g, g.Observed(group...))
		monitor := t.explore()
		product = product.With(monitor)
		product.Init = product.Init.And(m.Assignment(monitor.Bits, make(Point, m.Bits())))
		product.Points = product.Points.And(t.table).And(t.blank)
		observed, numbers = append(observed, t.observed), append(numbers, t.number)
	}
	if len(groups) > 1 {
		product.Points = product.Forward(product.Init, product.Points)
	}
	product.reachable, product.Endless = nil, g.Endless
	product.memory = func(agents []*ir.Agent) []bdd.Bit {
		for i := range groups {
			if slices.Equal(observed[i], g.Observed(agents...)) {
				return numbers[i]
			}
		}
		return nil
	}
	return product
}

// A tracker does the subset construction for one observer. All states of a
// belief look alike, so a belief is named by its observation and a number. One
// diagram then holds every belief, and each operation treats all observations at once.
type tracker struct {
	*Graph
	m                *bdd.Manager
	observed, number []bdd.Bit
	previous         []bdd.Bit // the observation before the step; blank between steps
	blank            bdd.Func
	hidden           bdd.Cube
	table            bdd.Func // the states of each numbered belief
	record           bdd.Relation
}

func newTracker(g *Graph, observed []bdd.Bit) *tracker {
	s, m := g.structure, g.structure.m
	watched := s.changing(observed)
	t := &tracker{Graph: g, m: m, observed: observed, previous: m.AddTwins(watched), number: m.PrependBlock(beliefBits)}
	t.blank = m.Assignment(t.previous, make(Point, m.Bits()))
	t.hidden = m.Cube(slices.DeleteFunc(slices.Clone(g.bits), func(b bdd.Bit) bool { return slices.Contains(observed, b) }), nil)
	t.table = g.Init.And(m.Assignment(t.number, make(Point, m.Bits())))
	t.record = bdd.Relation{Pairs: s.copies(watched, t.previous), Writes: m.Cube(t.previous, nil)}
	return t
}

// explore fills the table, and returns the monitor that follows the belief's number.
func (t *tracker) explore() Monitor {
	m := t.m
	name := slices.Concat(t.number, t.previous) // of the belief before a step
	names, numbers := m.Cube(name, nil), m.Cube(t.number, nil)
	update := m.Const(false)
	for frontier := t.table; !frontier.IsFalse(); {
		before := t.table
		// For each name and new observation, this has the belief that follows.
		successors := t.Post(frontier.Image(t.record))
		for pending := successors.Exists(t.hidden); !pending.IsFalse(); {
			belief := t.least(pending, name).AndExists(successors, names)
			leadToIt := pending.And(t.sameStates(successors, belief))
			update = update.Or(leadToIt.And(t.enter(belief).ToNext(numbers)))
			pending = pending.Without(leadToIt)
		}
		frontier = t.table.Without(before)
	}
	update = update.And(t.blank.ToNext(t.record.Writes))
	return Monitor{Bits: name, Before: &t.record, After: &bdd.Relation{Pairs: update, Writes: names}}
}

// enter takes at most one belief for each observation, adds those that the
// table lacks, and returns the number of each.
func (t *tracker) enter(belief bdd.Func) bdd.Func {
	numbers := t.m.Cube(t.number, nil)
	observations := belief.Exists(t.hidden)
	known := observations.And(t.sameStates(t.table, belief))
	unknown := observations.Without(known.Exists(numbers))
	fresh := t.least(unknown.Without(t.table.Exists(t.hidden)), t.number)
	if !fresh.Exists(numbers).Equal(unknown) {
		bdd.Stop(ErrBeliefs)
	}
	t.table = t.table.Or(fresh.And(belief))
	return known.Or(fresh)
}

func (t *tracker) sameStates(a, b bdd.Func) bdd.Func { return a.Xor(b).Exists(t.hidden).Not() }

// least keeps, for each observation, only the least value of the bits that the set allows.
func (t *tracker) least(set bdd.Func, bits []bdd.Bit) bdd.Func {
	all := t.m.Cube(bits, nil)
	for _, b := range bits {
		high := t.m.Current(b)
		set = set.Without(high.And(set.AndExists(high.Not(), all)))
	}
	return set
}
