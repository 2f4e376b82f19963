package mck

import (
	"maps"
	"strings"

	"ctlk/internal/ir"
)

// An action is a declaration with its instances.
type action struct {
	arity     int
	instances []actionInstance
	byArgs    map[string]*ir.Event // as for the instances
}

type actionInstance struct {
	args  []string
	event *ir.Event // nil if constants make its guard false
}

func (c *compiler) declareAction(d *actionDecl, sc scope) {
	name, params := d.Name.Text, d.Params.all()
	if c.actions[name] != nil {
		c.fail(sc, d.Name.Pos.Offset, "there is already an action "+name)
		return
	}
	a := &action{arity: len(params), byArgs: map[string]*ir.Event{}}
	c.actions[name] = a
	c.instances(params, sc, func(inner scope) {
		const costOfEvent = 16
		c.spendAt(costOfEvent, sc, d.Name.Pos.Offset)
		args := spellAll(arguments(params, inner))
		event := c.event(d, args, inner)
		a.instances = append(a.instances, actionInstance{args, event})
		a.byArgs[argumentList(args)] = event
		if event != nil {
			c.system.Events = append(c.system.Events, event)
		}
	})
}

func argumentList(args []string) string {
	if len(args) == 0 {
		return ""
	}
	return "(" + strings.Join(args, ", ") + ")"
}

// event returns nil if constants make the guard false.
func (c *compiler) event(d *actionDecl, args []string, sc scope) *ir.Event {
	guard := c.Bool(true)
	if d.Guard != nil {
		guard = c.guardCondition(d.Guard, sc)
	}
	defer c.restore(c.assumed)
	c.assume(guard, true)
	c.store = &store{}
	c.execute(d.Body, sc)
	updates := c.finishStep()
	if guard.IsFalse() {
		return nil
	}
	return &ir.Event{
		Name:   d.Name.Text + argumentList(args),
		Action: d.Name.Text,
		Pos:    sc.source.At(d.Name.Pos.Offset),
		Parts:  []ir.Part{{Cases: []ir.Case{{Guard: guard, Updates: updates}}}},
	}
}

var fairnessKinds = map[string]ir.FairnessKind{"": ir.Often, "weak": ir.Weak, "strong": ir.Strong}

func (c *compiler) declareFairness(d *fairnessDecl, offset int, sc scope) {
	c.instances(d.For.all(), sc, func(inner scope) {
		fairness := ir.Fairness{Pos: sc.source.At(offset), Kind: fairnessKinds[d.Strength]}
		if d.Condition != nil {
			fairness.Formula = c.fairnessCondition(d.Condition, inner)
		}
		for _, e := range d.Actions {
			fairness.Events = append(fairness.Events, c.selectEvents(e, inner)...)
		}
		c.system.Fairness = append(c.system.Fairness, fairness)
	})
}

func (c *compiler) fairnessCondition(e *expr, sc scope) *ir.Formula {
	wide := c.widenLeadingOperators(e, sc)
	if wide == nil {
		return c.formula(e, sc).AsState()
	}
	const message = "the leading operator covers the whole condition, which is read as "
	c.warnings.Add(sc.source.At(e.offset), message+abridge(phrase{expr: wide}.String()))
	return c.formula(wide, sc).AsState()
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
	if exact && len(args) > 0 {
		event, exists := a.byArgs[argumentList(wanted.values())]
		if !exists {
			c.failf(sc, e.offset, "there is no action %v", phrase{e, sc.bound})
		}
		if event == nil {
			return nil
		}
		return []*ir.Event{event}
	}
	c.spend(len(a.instances))
	for _, instance := range a.instances {
		if instance.event != nil && wanted.matches(instance.args) {
			events = append(events, instance.event)
		}
	}
	return events
}
