package mck

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// A rewriter turns a knowledge-based program into an ordinary script. It puts one condition in
// place of each test's text, which must be right for every instance of that text. Where no one
// condition can be, it replaces the condition around the test, or each use of its define.
type rewriter struct {
	*compiler
	solution ir.Solution
	editors  map[*ir.Source]*editor

	roots    []*root
	parents  map[*expr]*expr
	rootOf   map[*expr]*root
	handled  map[*expr]bool
	hopeless ir.Diagnostics

	arrays []*registerArray
	passed map[*protocol][]*argument
}

// A root is a guard with a test, or the body of a define.
type root struct {
	*expr
	source *ir.Source
	define string // its name; empty for a guard
	kept   bool   // a spec or a fairness condition uses the define, so it must keep its meaning
}

// Rewrite implements ir.ProgramSyntax.
func (c *compiler) Rewrite(solution ir.Solution) (string, *ir.System, error) {
	r := &rewriter{
		compiler: c, solution: solution, editors: map[*ir.Source]*editor{},
		parents: map[*expr]*expr{}, rootOf: map[*expr]*root{}, handled: map[*expr]bool{},
		passed: map[*protocol][]*argument{},
	}
	for _, source := range c.sources() {
		r.editors[source] = newEditor(source.Text)
	}
	r.findRoots()
	r.gatherRegisters()
	for _, top := range r.roots {
		top.walk(func(e *expr) {
			if e.kind == knowledgeExpr && c.tests.parts[e] != nil {
				r.replace(e)
			}
		})
	}
	r.addMemory()
	r.addArguments()
	if err := r.hopeless.Err(); err != nil {
		return "", nil, err
	}
	text := r.finish()
	system, err := Compile(&ir.Source{Name: "the script for " + c.sources()[0].Name, Text: text}, Options{})
	return text, system, err
}

func (r *rewriter) findRoots() {
	var formulas []*expr
	for _, d := range r.tests.declarations {
		defines := []*define{d.Define}
		switch {
		case d.Protocol != nil:
			for _, member := range d.Protocol.Members {
				defines = append(defines, member.Define)
			}
		case d.Spec != nil:
			formulas = append(formulas, d.Spec.Formula)
		case d.Fairness != nil:
			formulas = append(formulas, d.Fairness.Condition)
		}
		for _, def := range defines {
			if def != nil {
				r.addRoot(&root{expr: def.Body, source: d.scope.source, define: def.Name.Text})
			}
		}
	}
	for _, guard := range r.tests.guards {
		if parts := r.tests.parts[guard]; parts != nil {
			r.addRoot(&root{expr: guard, source: parts[0].scope.source})
		}
	}
	for _, formula := range formulas {
		r.keepDefinesOf(formula)
	}
}

func (r *rewriter) addRoot(top *root) {
	r.roots = append(r.roots, top)
	top.walk(func(e *expr) {
		r.rootOf[e] = top
		for _, arg := range e.args {
			r.parents[arg] = e
		}
		for _, b := range e.binders {
			r.parents[b.domain] = e
		}
	})
}

func (e *expr) refersTo(define string) bool {
	return (e.kind == nameExpr || e.kind == fieldExpr) && e.text == define
}

func (r *rewriter) keepDefinesOf(formula *expr) {
	formula.walk(func(e *expr) {
		for _, top := range r.roots {
			if !top.kept && e.refersTo(top.define) {
				top.kept = true
				r.keepDefinesOf(top.expr)
			}
		}
	})
}

// replace rewrites e if it can, and otherwise what is around it.
func (r *rewriter) replace(e *expr) {
	if r.handled[e] {
		return
	}
	r.handled[e] = true
	switch top := r.rootOf[e]; {
	case !top.kept && r.replaceHere(e):
	case r.parents[e] != nil:
		r.replace(r.parents[e])
	case top.define == "":
		const message = "no condition can be written in place of this guard, since what its agent observes " +
			"has no name here; rename the parameter that hides it, or pass it to the protocol"
		r.hopeless.Add(top.source.At(top.offset), message)
	default:
		for _, user := range r.roots {
			user.walk(func(use *expr) {
				if use.refersTo(top.define) {
					r.replace(use)
				}
			})
		}
	}
}

func (r *rewriter) replaceHere(e *expr) bool {
	parts := r.tests.parts[e]
	// A define outside a protocol cannot name the protocol's parameters.
	if parts == nil || slices.ContainsFunc(parts, func(p guardPart) bool { return p.running != p.scope.agent }) {
		return false
	}
	text, found := r.commonText(parts)
	if !found {
		return false
	}
	if needsBrackets(parseText(text), r.parents[e]) {
		text = "(" + text + ")"
	}
	ed := r.editors[r.rootOf[e].source]
	first, last := ed.span(e)
	ed.replace(first, last, text)
	return true
}

func needsBrackets(e, parent *expr) bool {
	switch {
	case parent != nil && parent.kind == parenExpr:
		return false
	case e.kind == ifExpr:
		return true
	case parent == nil || e.kind != infixExpr && e.kind != notExpr:
		return false
	case parent.kind != infixExpr:
		return parent.kind == notExpr
	case e.kind == notExpr || infixLevels[e.text] == comparisonLevel:
		return !parent.isConnective()
	}
	return !(e.text == parent.text && e.isInfix(`/\`, `\/`))
}

// finish fixes the constants, and joins the files.
func (r *rewriter) finish() string {
	var fixed []string
	for _, d := range r.tests.declarations {
		ed := r.editors[d.scope.source]
		if d.Semantics != nil {
			ed.remove(ed.at(d.Pos.Offset), ed.at(d.Semantics.Pos.Offset))
		}
		if d.Constant == nil {
			continue
		}
		name := d.Constant.Name.Text
		value := r.symbols[name].constant.result.String()
		fixed = append(fixed, name+" = "+value)
		if _, overridden := r.options.Constants[name]; overridden {
			first, last := ed.span(d.Constant.Value)
			ed.replace(first, last, value)
		}
	}
	text := "-- Written by ctlk synth, with a condition in place of each test of knowledge.\n"
	if len(fixed) > 0 {
		text += fmt.Sprintf("-- The conditions are exact for %s.\n", strings.Join(fixed, ", "))
	}
	for _, source := range r.sources() {
		text += "\n" + strings.Trim(wrapNew(r.editors[source].result(), source.Text), "\n") + "\n"
	}
	return text
}

// lastToken returns the last token of a declaration.
func (r *rewriter) lastToken(d located) int {
	ed, next := r.editors[d.scope.source], 0
	for _, other := range r.tests.declarations {
		if other.scope.source == d.scope.source && other.Pos.Offset > d.Pos.Offset {
			next = cmp.Or(next, other.Pos.Offset)
		}
	}
	return ed.at(cmp.Or(next, len(ed.text))) - 1
}

// newWord returns a name like the one wanted that the script does not use.
func (r *rewriter) newWord(wanted string) string {
	word := wanted
	for n := 2; r.Uses(word); n++ {
		word = fmt.Sprint(wanted, n)
	}
	return word
}
