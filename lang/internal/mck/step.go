package mck

import "ctlk/internal/ir"

// steps builds the events: those of the actions, or else the one synchronous step.
func (c *compiler) steps(all []located) {
	var transitions, synchronous *located
	for _, d := range all {
		switch {
		case d.Transitions != nil && transitions != nil:
			c.fail(d.scope, d.Pos.Offset, "the script already has transitions")
		case d.Transitions != nil:
			transitions = &d
		case d.Action != nil:
			c.declareAction(d.Action, d.scope)
		}
		if synchronous == nil && (d.Transitions != nil || d.Agent != nil && d.Agent.Protocol != nil) {
			synchronous = &d
		}
	}
	switch {
	case len(c.actions) == 0:
		c.synchronousStep(transitions)
	case synchronous != nil:
		const message = "a script with actions takes one action in each step, " +
			"so it cannot also have transitions or protocols"
		c.fail(synchronous.scope, synchronous.Pos.Offset, message)
	default:
		c.system.Events = append(c.system.Events, &ir.Event{}) // changes nothing
	}
}

// synchronousStep makes the one event of a script without actions: all agents
// move together, and then the transitions run, if there are any.
func (c *compiler) synchronousStep(transitions *located) {
	contests := c.contests()
	c.store = &store{}
	c.settle(contests)
	if transitions != nil {
		c.seesActions = true
		c.execute(transitions.Transitions.Statements, transitions.scope)
		c.seesActions = false
	}
	event := &ir.Event{}
	for _, u := range c.finishStep() {
		always := ir.Case{Guard: c.Bool(true), Updates: []ir.Update{u}}
		event.Parts = append(event.Parts, ir.Part{Cases: []ir.Case{always}})
	}
	c.system.Events = []*ir.Event{event}
}

// A contest is the writes that the agents' moves may make to one variable in one step.
type contest struct {
	variable    *ir.Var
	when, value []*ir.Expr
}

// contests runs the protocols. An agent makes one move in a step, so the nth
// writes of all its moves to a variable exclude each other, and are one entry.
func (c *compiler) contests() (all []*contest) {
	byVariable := map[*ir.Var]*contest{}
	for _, a := range c.allAgents {
		if a.protocol == nil {
			continue
		}
		entries := map[*ir.Var][]int{}
		for _, move := range c.runProtocol(a) {
			earlier := map[*ir.Var]int{}
			for _, w := range move {
				k := byVariable[w.variable]
				if k == nil {
					k = &contest{variable: w.variable}
					byVariable[w.variable] = k
					all = append(all, k)
				}
				nth := earlier[w.variable]
				earlier[w.variable]++
				if nth == len(entries[w.variable]) {
					entries[w.variable] = append(entries[w.variable], len(k.when))
					k.when = append(k.when, w.when)
					k.value = append(k.value, w.value)
					continue
				}
				i := entries[w.variable][nth]
				k.when[i] = c.Or(k.when[i], w.when)
				k.value[i] = c.If(w.when, w.value, k.value[i])
			}
		}
	}
	return all
}

// settle stores the value of any one writer of each variable. All the variables of a queue have the same winner.
func (c *compiler) settle(contests []*contest) {
	winnersOfQueue := map[*cell][]*ir.Expr{}
	for _, k := range contests {
		whole := c.queues[k.variable]
		winners := winnersOfQueue[whole]
		if whole == nil || winners == nil {
			winners = c.oneOf(k.when, c.newChoice)
			winnersOfQueue[whole] = winners
		}
		after := c.Var(k.variable)
		for i, wins := range winners {
			after = c.If(wins, k.value[i], after)
		}
		c.store.set(k.variable, after)
	}
}
