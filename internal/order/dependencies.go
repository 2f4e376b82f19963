package order

import (
	"fmt"
	"math"
	"slices"

	"ctlk/internal/ir"
)

// A graph has the strength of each vertex's links, by neighbour.
type graph []map[int]float64

// link makes a link at least that strong.
func (g graph) link(u, v int, strength float64) {
	if u != v {
		g[u][v] = max(g[u][v], strength)
		g[v][u] = g[u][v]
	}
}

func (g graph) linked(u, v int) bool {
	_, ok := g[u][v]
	return ok
}

func (g *graph) addVertex() int {
	*g = append(*g, map[int]float64{})
	return len(*g) - 1
}

// dependencies links each variable to those that decide its value. Variables
// that a guard merely tests side by side stay apart: however many there are,
// they pass on one bit between them.
type dependencies struct {
	graph
	vars       []*ir.Var // the first vertices; any others stand for shared conditions
	stateVars  int
	arithmetic [][]int // wide variables that meet in one comparison or assignment

	narrow    map[*ir.Expr][]int // supports; nil for a wide expression
	related   map[*ir.Expr]bool
	walked    map[*ir.Expr]int
	walks     int
	rules     []rule
	seenRules map[string]bool
}

// A rule says that the values of some variables follow from those of others.
type rule struct{ writes, reads []int }

// maxNarrow is the most variables that a subexpression ties tightly together.
const maxNarrow = 4

func newDependencies(system *ir.System, events []*ir.Event) *dependencies {
	d := &dependencies{
		vars: slices.Concat(system.Vars, system.Choices), stateVars: len(system.Vars),
		narrow: map[*ir.Expr][]int{}, related: map[*ir.Expr]bool{}, walked: map[*ir.Expr]int{}, seenRules: map[string]bool{},
	}
	for range d.vars {
		d.addVertex()
	}
	for _, agent := range system.Agents {
		d.addRule(agent.Choices, agent.Protocol)
	}
	for _, event := range events {
		for _, part := range event.Parts {
			for _, c := range part.Cases {
				d.addCase(c)
			}
		}
	}
	d.relate(system.Init, 1)
	seen := map[*ir.Formula]bool{}
	inSteps := len(d.arithmetic)
	for _, spec := range system.Specs {
		d.addComparisons(spec.Formula, seen)
	}
	// A formula is translated once, and the steps are taken many times.
	isAffordable := func(vars []int) bool { return len(vars) == 2 && !slices.ContainsFunc(vars, d.isVeryWide) }
	d.arithmetic = append(d.arithmetic[:inSteps], slices.DeleteFunc(d.arithmetic[inSteps:], isAffordable)...)
	d.linkRules(d.factor(d.rules))
	return d
}

// Strengths of links, against 1 for the only reader of a variable that reads nothing else.
const (
	writtenTogether = 3
	testedTogether  = 0.2 // shared among the variables of the whole condition
	comparedInSpec  = 0.5
)

func (d *dependencies) linkRules(rules []rule) {
	readers := make([]map[int]bool, len(d.graph))
	for _, r := range rules {
		for _, v := range r.reads {
			if readers[v] == nil {
				readers[v] = map[int]bool{}
			}
			readers[v][r.writes[0]] = true
		}
	}
	for _, r := range rules {
		// A chain is enough to hold a long list of updates together.
		for i, w := range r.writes {
			for _, other := range r.writes[max(0, i-maxNarrow):i] {
				d.link(w, other, writtenTogether)
			}
		}
		for _, w := range r.writes[:min(maxNarrow, len(r.writes))] {
			for _, v := range r.reads {
				d.link(w, v, 1/math.Sqrt(float64(len(r.reads)*len(readers[v]))))
			}
		}
	}
}

func (d *dependencies) vertex(v *ir.Var) int {
	if v.Choice {
		return d.stateVars + v.Index
	}
	return v.Index
}

func (d *dependencies) addCase(c ir.Case) {
	var written []*ir.Var
	for _, u := range c.Updates {
		written = append(written, u.Var)
		d.addRule([]*ir.Var{u.Var}, u.Value)
		if u.Var.Type.Bits() >= wideBits {
			d.noteArithmetic(u.Value, d.vertex(u.Var))
		}
	}
	d.addRule(written, c.Guard)
}

