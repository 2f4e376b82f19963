package shape

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/term"
)

// View returns variables that two states agree on just if they agree on t, which has a name.
// Each is one of Vars, or has a Definition.
func (l *Layout) View(name string, t *term.Term) []*ir.Var {
	a := l.algebra
	if t.Known.Valid() {
		return nil
	}
	if n := l.nodes[t]; n != nil {
		return n.vars
	}
	var pieces []*ir.Var
	p := a.Parts(t)
	if p.IsFunction.IsTrue() && !slices.ContainsFunc(p.Fields, func(f term.Field) bool { return !f.When.IsTrue() }) {
		for _, f := range p.Fields {
			pieces = append(pieces, l.View(name+selector(f.Key), f.Result)...)
		}
		return pieces
	}
	shapes, facts := make([]Shape, 1), a.Given(a.Yes)
	shapes[0].Cover(a, t, facts)
	for _, u := range New(a, []string{name}, shapes).Write([]*term.Term{t}, facts).Updates {
		switch u.Value.Op {
		case ir.OpConst:
		case ir.OpVar:
			pieces = append(pieces, u.Value.Var)
		default:
			u.Var.Index, u.Var.Definition = 0, a.Clamp(u.Value, u.Var.Type.Lo, u.Var.Type.Hi)
			pieces = append(pieces, u.Var)
		}
	}
	return pieces
}
