package bdd

// A Relation leads from states to states. Pairs is over current values and the
// next values of the bits in Writes. Every other bit keeps its value, so a
// relation is only as large as what it touches.
type Relation struct {
	Pairs  Func
	Writes Cube   // names the current values
	Work   *int64 // if not nil, a Closure adds here what the relation costs it
}

// Image returns the states that r leads to from the set f.
func (f Func) Image(r Relation) Func {
	m := f.begin()
	return m.wrap(m.image(opImage, f.edge, r.Pairs.edge, r.Writes.f.edge))
}

// Preimage returns the states from which r leads into the set f.
func (f Func) Preimage(r Relation) Func {
	m := f.begin()
	return m.wrap(m.image(opPreimage, f.edge, r.Pairs.edge, r.Writes.f.edge))
}

// image conjoins, quantifies and renames in one pass.
func (m *Manager) image(direction op, set, pairs, writes edge) edge {
	if set == zero || pairs == zero {
		return zero
	}
	if set == one && pairs == one {
		return one
	}
	level := min(m.top(set), m.top(pairs)&^1)
	writes = m.skip(writes, level)
	if writes == one {
		return m.and(set, pairs)
	}
	key := direction.key(set, pairs)
	if r, ok := m.lookup(key, writes); ok {
		return r
	}
	m.step()
	set0, set1 := m.cofactors(set, level)
	from0, from1 := m.cofactors(pairs, level)
	var lo, hi edge
	if m.top(writes) != level {
		lo, hi = m.image(direction, set0, from0, writes), m.image(direction, set1, from1, writes)
	} else {
		stay0, rise := m.cofactors(from0, level+1)
		fall, stay1 := m.cofactors(from1, level+1)
		if direction == opPreimage {
			rise, fall = fall, rise
		}
		lo = m.or(m.image(direction, set0, stay0, writes), m.image(direction, set1, fall, writes))
		hi = m.or(m.image(direction, set0, rise, writes), m.image(direction, set1, stay1, writes))
	}
	return m.remember(key, writes, m.mk(level, lo, hi))
}

// Squared returns the relation that takes one step of r, or two.
func (r Relation) Squared() Relation {
	m := r.Pairs.begin()
	twice := m.compose(r.Pairs.edge, r.Pairs.edge, r.Writes.f.edge)
	return Relation{Pairs: m.wrap(m.or(r.Pairs.edge, twice)), Writes: r.Writes}
}

// compose multiplies two relations as matrices, with a block of two by two for each written bit.
func (m *Manager) compose(first, second, writes edge) edge {
	switch {
	case first == zero || second == zero:
		return zero
	case first == one && second == one:
		return one
	}
	level := min(m.top(first), m.top(second)) &^ 1
	writes = m.skip(writes, level)
	if writes == one {
		return m.and(first, second)
	}
	key := opCompose.key(first, second)
	if r, ok := m.lookup(key, writes); ok {
		return r
	}
	m.step()
	first0, first1 := m.cofactors(first, level)
	second0, second1 := m.cofactors(second, level)
	if m.top(writes) != level {
		return m.remember(key, writes, m.mk(level, m.compose(first0, second0, writes), m.compose(first1, second1, writes)))
	}
	from0To0, from0To1 := m.cofactors(second0, level+1)
	from1To0, from1To1 := m.cofactors(second1, level+1)
	row := func(start edge) edge {
		via0, via1 := m.cofactors(start, level+1)
		to0 := m.or(m.compose(via0, from0To0, writes), m.compose(via1, from1To0, writes))
		to1 := m.or(m.compose(via0, from0To1, writes), m.compose(via1, from1To1, writes))
		return m.mk(level+1, to0, to1)
	}
	return m.remember(key, writes, m.mk(level, row(first0), row(first1)))
}
