package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// Actions names what happens in a step from one point to another: the event,
// or each agent's action. Of several ways to take the step it picks one.
func (s *Structure) Actions(from, to Point) []string {
	if s.System.Label != nil {
		labels := s.System.Label(s.Decode(from), s.Decode(to))
		return labels[:min(1, len(labels))]
	}
	return s.ActionsGiven(from, to, s.yes)
}

// ActionsGiven is like Actions, but picks a way whose choices meet a condition.
func (s *Structure) ActionsGiven(from, to Point, given bdd.Func) []string {
	var changed []*ir.Var
	for _, v := range s.System.Vars {
		if s.Value(from, v) != s.Value(to, v) {
			changed = append(changed, v)
		}
	}
	if len(changed) == 0 && s.Stutters() && len(s.System.Events) > 1 {
		return nil
	}
	t := s.translator(from)
	allowed := []bdd.Func{given, s.Valid(s.System.Choices...)}
	for _, agent := range s.System.Agents {
		allowed = append(allowed, t.condition(agent.Protocol))
	}
	for _, event := range s.System.Events {
		parts := s.pruned[event].Parts
		writes := written(parts...)
		if slices.ContainsFunc(changed, func(v *ir.Var) bool { return !slices.Contains(writes, v) }) {
			continue
		}
		conjuncts := slices.Clone(allowed)
		for _, part := range parts {
			conjuncts = append(conjuncts, t.part(part, func(b bdd.Bit) bdd.Func { return s.m.Const(to[b]) })...)
		}
		if choices := s.m.All(conjuncts...); !choices.IsFalse() {
			return s.names(event, t, choices.Nearest(nil))
		}
	}
	return nil
}

func (s *Structure) names(event *ir.Event, t *translator, choices Point) []string {
	if event.Name != "" {
		return []string{event.Name}
	}
	var names []string
	for _, agent := range s.System.Agents {
		for _, action := range agent.Actions {
			// An action that an agent takes at every step says nothing.
			if !action.Taken.IsTrue() && t.condition(action.Taken).Eval(choices) {
				names = append(names, agent.Name+"."+action.Name)
			}
		}
	}
	return names
}
