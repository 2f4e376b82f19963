package mck

import (
	"fmt"
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// This file puts the updates of an implementation's memory into every step. They are meant to
// happen at once, and on the state before the step. A script's statements run one after another,
// and those of its transitions only after the agents' moves.

// schedule returns the statements that each step starts with, and those that it ends with.
func (r *rewriter) schedule(arrays []*registerArray) (first, last []string) {
	moved := r.movedVariables()
	waiting := slices.DeleteFunc(slices.Clone(arrays), func(a *registerArray) bool { return r.readsChanged(a, moved) })
	direct := map[*registerArray]bool{}
	for {
		i := slices.IndexFunc(waiting, func(a *registerArray) bool {
			return !slices.ContainsFunc(waiting, func(other *registerArray) bool { return other != a && other.reads(a) })
		})
		if i < 0 {
			break
		}
		first, direct[waiting[i]] = append(first, waiting[i].assignments(waiting[i].name)...), true
		waiting = slices.Delete(waiting, i, i+1)
	}
	for _, a := range arrays {
		if !direct[a] {
			a.ahead = r.newWord("next_" + a.name)
			first, last = append(first, a.name+" := "+a.ahead), append(last, a.assignments(a.ahead)...)
		}
	}
	return first, last
}

func (a *registerArray) reads(other *registerArray) bool {
	for _, u := range a.updates {
		for _, token := range tokensOf(u.value) {
			if token.Value == other.name {
				return true
			}
		}
	}
	return false
}

// readsChanged reports whether an update may read what has changed by the time that it runs.
func (r *rewriter) readsChanged(a *registerArray, moved []*ir.Var) bool {
	elements := a.value.places[0].variables()
	for _, register := range a.registers {
		for _, v := range r.readable(register.Next) {
			sibling := v != register.Var && slices.Contains(elements, v) && a.reads(a)
			if sibling || slices.Contains(moved, v) {
				return true
			}
		}
	}
	return false
}

func (a *registerArray) assignments(target string) (statements []string) {
	for _, u := range a.updates {
		statement := target + u.indices + " := " + u.value
		if u.binders != "" {
			statement = fmt.Sprintf("for %s do %s od", u.binders, statement)
		}
		statements = append(statements, statement)
	}
	return statements
}

// movedVariables returns those that some protocol may write.
func (r *rewriter) movedVariables() (moved []*ir.Var) {
	for _, a := range r.allAgents {
		if a.protocol == nil {
			continue
		}
		targets := targetsOf(a.protocol.Body.Statements)
		throughDefine := slices.ContainsFunc(targets, func(name string) bool {
			return a.symbols[name] == nil || a.symbols[name].cell == nil
		})
		for name, s := range a.symbols {
			if s.cell != nil && (throughDefine || slices.Contains(targets, name)) {
				moved = append(moved, s.cell.variables()...)
			}
		}
	}
	return moved
}

// targetsOf returns the name that each assignment or write starts with.
func targetsOf(statements []*statement) (names []string) {
	add := func(target *expr) {
		for target.kind != nameExpr && len(target.args) > 0 {
			target = target.args[0]
		}
		names = append(names, target.text)
	}
	visit := func(s *statement) {
		switch {
		case s.Assign != nil:
			add(s.Assign.Target)
		case s.Move != nil:
			for _, e := range append([]*effect{s.Move.First}, s.Move.Effects...) {
				if e.Value != nil || e.Target.kind != nameExpr {
					add(e.Target)
				}
			}
		}
	}
	for _, s := range statements {
		s.walk(visit)
	}
	return names
}

// lines puts each statement on a line of its own.
func lines(statements []string, indentation string) string {
	return "\n" + indentation + strings.Join(statements, ";\n"+indentation)
}

func (r *rewriter) addToSteps(first, last []string) {
	const indentation = "  "
	ed, all := r.editors[r.sources()[0]], lines(slices.Concat(first, last), indentation)
	var final *located
	for _, d := range r.tests.declarations {
		switch {
		case d.Transitions != nil && len(d.Transitions.Statements) == 0:
			ed.insert(ed.start(r.lastToken(d)), all+"\n")
		case d.Transitions != nil:
			ed.surround(ed.at(d.Transitions.Statements[0].Pos.Offset), r.lastToken(d)-1, first, last)
		case d.Action != nil:
			ed.surround(ed.at(d.Action.Body[0].Pos.Offset), r.lastToken(d), first, last)
		default:
			continue
		}
		final = &d
	}
	switch {
	case final == nil:
		ed.insert(len(ed.text), "\ntransitions\nbegin"+all+"\nend\n")
	case final.Action != nil:
		const idling = "\n\n-- Time passes even if nobody acts.\naction %[1]s ->%[2]s\nfairness = weak {%[1]s}"
		ed.insert(ed.after(r.lastToken(*final)), fmt.Sprintf(idling, r.newWord("Tick"), all))
	}
}

// surround adds statements before and after those from one token to another.
func (e *editor) surround(start, end int, first, last []string) {
	indentation := e.indentation(start)
	if strings.TrimSpace(e.lineBefore(e.start(start))) != "" {
		indentation += "  "
	}
	before := e.after(start - 1)
	if before > e.end(start-1) || e.text[before] == '\n' {
		e.insert(before, lines(first, indentation)+";")
	} else {
		e.edits = append(e.edits, edit{before, e.start(start), lines(first, indentation) + ";\n" + indentation})
	}
	if len(last) == 0 {
		return
	}
	if e.word(end) != ";" {
		e.insert(e.end(end), ";")
	}
	e.insert(e.after(end), lines(last, indentation))
}
