package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/game"
	"ctlk/internal/ir"
)

// force evaluates an operator of ATL.
func (e *Evaluator) force(f *ir.Formula, care bdd.Func) answer {
	if universal := e.Choiceless(f); universal != nil {
		return answer{e.Where(universal, true, care), care}
	}
	if e.Checker.Uniform() {
		return answer{e.Contest(f).Uniform().Knowing(care), care}
	}
	return answer{e.Contest(f).Wins(), e.Graph.Points}
}

var universalOf = map[ir.Connective]ir.Connective{ir.CanX: ir.AX, ir.CanF: ir.AF, ir.CanG: ir.AG, ir.CanU: ir.AU}

// Choiceless returns what an operator of ATL comes to if its agents have no choices
// to make, and every point begins a fair run. Otherwise it returns nil. That covers
// all models with weak or strong fairness, for which games are not solved.
func (e *Evaluator) Choiceless(f *ir.Formula) *ir.Formula {
	chooses := func(a *ir.Agent) bool { return len(a.Choices) > 0 || a.Place != nil }
	if !e.Graph.Endless || slices.ContainsFunc(f.Agents, chooses) {
		return nil
	}
	universal := &ir.Formula{Op: universalOf[f.Op], Args: f.Args, Text: f.Text}
	if e.Checker.Uniform() {
		return &ir.Formula{Op: ir.DistributedKnowledge, Agents: f.Agents, Args: []*ir.Formula{universal}, Text: f.Text}
	}
	return universal
}

// Contest returns the game that an operator of ATL describes.
func (e *Evaluator) Contest(f *ir.Formula) *game.Contest {
	points, none := e.Graph.Points, e.Manager.Const(false)
	operand := func(i int) bdd.Func { return e.Where(f.Args[i], true, points) }
	objective := game.Objective{Op: f.Op}
	switch f.Op {
	case ir.CanX:
		objective.Through, objective.Goal = none, operand(0)
	case ir.CanG:
		objective.Through, objective.Goal = operand(0), none
	case ir.CanF:
		objective.Through, objective.Goal = points, operand(0)
	default:
		objective.Through, objective.Goal = operand(0), operand(1)
	}
	return game.New(e.Structure, e.Graph, f.Agents, objective)
}
