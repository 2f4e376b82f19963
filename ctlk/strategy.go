package ctlk

import "ctlk/internal/explain"

// A Strategy is the evidence that an operator of ATL is true at a Step.
type Strategy struct {
	Formula string
	// FromStart says that it wins from every initial state at which the formula is true.
	FromStart bool
	// Informed says that the rules speak of more than their agents see.
	Informed bool
	// Rules cover the states that the strategy leads to before it has won, wherever an agent has a choice.
	Rules []Rule
}

// A Rule says what an agent does under a condition.
type Rule struct {
	Agent  string
	When   string // in the model's language; empty for always
	Action string
}

func newStrategy(s *explain.Strategy) Strategy {
	strategy := Strategy{Formula: s.Formula.String(), FromStart: s.FromStart, Informed: s.Informed}
	for _, rule := range s.Rules {
		strategy.Rules = append(strategy.Rules, Rule{rule.Agent.Name, rule.When, rule.Action})
	}
	return strategy
}
