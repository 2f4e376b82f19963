package enumerate

import (
	"slices"

	"ctlk/internal/circuit"
	"ctlk/internal/ir"
)

// A wiring is a System's one event as circuits, which take many joint choices at once.
// Unlike a program it costs no more if the joint choices seldom repeat.
type wiring struct {
	*roster
	event *ir.Event
	words int   // of a state
	read  []int // the players whose choices the event reads

	// protocols takes a state, and has an output for each option of each player.
	protocols   *circuit.Program
	optionWords int
	// step takes a state and the choices. Its first outputs are the row that the first enabled case of each part leads to.
	step              *circuit.Program
	blocked, branches int // outputs
	parts             []branchingPart
	steps             int64
	labels            shapeLabels
}

// A branchingPart may have several enabled cases at once.
type branchingPart struct {
	branches  int      // an output
	footprint []uint64 // the bits that any case may write
	cases     []laterCase
}

// A laterCase may be enabled along with an earlier one.
type laterCase struct {
	taken    int // an output
	writes   []pattern
	computed []computedBit
}

type computedBit struct{ place, output int }

// suitsWiring reports whether a System is one step in which the players have something to choose.
func suitsWiring(system *ir.System, r *roster) bool {
	chooses := func(p player) bool { return len(p.options) > 1 }
	return len(system.Events) == 1 && r.leavesNothingToNature(system) && slices.ContainsFunc(r.players, chooses)
}

// A wirer builds a wiring.
type wirer struct {
	*wiring
	*circuit.Translator
	layout  *Layout
	outputs []circuit.Wire
}

// stepsPerOperand is about how many steps it takes to translate one operand of a gate.
const stepsPerOperand = 4

func wire(system *ir.System, layout *Layout, r *roster) (*wiring, error) {
	w := &wirer{layout: layout}
	w.wiring = &wiring{roster: r, event: system.Events[0], words: layout.Words}
	w.Translator = circuit.New(layout.Words + r.choices.Words).Translator(w.place)
	w.wireProtocols()
	w.wireEvent()
	if w.isTooLarge() {
		return nil, ErrTooMany
	}
	for i, p := range r.players {
		if slices.ContainsFunc(p.Choices, w.reads) {
			w.read = append(w.read, i)
		}
	}
	w.steps = stepsPerOperand * w.Steps()
	return w.wiring, nil
}

func (w *wirer) isTooLarge() bool { return w.Failed() || stepsPerOperand*w.Steps() > maxCompileSteps }

// place returns the input at which a variable begins.
func (w *wirer) place(v *ir.Var) int {
	if v.Choice {
		return w.placeOf(v)
	}
	return w.layout.Place(v)
}

func (w *wiring) placeOf(choice *ir.Var) int { return 64*w.words + w.choices.Place(choice) }

func (w *wirer) reads(v *ir.Var) bool { return w.step.Reads(w.place(v), v.Type.Bits()) }

func (w *wirer) wireProtocols() {
	var guards []circuit.Wire
	for i, p := range w.players {
		cofactors := w.Condition(p.Protocol).Cofactors(func(place int) bool { return place >= 64*w.words })
		w.players[i].options = nil
		for _, o := range p.options {
			if w.isTooLarge() {
				return
			}
			guard := cofactors.Given(func(place int) bool { return o.row[place/64-w.words]>>(place%64)&1 == 1 })
			if !guard.IsFalse() {
				o.guard, guards = int32(len(guards)), append(guards, guard)
				w.players[i].options = append(w.players[i].options, o)
			}
		}
	}
	w.optionWords = len(guards)/64 + 1
	for len(guards) < 64*w.optionWords {
		guards = append(guards, w.Const(false))
	}
	w.protocols = w.Compile(guards)
}

func (w *wirer) output(wire circuit.Wire) int {
	w.outputs = append(w.outputs, wire)
	return len(w.outputs) - 1
}

func (w *wirer) wireEvent() {
	for place := range 64 * w.words {
		w.output(w.Input(place))
	}
	var blocked, branches []circuit.Wire
	for _, part := range w.event.Parts {
		if !w.isTooLarge() {
			blocked = append(blocked, w.wirePart(part))
		}
	}
	for _, part := range w.parts {
		branches = append(branches, w.outputs[part.branches])
	}
	w.blocked, w.branches = w.output(w.Any(blocked...)), w.output(w.Any(branches...))
	w.step = w.Compile(w.outputs)
}

