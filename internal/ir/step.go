package ir

// ByEvent returns the condition on steps that has one condition for each event.
func (b *Builder) ByEvent(conditions []*Expr) *Expr {
	return b.compound(OpByEvent, 0, 1, conditions...)
}

// Lookup returns a function of the listed state whose number is in v, with values from lo to hi.
func (b *Builder) Lookup(v *Var, lo, hi int64, values func(state int32) int64) *Expr {
	if lo == hi {
		return b.Const(lo)
	}
	return b.add(Expr{Op: OpLookup, Args: []*Expr{b.Var(v)}, Lookup: values, Lo: lo, Hi: hi})
}

// Edges returns the condition that a step is one of some listed edges.
func (b *Builder) Edges(has func(edge int32) bool) *Expr {
	lookup := func(edge int32) int64 {
		if has(edge) {
			return 1
		}
		return 0
	}
	return b.add(Expr{Op: OpEdge, Lookup: lookup, Hi: 1})
}
