package enginetest

import (
	"slices"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/explicit"
	"ctlk/internal/ir"
)

// A replayer checks evidence against the explicit-state evaluator.
type replayer struct {
	*testing.T
	model *explicit.Model
	frame *explicit.Frame
	spec  *ir.Spec
}

func (r replayer) require(ok bool, complaint string) {
	r.Helper()
	if !ok {
		if r.spec != nil {
			complaint = "spec " + r.spec.Name + ": " + complaint
		}
		r.Fatal(complaint)
	}
}

func (r replayer) evidence(trace *explain.Trace, holds bool) {
	f := r.spec.Formula
	points := r.replay(trace, -1)
	r.require(r.frame.Truth(f)[points[0]] == holds, "the formula has the other value where the trace starts")
	r.branches(trace, points, nil)
	if f.Op == ir.AG && !holds && isProposition(f.Args[0]) {
		isShortest := len(trace.Steps)-1 == r.distance(f.Args[0])
		r.require(isShortest || trace.MayNotBeShortest, "the counterexample is not a shortest one, and does not say so")
	}
}

func isProposition(f *ir.Formula) bool {
	isModal := func(arg *ir.Formula) bool { return !isProposition(arg) }
	return f.Op == ir.Atom || f.Op.IsBoolean() && !slices.ContainsFunc(f.Args, isModal)
}

// distance is the least number of steps to a point where f is false.
func (r replayer) distance(f *ir.Formula) int {
	for layer, steps := r.frame.Init, 0; ; steps++ {
		var next []int
		for _, p := range layer {
			if !r.frame.Truth(f)[p] {
				return steps
			}
			for _, step := range r.model.Steps[r.frame.State(p)] {
				if q := r.frame.Follow(p, step.To); q >= 0 && !slices.Contains(next, q) {
					next = append(next, q)
				}
			}
		}
		layer = next
	}
}

// step requires that the model can go from a state to another by those actions.
func (r replayer) step(from, to int, actions []string) {
	r.require(slices.ContainsFunc(r.model.Steps[from], func(s explicit.Step) bool {
		var names []string
		if s.Event.Name != "" {
			names = []string{s.Event.Name}
		}
		for _, agent := range r.model.System.Agents {
			for _, a := range agent.Actions {
				if !a.Taken.IsTrue() && explicit.Eval(a.Taken, r.model.States[from], s.Choices) == 1 {
					names = append(names, agent.Name+"."+a.Name)
				}
			}
		}
		return s.To == to && slices.Equal(names, actions)
	}), "a step is not one of the model's, or has other actions")
}

// replay requires that a trace is a fair run from a point, or from the start if that is -1.
func (r replayer) replay(trace *explain.Trace, start int) (points []int) {
	var states []int
	for i, step := range trace.Steps {
		states = append(states, r.model.Find(step.State))
		r.require(states[i] >= 0, "a state is not reachable")
		switch {
		case i > 0:
			r.step(states[i-1], states[i], step.Actions)
			points = append(points, r.frame.Follow(points[i-1], states[i]))
		case start >= 0:
			r.require(r.frame.State(start) == states[0], "a continuation starts somewhere else")
			points = []int{start}
		default:
			points = []int{r.frame.Follow(-1, states[0])}
		}
		r.require(points[i] >= 0, "a state is not initial, or begins no fair run")
	}
	if trace.Loop >= 0 {
		r.step(states[len(states)-1], states[trace.Loop], trace.LoopActions)
		r.require(r.frame.IsFairLoop(states[trace.Loop:]), "the loop is not fair")
	}
	return points
}