func (d *dependencies) addRule(written []*ir.Var, decider *ir.Expr) {
	var r rule
	for _, v := range written {
		if v.Type.Size() > 1 {
			r.writes = append(r.writes, d.vertex(v))
		}
	}
	slices.Sort(r.writes)
	r.reads = slices.DeleteFunc(d.support(decider), func(v int) bool { return slices.Contains(r.writes, v) })
	d.relate(decider, testedTogether/float64(max(1, len(r.reads))))
	if key := fmt.Sprint(r); len(r.writes) > 0 && !d.seenRules[key] {
		d.seenRules[key] = true
		d.rules = append(d.rules, r)
	}
}

// support returns the sorted variables of e.
func (d *dependencies) support(e *ir.Expr) []int {
	var vars []int
	d.walks++
	var walk func(*ir.Expr)
	walk = func(e *ir.Expr) {
		if narrow := d.narrowSupport(e); narrow != nil {
			vars = append(vars, narrow...)
		} else if d.walked[e] != d.walks {
			d.walked[e] = d.walks
			for _, arg := range e.Args {
				walk(arg)
			}
		}
	}
	walk(e)
	slices.Sort(vars)
	return slices.Compact(vars)
}

func (d *dependencies) narrowSupport(e *ir.Expr) []int {
	vars, known := d.narrow[e]
	if known {
		return vars
	}
	vars = []int{}
	if e.Op == ir.OpVar {
		vars = append(vars, d.vertex(e.Var))
	}
	for _, arg := range e.Args {
		inner := d.narrowSupport(arg)
		vars = append(vars, inner...)
		slices.Sort(vars)
		vars = slices.Compact(vars)
		if inner == nil || len(vars) > maxNarrow {
			vars = nil
			break
		}
	}
	d.narrow[e] = vars
	return vars
}

// relate links the variables of e's narrow subexpressions, looking through the
// outermost conjunction.
func (d *dependencies) relate(e *ir.Expr, strength float64) {
	for _, conjunct := range e.Conjuncts() {
		d.relateWithin(conjunct, strength)
	}
}

func (d *dependencies) relateWithin(e *ir.Expr, strength float64) {
	if d.related[e] {
		return
	}
	d.related[e] = true
	if e.Op == ir.OpEqual || e.Op == ir.OpLess {
		d.noteArithmetic(e)
	}
	vars := d.narrowSupport(e)
	for i, u := range vars {
		for _, v := range vars[:i] {
			d.link(u, v, strength)
		}
	}
	for _, arg := range e.Args {
		d.relateWithin(arg, strength)
	}
}

// addComparisons links the variables that a formula compares with each other.
func (d *dependencies) addComparisons(f *ir.Formula, seen map[*ir.Formula]bool) {
	if seen[f] {
		return
	}
	seen[f] = true
	for _, arg := range f.Args {
		d.addComparisons(arg, seen)
	}
	var walk func(*ir.Expr)
	walk = func(e *ir.Expr) {
		switch {
		case e.Op == ir.OpEqual || e.Op == ir.OpLess:
			d.relateWithin(e, comparedInSpec)
		case d.walked[e] != -1:
			d.walked[e] = -1
			for _, arg := range e.Args {
				walk(arg)
			}
		}
	}
	if f.Atom != nil {
		walk(f.Atom)
	}
}

// noteArithmetic records the wide variables whose bits flow into the value of e.
func (d *dependencies) noteArithmetic(e *ir.Expr, wide ...int) {
	d.walks++
	var walk func(*ir.Expr)
	walk = func(e *ir.Expr) {
		if e.Hi-e.Lo <= 1 || d.walked[e] == d.walks {
			return
		}
		d.walked[e] = d.walks
		if e.Op == ir.OpVar && e.Var.Type.Bits() >= wideBits {
			wide = append(wide, d.vertex(e.Var))
		}
		for _, arg := range e.Args {
			walk(arg)
		}
	}
	walk(e)
	for _, arg := range e.Args {
		walk(arg)
	}
	if len(wide) > 1 {
		d.arithmetic = append(d.arithmetic, wide)
	}
}
