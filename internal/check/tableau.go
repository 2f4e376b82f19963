package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A tableau decides a path formula by the method of Clarke, Grumberg and
// Hamaguchi. Each path operator gets a bit that predicts the next step, and
// fairness rules out the runs that put off a promise for ever.
type tableau struct {
	Graph       *symbolic.Graph
	within      bdd.Func // the points, with predictions, that a witness stays in
	begins      bdd.Func // what its first point must satisfy
	predictions bdd.Cube
	// parts are the largest state formulas inside the path formula.
	parts []*ir.Formula
}

// A plan splits what a witness must satisfy. The usual outer operators then need no bits.
type plan struct{ atStart, always, often []Claim }

func (p *plan) add(c Claim) {
	// lasting reports whether a claim is about every step from now on, and whether about some step.
	lasting := func(c Claim) (every, some bool) {
		if c.Formula.Op != ir.Globally && c.Formula.Op != ir.Finally {
			return false, false
		}
		every = c.Value == (c.Formula.Op == ir.Globally)
		return every, !every
	}
	if c.Formula.Op.IsBoolean() && c.Formula.Op != ir.Iff && c.Formula.IsPath() {
		if claims, all := Operands(c.Formula, c.Value); all {
			for _, operand := range claims {
				p.add(operand)
			}
			return
		}
	}
	if every, _ := lasting(c); !every {
		p.atStart = append(p.atStart, c)
		return
	}
	inner := Claim{Formula: c.Formula.Args[0], Value: c.Value}
	if _, some := lasting(inner); some {
		p.often = append(p.often, Claim{Formula: inner.Formula.Args[0], Value: c.Value})
	} else {
		p.always = append(p.always, inner)
	}
}

// tableau builds the tableau for the witnesses of a SomePath or AllPaths formula.
func (e *Evaluator) tableau(f *ir.Formula) *tableau {
	if t := e.tableaux[e.Of(f)]; t != nil {
		return t
	}
	var p plan
	p.add(Claim{Formula: f.Args[0], Value: WitnessValue(f.Op)})
	t, seen := &tableau{within: e.Graph.Points, begins: e.Manager.Const(true)}, map[*Entry]bool{}
	var operators []*ir.Formula
	for _, c := range slices.Concat(p.atStart, p.always, p.often) {
		operators = append(operators, e.survey(c.Formula, t, seen)...)
	}
	pr := predictor{e, map[*Entry]bdd.Func{}}
	for _, part := range t.parts {
		pr.truth[e.Of(part)] = e.relaxed(part)
	}
	// Every step writes these bits, and saturation wants what is shared at the bottom.
	newBlock := e.Manager.PrependBlock
	if e.Graph.Interleaved() {
		newBlock = e.Manager.AppendBlock
	}
	bits := newBlock(len(operators))
	t.Graph = pr.predict(operators, bits)
	for _, c := range p.often {
		t.Graph = t.Graph.Visiting(keep(e.Manager.Const(true), pr.holds(c.Formula), c.Value))
	}
	for _, c := range p.always {
		t.within = keep(t.within, pr.holds(c.Formula), c.Value)
	}
	for _, c := range p.atStart {
		t.begins = keep(t.begins, pr.holds(c.Formula), c.Value)
	}
	t.predictions = e.Manager.Cube(bits, nil)
	e.tableaux[e.Of(f)] = t
	return t
}

// A predictor knows where path formulas hold, given the predictions.
type predictor struct {
	*Evaluator
	truth map[*Entry]bdd.Func
}

func (p predictor) holds(f *ir.Formula) bdd.Func {
	if set, known := p.truth[p.Of(f)]; known {
		return set
	}
	return p.combine(f, p.holds)
}

// predict returns the graph on whose fair runs each operator's bit is right.
func (p predictor) predict(operators []*ir.Formula, bits []bdd.Bit) *symbolic.Graph {
	if len(operators) == 0 {
		return p.Graph
	}
	predictions := p.Manager.Cube(bits, nil)
	var kept, promises []bdd.Func
	for i, op := range operators {
		next, last := p.Manager.Current(bits[i]), p.holds(op.Args[len(op.Args)-1])
		now := next
		switch op.Op {
		case ir.Finally:
			now = last.Or(next)
			promises = append(promises, last.Or(now.Not()))
		case ir.Until:
			now = last.Or(p.holds(op.Args[0]).And(next))
			promises = append(promises, last.Or(now.Not()))
		case ir.Globally:
			now = last.And(next)
			promises = append(promises, now.Or(last.Not()))
		}
		predicted := now
		if op.Op == ir.Next {
			predicted = last
		}
		p.truth[p.Of(op)], kept = now, append(kept, next.Iff(predicted.ToNext(predictions)))
	}
	monitor := symbolic.Monitor{Bits: bits, After: &bdd.Relation{Pairs: p.Manager.All(kept...), Writes: predictions}}
	return p.Graph.With(monitor).Visiting(promises...)
}

// survey fills in t.parts, and returns the path operators of f, innermost first.
func (e *Evaluator) survey(f *ir.Formula, t *tableau, seen map[*Entry]bool) (operators []*ir.Formula) {
	info := e.Of(f)
	if seen[info] {
		return nil
	}
	if seen[info] = true; !info.Linear {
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

// StateParts returns the largest state formulas inside a SomePath or AllPaths formula.
func (e *Evaluator) StateParts(f *ir.Formula) []*ir.Formula { return e.tableau(f).parts }
