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
}

type structureKey struct {
	op       ir.Connective
	atom     *ir.Expr
	operands string
}

// An Entry says what a formula contains.
type Entry struct {
	id          uint32
	Modal       bool // any operator that is not Boolean
	Epistemic   bool
	Linear      bool // a path operator outside any path quantifier
	implication bool
}

func newCatalogue() *catalogue {
	return &catalogue{map[*ir.Formula]*Entry{}, map[structureKey]*Entry{}, map[*ir.Agent]uint32{}}
}

func (c *catalogue) Of(f *ir.Formula) *Entry {
	if known := c.entries[f]; known != nil {
		return known
	}
	e := &Entry{
		Modal: f.Op != ir.Atom && !f.Op.IsBoolean(), Epistemic: f.Op.IsEpistemic(),
		Linear: f.Op.IsLinear(), implication: f.Op == ir.Implies,
	}
	var operands []byte
	for _, arg := range f.Args {
		inner := c.Of(arg)
		operands = binary.LittleEndian.AppendUint32(operands, inner.id)
		e.Modal, e.Epistemic = e.Modal || inner.Modal, e.Epistemic || inner.Epistemic
		e.Linear, e.implication = e.Linear || f.Op.IsBoolean() && inner.Linear, e.implication || inner.implication
	}
	for _, agent := range f.Agents {
		if c.agents[agent] == 0 {
			c.agents[agent] = uint32(len(c.agents)) + 1
		}
		operands = binary.LittleEndian.AppendUint32(operands, c.agents[agent])
	}
	key := structureKey{f.Op, f.Atom, string(operands)}
	if c.byStructure[key] == nil {
		e.id, c.byStructure[key] = uint32(len(c.byStructure)), e
	}
	c.entries[f] = c.byStructure[key]
	return c.entries[f]
}