// branches checks the facts and branches of a replayed trace. past has the states before it.
func (r replayer) branches(trace *explain.Trace, points, past []int) {
	for i, step := range trace.Steps {
		for _, fact := range step.Facts {
			r.require(r.frame.Truth(fact.Formula)[points[i]] == fact.Holds, "a fact is wrong: "+fact.Formula.String())
			branched := slices.ContainsFunc(step.Branches, func(b *explain.Branch) bool { return b.Fact == fact })
			op := fact.Formula.Op
			hasRun := ir.EX <= op && op <= ir.AllPaths && fact.Holds == check.WitnessValue(op)
			if i == 0 && len(step.Facts) == 1 && !branched && hasRun {
				r.witnesses(trace, points, fact)
			}
		}
		for _, s := range step.Strategies {
			r.strategy(s, points[i])
		}
		history := slices.Concat(past, points[:i+1])
		for _, b := range step.Branches {
			r.require(r.frame.Truth(b.Fact.Formula)[points[i]] == b.Fact.Holds, "a branch's fact is wrong")
			if b.Kind == explain.Future {
				future := r.replay(b.Trace, points[i])
				if b.Fact.Formula.Op.IsStrategic() {
					r.spoils(b.Trace, future, b.Fact)
				} else {
					r.witnesses(b.Trace, future, b.Fact)
				}
				r.branches(b.Trace, future, history[:len(history)-1])
				continue
			}
			other := r.replay(b.Trace, -1)
			r.branches(b.Trace, other, nil)
			end := other[len(other)-1]
			sameFact := func(next *explain.Branch) bool { return next.Fact == b.Fact }
			goesOn := slices.ContainsFunc(b.Trace.Last().Branches, sameFact)
			r.require(goesOn || !r.frame.Truth(b.Fact.Formula.Args[0])[end],
				"the other run ends where the formula is true")
			if b.Kind == explain.Compliant {
				r.require(explicit.Eval(b.Agents[0].Red, b.Trace.Last().State, nil) == 0, "the agent is red")
			} else {
				r.looksSame(history, other, b.Agents)
			}
		}
	}
}

// looksSame applies the definition of each view.
func (r replayer) looksSame(a, b []int, agents []*ir.Agent) {
	r.require(r.spec.View == ir.Observational || len(a) == len(b), "the runs end at different times")
	if r.spec.View != ir.PerfectRecall {
		a, b = a[len(a)-1:], b[len(b)-1:]
	}
	r.require(slices.EqualFunc(a, b, func(p, q int) bool {
		return r.model.Observe(r.frame.State(p), agents) == r.model.Observe(r.frame.State(q), agents)
	}), "the agents can tell the runs apart")
}

var pathOperators = map[ir.Connective]ir.Connective{
	ir.EX: ir.Next, ir.AX: ir.Next, ir.EF: ir.Finally, ir.AF: ir.Finally,
	ir.EG: ir.Globally, ir.AG: ir.Globally, ir.EU: ir.Until, ir.AU: ir.Until,
	ir.CanX: ir.Next, ir.CanF: ir.Finally, ir.CanG: ir.Globally, ir.CanU: ir.Until,
}

// witnesses requires that the run itself gives a temporal fact's path formula its value.
func (r replayer) witnesses(trace *explain.Trace, points []int, fact explain.Fact) {
	path := fact.Formula.Args[0]
	if op, isCTL := pathOperators[fact.Formula.Op]; isCTL {
		path = check.Derive(op, fact.Formula.Args...)
	}
	// What agents remember may take several rounds of the loop to repeat.
	loop := trace.Loop
	period := len(points) - loop
	if loop >= 0 {
		for round := loop; ; round += period {
			next := r.frame.Follow(points[len(points)-1], r.frame.State(points[round]))
			loop = trace.Loop
			if slices.Contains(everyNth(points[loop:], period), next) {
				loop += period * slices.Index(everyNth(points[loop:], period), next)
				break
			}
			for i := range period {
				points = append(points, r.frame.Follow(points[len(points)-1], r.frame.State(points[round+i])))
			}
		}
	}
	r.require(r.along(path, points, loop, !fact.Holds)[0] == fact.Holds,
		"the run does not bear out "+fact.Formula.String())
}

func everyNth(points []int, n int) (picked []int) {
	for i := 0; i < len(points); i += n {
		picked = append(picked, points[i])
	}
	return picked
}

// along evaluates a path formula at each step of a run. Past the end of a run
// with no loop, everything has the value beyond.
func (r replayer) along(f *ir.Formula, points []int, loop int, beyond bool) []bool {
	values := map[*ir.Formula][]bool{f: slices.Repeat([]bool{f.Op == ir.Globally}, len(points))}
	for _, arg := range f.Args {
		if f.IsPath() {
			values[arg] = r.along(arg, points, loop, beyond)
		}
	}
	at := func(i int) func(*ir.Formula) bool {
		if i == len(points) {
			i = loop
		}
		return func(g *ir.Formula) bool { return i < 0 && beyond || i >= 0 && values[g][i] }
	}
	for range 2 { // the second pass carries values round the loop
		for i := range slices.Backward(points) {
			switch {
			case !f.IsPath():
				values[f][i] = r.frame.Truth(f)[points[i]]
			case f.Op.IsBoolean():
				values[f][i] = explicit.Connect(f, at(i))
			default:
				values[f][i] = explicit.Unroll(f, at(i), at(i+1))
			}
		}
	}
	return values[f]
}