// An assignment is what the cases of a part do to one variable, if they are the first that is enabled.
type assignment struct {
	writers []circuit.Wire
	setters [][]circuit.Wire // of each bit
}

// wirePart sets the outputs for the variables of a part, and returns where it blocks the event.
func (w *wirer) wirePart(part ir.Part) (blocks circuit.Wire) {
	branching := branchingPart{footprint: make([]uint64, w.words)}
	var vars []*ir.Var
	assignments := map[*ir.Var]*assignment{}
	var overflows, later []circuit.Wire
	earlier := w.Const(false)
	for _, c := range part.Cases {
		guard := w.Condition(c.Guard)
		values, fits := w.values(c.Updates)
		enabled := guard.And(fits)
		first := enabled.Without(earlier)
		for i, u := range c.Updates {
			if assignments[u.Var] == nil {
				vars, assignments[u.Var] = append(vars, u.Var), &assignment{setters: make([][]circuit.Wire, len(values[i]))}
			}
			assignments[u.Var].add(first, values[i])
		}
		if taken := enabled.And(earlier); !taken.IsFalse() {
			later, branching.cases = append(later, taken), append(branching.cases, w.laterCase(taken, c.Updates, values))
		}
		overflows, earlier = append(overflows, guard.Without(fits)), earlier.Or(enabled)
	}
	for _, v := range vars {
		w.assign(v, assignments[v])
		f := w.layout.fields[v.Index]
		branching.footprint[f.word] |= f.mask
	}
	if len(later) > 0 {
		branching.branches = w.output(w.Any(later...))
		w.parts = append(w.parts, branching)
	}
	if part.Optional {
		return w.Any(overflows...).Without(earlier)
	}
	return earlier.Not()
}

// values returns the bits of each update, and the condition that all are within their types.
func (w *wirer) values(updates []ir.Update) (values [][]circuit.Wire, allFit circuit.Wire) {
	values, allFit = make([][]circuit.Wire, len(updates)), w.Const(true)
	for i, u := range updates {
		bits, fits := w.Update(u)
		values[i], allFit = bits, allFit.And(fits)
	}
	return values, allFit
}

func (a *assignment) add(taken circuit.Wire, bits []circuit.Wire) {
	a.writers = append(a.writers, taken)
	for digit, bit := range bits {
		if !bit.IsFalse() {
			a.setters[digit] = append(a.setters[digit], taken.And(bit))
		}
	}
}

func (w *wirer) assign(v *ir.Var, a *assignment) {
	written := w.Any(a.writers...)
	for digit, setters := range a.setters {
		place := w.place(v) + digit
		w.outputs[place] = w.Any(setters...).Or(w.Input(place).Without(written))
	}
}

func (w *wirer) laterCase(taken circuit.Wire, updates []ir.Update, values [][]circuit.Wire) laterCase {
	c := laterCase{taken: w.output(taken)}
	for i, u := range updates {
		f := w.layout.fields[u.Var.Index]
		write := f.pattern(f.lo)
		for digit, bit := range values[i] {
			if bit.IsTrue() {
				write.bits |= 1 << (int(f.shift) + digit)
			} else if !bit.IsFalse() {
				c.computed = append(c.computed, computedBit{w.place(u.Var) + digit, w.output(bit)})
			}
		}
		c.writes, _ = merge(c.writes, write)
	}
	return c
}

func (w *wiring) cost() (steps, bytes int64) {
	const operandBytes, labelBytes = 40, 24
	return w.steps, operandBytes*int64(w.step.Size()+w.protocols.Size()) + labelBytes*int64(w.labels.count())
}

func (w *wiring) labelEvents() []*ir.Event {
	return slices.Repeat([]*ir.Event{w.event}, int(w.labels.count()))
}

func (w *wiring) classes(agents []*ir.Agent) []int32 {
	var isMember []bool
	for _, player := range w.read {
		isMember = append(isMember, slices.Contains(agents, w.players[player].Agent))
	}
	return w.labels.classes(isMember)
}
