package explorer

import (
	"maps"
	"strings"

	"ctlk/ctlk"
)

// The types here are those of page/types.js. Every value of a variable is text, so integers stay exact.

// mostSteps bounds a run.
const mostSteps = 10_000

// A request is a question from the page. Each endpoint reads the fields that it needs.
type request struct {
	Run     []step            `json:"run"`
	Formula string            `json:"formula"`
	View    ctlk.View         `json:"view"`
	Agent   string            `json:"agent"`
	Values  map[string]string `json:"values"`
	Action  string            `json:"action"`
	Offset  int               `json:"offset"`
	Spec    string            `json:"spec"`
}

// A step has only the values that differ from those of the step before.
type step struct {
	Actions []string          `json:"actions"`
	Values  map[string]string `json:"values"`
	Changes []string          `json:"changes"`
}

type trace struct {
	Steps       []tracedStep `json:"steps"`
	Loop        int          `json:"loop"`
	LoopActions []string     `json:"loopActions"`
	Omitted     int          `json:"omitted"` // steps, past those that a run can have
}

type tracedStep struct {
	step
	Facts      []fact     `json:"facts"`
	Branches   []branch   `json:"branches"`
	Strategies []strategy `json:"strategies"`
}

type strategy struct {
	Formula  string `json:"formula"`
	Informed bool   `json:"informed"`
	Rules    []rule `json:"rules"`
}

type rule struct {
	Agent  string `json:"agent"`
	When   string `json:"when"`
	Action string `json:"action"`
}

type fact struct {
	Formula string `json:"formula"`
	Holds   bool   `json:"holds"`
}

type branch struct {
	Kind   ctlk.BranchKind `json:"kind"`
	Fact   fact            `json:"fact"`
	Agents []string        `json:"agents"`
	Trace  *trace          `json:"trace"`
}

// list returns a slice that is written as [] rather than null.
func list[T any](elements []T) []T { return append([]T{}, elements...) }

// convert is like list, with a function applied to each element.
func convert[From, To any](elements []From, function func(From) To) []To {
	converted := make([]To, len(elements))
	for i, element := range elements {
		converted[i] = function(element)
	}
	return converted
}

// hiddenMark begins the name of a hidden variable, which may otherwise be that of a named one.
const hiddenMark = "#"

func allValues(s ctlk.Step) map[string]string {
	values := map[string]string{}
	maps.Copy(values, s.State)
	for name, value := range s.Hidden {
		values[hiddenMark+name] = value
	}
	return values
}

// stepWith is the inverse of allValues.
func stepWith(actions []string, values map[string]string) ctlk.Step {
	s := ctlk.Step{Actions: actions, State: map[string]string{}, Hidden: map[string]string{}}
	for key, value := range values {
		if name, hidden := strings.CutPrefix(key, hiddenMark); hidden {
			s.Hidden[name] = value
		} else {
			s.State[name] = value
		}
	}
	return s
}

func newStep(before, s ctlk.Step) step {
	values, old := allValues(s), allValues(before)
	maps.DeleteFunc(values, func(name, value string) bool { return old[name] == value })
	return step{list(s.Actions), values, list(s.Changes)}
}

// newSteps converts the steps of a run from its start.
func newSteps(steps []ctlk.Step) []step {
	converted := make([]step, len(steps))
	var before ctlk.Step
	for i, s := range steps {
		converted[i], before = newStep(before, s), s
	}
	return converted
}

// newAlternatives converts steps that each follow the same one.
func newAlternatives(before ctlk.Step, steps []ctlk.Step) []step {
	return convert(steps, func(s ctlk.Step) step { return newStep(before, s) })
}

func newTrace(found *ctlk.Trace) *trace {
	if found == nil {
		return nil
	}
	kept := found.Steps[:min(len(found.Steps), mostSteps)]
	t := &trace{Loop: found.Loop, LoopActions: list(found.LoopActions), Omitted: len(found.Steps) - len(kept)}
	for i, s := range newSteps(kept) {
		t.Steps = append(t.Steps, tracedStep{
			step:       s,
			Facts:      convert(kept[i].Facts, func(f ctlk.Fact) fact { return fact(f) }),
			Branches:   convert(kept[i].Branches, newBranch),
			Strategies: convert(kept[i].Strategies, newStrategy),
		})
	}
	return t
}

func newBranch(b ctlk.Branch) branch {
	return branch{b.Kind, fact(b.Fact), list(b.Agents), newTrace(b.Trace)}
}

func newStrategy(s ctlk.Strategy) strategy {
	return strategy{s.Formula, s.Informed, convert(s.Rules, func(r ctlk.Rule) rule { return rule(r) })}
}
