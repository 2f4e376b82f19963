package explain

import (
	"fmt"
	"slices"
	"strings"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/cover"
	"ctlk/internal/game"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// justifyGame gives the evidence for an operator of ATL: a strategy, or runs that defeat some.
func (x *explainer) justifyGame(r *run, at int, fact Fact) {
	f := fact.Formula
	if universal := x.Choiceless(f); universal != nil {
		x.justify(r, at, check.Claim{Formula: universal, Value: fact.Holds})
		return
	}
	if x.branches >= maxBranches {
		return
	}
	switch {
	case !fact.Holds:
		x.modestly(func() { x.spoil(r, at, f) })
	case x.Base != nil && (x.Of(f).Epistemic || x.Of(f).Open()):
		// The rules would have to speak of what agents remember.
	case x.isWitness:
		x.showStrategy(r, at, f)
	default:
		x.modestly(func() { x.showStrategy(r, at, f) })
	}
}

// modestly gives up work that would cost far more than the verdicts have.
func (x *explainer) modestly(work func()) {
	const allowance = 2_000_000
	x.Checker.Spare(allowance+x.Checker.NeededWork()/2, work)
}

func (x *explainer) showStrategy(r *run, at int, f *ir.Formula) {
	e := x.Evaluator
	if e.Base != nil {
		e = e.Base
	}
	here := e.Graph.Singleton(r.points[at])
	start := here
	shown := &Strategy{Formula: f, FromStart: len(r.past)+at == 0}
	if shown.FromStart {
		start = e.Where(f, true, e.Graph.Init)
	}
	team := e.Contest(f).Uniform()
	if x.Checker.Uniform() {
		start = team.Alike(start)
	}
	var found *game.Strategy
	x.modestly(func() { found = team.Win(start) })
	switch {
	case found != nil:
	case x.Checker.Uniform():
		shown.FromStart = false
		found = team.Win(team.Alike(here))
	default:
		shown.Informed = true
		team = team.Informed()
		found = team.Win(start)
	}
	// Rules that were not asked for must be few, or they bury the rest of the evidence.
	const mostNodes = 500
	if !x.isWitness && x.Manager.All(found.Picks...).And(found.Reached).Nodes() > mostNodes {
		return
	}
	for i, p := range team.Players {
		shown.Rules = append(shown.Rules, x.rules(p, found.Picks[i], found.Reached.And(team.Free(i)))...)
	}
	x.branches++
	r.Steps[at].Strategies = append(r.Steps[at].Strategies, shown)
}

// rules spells a player's picks in a set of states.
func (x *explainer) rules(p game.Player, picks, states bdd.Func) (rules []Rule) {
	s, m := x.Structure, x.Manager
	seen, chosen := m.Cube(s.Bits(p.Sees...), nil), s.Bits(p.Agent.Choices...)
	// At each place in a program, a choice means something else.
	kinds := chosen
	if p.Agent.Place != nil {
		kinds = slices.Concat(chosen, s.Bits(p.Agent.Place))
	}
	moves := states.And(picks)
	for left := moves; !left.IsFalse(); {
		example := left.Nearest(nil)
		same := moves.And(m.Assignment(kinds, example))
		left = left.Without(same)
		rule := Rule{Agent: p.Agent}
		for _, v := range p.Agent.Choices {
			rule.Values = append(rule.Values, s.Value(example, v))
		}
		rule.Action = x.actionName(rule, same)
		if !same.Equal(moves) {
			rule.When = cover.Condition(x.Checker, p.Sees, same.Project(seen), moves.Without(same).Project(seen))
		}
		rules = append(rules, rule)
	}
	slices.SortStableFunc(rules, func(a, b Rule) int { return slices.Compare(a.Values, b.Values) })
	return rules
}

// actionName names the action that an agent takes in all the moves of a rule, or else the branches of its program.
func (x *explainer) actionName(rule Rule, moves bdd.Func) string {
	translate := x.Structure.Translator()
	for _, action := range rule.Agent.Actions {
		if moves.Implies(translate(action.Taken)) {
			return action.Name
		}
	}
	var branches []string
	for _, value := range rule.Values {
		branches = append(branches, fmt.Sprint("branch ", value+1))
	}
	return strings.Join(branches, ", then ")
}

// maxAttempts bounds the strategies that are shown to fail for one formula.
const maxAttempts = 4

// spoil hangs from a step the defeat of one strategy, and of some that differ from it on the way.
func (x *explainer) spoil(r *run, at int, f *ir.Formula) {
	s := spoiler{x: x, formula: f}
	if x.Checker.Uniform() {
		s.Spoiler = x.Contest(f).Uniform().Spoiler()
	} else {
		s.Spoiler = x.Contest(f).InformedSpoiler()
	}
	picks := s.Attempt()
	first := s.defeat(r, at, picks)
	// The agents have no say where the run has already missed the objective.
	decisions := len(first.points) - 1
	if first.Loop >= 0 {
		decisions++
	}
	left := maxAttempts - 1
	for step, p := range first.points[:decisions] {
		for _, variant := range s.Variants(picks, p, left) {
			left--
			if s.Lost().Eval(p) {
				s.defeat(first, step, variant)
			} else {
				s.defeat(r, at, variant)
			}
		}
	}
}

type spoiler struct {
	x *explainer
	game.Spoiler
	formula *ir.Formula
}

// defeat hangs from a step a run that defeats a strategy, from there or else from a point that looks like it.
func (s spoiler) defeat(r *run, at int, picks game.Options) *run {
	x, fact := s.x, Fact{s.formula, false}
	here := x.Graph.Singleton(r.points[at])
	start := here
	if !here.Meets(s.Lost()) {
		start = s.Alike(here)
	}
	path, loop := s.Defeat(picks, start)
	future := x.labelledRun(path, loop, func(from, to symbolic.Point) []string {
		return x.Structure.ActionsGiven(from, to, s.Choice(picks, from))
	})
	branch := &Branch{Kind: Future, Fact: fact, Trace: future.Trace}
	if !here.Eval(path[0]) {
		other := x.newRun(nil, symbolic.RunTo(x.Graph, path[0]), -1)
		other.Last().Branches = []*Branch{branch}
		branch = &Branch{Kind: LooksSame, Fact: fact, Agents: s.formula.Agents, Trace: other.Trace}
	}
	x.branches++
	r.Steps[at].Branches = append(r.Steps[at].Branches, branch)
	return future
}
