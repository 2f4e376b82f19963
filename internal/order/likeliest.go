package order

import "slices"

// likeliest prefers the order by index for many events over arrays, unless its links are far longer.
// It keeps the variables of each process together, which suits saturation more than short links do.
func (o *Orders) likeliest(events int) Heuristic {
	const several, maxStretch = 3, 2.5
	if events < several {
		return Structural
	}
	indexed := 0
	for _, v := range o.vars[:o.stateVars] {
		if len(indicesOf(v.Name)) > 0 {
			indexed++
		}
	}
	if 2*indexed <= o.stateVars || o.tension(o.sequence(ByFirstIndex)) > maxStretch*o.tension(o.structural) {
		return Structural
	}
	return ByFirstIndex
}

// tension measures a sequence of just the variables. A vertex for a shared condition lies amid its neighbours.
func (o *Orders) tension(sequence []int) float64 {
	const rounds = 5
	place := make([]float64, len(o.network.pulls))
	isCondition := func(v int) bool { return v >= len(o.vars) }
	for i, v := range slices.DeleteFunc(slices.Clone(sequence), isCondition) {
		place[v] = float64(i)
	}
	for range rounds {
		for v := len(o.vars); v < len(place); v++ {
			moment, strength := 0.0, 0.0
			for _, p := range o.network.pulls[v] {
				moment, strength = moment+p.strength*place[p.to], strength+p.strength
			}
			if strength > 0 {
				place[v] = moment / strength
			}
		}
	}
	return tensionAt(o.network, place)
}
