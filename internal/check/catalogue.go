package check

import (
	"encoding/binary"

	"ctlk/internal/ir"
)

// A catalogue gives formulas with the same structure the same entry, so that
// each is evaluated once however often quantifiers repeat it.
type catalogue struct {
	entries     map[*ir.Formula]*Entry
	byStructure map[structureKey]*Entry
	agents      map[*ir.Agent]uint32
	conditions  map[*ir.Expr]uint32
	demands     map[*ir.Formula]demands

	// A variable's level is one more than that of any fixpoint inside its own.
	// Levels stand in for names: equal fixpoints get equal ones, and none is captured.
	levels  map[*ir.SetVariable]int
	deepest map[*ir.Formula]int // the highest level of a fixpoint in each formula

	refuted map[*ir.Formula]*Evaluator // the weaker forms of specs, with the evaluators in which they fail
}

type structureKey struct {
	op       ir.Connective
	atom     *ir.Expr
	level    int
	operands string
}

// An Entry says what a formula contains.
type Entry struct {
	id          uint32
	Modal       bool // any operator that is not Boolean
	Epistemic   bool
	Linear      bool // a path operator outside any path quantifier
	strategic   bool
	implication bool
	free        int // the highest level of a variable outside its fixpoint, or 0
}

// Open reports whether the formula has a variable of a fixpoint that lies around it.
func (e *Entry) Open() bool { return e.free > 0 }

func newCatalogue() *catalogue {
	return &catalogue{
		entries:     map[*ir.Formula]*Entry{},
		byStructure: map[structureKey]*Entry{},
		agents:      map[*ir.Agent]uint32{},
		conditions:  map[*ir.Expr]uint32{},
		demands:     map[*ir.Formula]demands{},
		levels:      map[*ir.SetVariable]int{},
		refuted:     map[*ir.Formula]*Evaluator{},
		deepest:     map[*ir.Formula]int{},
	}
}

// Of returns the entry of a formula. An open one must be part of a formula that has an entry.
func (c *catalogue) Of(f *ir.Formula) *Entry {
	if known := c.entries[f]; known != nil {
		return known
	}
	key := c.keyOf(f)
	if c.byStructure[key] == nil {
		c.byStructure[key] = c.newEntry(f)
	}
	c.entries[f] = c.byStructure[key]
	return c.entries[f]
}

func (c *catalogue) keyOf(f *ir.Formula) structureKey {
	if IsFixpoint(f.Op) {
		c.assignLevels(f)
	}
	var operands []byte
	for _, arg := range f.Args {
		operands = binary.LittleEndian.AppendUint32(operands, c.Of(arg).id)
	}
	for i, agent := range f.Agents {
		var member *ir.Expr
		if f.Members != nil {
			member = f.Members[i]
		}
		operands = binary.LittleEndian.AppendUint32(operands, number(c.agents, agent))
		operands = binary.LittleEndian.AppendUint32(operands, number(c.conditions, member))
	}
	return structureKey{f.Op, f.Atom, c.levels[f.Variable], string(operands)}
}

// number gives each key a number of its own.
func number[K comparable](numbers map[K]uint32, key K) uint32 {
	if _, known := numbers[key]; !known {
		numbers[key] = uint32(len(numbers))
	}
	return numbers[key]
}

// assignLevels gives a level to each variable that f binds, and returns the highest.
func (c *catalogue) assignLevels(f *ir.Formula) int {
	level, known := c.deepest[f]
	if known {
		return level
	}
	for _, arg := range f.Args {
		level = max(level, c.assignLevels(arg))
	}
	if IsFixpoint(f.Op) {
		if c.levels[f.Variable] == 0 {
			c.levels[f.Variable] = level + 1
		}
		level = c.levels[f.Variable]
	}
	c.deepest[f] = level
	return level
}

func (c *catalogue) newEntry(f *ir.Formula) *Entry {
	e := &Entry{
		id:          uint32(len(c.byStructure)),
		Modal:       f.Op != ir.Atom && !f.Op.IsBoolean(),
		Epistemic:   f.Op.IsEpistemic(),
		Linear:      f.Op.IsLinear(),
		strategic:   f.Op.IsStrategic(),
		implication: f.Op == ir.Implies,
	}
	for _, arg := range f.Args {
		inner := c.Of(arg)
		e.Modal = e.Modal || inner.Modal
		e.Epistemic = e.Epistemic || inner.Epistemic
		e.Linear = e.Linear || f.Op.IsBoolean() && inner.Linear
		e.strategic = e.strategic || inner.strategic
		e.implication = e.implication || inner.implication
		e.free = max(e.free, inner.free)
	}
	switch {
	case f.Op == ir.Recur:
		e.free = c.levels[f.Variable]
	case IsFixpoint(f.Op) && e.free == c.levels[f.Variable]:
		e.free = 0
	}
	return e
}
