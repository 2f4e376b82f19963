package synth

import (
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// beliefBits bounds the different beliefs that an agent may have at one time with one observation.
const beliefBits = 8

var errBeliefs = fmt.Errorf("an agent has over %d different beliefs for one observation", 1<<beliefBits)

// A believer is an agent whose histories are to be numbered. Its registers name a history,
// by the observation and the number that it had a step ago.
type believer struct {
	seen, name, number []bdd.Bit
	numbering          bdd.Func // gives the number for each name and observation
}

// numberBeliefs returns, for each digit of each believer's number, where it is 1 in the points
// of one time. Two histories get one number if they leave the same points possible, each point
// being a state with the other agents' numbers. No formula can then tell the two apart, now or later.
func (t *timeline) numberBeliefs(layer bdd.Func) (digits []bdd.Func) {
	s, m := t.checker.Structure, t.checker.Manager
	believers := make([]believer, len(t.believers))
	for i, agent := range t.believers {
		b := &believers[i]
		b.seen, b.name = s.Bits(agent.Observes...), s.Bits(t.memory(agent)...)
		for digit := range beliefBits {
			b.number = append(b.number, s.Bits(t.input(len(t.formulas)+i*beliefBits+digit))...)
		}
		b.numbering = m.Const(true)
	}
	for i, stable := 0, 0; stable < len(believers); i = (i + 1) % len(believers) {
		numbering := t.refine(layer, believers, i)
		stable++
		if !numbering.Equal(believers[i].numbering) {
			believers[i].numbering, stable = numbering, 1
		}
	}
	for _, b := range believers {
		for _, bit := range b.number {
			digits = append(digits, b.numbering.AndExists(m.Current(bit), m.Cube(b.number, nil)))
		}
	}
	return digits
}

// refine numbers one believer's histories, given the numbers of the others so far.
// Each round takes one belief for every observation at once.
func (t *timeline) refine(layer bdd.Func, believers []believer, which int) bdd.Func {
	m, b := t.checker.Manager, believers[which]
	kept := slices.Concat(t.checker.Structure.Bits(t.program.Vars...), b.name)
	for i, other := range believers {
		if i != which {
			layer = layer.And(other.numbering)
			kept = append(kept, other.number...)
		}
	}
	beliefs := layer.Project(m.Cube(kept, nil))
	local, names := m.Cube(slices.Concat(b.seen, b.name), nil), m.Cube(b.name, nil)
	numbering := m.Const(false)
	digits := make([]bool, m.Bits())
	for number, left := 0, beliefs.Project(local); !left.IsFalse(); number++ {
		if number == 1<<beliefBits {
			bdd.Stop(errBeliefs)
		}
		belief := firstName(m, left, b.name).AndExists(beliefs, names)
		different := left.AndProject(beliefs.Xor(belief), local)
		for place, bit := range b.number {
			digits[bit] = number>>place&1 == 1
		}
		numbering = numbering.Or(left.Without(different).And(m.Assignment(b.number, digits)))
		left = different
	}
	return numbering
}

// firstName keeps, for each observation, only the least of the names in a set.
func firstName(m *bdd.Manager, set bdd.Func, name []bdd.Bit) bdd.Func {
	names := m.Cube(name, nil)
	for _, b := range slices.Backward(name) {
		high := m.Current(b)
		set = set.Without(high.And(set.AndExists(high.Not(), names)))
	}
	return set
}

// keepBeliefs gives each knower the registers that number its histories.
func (d *design) keepBeliefs() {
	d.keepObservations(1)
	d.believers = d.knowers()
	for _, agent := range d.believers {
		family, indices := ir.SplitName(agent.Name)
		for digit := range beliefBits {
			name := d.name(arrayKey{"memory", family[0]}, append(indices, fmt.Sprint(digit))...)
			input := newInput(fmt.Sprint("digit ", len(d.inputs)), agent)
			d.inputs = append(d.inputs, input)
			d.registers = append(d.registers, ir.Register{
				Var:     &ir.Var{Name: name, Type: boolean},
				Next:    d.builder.Var(input.Var),
				Agents:  input.Agents,
				Meaning: fmt.Sprintf("bit %d of a number for what %v believed one step ago", digit, agent),
			})
		}
	}
}
