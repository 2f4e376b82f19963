package core

import "slices"

// Substitute returns e with expressions in place of free names. That for an
// operator parameter must be an Operator or a bare Bound.
func Substitute(e *Expr, names []*Name, with []*Expr) *Expr {
	if len(names) == 0 {
		return e
	}
	s := substitution{with: map[*Name]*Expr{}, defs: map[*Def]*Def{}}
	for i, name := range names {
		s.with[name] = with[i]
	}
	result := s.expr(e)
	Analyse(s.copies, result)
	return result
}

// Expand returns the body of a Call's definition, with the arguments in place.
func Expand(call *Expr) *Expr { return Substitute(call.Def.Body, call.Def.Params, call.Args) }

type substitution struct {
	with   map[*Name]*Expr
	defs   map[*Def]*Def
	copies []*Def
}

func (s *substitution) expr(e *Expr) *Expr {
	c := *e
	c.Args = mapped(e.Args, s.expr)
	c.Defs = mapped(e.Defs, s.def)
	if e.Def != nil {
		c.Def = s.def(e.Def)
	}
	replacement := s.with[e.Name]
	switch {
	case replacement == nil && c.Def == e.Def && slices.Equal(c.Args, e.Args) && slices.Equal(c.Defs, e.Defs):
		return e
	case replacement == nil:
	case len(e.Args) == 0:
		return replacement
	case replacement.Op == Operator:
		c.Op, c.Name, c.Def = Call, nil, replacement.Def
	default:
		c.Name = replacement.Name
	}
	return c.Levelled()
}

// def copies a definition that uses a name being replaced.
func (s *substitution) def(d *Def) *Def {
	if !slices.ContainsFunc(d.Free, func(name *Name) bool { return s.with[name] != nil }) {
		return d
	}
	if s.defs[d] == nil {
		c := *d
		s.defs[d] = &c
		s.copies = append(s.copies, &c)
		c.Body = s.expr(d.Body)
	}
	return s.defs[d]
}

func mapped[T, U any](items []T, f func(T) U) []U {
	results := make([]U, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}
