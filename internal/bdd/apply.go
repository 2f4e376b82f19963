package bdd

// split returns the higher of the tops of f and g, and their cofactors there.
func (m *Manager) split(f, g edge) (level uint32, f0, f1, g0, g1 edge) {
	a, b := &m.nodes[f>>1], &m.nodes[g>>1]
	level, f0, f1, g0, g1 = min(a.level, b.level), f, f, g, g
	if a.level == level {
		f0, f1 = a.lo^f&1, a.hi^f&1
	}
	if b.level == level {
		g0, g1 = b.lo^g&1, b.hi^g&1
	}
	return
}

func (m *Manager) and(f, g edge) edge {
	if f > g {
		f, g = g, f
	}
	switch {
	case f == zero || f == g.not():
		return zero
	case f == one || f == g:
		return g
	}
	key := opAnd.key(f, g)
	if r, ok := m.lookup(key, 0); ok {
		return r
	}
	m.step()
	level, f0, f1, g0, g1 := m.split(f, g)
	lo, hi := m.and(f0, g0), m.and(f1, g1)
	// In a fixpoint most results are an operand, which saves a table probe.
	switch {
	case lo == f0 && hi == f1:
		return m.remember(key, 0, f)
	case lo == g0 && hi == g1:
		return m.remember(key, 0, g)
	}
	return m.remember(key, 0, m.mk(level, lo, hi))
}

func (m *Manager) or(f, g edge) edge { return m.and(f.not(), g.not()).not() }

func (m *Manager) xor(f, g edge) edge {
	parity := f.parity() ^ g.parity()
	f, g = min(f, g)&^1, max(f, g)&^1
	switch f {
	case g:
		return parity
	case zero:
		return g ^ parity
	}
	key := opXor.key(f, g)
	if r, ok := m.lookup(key, 0); ok {
		return r ^ parity
	}
	m.step()
	level, f0, f1, g0, g1 := m.split(f, g)
	return m.remember(key, 0, m.mk(level, m.xor(f0, g0), m.xor(f1, g1))) ^ parity
}

func (m *Manager) ite(f, g, h edge) edge {
	if f.parity() == 1 {
		f, g, h = f.not(), h, g
	}
	switch {
	case f == zero || g == h:
		return h
	case g == one || g == f:
		return m.or(f, h)
	case g == zero || g == f.not():
		return m.and(f.not(), h)
	case h == zero || h == f:
		return m.and(f, g)
	case h == one || h == f.not():
		return m.or(f.not(), g)
	}
	key := opIte.key(f, g)
	if r, ok := m.lookup(key, h); ok {
		return r
	}
	m.step()
	level := min(m.top(f), m.top(g), m.top(h))
	f0, f1 := m.cofactors(f, level)
	g0, g1 := m.cofactors(g, level)
	h0, h1 := m.cofactors(h, level)
	return m.remember(key, h, m.mk(level, m.ite(f0, g0, h0), m.ite(f1, g1, h1)))
}

func (m *Manager) disjoint(f, g edge) bool {
	if f > g {
		f, g = g, f
	}
	switch {
	case f == zero || f == g.not():
		return true
	case f == one || f == g:
		return false
	}
	key := opDisjoint.key(f, g)
	if r, ok := m.lookup(key, 0); ok {
		return r == one
	}
	m.step()
	_, f0, f1, g0, g1 := m.split(f, g)
	r := zero
	if m.disjoint(f0, g0) && m.disjoint(f1, g1) {
		r = one
	}
	return m.remember(key, 0, r) == one
}

// restrict is Coudert and Madre's operator: it drops the tests that care makes needless.
func (m *Manager) restrict(f, care edge) edge {
	switch {
	case care <= one || f <= one:
		return f
	case f == care:
		return one
	case f == care.not():
		return zero
	}
	key := opRestrict.key(f, care)
	r, ok := m.lookup(key, 0)
	if ok {
		return r
	}
	m.step()
	level, f0, f1, care0, care1 := m.split(f, care)
	switch {
	case f0 == f1:
		r = m.restrict(f, m.or(care0, care1))
	case care0 == zero:
		r = m.restrict(f1, care1)
	case care1 == zero:
		r = m.restrict(f0, care0)
	default:
		r = m.mk(level, m.restrict(f0, care0), m.restrict(f1, care1))
	}
	return m.remember(key, 0, r)
}

// constrain is their generalised cofactor: f at the nearest point of care.
func (m *Manager) constrain(f, care edge) edge {
	if care == one || f <= one {
		return f
	}
	key := opConstrain.key(f, care)
	r, ok := m.lookup(key, 0)
	if ok {
		return r
	}
	m.step()
	level, f0, f1, care0, care1 := m.split(f, care)
	switch {
	case care0 == zero:
		r = m.constrain(f1, care1)
	case care1 == zero:
		r = m.constrain(f0, care0)
	default:
		r = m.mk(level, m.constrain(f0, care0), m.constrain(f1, care1))
	}
	return m.remember(key, 0, r)
}
