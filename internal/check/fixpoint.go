package check

import (
	"maps"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// IsFixpoint reports whether an operator binds a variable.
func IsFixpoint(op ir.Connective) bool { return op == ir.Greatest || op == ir.Least }

// Approximate returns where a least fixpoint is true, or a greatest one false.
// It shows visit each smaller set on the way there, starting with the empty one.
func (e *Evaluator) Approximate(f *ir.Formula, visit func(witnessed bdd.Func)) bdd.Func {
	return bdd.Fixpoint(e.Manager.Const(false), func(witnessed bdd.Func) (wider bdd.Func) {
		visit(witnessed)
		e.Assuming(f, witnessed, func() { wider = e.Where(f.Args[0], WitnessValue(f.Op), e.Graph.Points) })
		return wider
	})
}

// Assuming does some work with the variable of a least fixpoint true just in a
// set, or that of a greatest one false just there.
func (e *Evaluator) Assuming(f *ir.Formula, witnessed bdd.Func, work func()) {
	level := e.levels[f.Variable]
	defer e.bind(level, e.bound[level])
	e.bind(level, keep(e.Manager.Const(true), witnessed, WitnessValue(f.Op)))
	work()
}

// bind gives a variable its set, and forgets all that may depend on the one before.
func (e *Evaluator) bind(level int, set bdd.Func) {
	e.bound[level] = set
	forget(e.answers, level)
	forget(e.tableaux, level)
}

func forget[V any](cache map[*Entry]V, level int) {
	maps.DeleteFunc(cache, func(entry *Entry, _ V) bool { return entry.free >= level })
}
