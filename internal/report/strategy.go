package report

import (
	"fmt"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
)

// A strategyJSON is the evidence that an operator of ATL is true in a state of a trace.
type strategyJSON struct {
	State     int        `json:"state"`
	Formula   string     `json:"formula"`
	FromStart bool       `json:"from_start"`
	Informed  bool       `json:"informed"`
	Rules     []ruleJSON `json:"rules"`
}

type ruleJSON struct {
	Agent  string `json:"agent"`
	When   string `json:"when,omitempty"`
	Action string `json:"action"`
}

func newStrategiesJSON(trace *explain.Trace) (strategies []strategyJSON) {
	for at, step := range trace.Steps {
		for _, s := range step.Strategies {
			rules := []ruleJSON{}
			for _, rule := range s.Rules {
				rules = append(rules, ruleJSON{rule.Agent.Name, rule.When, rule.Action})
			}
			strategies = append(strategies, strategyJSON{at, s.Formula.String(), s.FromStart, s.Informed, rules})
		}
	}
	return strategies
}

// strategy writes the rules that win from a place, such as "step 2".
func (p Page) strategy(place string, s *explain.Strategy) {
	claim := fmt.Sprintf("At %s, `%s` is true", place, Shorten(s.Formula.String(), width))
	p.blank()
	if len(s.Rules) == 0 {
		p.prose(plain, "  ", claim+", with no choice to make.")
		return
	}
	from := "there"
	if s.FromStart {
		from = "every initial state where it is true"
	}
	if s.Informed {
		from += ", but uses more than the agents see"
	}
	p.prose(plain, "  ", fmt.Sprintf("%s. This strategy wins from %s:", claim, from))
	for _, rule := range s.Rules {
		when := "whenever it has a choice"
		if rule.When != "" {
			when = "if " + rule.When
		}
		p.prose(plain, "    "+rule.Agent.Name+": ", rule.Action+" "+when)
	}
}

// spoiling introduces a run in which the others defeat one way for some agents to play.
func spoiling(claim string, agents []*ir.Agent, run int) string {
	who := "the group plays"
	if len(agents) == 1 {
		who = agents[0].Name + " plays"
	}
	return fmt.Sprintf("%s. If %s as in run %d, the others spoil it:", claim, who, run)
}
