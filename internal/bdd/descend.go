package bdd

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// A descent saturates with relations that it splits on each bit, as it does the set. A step
// that only reads or keeps a bit then fires below it, so a wide guard costs no locality.
// It holds bare edges, and so lasts only until nodes move.
type descent struct {
	*Closure
	collections int // of the Manager, when it was made
	whole       *residue
	residues    map[string]*residue
	// Relations can leave very many different residues. That shows in the share of the work that splitting takes.
	splitWork, allWork int64
}

// A residue is what is left of some relations, for the steps that keep the bits above a level at given values.
type residue struct {
	key   edge   // in the cache
	level uint32 // the highest that any of them reads or writes
	parts []part

	isSplit  bool
	keeping  [2]*residue // the steps that keep the bit at that level at 0, and at 1
	flipping [2][]part   // those that flip it from 0, and from 1
}

// A part is a Relation as bare edges.
type part struct {
	pairs, writes edge
	work          *int64
}

func (r Relation) part() part { return part{r.Pairs.edge, r.Writes.f.edge, r.Work} }

func (c *Closure) newDescent() *descent {
	d := &descent{Closure: c, collections: c.manager.stats.Collections, residues: map[string]*residue{}}
	var parts []part
	for _, group := range c.groups {
		for _, r := range group.relations {
			parts = append(parts, r.part())
		}
	}
	d.whole = d.residueOf(parts)
	return d
}

// joined makes one part of those that write the same bits, and drops the empty ones.
func (d *descent) joined(parts []part) []part {
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(a.writes, b.writes) })
	joined := parts[:0]
	for _, p := range parts {
		last := len(joined) - 1
		if last >= 0 && joined[last].writes == p.writes {
			joined[last].pairs = d.manager.or(joined[last].pairs, p.pairs)
		} else if p.pairs != zero {
			joined = append(joined, p)
		}
	}
	return joined
}

// residueOf is nil if the parts change nothing.
func (d *descent) residueOf(parts []part) *residue {
	m := d.manager
	parts = d.joined(slices.DeleteFunc(parts, func(p part) bool { return p.writes == one }))
	if len(parts) == 0 {
		return nil
	}
	level := uint32(terminalLevel)
	name := make([]byte, 0, 8*len(parts))
	for _, p := range parts {
		m.step()
		level = min(level, m.top(p.pairs)&^1, m.top(p.writes))
		name = binary.LittleEndian.AppendUint64(name, uint64(p.pairs)<<32|uint64(p.writes))
	}
	r := d.residues[string(name)]
	if r == nil {
		r = &residue{key: edge(m.closureKeys), level: level, parts: parts}
		m.closureKeys++
		d.residues[string(name)] = r
	}
	return r
}

func (d *descent) split(r *residue) {
	m := d.manager
	start := m.work
	for bit := range 2 {
		var keeping, flipping []part
		for _, p := range r.parts {
			if m.top(p.writes) != r.level {
				keeping = append(keeping, part{m.cofactor(p.pairs, r.level, bit), p.writes, p.work})
				continue
			}
			between := func(now, next int) part {
				if d.direction == opPreimage {
					now, next = next, now
				}
				pairs := m.cofactor(m.cofactor(p.pairs, r.level, now), r.level+1, next)
				return part{pairs, m.skip(p.writes, r.level+1), p.work}
			}
			keeping = append(keeping, between(bit, bit))
			flipping = append(flipping, between(bit, 1-bit))
		}
		r.keeping[bit], r.flipping[bit] = d.residueOf(keeping), d.joined(flipping)
	}
	r.isSplit = true
	d.splitWork += m.work - start
}

func (m *Manager) cofactor(f edge, level uint32, bit int) edge {
	lo, hi := m.cofactors(f, level)
	return [2]edge{lo, hi}[bit]
}

// pass is one attempt to close a set under all the relations.
func (d *descent) pass(set, within edge) edge {
	d.allWork -= d.manager.work
	defer func() { d.allWork += d.manager.work }()
	return d.descend(set, within, d.whole)
}

// isWasteful reports, during a pass, whether to leave the rest to saturation by groups.
func (d *descent) isWasteful() bool {
	const allowance, share = 500_000, 3
	return d.splitWork > allowance && share*d.splitWork > d.allWork+d.manager.work
}

// descend closes set, a subset of within, under a residue.
func (d *descent) descend(set, within edge, r *residue) edge {
	if set == zero || set == within || r == nil || d.cutShort {
		return set
	}
	m := d.manager
	key := opSaturate.key(set, within)
	if known, ok := m.lookup(key, r.key); ok {
		return known
	}
	m.step()
	level := min(m.top(set), m.top(within), r.level)
	var sets, withins [2]edge
	sets[0], sets[1] = m.cofactors(set, level)
	withins[0], withins[1] = m.cofactors(within, level)
	if level < r.level {
		sets = [2]edge{d.descend(sets[0], withins[0], r), d.descend(sets[1], withins[1], r)}
	} else {
		sets = d.closeHalves(sets, withins, r)
	}
	set = m.mk(level, sets[0], sets[1])
	if d.cutShort {
		return set
	}
	m.remember(opSaturate.key(set, within), r.key, set)
	return m.remember(key, r.key, set)
}

// closeHalves closes the two cofactors of a set on a residue's level, and passes states between them.
func (d *descent) closeHalves(sets, withins [2]edge, r *residue) [2]edge {
	m := d.manager
	if !r.isSplit {
		d.split(r)
		d.byGroups = d.isWasteful()
		d.cutShort = d.byGroups
	}
	sets[0] = d.descend(sets[0], withins[0], r.keeping[0])
	sets[1] = d.descend(sets[1], withins[1], r.keeping[1])
	for from, idle := 0, 0; idle < 2 && !d.cutShort; from = 1 - from {
		to := 1 - from
		larger := sets[to]
		for _, p := range r.flipping[from] {
			larger = m.or(larger, m.and(withins[to], d.image(sets[from], p)))
		}
		idle++
		if larger != sets[to] {
			sets[to], idle = d.descend(larger, withins[to], r.keeping[to]), 1
			d.cutShort = d.cutShort || d.isOverdue()
		}
	}
	return sets
}
