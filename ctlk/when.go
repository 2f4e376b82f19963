package ctlk

import (
	"context"

	"ctlk/internal/synth"
)

// Knowledge says when an agent knows a formula. Its JSON is what `ctlk when --json` writes, but for the file.
type Knowledge struct {
	Agent   string `json:"agent"`
	Formula string `json:"formula"`
	// Condition is in the model's language, over what the agent observes and remembers. It is
	// exact wherever a fair run goes, and elsewhere is whatever makes it short.
	Condition string `json:"condition"`
	View      View   `json:"view"`
	Recall
}

// Recall is what some conditions need beside the model's own variables.
type Recall struct {
	Memory []Register `json:"memory,omitempty"`
	// KnownUntil is 0 if the conditions are exact for all time. Otherwise they are known only before that time.
	KnownUntil int `json:"known_until,omitempty"`
}

// A Register is a clock, or something that an agent remembers. At time 0 it has the first value of its type.
type Register struct {
	Name    string `json:"name"`
	Meaning string `json:"meaning"` // in words: "the value of x one step ago"
}

func newRecall(d synth.Description) (recall Recall) {
	for _, r := range d.Memory {
		recall.Memory = append(recall.Memory, Register{Name: r.Var.Name, Meaning: r.Meaning})
	}
	if d.Horizon != synth.Forever {
		recall.KnownUntil = d.Horizon
	}
	return recall
}

// When finds the condition under which an agent knows a formula. In a knowledge-based
// program with several implementations, one must have been chosen.
func (m *Model) When(ctx context.Context, agent, formula string, view View) (*Knowledge, error) {
	parsed, err := view.parse()
	if err != nil {
		return nil, err
	}
	var knowledge *Knowledge
	err = m.space.Family(ctx, func(family *synth.Family) error {
		checker, err := family.Checker(ctx)
		if err != nil {
			return err
		}
		knower, err := checker.System.FindAgent(agent)
		if err != nil {
			return err
		}
		spec, err := checker.System.ParseFormula("1", formula, parsed)
		if err != nil {
			return err
		}
		d, err := family.When(ctx, knower, spec)
		if err == nil {
			knowledge = &Knowledge{knower.Name, spec.Formula.String(), d.Conditions[0], view, newRecall(d)}
		}
		return err
	})
	return knowledge, err
}
