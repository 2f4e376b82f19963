package mck

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// synchronousStep makes the one event of a script without actions: all agents
// move together, and then the transitions run.
func (c *compiler) synchronousStep(transitions *block, sc scope) {
	// A writer is one agent's first, second, ... write to a variable in a move.
	type writer struct {
		agent *agent
		nth   int
	}
	type contest struct {
		writers     []writer
		when, value []*ir.Expr
	}
	contests := map[*ir.Var]*contest{}
	var contested []*ir.Var
	for _, a := range c.allAgents {
		if a.protocol == nil {
			continue
		}
		for _, move := range c.runProtocol(a) {
			earlier := map[*ir.Var]int{}
			for _, w := range move {
				if contests[w.variable] == nil {
					contests[w.variable], contested = &contest{}, append(contested, w.variable)
				}
				k, who := contests[w.variable], writer{a, earlier[w.variable]}
				earlier[w.variable]++
				if i := slices.Index(k.writers, who); i >= 0 {
					k.when[i], k.value[i] = c.Or(k.when[i], w.when), c.If(w.when, w.value, k.value[i])
				} else {
					k.writers, k.when, k.value = append(k.writers, who), append(k.when, w.when), append(k.value, w.value)
				}
			}
		}
	}
	c.store = &store{}
	for _, v := range contested {
		after := c.Var(v)
		for i, wins := range c.oneOf(contests[v].when, c.newChoice) {
			after = c.If(wins, contests[v].value[i], after)
		}
		c.store.set(v, after)
	}
	if transitions != nil {
		c.seesActions = true
		c.execute(transitions.Statements, sc)
	}
	event := &ir.Event{}
	for _, u := range c.store.updates() {
		event.Parts = append(event.Parts, ir.Part{Cases: []ir.Case{{Guard: c.Bool(true), Updates: []ir.Update{u}}}})
	}
	c.system.Events, c.store, c.seesActions = []*ir.Event{event}, nil, false
}

// An action is a declaration with its instances.
type action struct {
	arity     int
	instances []actionInstance
}

type actionInstance struct {
	args  []string
	event *ir.Event // nil if constants make its guard false
}

func (c *compiler) declareAction(d *actionDecl, sc scope) {
	if c.actions[d.Name.Text] != nil {
		c.fail(sc, d.Name.Pos.Offset, "there is already an action "+d.Name.Text)
		return
	}
	a := &action{arity: len(d.Params.all())}
	c.actions[d.Name.Text] = a
	c.instances(d.Params.all(), sc, func(inner scope) {
		const costOfEvent = 16
		c.spendAt(costOfEvent, sc, d.Name.Pos.Offset)
		instance := actionInstance{args: spellAll(arguments(d.Params.all(), inner))}
		guard := c.Bool(true)
		if d.Guard != nil {
			guard = c.guardCondition(d.Guard, inner)
		}
		c.store = &store{}
		c.assume(guard, true)
		c.execute(d.Body, inner)
		if !guard.IsFalse() {
			instance.event = &ir.Event{
				Name: d.Name.Text, Action: d.Name.Text, Pos: sc.source.At(d.Name.Pos.Offset),
				Parts: []ir.Part{{Cases: []ir.Case{{Guard: guard, Updates: c.store.updates()}}}},
			}
			if a.arity > 0 {
				instance.event.Name += "(" + strings.Join(instance.args, ", ") + ")"
			}
			c.system.Events = append(c.system.Events, instance.event)
		}
		a.instances, c.store, c.assumed = append(a.instances, instance), nil, nil
	})
}

func (c *compiler) declareFairness(d *fairnessDecl, offset int, sc scope) {
	c.instances(d.For.all(), sc, func(inner scope) {
		fairness := ir.Fairness{Pos: sc.source.At(offset), Kind: ir.Weak}
		switch d.Strength {
		case "":
			fairness.Kind, fairness.Formula = ir.Often, c.fairnessCondition(d.Condition, inner)
		case "strong":
			fairness.Kind = ir.Strong
		}
		for _, e := range d.Actions {
			fairness.Events = append(fairness.Events, c.selectEvents(e, inner)...)
		}
		c.system.Fairness = append(c.system.Fairness, fairness)
	})
}

func (c *compiler) fairnessCondition(e *expr, sc scope) *ir.Formula {
	if wide := c.widenLeadingOperators(e, sc); wide != nil {
		c.warnings.Add(sc.source.At(e.offset), "the leading operator covers the whole condition, which is read as "+abridge(phrase{expr: wide}.String()))
		e = wide
	}
	return c.formula(e, sc).AsState()
}

// selectEvents returns the instances of an action that have some arguments, or all if none are given.
func (c *compiler) selectEvents(e *expr, sc scope) (events []*ir.Event) {
	name, args := e.callee()
	if name == nil {
		c.fail(sc, e.offset, "expected an action")
		return nil
	}
	a := c.actions[name.text]
	switch {
	case a == nil:
		c.fail(sc, e.offset, "unknown action "+name.text+ir.Suggest(name.text, maps.Keys(c.actions)))
		return nil
	case e.kind == callExpr && len(args) != a.arity:
		c.fail(sc, e.offset, wrongCount(name.text, a.arity, len(args)))
		return nil
	}
	wanted, exact := c.pattern(args, sc)
	found := false
	c.spend(len(a.instances))
	for _, instance := range a.instances {
		if wanted.matches(instance.args) {
			if found = true; instance.event != nil {
				events = append(events, instance.event)
			}
		}
	}
	if !found && exact && len(args) > 0 {
		c.fail(sc, e.offset, fmt.Sprintf("there is no action %v", phrase{e, sc.bound}))
	}
	return events
}
