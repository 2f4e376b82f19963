package walk

import (
	"iter"
	"math/big"
	"slices"
	"strings"

	"ctlk/internal/bdd"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A Filter picks a page of moves.
type Filter struct {
	Action        string   // one of Moves.Actions, or empty for any
	Where         *ir.Spec // true after the move, under the observational view; may be nil
	Offset, Limit int
}

// Moves are the ways to go on with a run, except that with which an interleaved model may always idle.
type Moves struct {
	Actions []string // that are possible, without their arguments
	Fair    bool     // a fair run begins where the run ends
	States  *big.Int // that the filter's moves lead to
	Page    []*explain.Step
	More    bool
}

// An option is the states that an action leads to. With no action it is any step of the agents, or the start.
type option struct {
	action  string
	targets bdd.Func
}

func withoutArguments(action string) string {
	name, _, _ := strings.Cut(action, "(")
	return name
}

// Moves returns a page of moves, in the order of the model's actions and then of the states' values.
func (r *Run) Moves(filter Filter) *Moves {
	options := r.options()
	moves := &Moves{Fair: len(r.points) == 0 || r.checker.Base.Graph.Points.Eval(r.last())}
	for _, o := range options {
		name := withoutArguments(o.action)
		if name != "" && !slices.Contains(moves.Actions, name) {
			moves.Actions = append(moves.Actions, name)
		}
	}
	options = narrow(options, filter.Action)
	wanted := r.wanted(options, filter.Where)
	moves.States = r.structure.Count(wanted)
	skip := filter.Offset
	for action, p := range r.each(options, wanted) {
		switch {
		case skip > 0:
			skip--
		case len(moves.Page) == filter.Limit:
			moves.More = true
			return moves
		default:
			moves.Page = append(moves.Page, &explain.Step{State: r.structure.Decode(p), Actions: r.name(action, p)})
		}
	}
	return moves
}

func (r *Run) options() (options []option) {
	if len(r.points) == 0 {
		return []option{{targets: r.structure.Init}}
	}
	here, places := r.structure.Singleton(r.last()), map[string]int{}
	for _, move := range r.labeller.Moves(r.last()) {
		targets := move.Targets.And(r.structure.Points)
		if r.structure.Stutters() {
			targets = targets.Without(here)
		}
		if targets.IsFalse() {
			continue
		}
		names := []string{r.labeller.Actions[move.Action]}
		// A listed move has one target, so it can have its best name at once.
		if r.System().Listing != nil {
			names = r.refined(names[0], targets.Nearest(nil))
		}
		for _, name := range names {
			options = withOption(options, places, option{name, targets})
		}
	}
	return options
}

// withOption adds an option, or joins it to the one with its action, since several events can have one name.
func withOption(options []option, places map[string]int, o option) []option {
	if place, known := places[o.action]; known {
		options[place].targets = options[place].targets.Or(o.targets)
		return options
	}
	places[o.action] = len(options)
	return append(options, o)
}

// refined returns the model's best names for a step that an event takes.
func (r *Run) refined(event string, to symbolic.Point) []string {
	if refine := r.System().Refine(event); refine != nil {
		return refine(r.structure.Decode(r.last()), r.structure.Decode(to))
	}
	return []string{event}
}

func narrow(options []option, action string) []option {
	// Where agents act together, the option with no action has the steps of all the others.
	if action == "" && !slices.ContainsFunc(options, func(o option) bool { return o.action == "" }) {
		return options
	}
	return slices.DeleteFunc(options, func(o option) bool { return withoutArguments(o.action) != action })
}

func (r *Run) wanted(options []option, where *ir.Spec) bdd.Func {
	targets := make([]bdd.Func, len(options))
	for i, o := range options {
		targets[i] = o.targets
	}
	all := r.checker.Manager.Any(targets...)
	if where == nil {
		return all
	}
	r.checker.RejectFatal(where.Hazards)
	e := r.checker.EvaluatorFor(where.Formula, ir.Observational)
	return e.Where(where.Formula, true, all.And(e.Graph.Points))
}

func (r *Run) each(options []option, wanted bdd.Func) iter.Seq2[string, symbolic.Point] {
	return func(yield func(string, symbolic.Point) bool) {
		for _, o := range options {
			for p := range r.structure.InOrder(o.targets.And(wanted), r.System().Vars) {
				if !yield(o.action, p) {
					return
				}
			}
		}
	}
}

// name returns the fullest name for a step in which an action takes part.
func (r *Run) name(action string, to symbolic.Point) []string {
	switch system := r.System(); {
	case len(r.points) == 0:
		return nil
	case system.Listing != nil: // refined already
	case system.Refine != nil:
		return r.refined(action, to)[:1]
	case r.labeller.Actions[0] == "":
		joint := r.structure.Actions(r.last(), to)
		if action == "" || slices.Contains(joint, action) {
			return joint
		}
	}
	return []string{action}
}
