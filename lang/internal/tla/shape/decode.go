package shape

import (
	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/value"
)

// Decode returns the value of each shape, given the values of Vars.
func (l *Layout) Decode(row []int64) []value.Value {
	values := make([]value.Value, len(l.roots))
	for i, root := range l.roots {
		values[i] = root.decode(row)
	}
	return values
}

func read(v *ir.Var, row []int64) int64 {
	if v.Type.Size() == 1 {
		return v.Type.Lo
	}
	return row[v.Index]
}

func (n *node) decode(row []int64) value.Value {
	switch code := read(n.tag, row); {
	case code < n.scalarCode(0):
		return value.Int(n.lo + code - n.tag.Type.Lo)
	case code < n.setCode():
		return n.scalars[code-n.scalarCode(0)]
	case code == n.setCode() && n.hasSets:
		var elems []value.Value
		for _, m := range n.members {
			if read(m.in, row) == 1 {
				elems = append(elems, m.value)
			}
		}
		return value.Subset(elems)
	}
	slots := n.slots
	if n.length != nil {
		slots = slots[:read(n.length, row)]
	}
	var keys, results []value.Value
	for _, s := range slots {
		if s.present == nil || read(s.present, row) == 1 {
			keys, results = append(keys, s.key), append(results, s.decode(row))
		}
	}
	return value.Function(value.Subset(keys), results)
}
