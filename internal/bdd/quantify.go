package bdd

// Exists returns ∃cube. f.
func (f Func) Exists(cube Cube) Func { return f.AndExists(f.manager.Const(true), cube) }

// AndExists returns ∃cube. f ∧ g without building the conjunction.
func (f Func) AndExists(g Func, cube Cube) Func {
	m := f.begin()
	return m.wrap(m.andExists(f.edge, g.edge, cube.f.edge))
}

// Project quantifies everything out of f but the kept bits.
func (f Func) Project(keep Cube) Func { return f.AndProject(f.manager.Const(true), keep) }

// AndProject quantifies everything out of f ∧ g but the kept bits.
func (f Func) AndProject(g Func, keep Cube) Func {
	m := f.begin()
	return m.wrap(m.andProject(f.edge, g.edge, keep.f.edge))
}

// skip drops the members of a cube that are above level.
func (m *Manager) skip(cube edge, level uint32) edge {
	for m.top(cube) < level {
		cube = m.nodes[cube.index()].hi
	}
	return cube
}

func (m *Manager) andExists(f, g, cube edge) edge {
	if f > g {
		f, g = g, f
	}
	switch {
	case f == zero || f == g.not():
		return zero
	case g == one:
		return one
	case f == g:
		f = one
	}
	level, f0, f1, g0, g1 := m.split(f, g)
	cube = m.skip(cube, level)
	if cube == one {
		return m.and(f, g)
	}
	key := opAndExists.key(f, g)
	r, ok := m.lookup(key, cube)
	if ok {
		return r
	}
	m.step()
	r = m.andExists(f0, g0, cube)
	if m.top(cube) != level {
		r = m.mk(level, r, m.andExists(f1, g1, cube))
	} else if r != one {
		r = m.or(r, m.andExists(f1, g1, cube))
	}
	return m.remember(key, cube, r)
}

func (m *Manager) andProject(f, g, keep edge) edge {
	if f > g {
		f, g = g, f
	}
	switch {
	case f == zero || f == g.not():
		return zero
	case g == one:
		return one
	case f == g:
		f = one
	}
	level, f0, f1, g0, g1 := m.split(f, g)
	keep = m.skip(keep, level)
	if keep == one {
		if m.disjoint(f, g) {
			return zero
		}
		return one
	}
	key := opAndProject.key(f, g)
	r, ok := m.lookup(key, keep)
	if ok {
		return r
	}
	m.step()
	r = m.andProject(f0, g0, keep)
	if m.top(keep) == level {
		r = m.mk(level, r, m.andProject(f1, g1, keep))
	} else if r != one {
		r = m.or(r, m.andProject(f1, g1, keep))
	}
	return m.remember(key, keep, r)
}

// ToNext renames the current values of the cube's bits in f to their next
// values, which f must not mention.
func (f Func) ToNext(bits Cube) Func {
	m := f.begin()
	return m.wrap(m.shift(opToNext, f.edge, bits.f.edge))
}

// ToCurrent is the inverse of ToNext. The cube names the current values here too.
func (f Func) ToCurrent(bits Cube) Func {
	m := f.begin()
	return m.wrap(m.shift(opToCurrent, f.edge, bits.f.edge))
}

func (m *Manager) shift(direction op, f, bits edge) edge {
	n := m.nodes[f.index()]
	if f <= one {
		return f
	}
	bits = m.skip(bits, n.level&^1)
	if bits == one {
		return f
	}
	key := direction.key(f&^1, bits)
	if r, ok := m.lookup(key, 0); ok {
		return r ^ f.parity()
	}
	m.step()
	if m.top(bits) == n.level&^1 {
		n.level ^= 1
	}
	return m.remember(key, 0, m.mk(n.level, m.shift(direction, n.lo, bits), m.shift(direction, n.hi, bits))) ^ f.parity()
}
