package symbolic

import (
	"cmp"
	"slices"

	"ctlk/internal/ir"
)

// A Cost is the share of the work that an action takes, or of the nodes that a variable does.
type Cost struct {
	Kind  string // "action" or "variable"
	Name  string
	Share float64
}

// costs is what is known about where the work goes.
type costs struct {
	byEvent      map[*ir.Event]*int64
	compiling    *ir.Event
	compileStart int64
	found        int // states, while they are being listed
}

// workOf returns the counter of the work spent on an event.
func (c *costs) workOf(event *ir.Event) *int64 {
	if c.byEvent[event] == nil {
		c.byEvent[event] = new(int64)
	}
	return c.byEvent[event]
}

// Listed is the number of states that have been listed so far.
func (s *Structure) Listed() int { return s.found }

// Costly returns the actions, and then the variables, that have cost most. The Manager's Poll may call it.
func (s *Structure) Costly() []Cost {
	const sample = 2_000
	actions, variables := map[string]int64{}, map[string]int64{}
	for event, work := range s.byEvent {
		actions[event.Action] += *work
	}
	if s.compiling != nil {
		actions[s.compiling.Action] += s.m.Work() - s.compileStart
	}
	delete(actions, "")
	for _, b := range s.m.RecentBits(sample) {
		if v := s.varOf[b]; v != nil {
			variables[v.Name]++
		}
	}
	return append(largest("action", actions), largest("variable", variables)...)
}

func largest(kind string, amounts map[string]int64) []Cost {
	const most = 5
	var total int64
	for _, amount := range amounts {
		total += amount
	}
	var costs []Cost
	for name, amount := range amounts {
		costs = append(costs, Cost{kind, name, float64(amount) / float64(max(1, total))})
	}
	slices.SortFunc(costs, func(a, b Cost) int { return cmp.Or(cmp.Compare(b.Share, a.Share), cmp.Compare(a.Name, b.Name)) })
	return costs[:min(most, len(costs))]
}
