package check

import (
	"context"
	"fmt"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// lint does work that only yields advice, and reports whether it finished. All
// such work together may cost half as much as the verdicts so far have.
func (c *Checker) lint(work func()) bool {
	const allowance = 100_000 // a few milliseconds
	start := c.m.Work()
	defer func() { c.lintWork += c.m.Work() - start }()
	return c.m.Within(allowance+(start-c.lintWork)/2-c.lintWork, work)
}

// occurrences returns the states in which a hazard occurs.
func (c *Checker) occurrences(h ir.Hazard, translate func(*ir.Expr) bdd.Func) bdd.Func {
	states := c.structure.Points
	if h.Initial {
		states = c.structure.Init
	}
	return states.And(c.structure.Possible(translate(h.When)))
}

func (c *Checker) rejectFatal(hazards []ir.Hazard) {
	var errs ir.Diagnostics
	translate := c.structure.Translator()
	for _, h := range hazards {
		if h.Fatal && !c.occurrences(h, translate).IsFalse() {
			errs.Add(h.Pos, h.Message)
		}
	}
	if err := errs.Err(); err != nil {
		bdd.Stop(err)
	}
}

// Warnings returns what looks wrong in the model, with runs that lead there if
// traces is set. Ask after checking the specs: their work pays for this. If a
// limit is reached, it returns the warnings found until then.
func (c *Checker) Warnings(ctx context.Context, traces bool) []Warning {
	var warnings []Warning
	for _, d := range c.system.Warnings {
		warnings = append(warnings, Warning{Diagnostic: d})
	}
	warned := map[ir.Pos]bool{}
	warnAt := func(d ir.Diagnostic, states bdd.Func) {
		if states.IsFalse() || warned[d.Pos] {
			return
		}
		warned[d.Pos], warnings = true, append(warnings, Warning{Diagnostic: d})
		if traces {
			x := explainer{evaluator: c.newEvaluator(c.structure.Graph, nil)}
			warnings[len(warnings)-1].Trace = x.newRun(nil, shortestPath(x.graph, x.graph.Init, states, x.graph.Points), -1).Trace
		}
	}
	_ = c.run(ctx, "warnings", func() {
		warnAt(ir.Diagnostic{Message: "a deadlock is reachable: a state with no successor, where AX and AF hold of anything"}, c.structure.Dead)
		translate := c.structure.Translator()
		for _, h := range c.system.Hazards {
			if !h.Fatal {
				warnAt(h.Diagnostic, c.occurrences(h, translate))
			}
		}
		c.lint(func() {
			c.findUnusedActions(func(pos ir.Pos, name string) {
				warnings = append(warnings, Warning{Diagnostic: ir.Diagnostic{Pos: pos, Message: fmt.Sprintf("action %s can never be taken", name)}})
			})
		})
	})
	return warnings
}

// findUnusedActions reports each declaration of which no instance is ever taken.
func (c *Checker) findUnusedActions(report func(pos ir.Pos, name string)) {
	type declaration struct {
		pos  ir.Pos
		name string
	}
	var declarations []declaration
	instances := map[ir.Pos][]*ir.Expr{}
	add := func(pos ir.Pos, name string, taken *ir.Expr) {
		if instances[pos] == nil {
			declarations = append(declarations, declaration{pos, name})
		}
		instances[pos] = append(instances[pos], taken)
	}
	for _, event := range c.system.Events {
		if event.Action != "" {
			add(event.Pos, event.Action, event.Parts[0].Cases[0].Guard)
		}
	}
	for _, agent := range c.system.Agents {
		for _, action := range agent.Actions {
			add(action.Pos, agent.Name+"."+action.Name, action.Taken)
		}
	}
	translate := c.structure.Translator()
search:
	for _, d := range declarations {
		for _, taken := range instances[d.pos] {
			if c.structure.Points.Meets(c.structure.Possible(translate(taken))) {
				continue search
			}
		}
		report(d.pos, d.name)
	}
}
