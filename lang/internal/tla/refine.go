package tla

import (
	"slices"
	"strings"

	"ctlk/lang/internal/tla/core"
)

// refiner returns the function for ir.System.Refine.
func (b *binder) refiner() func(event string) func(from, to []int64) []string {
	var candidates func(event string) ([]core.Action, bool)
	return func(event string) func(from, to []int64) []string {
		if candidates == nil {
			candidates = indexActions(b.allActions())
		}
		actions, known := candidates(event)
		if !slices.ContainsFunc(actions, isVague) {
			return nil
		}
		return func(from, to []int64) []string {
			labels := b.labelsAmong(actions, b.space.decode(from), b.space.decode(to))
			if !known {
				name, _, _ := strings.Cut(event, "(")
				labels = slices.DeleteFunc(labels, func(label string) bool { return !strings.HasPrefix(label, name+"(") })
			}
			if len(labels) == 0 {
				return []string{event}
			}
			return labels
		}
	}
}

// indexActions returns a function that finds the actions with an event's name. An encoding may split them
// further than the interpreter does, and its event is then a part of one of the vague ones.
func indexActions(actions []core.Action) func(event string) (found []core.Action, known bool) {
	named := map[string][]core.Action{}
	var vague []core.Action
	for _, action := range actions {
		named[action.String()] = append(named[action.String()], action)
		if isVague(action) {
			vague = append(vague, action)
		}
	}
	return func(event string) ([]core.Action, bool) {
		if found, known := named[event]; known {
			return found, true
		}
		return vague, false
	}
}

// isVague reports whether an action chooses among definitions, so that a step of it has a better name.
func isVague(action core.Action) bool { return leadsToCall(action.Expr) }

func leadsToCall(e *core.Expr) bool {
	switch e.Op {
	case core.Let:
		return leadsToCall(e.Args[0])
	case core.Exists:
		return leadsToCall(e.Body())
	case core.Or:
		return slices.ContainsFunc(e.Args, leadsToCall)
	}
	return e.Op == core.Call
}
