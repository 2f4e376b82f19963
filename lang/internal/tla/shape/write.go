package shape

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/term"
	"ctlk/lang/internal/tla/value"
)

// A Writing stores terms in the variables of a Layout.
type Writing struct {
	// Updates leaves out variables that plainly keep their values.
	Updates []ir.Update
	// Escapes are conditions under which some term is outside its shape. The updates then mean nothing.
	Escapes []*ir.Expr

	*term.Algebra
	facts *term.Facts
}

// Write stores one term for each shape. The result is right where the facts hold.
func (l *Layout) Write(terms []*term.Term, facts *term.Facts) *Writing {
	w := &Writing{Algebra: l.algebra, facts: facts}
	for i, t := range terms {
		w.node(l.roots[i], t, w.Yes)
	}
	return w
}

func (w *Writing) escapeIf(inUse, condition *ir.Expr) {
	if escape := w.And(inUse, condition); !w.facts.Excludes(escape) {
		w.Escapes = append(w.Escapes, escape)
	}
}

func (w *Writing) set(v *ir.Var, code, inUse *ir.Expr) {
	code = w.If(inUse, code, w.Const(v.Type.Lo))
	if v.Type.Size() == 1 || code == w.Var(v) {
		return
	}
	code = w.Settle(code, w.facts)
	if code != w.Settle(w.Var(v), w.facts) {
		w.Updates = append(w.Updates, ir.Update{Var: v, Value: code})
	}
}

func (w *Writing) node(n *node, t *term.Term, inUse *ir.Expr) {
	if t == n.term && inUse == n.inUse {
		return
	}
	w.Spend(1 + len(n.members))
	if w.facts.Excludes(inUse) {
		for _, v := range n.vars {
			if !w.facts.Excludes(n.inUse) {
				w.set(v, w.No, w.No)
			}
		}
		return
	}
	p := w.Parts(t)
	w.set(n.tag, w.tag(n, p, inUse), inUse)
	if n.hasSets {
		w.members(n, p.Members, w.And(inUse, p.IsSet))
	}
	if n.hasFunctions {
		w.slots(n, p, w.And(inUse, p.IsFunction))
	}
}

// tag returns the code of a term's kind or scalar value.
func (w *Writing) tag(n *node, p *term.Parts, inUse *ir.Expr) *ir.Expr {
	var code *ir.Expr
	offer := func(when, own *ir.Expr, held bool) {
		switch {
		case !held:
			w.escapeIf(inUse, when)
		case w.facts.Excludes(when):
		case code == nil:
			code = own
		default:
			code = w.If(when, own, code)
		}
	}
	for _, atom := range p.Atoms {
		i, found := slices.BinarySearchFunc(n.scalars, atom.Value, value.Compare)
		offer(atom.When, w.Const(n.scalarCode(i)), found)
	}
	offer(p.IsSet, w.Const(n.setCode()), n.hasSets)
	offer(p.IsFunction, w.Const(n.functionCode()), n.hasFunctions)
	if n.lo <= n.hi {
		offer(p.IsInt, w.Add(p.Int, w.Const(n.tag.Type.Lo-n.lo)), true)
		offer(w.And(p.IsInt, w.Less(p.Int, w.Const(n.lo))), nil, false)
		offer(w.And(p.IsInt, w.Less(w.Const(n.hi), p.Int)), nil, false)
	} else if !p.IsInt.IsFalse() {
		other := p.IsInt
		for i, scalar := range n.scalars {
			if scalar.IsInt() {
				is := w.Equal(p.Int, w.Const(scalar.Int()))
				offer(w.And(p.IsInt, is), w.Const(n.scalarCode(i)), true)
				other = w.And(other, w.Not(is))
			}
		}
		offer(other, nil, false)
	}
	if code == nil {
		return w.Const(n.tag.Type.Lo)
	}
	return code
}

func (w *Writing) members(n *node, cases []term.Case, inUse *ir.Expr) {
	held := make([]term.Case, len(n.members))
	for i, m := range n.members {
		held[i] = term.Case{Value: m.value, When: w.Yes}
	}
	rest := n.members
	w.Pair(held, cases, func(_ value.Value, isHeld, in *ir.Expr) {
		if isHeld.IsFalse() {
			w.escapeIf(inUse, in)
			return
		}
		w.set(rest[0].in, in, inUse)
		rest = rest[1:]
	})
}

func (w *Writing) slots(n *node, p *term.Parts, inUse *ir.Expr) {
	for _, f := range p.Fields {
		_, found := slices.BinarySearchFunc(n.slots, f.Key, func(s slot, key value.Value) int { return value.Compare(s.key, key) })
		if !found {
			w.escapeIf(inUse, f.When)
		}
	}
	var presences []*ir.Expr
	for i, s := range n.slots {
		f, found := term.Find(p.Fields, s.key)
		if !found {
			f = term.Field{When: w.No, Result: w.None}
		}
		presences = append(presences, f.When)
		if s.present != nil {
			w.set(s.present, f.When, inUse)
		} else if n.length == nil || int64(i) < n.length.Type.Lo {
			w.escapeIf(inUse, w.Not(f.When))
		}
		w.node(s.node, f.Result, w.And(inUse, f.When))
	}
	if n.length != nil {
		w.escapeIf(inUse, w.Not(w.IsSequence(p)))
		w.set(n.length, w.Add(presences...), inUse)
	}
}
