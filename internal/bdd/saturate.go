package bdd

import (
	"cmp"
	"slices"
)

// A Closure finds all that a set of relations can reach, by saturation: each
// subdiagram is closed under the relations that lie wholly inside it before
// any relation above it fires. Sets then stay near their final shape, where a
// breadth-first search would make them record distances.
type Closure struct {
	manager   *Manager
	direction op
	relations []Relation

	epoch    int // of the order that groups was made for
	groups   []relationGroup
	firstKey edge  // groups are told apart in the cache by firstKey plus their index
	nodeCap  int   // past this many nodes no more relations fire
	workCap  int64 // nor past this much work
	cutShort bool
	descent  *descent // nil until needed
	byGroups bool     // the descent has proved wasteful
}

// A relationGroup is the relations whose highest bit is at one level.
type relationGroup struct {
	level     uint32
	relations []Relation
}

// Forward returns the closure under the images of the relations.
func (m *Manager) Forward(relations []Relation) *Closure {
	return &Closure{manager: m, direction: opImage, relations: relations, epoch: -1}
}

// Backward returns the closure under their preimages.
func (m *Manager) Backward(relations []Relation) *Closure {
	return &Closure{manager: m, direction: opPreimage, relations: relations, epoch: -1}
}

// Of returns from, with all that can be reached from it by steps that end within a set.
func (c *Closure) Of(from, within Func) Func { return c.InStages(from, within, nil) }

// InStages is like Of. If visit is not nil, it is shown the states so far each time that the work has grown by half.
func (c *Closure) InStages(from, within Func, visit func(found Func)) Func {
	const maxRoom, firstStage = 1 << 26, 400_000
	m := c.manager
	within = within.Or(from)
	start := m.work
	defer func(outer bool) { m.midClosure = outer }(m.midClosure)
	// Nodes cannot move during a pass, so a pass that fills the store stops
	// early. The next resumes from what it found, with twice the room.
	for room := m.collectAt; ; {
		c.begin()
		c.workCap = noLimit
		if visit != nil {
			c.workCap = m.work + max(firstStage, m.work/2)
		}
		c.nodeCap, c.cutShort = m.fitting(max(m.collectAt, len(m.nodes)+room/2)), false
		if m.options.Stress > 0 {
			c.nodeCap = len(m.nodes) + room/firstSchedule.collectAt
		}
		from = m.wrap(c.pass(from.edge, within.edge))
		if !c.cutShort {
			// If this was most of the work so far, it is too late for sifting to help it.
			if 2*start < m.work {
				m.reorderAt = max(m.reorderAt, 2*m.work)
			}
			return from
		}
		m.midClosure = true
		if len(m.nodes) > c.nodeCap {
			room = min(2*room, maxRoom)
		}
		if visit != nil {
			visit(from)
		}
	}
}

// pass closes a set, unless it is cut short.
func (c *Closure) pass(set, within edge) edge {
	m := c.manager
	// Stress takes both ways in turn.
	if c.byGroups || m.Stressed() && m.operations%2 == 0 {
		return c.saturate(set, within, 0)
	}
	if c.descent == nil || c.descent.collections != m.stats.Collections {
		c.descent = c.newDescent()
	}
	return c.descent.pass(set, within)
}

// Step returns what one step of any of the relations reaches from a set.
func (c *Closure) Step(from Func) Func {
	c.begin()
	return c.manager.wrap(c.step(from.edge, 0))
}

// step walks down to each group once, rather than once for each relation.
func (c *Closure) step(set edge, first int) edge {
	if set == zero || first == len(c.groups) {
		return zero
	}
	m := c.manager
	key, third := opStep.key(set, 0), c.firstKey+edge(first)
	if r, ok := m.lookup(key, third); ok {
		return r
	}
	m.step()
	if level := m.top(set); level < c.groups[first].level {
		lo, hi := m.cofactors(set, level)
		return m.remember(key, third, m.mk(level, c.step(lo, first), c.step(hi, first)))
	}
	reached := c.step(set, first+1)
	for _, r := range c.groups[first].relations {
		reached = m.or(reached, c.image(set, r.part()))
	}
	return m.remember(key, third, reached)
}

func (c *Closure) image(set edge, p part) edge {
	m := c.manager
	start := m.work
	reached := m.image(c.direction, set, p.pairs, p.writes)
	if p.work != nil {
		*p.work += m.work - start
	}
	return reached
}

// begin passes a safe point, and groups the relations anew if the order has changed.
func (c *Closure) begin() {
	m := c.manager
	m.safePoint()
	if c.epoch == m.epoch {
		return
	}
	c.groups, c.descent = nil, nil
	for _, r := range m.HighestFirst(c.relations) {
		if len(c.groups) == 0 || c.groups[len(c.groups)-1].level != m.topOf(r) {
			c.groups = append(c.groups, relationGroup{level: m.topOf(r)})
		}
		last := &c.groups[len(c.groups)-1]
		// Relations that write the same bits need no frame conditions to become one.
		if i := slices.IndexFunc(last.relations, func(other Relation) bool { return other.Writes.f.Equal(r.Writes.f) }); i >= 0 {
			last.relations[i].Pairs = m.wrap(m.or(last.relations[i].Pairs.edge, r.Pairs.edge))
			continue
		}
		last.relations = append(last.relations, r)
	}
	c.epoch, c.firstKey = m.epoch, edge(m.closureKeys)
	m.closureKeys += uint32(len(c.groups))
}

// HighestFirst sorts relations by the highest bit that they read or write.
func (m *Manager) HighestFirst(relations []Relation) []Relation {
	return slices.SortedStableFunc(slices.Values(relations), func(a, b Relation) int {
		return cmp.Or(cmp.Compare(m.topOf(a), m.topOf(b)), cmp.Compare(m.top(a.Writes.f.edge), m.top(b.Writes.f.edge)))
	})
}

func (m *Manager) topOf(r Relation) uint32 {
	return min(m.top(r.Pairs.edge)&^1, m.top(r.Writes.f.edge))
}

// saturate closes set, a subset of within, under the groups from first on.
func (c *Closure) saturate(set, within edge, first int) edge {
	if set == zero || set == within || first == len(c.groups) || c.cutShort {
		return set
	}
	m := c.manager
	key, third := opSaturate.key(set, within), c.firstKey+edge(first)
	if r, ok := m.lookup(key, third); ok {
		return r
	}
	m.step()
	if level, set0, set1, within0, within1 := m.split(set, within); level < c.groups[first].level {
		set = m.mk(level, c.saturate(set0, within0, first), c.saturate(set1, within1, first))
	} else {
		set = c.fire(c.saturate(set, within, first+1), within, first)
	}
	if c.cutShort {
		return set
	}
	m.remember(opSaturate.key(set, within), third, set)
	return m.remember(key, third, set)
}

// fire applies one group's relations in turn until none adds anything.
func (c *Closure) fire(set, within edge, group int) edge {
	for m := c.manager; !c.cutShort; {
		larger := set
		for _, r := range c.groups[group].relations {
			larger = m.or(larger, m.and(within, c.image(larger, r.part())))
		}
		if larger == set {
			break
		}
		set = c.saturate(larger, within, group+1)
		c.cutShort = c.isOverdue()
	}
	return set
}

// isOverdue reports whether the pass should end.
func (c *Closure) isOverdue() bool {
	return len(c.manager.nodes) > c.nodeCap || c.manager.work > c.workCap
}
