package report

import (
	"fmt"
	"slices"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
)

// mostValues is how many values a state may have and still be shown whole.
const mostValues = 30

// A relevance tells which variables a reader of some evidence needs.
type relevance struct {
	mentioned map[*ir.Var]bool // by the formula
	touched   map[*ir.Var]bool // read or changed by a step, or different in a second run
}

func newRelevance(system *ir.System, trace *explain.Trace, about *ir.Formula) *relevance {
	r := &relevance{mentioned: map[*ir.Var]bool{}, touched: map[*ir.Var]bool{}}
	if about != nil {
		for _, v := range ir.VarsIn(atoms(about, map[*ir.Formula]bool{})...) {
			r.mentioned[v] = true
		}
	}
	taken := map[string]bool{}
	r.addRun(system.Named(), trace.Steps[0].State, trace, taken)
	var read []*ir.Expr
	for _, event := range system.Events {
		if taken[event.Name] {
			read = append(read, expressions(event)...)
		}
	}
	for _, v := range ir.VarsIn(read...) {
		r.touched[v] = true
	}
	return r
}

// addRun marks the variables that leave their first value, and the actions that are taken.
func (r *relevance) addRun(vars []*ir.Var, first explain.State, trace *explain.Trace, taken map[string]bool) {
	for _, step := range trace.Steps {
		for _, v := range Differing(vars, first, step.State) {
			r.touched[v] = true
		}
		for _, action := range step.Actions {
			taken[action] = true
		}
		for _, branch := range step.Branches {
			r.addRun(vars, first, branch.Trace, taken)
		}
	}
	for _, action := range trace.LoopActions {
		taken[action] = true
	}
}

func atoms(f *ir.Formula, seen map[*ir.Formula]bool) (found []*ir.Expr) {
	if seen[f] {
		return nil
	}
	seen[f] = true
	if f.Atom != nil {
		found = append(found, f.Atom)
	}
	for _, arg := range f.Args {
		found = append(found, atoms(arg, seen)...)
	}
	return found
}

func expressions(event *ir.Event) (found []*ir.Expr) {
	for _, part := range event.Parts {
		for _, c := range part.Cases {
			found = append(found, c.Guard)
			for _, update := range c.Updates {
				found = append(found, update.Value)
			}
		}
	}
	return found
}

// has reports whether a set has a variable or one of its pieces.
func has(set map[*ir.Var]bool, v *ir.Var) bool {
	return set[v] || slices.ContainsFunc(v.Pieces, func(piece *ir.Var) bool { return set[piece] })
}

// leading is like Values. Of a wide state it gives the variables of the formula,
// then those that the evidence touches, and counts the rest.
func (t *traceWriter) leading(vars []*ir.Var, state explain.State) []string {
	all := t.Values(vars, state)
	if t.relevant == nil || len(all) <= mostValues {
		return all
	}
	var mentioned, touched []*ir.Var
	for _, v := range vars {
		if has(t.relevant.mentioned, v) {
			mentioned = append(mentioned, v)
		} else if has(t.relevant.touched, v) {
			touched = append(touched, v)
		}
	}
	values := append(t.Values(mentioned, state), t.Values(touched, state)...)
	if rest := len(vars) - len(mentioned) - len(touched); rest > 0 {
		values = append(values, fmt.Sprintf("(%s that the evidence does not touch)", count(rest, "variable")))
	}
	return values
}
