package synth

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"ctlk/internal/ir"
	"ctlk/internal/regex"
)

// A design says what the agents of a program remember, beside the time.
type design struct {
	program *ir.System
	within  *ir.Expr // if not nil, only runs that stay within it count
	builder ir.Builder

	// formulas are the tests, and then any knowledge inside them that is tracked too.
	formulas []*ir.Formula
	// inputs has the truth of each formula, and then the digits of each believer's number.
	inputs    []ir.Register
	registers []ir.Register
	believers []*ir.Agent
	arrays    map[arrayKey]string // the name of each array of registers
}

// newDesign returns the design in which agents remember nothing.
func newDesign(program *ir.System, within *ir.Expr) *design {
	d := &design{program: program, within: within, arrays: map[arrayKey]string{}}
	for _, test := range program.Program.Tests {
		d.track(test.Formula)
	}
	return d
}

func (d *design) track(f *ir.Formula) {
	d.formulas = append(d.formulas, f)
	d.inputs = append(d.inputs, newInput(fmt.Sprint("test ", len(d.inputs)), f.Agents[0]))
}

// knowers returns the agents whose knowledge the tests speak of.
func (d *design) knowers() []*ir.Agent {
	named := map[*ir.Agent]bool{}
	for _, f := range inTests(d.program, ir.Connective.IsEpistemic) {
		for _, agent := range f.Agents {
			named[agent] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(d.program.Agents), func(a *ir.Agent) bool { return !named[a] })
}

// inTests returns the parts of a program's tests that have some operators.
func inTests(program *ir.System, wanted func(ir.Connective) bool) []*ir.Formula {
	all := &ir.Formula{Op: ir.And}
	for _, test := range program.Program.Tests {
		all.Args = append(all.Args, test.Formula)
	}
	return subformulas(all, func(f *ir.Formula) bool { return f != all && wanted(f.Op) })
}

// keepKnowledge has each agent remember what it knew a step ago, of all that the tests ask about it.
func (d *design) keepKnowledge() {
	for _, f := range inTests(d.program, func(op ir.Connective) bool { return op == ir.Knows }) {
		if !slices.Contains(d.formulas, f) {
			d.track(f)
		}
	}
	type instance struct {
		pos   ir.Pos
		agent *ir.Agent
	}
	earlier := map[instance]int{}
	for i, f := range d.formulas {
		here := instance{f.Pos, f.Agents[0]}
		family, indices := ir.SplitName(here.agent.Name)
		name := d.name(arrayKey{"knew", fmt.Sprint(family[0], f.Pos, earlier[here])}, indices...)
		earlier[here]++
		d.registers = append(d.registers, ir.Register{
			Var:     &ir.Var{Name: name, Type: boolean},
			Next:    d.builder.Var(d.inputs[i].Var),
			Agents:  f.Agents,
			Meaning: fmt.Sprintf("whether %v knew `%v` one step ago", f.Agents[0], f.Args[0]),
		})
	}
}

// keepObservations has the knowers remember what they observed in so many steps before this one.
func (d *design) keepObservations(steps int) {
	knowers, written := d.knowers(), writtenVars(d.program)
	for _, v := range d.program.Vars {
		blind := func(a *ir.Agent) bool { return !slices.Contains(a.Observes, v) }
		observers := slices.DeleteFunc(slices.Clone(knowers), blind)
		if len(observers) == 0 || !written[v] {
			continue
		}
		around, indices := ir.SplitName(v.Name)
		later := v
		for age := 1; age <= steps; age++ {
			prefix, when := "was_", "one step"
			if age > 1 {
				prefix, when = fmt.Sprint("was", age, "_"), fmt.Sprint(age, " steps")
			}
			key := arrayKey{prefix + strings.Join(around, "_"), fmt.Sprint(around, v.Type)}
			record := &ir.Var{Name: d.name(key, indices...), Type: v.Type}
			d.registers = append(d.registers, ir.Register{
				Var:     record,
				Next:    d.builder.Var(later),
				Agents:  observers,
				Meaning: fmt.Sprintf("the value of %s %s ago", v.Name, when),
			})
			later = record
		}
	}
}

func writtenVars(system *ir.System) map[*ir.Var]bool {
	written := map[*ir.Var]bool{}
	for _, event := range system.Events {
		for _, part := range event.Parts {
			for _, c := range part.Cases {
				for _, u := range c.Updates {
					written[u.Var] = true
				}
			}
		}
	}
	return written
}

var punctuation = regex.Lazy(`[^\pL\pN]+`)

// An arrayKey tells the arrays of registers apart.
type arrayKey struct{ wanted, purpose string }

// name returns the name of an element of an array. The array's is like the one wanted, and new to the model.
func (d *design) name(key arrayKey, indices ...string) string {
	if d.arrays[key] == "" {
		taken := slices.Collect(maps.Values(d.arrays))
		wanted := strings.TrimRight(punctuation().ReplaceAllString(key.wanted, "_"), "_")
		word := wanted
		for n := 2; slices.Contains(taken, word) || d.uses(word); n++ {
			word = fmt.Sprint(wanted, n)
		}
		d.arrays[key] = word
	}
	name := d.arrays[key]
	for _, index := range indices {
		name += "[" + index + "]"
	}
	return name
}

// arrayOf returns the name of the array that a register belongs to.
func arrayOf(v *ir.Var) string {
	around, _ := ir.SplitName(v.Name)
	return around[0]
}

func (d *design) uses(name string) bool {
	if syntax, ok := d.program.Syntax.(ir.ProgramSyntax); ok {
		return syntax.Uses(name)
	}
	return slices.ContainsFunc(d.program.Vars, func(v *ir.Var) bool { return v.Name == name })
}
