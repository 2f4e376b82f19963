package check

import (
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

// tableau builds the tableau for the witnesses of a SomePath or AllPaths formula.
func (e *Evaluator) tableau(f *ir.Formula) *tableau {
	if t := e.tableaux[e.Of(f)]; t != nil {
		return t
	}
	p := plan{catalogue: e.catalogue}
	p.add(Claim{Formula: f.Args[0], Value: WitnessValue(f.Op)})
	t, seen := &tableau{within: e.Graph.Points, begins: e.Manager.Const(true)}, map[*Entry]bool{}
	var operators []*ir.Formula
	for _, c := range p.claims() {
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
	predictions := pr.predict(operators, bits)
	t.Graph = e.Graph
	for _, r := range p.often {
		t.Graph = pr.require(t.Graph, r)
	}
	t.Graph = predictions.addTo(t.Graph.Avoiding(p.never))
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
	if _, known := p.truth[p.Of(f)]; !known {
		p.truth[p.Of(f)] = p.combine(f, p.holds)
	}
	return p.truth[p.Of(f)]
}

// require returns a graph whose fair runs also meet a recurrence.
func (p predictor) require(g *symbolic.Graph, r recurrence) *symbolic.Graph {
	everywhere := p.Manager.Const(true)
	trigger, states := everywhere, everywhere.Not()
	for _, c := range r.trigger {
		trigger = keep(trigger, p.holds(c.Formula), c.Value)
	}
	for _, c := range r.anyOf {
		states = states.Or(keep(everywhere, p.holds(c.Formula), c.Value))
	}
	return g.Requiring(trigger, states, r.step)
}

// predictions is what makes each operator's bit right.
type predictions struct {
	monitor  symbolic.Monitor
	promises []bdd.Func // sets that a fair run is in infinitely often
	// These are the bits of the Takes operators, and their conditions.
	stepBits []bdd.Bit
	steps    []*ir.Expr
}

// addTo returns the graph on whose fair runs the predictions are right.
func (p predictions) addTo(g *symbolic.Graph) *symbolic.Graph {
	if len(p.monitor.Bits) == 0 {
		return g
	}
	return g.Predicting(p.stepBits, p.steps).With(p.monitor).Visiting(p.promises...)
}

// predict gives each operator its bit.
func (p predictor) predict(operators []*ir.Formula, bits []bdd.Bit) (result predictions) {
	written := p.Manager.Cube(bits, nil)
	var kept []bdd.Func
	for i, op := range operators {
		next := p.Manager.Current(bits[i])
		if op.Op == ir.Takes {
			p.truth[p.Of(op)] = next
			result.stepBits, result.steps = append(result.stepBits, bits[i]), append(result.steps, op.Atom)
			continue
		}
		now, last := next, p.holds(op.Args[len(op.Args)-1])
		switch op.Op {
		case ir.Finally:
			now = last.Or(next)
			result.promises = append(result.promises, last.Or(now.Not()))
		case ir.Until:
			now = last.Or(p.holds(op.Args[0]).And(next))
			result.promises = append(result.promises, last.Or(now.Not()))
		case ir.Globally:
			now = last.And(next)
			result.promises = append(result.promises, now.Or(last.Not()))
		}
		predicted := now
		if op.Op == ir.Next {
			predicted = last
		}
		p.truth[p.Of(op)] = now
		kept = append(kept, next.Iff(predicted.ToNext(written)))
	}
	result.monitor = symbolic.Monitor{Bits: bits, After: &bdd.Relation{Pairs: p.Manager.All(kept...), Writes: written}}
	return result
}

// survey fills in t.parts, and returns the path operators of f, innermost first.
func (e *Evaluator) survey(f *ir.Formula, t *tableau, seen map[*Entry]bool) (operators []*ir.Formula) {
	info := e.Of(f)
	if seen[info] {
		return nil
	}
	seen[info] = true
	if !info.Linear {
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
