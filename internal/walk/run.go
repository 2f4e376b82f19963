// Package walk answers questions about one run of a model, which a user makes step by step.
//
// A Checker and the values of some states go in. Out come the moves from the last of them, the truth
// of a formula along the way, and what an agent thinks possible. No set of states is ever listed whole.
// Everything here must run under check.Checker.Run.
package walk

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A walker is what the runs of one model share.
type walker struct {
	checker   *check.Checker
	structure *symbolic.Structure
	labeller  *symbolic.Labeller
	quotients map[*ir.Var]*symbolic.Quotient
}

// A Run is a path from an initial state. It may be empty, and it never changes.
type Run struct {
	*walker
	Steps  []*explain.Step
	points []symbolic.Point
}

// A Description is a step as a user knows it. It may be of another version of the model.
type Description struct {
	Actions []string
	Values  map[string]string // of the variables that the model has names for
	Hidden  map[string]string // of the rest of System.Vars, whose names may be the same
}

// Start returns the empty run.
func Start(c *check.Checker) *Run {
	return &Run{walker: &walker{
		checker:   c,
		structure: c.Structure,
		labeller:  c.Structure.Quotient(c.System.Vars).Labeller(),
		quotients: map[*ir.Var]*symbolic.Quotient{},
	}}
}

// System returns the model that r is a run of.
func (r *Run) System() *ir.System { return r.checker.System }

// Prefix returns the first n states of the run.
func (r *Run) Prefix(n int) *Run { return &Run{r.walker, r.Steps[:n:n], r.points[:n:n]} }

func (r *Run) last() symbolic.Point { return r.points[len(r.points)-1] }

func (r *Run) successors() bdd.Func {
	if len(r.points) == 0 {
		return r.structure.Init
	}
	return r.structure.Post(r.structure.Singleton(r.last()))
}

// Extend returns the run with as many of the steps as the model allows.
func (r *Run) Extend(steps []Description) *Run {
	// A description may fit several states, and only later steps tell which will do.
	var layers []bdd.Func
	candidates := r.successors()
	for _, step := range steps {
		layer := r.matching(candidates, step, nil)
		if layer.IsFalse() {
			break
		}
		layers = append(layers, layer)
		candidates = r.structure.Post(layer)
	}
	if len(layers) == 0 {
		return r
	}
	longer := r.Prefix(len(r.points))
	for i, p := range symbolic.Retrace(r.structure.Graph, layers, layers[len(layers)-1].Nearest(nil)) {
		longer.add(p, steps[i].Actions)
	}
	return longer
}

// add makes a run that is still being built one step longer, by the given actions if they lead there.
func (r *Run) add(p symbolic.Point, actions []string) {
	step := &explain.Step{State: r.structure.Decode(p)}
	if len(r.points) > 0 {
		step.Actions = actions
		if !r.allLead(actions, r.last(), p) {
			step.Actions = r.structure.Actions(r.last(), p)
		}
	}
	r.Steps, r.points = append(r.Steps, step), append(r.points, p)
}

// allLead reports whether there are actions, and each takes part in a step between two states.
func (w *walker) allLead(actions []string, from, to symbolic.Point) bool {
	if len(actions) == 0 {
		return false
	}
	var leading []string
	if label := w.checker.System.Label; label != nil {
		leading = label(w.structure.Decode(from), w.structure.Decode(to))
	} else {
		for _, move := range w.labeller.Moves(from) {
			if move.Targets.Eval(to) {
				leading = append(leading, w.labeller.Actions[move.Action])
			}
		}
	}
	return !slices.ContainsFunc(actions, func(action string) bool { return !slices.Contains(leading, action) })
}
