package check

import (
	"ctlk/internal/bdd"
	"ctlk/internal/kripke"
	"ctlk/internal/lang"
)

// A tableau decides a path formula by the method of Clarke, Grumberg and
// Hamaguchi. Each path operator gets a bit that predicts the next step, and
// fairness rules out the runs that put off a promise for ever.
type tableau struct {
	graph     *kripke.Graph
	start     bdd.Func // the points, with predictions, that begin a witness
	witnessed bdd.Func // the same without the predictions
	// parts are the largest state formulas inside the path formula.
	parts []*lang.Formula
}

// tableau builds the tableau for the witnesses of a SomePath or AllPaths formula.
func (e *evaluator) tableau(f *lang.Formula) *tableau {
	if t := e.tableaux[e.of(f)]; t != nil {
		return t
	}
	t := &tableau{}
	operators := e.survey(f.Args[0], t, map[*entry]bool{})
	bits := e.m.PrependBlock(len(operators))
	predictions := e.m.Cube(bits, nil)

	truth := map[*entry]bdd.Func{}
	for _, part := range t.parts {
		truth[e.of(part)] = e.relaxed(part)
	}
	var holds func(*lang.Formula) bdd.Func
	holds = func(f *lang.Formula) bdd.Func {
		if set, known := truth[e.of(f)]; known {
			return set
		}
		return e.combine(f, holds)
	}
	var kept []bdd.Func
	var promises []kripke.Constraint
	for i, op := range operators {
		next, last := e.m.Current(bits[i]), holds(op.Args[len(op.Args)-1])
		now, predicted, settled := next, last, e.m.Const(true)
		switch op.Op {
		case lang.Finally:
			now = last.Or(next)
			predicted, settled = now, last.Or(now.Not())
		case lang.Until:
			now = last.Or(holds(op.Args[0]).And(next))
			predicted, settled = now, last.Or(now.Not())
		case lang.Globally:
			now = last.And(next)
			predicted, settled = now, now.Or(last.Not())
		}
		truth[e.of(op)] = now
		kept = append(kept, next.Iff(predicted.ToNext(predictions)))
		if !settled.IsTrue() {
			promises = append(promises, kripke.Constraint{Trigger: e.m.Const(true), States: settled})
		}
	}
	t.graph = e.graph.With(kripke.Monitor{Bits: bits, After: &bdd.Relation{Pairs: e.m.All(kept...), Writes: predictions}})
	t.graph.Constraints = append(t.graph.Constraints, promises...)
	t.start = keep(t.graph.Always(t.graph.Points), holds(f.Args[0]), witnessValue(f.Op))
	t.witnessed = t.start.Exists(predictions)
	e.tableaux[e.of(f)] = t
	return t
}

// survey fills in t.parts, and returns the path operators of f, innermost first.
func (e *evaluator) survey(f *lang.Formula, t *tableau, seen map[*entry]bool) (operators []*lang.Formula) {
	info := e.of(f)
	if seen[info] {
		return nil
	}
	if seen[info] = true; !info.linear {
		t.parts = append(t.parts, f)
		return nil
	}
	for _, arg := range f.Args {
		operators = append(operators, e.survey(arg, t, seen)...)
	}
	if f.Op.IsLinear() {
		operators = append(operators, f)
	}
	return operators
}
