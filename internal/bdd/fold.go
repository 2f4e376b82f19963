package bdd

// Fold rebuilds f as another kind of value, calling branch once for each distinct
// subfunction. f must not mention next values, and branch must not use the Manager.
func Fold[T any](f Func, no, yes T, branch func(b Bit, lo, hi T) T) T {
	m := f.manager
	done := map[edge]T{zero: no, one: yes}
	var visit func(edge) T
	visit = func(e edge) T {
		value, known := done[e]
		if !known {
			level := m.top(e)
			lo, hi := m.cofactors(e, level)
			value = branch(m.order[level/2], visit(lo), visit(hi))
			done[e] = value
		}
		return value
	}
	return visit(f.edge)
}
