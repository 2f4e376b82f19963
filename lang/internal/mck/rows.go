package mck

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"ctlk/internal/ir"
)

// This file finds the arrays among variables that are known only by their names.

// Uses implements ir.ProgramSyntax.
func (c *compiler) Uses(word string) bool {
	if c.tests.words == nil {
		c.tests.words = map[string]bool{}
		for _, source := range c.sources() {
			for _, token := range tokensOf(source.Text) {
				c.tests.words[token.Value] = true
			}
		}
	}
	return c.tests.words[word]
}

// sources returns the script, and then the files of its protocols.
func (c *compiler) sources() (all []*ir.Source) {
	for _, d := range c.tests.declarations {
		if !slices.Contains(all, d.scope.source) {
			all = append(all, d.scope.source)
		}
	}
	return all
}

// newBoundName returns a name that hides nothing where a condition may stand.
func (c *compiler) newBoundName() string {
	for n := 0; ; n++ {
		if name := nthName("jkmn", n); !c.isTaken(name) {
			return name
		}
	}
}

// nthName goes through some letters, and then again with more and more underscores.
func nthName(letters string, n int) string {
	return letters[n%len(letters):][:1] + strings.Repeat("_", n/len(letters))
}

func (c *compiler) isTaken(name string) bool {
	for _, parts := range c.tests.parts {
		if parts[0].scope.bound.find(name) != nil {
			return true
		}
	}
	inProtocol := slices.ContainsFunc(c.allAgents, func(a *agent) bool { return a.symbols[name] != nil })
	return inProtocol || c.symbols[name] != nil || c.enumConstants[name] != nil || c.families[name] != nil
}

// A draftRow is the variables whose names are one pattern with some index.
type draftRow struct {
	element string
	place   int // of that index, among those of the name
	vars    []*ir.Var
	indices []string
}

// Rows implements ir.ProgramSyntax. It takes the longest first.
func (c *compiler) Rows(vars []*ir.Var) (rows []ir.Row) {
	bound := c.newBoundName()
	var drafts []*draftRow
	byElement := map[string]*draftRow{}
	for _, v := range vars {
		around, indices := ir.SplitName(v.Name)
		for place, index := range slices.Backward(indices) {
			element := joinName(around, slices.Concat(indices[:place], []string{bound}, indices[place+1:]))
			if byElement[element] == nil {
				byElement[element] = &draftRow{element: element, place: place}
				drafts = append(drafts, byElement[element])
			}
			d := byElement[element]
			d.vars, d.indices = append(d.vars, v), append(d.indices, index)
		}
	}
	slices.SortStableFunc(drafts, func(a, b *draftRow) int { return len(b.vars) - len(a.vars) })
	taken := map[*ir.Var]bool{}
	for _, d := range drafts {
		if len(d.vars) < 2 || slices.ContainsFunc(d.vars, func(v *ir.Var) bool { return taken[v] }) {
			continue
		}
		domain := c.domainFor(d.indices, c.indexTypeOf(d))
		if len(d.vars) == 2 && domain.scalar.Size() > 3 {
			continue // to list two indices is no shorter than to name two variables
		}
		for _, v := range d.vars {
			taken[v] = true
		}
		rows = append(rows, d.row(bound, domain))
	}
	return rows
}

func joinName(around, indices []string) string {
	name := around[0]
	for i, index := range indices {
		name += "[" + index + "]" + around[i+1]
	}
	return name
}

func (d *draftRow) row(bound string, domain *typ) ir.Row {
	over, restriction := domain.String(), ""
	switch lacking := domain.scalar.Size() - int64(len(d.indices)); {
	case lacking == 1:
		all := valuesOf(domain)
		missing := slices.IndexFunc(all, func(value string) bool { return !slices.Contains(d.indices, value) })
		restriction = bound + " /= " + all[missing]
	case lacking > 1:
		over = "{" + strings.Join(d.indices, ", ") + "}"
	}
	quantify := func(word, connective string) func(string) string {
		return func(condition string) string {
			if restriction != "" {
				condition = restriction + " " + connective + " " + condition
			}
			return fmt.Sprintf("%s %s : %s (%s)", word, bound, over, condition)
		}
	}
	return ir.Row{
		Vars: d.vars, Element: d.element,
		Some: quantify("Exists", `/\`), All: quantify("Forall", "=>"), Count: quantify("Count", `/\`),
	}
}

// indexTypeOf returns the type that a row's index is declared with, or nil if that is not known.
func (c *compiler) indexTypeOf(d *draftRow) *typ {
	around, _ := ir.SplitName(d.element)
	s := c.symbols[around[0]]
	if s == nil || slices.ContainsFunc(around[1:d.place+1], func(field string) bool { return field != "" }) {
		return nil
	}
	t := s.typ
	for range d.place {
		t = t.element
	}
	return t.index
}

// domainFor returns a type that has some values: the preferred one, or else the
// smallest that the script declares, or else a new one.
func (c *compiler) domainFor(values []string, preferred *typ) *typ {
	if preferred != nil {
		return preferred
	}
	var best *typ
	for _, name := range slices.Sorted(maps.Keys(c.types)) {
		t := c.types[name].result
		lacks := func(value string) bool { return positionIn(t, value) < 0 }
		// A type that is far larger is about something else.
		if t.shape == scalar && t.scalar.Size() <= int64(len(values))+1 && !slices.ContainsFunc(values, lacks) {
			if best == nil || t.scalar.Size() < best.scalar.Size() {
				best = t
			}
		}
	}
	return cmp.Or(best, leastType(values))
}

func leastType(values []string) *typ {
	var numbers []int64
	for _, value := range values {
		n, err := strconv.ParseInt(value, 10, 64)
		if err != nil {
			return enumeration(values, false)
		}
		numbers = append(numbers, n)
	}
	return &typ{scalar: ir.Type{Kind: ir.Int, Lo: slices.Min(numbers), Hi: slices.Max(numbers)}}
}

// positionIn returns how many values of a scalar type come before the one spelt so, or -1.
func positionIn(t *typ, value string) int {
	if t.scalar.Kind != ir.Int {
		return slices.Index(t.scalar.Names, value)
	}
	n, err := strconv.ParseInt(value, 10, 64)
	if err != nil || n < t.scalar.Lo || n > t.scalar.Hi {
		return -1
	}
	return int(n - t.scalar.Lo)
}

func valuesOf(t *typ) (values []string) {
	for value := t.scalar.Lo; value <= t.scalar.Hi; value++ {
		values = append(values, t.scalar.Format(value))
	}
	return values
}
