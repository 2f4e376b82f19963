package check

import (
	"encoding/binary"

	"ctlk/internal/ir"
)

// A catalogue gives formulas with the same structure the same entry, so that
// each is evaluated once however often quantifiers repeat it.
type catalogue struct {
	entries     map[*ir.Formula]*entry
	byStructure map[structureKey]*entry
	agents      map[*ir.Agent]uint32
}

type structureKey struct {
	op       ir.Connective
	atom     *ir.Expr
	operands string
}

// An entry says what a formula contains.
type entry struct {
	id          uint32
	modal       bool // any operator that is not Boolean
	epistemic   bool
	linear      bool // a path operator outside any path quantifier
	implication bool
}

func newCatalogue() *catalogue {
	return &catalogue{map[*ir.Formula]*entry{}, map[structureKey]*entry{}, map[*ir.Agent]uint32{}}
}

func (c *catalogue) of(f *ir.Formula) *entry {
	if known := c.entries[f]; known != nil {
		return known
	}
	e := &entry{
		modal: f.Op != ir.Atom && !f.Op.IsBoolean(), epistemic: f.Op.IsEpistemic(),
		linear: f.Op.IsLinear(), implication: f.Op == ir.Implies,
	}
	var operands []byte
	for _, arg := range f.Args {
		inner := c.of(arg)
		operands = binary.LittleEndian.AppendUint32(operands, inner.id)
		e.modal, e.epistemic = e.modal || inner.modal, e.epistemic || inner.epistemic
		e.linear, e.implication = e.linear || f.Op.IsBoolean() && inner.linear, e.implication || inner.implication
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
