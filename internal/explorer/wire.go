package explorer

import (
	"maps"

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
	Facts    []fact   `json:"facts"`
	Branches []branch `json:"branches"`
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

func allValues(s ctlk.Step) map[string]string {
	values := map[string]string{}
	maps.Copy(values, s.State)
	maps.Copy(values, s.Hidden)
	return values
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
	converted := make([]step, len(steps))
	for i, s := range steps {
		converted[i] = newStep(before, s)
	}
	return converted
}

func newTrace(found *ctlk.Trace) *trace {
	if found == nil {
		return nil
	}
	kept := found.Steps[:min(len(found.Steps), mostSteps)]
	t := &trace{Loop: found.Loop, LoopActions: list(found.LoopActions), Omitted: len(found.Steps) - len(kept)}
	for i, s := range newSteps(kept) {
		traced := tracedStep{s, []fact{}, []branch{}}
		for _, f := range kept[i].Facts {
			traced.Facts = append(traced.Facts, fact{f.Formula, f.Holds})
		}
		for _, b := range kept[i].Branches {
			about := fact{b.Fact.Formula, b.Fact.Holds}
			traced.Branches = append(traced.Branches, branch{b.Kind, about, list(b.Agents), newTrace(b.Trace)})
		}
		t.Steps = append(t.Steps, traced)
	}
	return t
}
