package lower

import (
	"errors"
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/eval"
	"ctlk/lang/internal/tla/term"
	"ctlk/lang/internal/tla/value"
)

// An oracle is the interpreter, with what is known of the model's expressions whatever the shapes are.
type oracle struct {
	model       *core.Model
	interpreter *eval.Interpreter
	meter       func(work int64) error
	paid        int64 // the interpreter's work that the meter has been told of
	// allowance is the work that the encoding in hand may still take.
	allowance int64

	compiled  map[*core.Expr]*eval.Compiled
	free      map[*core.Expr][]*core.Name
	recursive map[*core.Expr]bool
}

const (
	// These are costs in the meter's steps on decision diagrams. The interpreter's unit
	// counts for more than in a search, as its caches are of little use to random runs.
	stepsPerOperation  = 10
	stepsPerEvaluation = 3
	// maxOperations bounds the size of one encoding.
	maxOperations = 10_000_000
)

func newOracle(model *core.Model) *oracle {
	o := &oracle{
		model: model, interpreter: eval.New(model),
		compiled: map[*core.Expr]*eval.Compiled{}, free: map[*core.Expr][]*core.Name{}, recursive: map[*core.Expr]bool{},
	}
	o.interpreter.Poll = o.pay
	return o
}

// pay tells the meter of the interpreter's work.
func (o *oracle) pay() error {
	work := o.interpreter.Work() - o.paid
	o.paid += work
	return o.meter(work * stepsPerEvaluation)
}

// spend tells the meter of operations on terms.
func (o *oracle) spend(operations int64) error {
	o.allowance -= operations
	if o.allowance < 0 {
		return term.Irregular("its encoding is too large")
	}
	return o.meter(operations * stepsPerOperation)
}

func (o *oracle) freeNames(e *core.Expr) []*core.Name {
	names, known := o.free[e]
	if !known {
		names = core.FreeNames(e)
		o.free[e] = names
	}
	return names
}

// isRecursive reports whether e is the body of a definition that it calls.
func (o *oracle) isRecursive(e *core.Expr) bool {
	recursive, known := o.recursive[e]
	if !known {
		core.Walk(e, func(part *core.Expr) bool {
			recursive = recursive || part.Def != nil && part.Def.Body == e
			return !recursive
		})
		o.recursive[e] = recursive
	}
	return recursive
}

// compile returns code that takes the values of e's free names.
func (o *oracle) compile(e *core.Expr) *eval.Compiled {
	if o.compiled[e] == nil {
		o.compiled[e] = o.interpreter.CompileWith(e, o.freeNames(e))
	}
	return o.compiled[e]
}

// evaluate returns the value of a constant expression, or the zero Value if it has none.
func (o *oracle) evaluate(e *core.Expr, free []value.Value) value.Value {
	return orNone(o.compile(e).Eval(nil, nil, free...))
}

// operate is like evaluate, for a strict operator and its operands.
func (o *oracle) operate(e *core.Expr, operands []value.Value) value.Value {
	return orNone(o.interpreter.Apply(e.Op, e.Pos, operands...))
}

func orNone(v value.Value, err error) value.Value {
	if err == nil {
		return v
	}
	if !isFault(err) {
		term.Stop(err)
	}
	return value.Value{}
}

// isFault reports whether an error of the interpreter is the model's.
func isFault(err error) bool {
	_, is := errors.AsType[ir.Diagnostics](err)
	return is
}

// successors returns the ends of the steps from a state, whatever the constraints say.
func (o *oracle) successors(state core.State) ([]core.State, error) {
	var states []core.State
	err := o.compile(o.model.Next).Successors(state, func(next core.State) bool {
		states = append(states, slices.Clone(next))
		return true
	})
	return states, err
}

// allows reports whether the constraints let a step be taken. If from is nil, to is an initial state.
func (o *oracle) allows(from, to core.State) (bool, error) {
	for _, c := range o.model.Constraints {
		if holds, err := o.compile(c.Expr).Holds(to, nil); !holds {
			return false, err
		}
	}
	if from == nil {
		return true, nil
	}
	for _, c := range o.model.ActionConstraints {
		if holds, err := o.compile(c.Expr).Holds(from, to); !holds {
			return false, err
		}
	}
	return true, nil
}
