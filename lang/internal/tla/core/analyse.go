package core

import "slices"

// FreeNames returns the names that e uses and does not bind.
func FreeNames(e *Expr) []*Name { return appendFree(nil, e, nil) }

func appendFree(free []*Name, e *Expr, bound []*Name) []*Name {
	add := func(name *Name) {
		if !slices.Contains(bound, name) && !slices.Contains(free, name) {
			free = append(free, name)
		}
	}
	if e.Name != nil {
		add(e.Name)
	}
	if e.Def != nil {
		for _, name := range e.Def.Free {
			add(name)
		}
	}
	for i, arg := range e.Args {
		if i == len(e.Args)-1 {
			bound = append(slices.Clip(bound), e.Binds...)
		}
		free = appendFree(free, arg, bound)
	}
	return free
}

// Analyse completes new definitions, which may call each other, and new
// expressions that call them: it sets their levels and free names.
func Analyse(defs []*Def, exprs ...*Expr) {
	if len(defs) == 0 {
		return
	}
	for _, d := range defs {
		d.Free = nil
	}
	for changed := true; changed; {
		changed = false
		for _, d := range defs {
			free := appendFree(nil, d.Body, d.Params)
			changed = relevel(d.Body) || changed || len(free) != len(d.Free)
			d.Free = free
		}
	}
	for _, d := range defs {
		d.enclosed = mapped(d.Params, func(param *Name) bool { return !exposes(d.Body, param) })
	}
	for _, e := range exprs {
		relevel(e)
	}
}

// exposes reports whether e may use a name outside every ENABLED.
func exposes(e *Expr, name *Name) bool {
	if e.Name == name || e.Def != nil && slices.Contains(e.Def.Free, name) {
		return true
	}
	for i, arg := range e.Args {
		if !e.encloses(i) && exposes(arg, name) {
			return true
		}
	}
	return false
}

// relevel reports whether a level in e changed. It writes only to those that do,
// since parts of e may be in use elsewhere.
func relevel(e *Expr) bool {
	changed := false
	for _, arg := range e.Args {
		changed = relevel(arg) || changed
	}
	c := *e
	if c.Levelled().Level == e.Level {
		return changed
	}
	e.Level = c.Level
	return true
}

// Walk visits e and its operands, and once each the bodies of the definitions
// that they call. It skips the parts of an expression for which visit is false.
func Walk(e *Expr, visit func(*Expr) bool) {
	seen := map[*Def]bool{}
	var walk func(*Expr)
	walk = func(e *Expr) {
		if !visit(e) {
			return
		}
		for _, arg := range e.Args {
			walk(arg)
		}
		if e.Def != nil && !seen[e.Def] {
			seen[e.Def] = true
			walk(e.Def.Body)
		}
	}
	walk(e)
}
