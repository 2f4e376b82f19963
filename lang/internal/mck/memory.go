package mck

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// This file declares the clock and the memory of an implementation.

// A registerArray is the registers whose names differ only in their indices. It may be a scalar.
type registerArray struct {
	name      string
	registers []ir.Register
	value     value // of the whole, in which elements that are no register keep their first value
	domains   []*typ

	used bool
	// updates give each register its next value; they are found once the array is used.
	updates []update
	// ahead names a second array if the next values cannot be found at the start of
	// a step's statements. It is set at their end, and so always has the next values.
	ahead string
}

// An update gives a value to the element with some indices, for all values of any bound names.
type update struct {
	binders, indices, value string
}

func (r *rewriter) arrayNamed(name string) *registerArray {
	if i := slices.IndexFunc(r.arrays, func(a *registerArray) bool { return a.name == name }); i >= 0 {
		return r.arrays[i]
	}
	return nil
}

func (r *rewriter) gatherRegisters() {
	for _, register := range r.solution.Memory() {
		around, _ := ir.SplitName(register.Var.Name)
		if r.arrayNamed(around[0]) == nil {
			r.arrays = append(r.arrays, &registerArray{name: around[0]})
		}
		a := r.arrayNamed(around[0])
		a.registers = append(a.registers, register)
	}
	for _, a := range r.arrays {
		r.layOut(a)
	}
}

func indicesOf(register ir.Register) []string {
	_, indices := ir.SplitName(register.Var.Name)
	return indices
}

func (r *rewriter) layOut(a *registerArray) {
	for place := range indicesOf(a.registers[0]) {
		var values []string
		for _, register := range a.registers {
			if index := indicesOf(register)[place]; !slices.Contains(values, index) {
				values = append(values, index)
			}
		}
		a.domains = append(a.domains, r.domainFor(values, nil))
	}
	t := r.scalarType(a.registers[0].Var.Type)
	for _, domain := range slices.Backward(a.domains) {
		t = &typ{shape: array, index: domain, element: t}
	}
	a.value = value{typ: t, places: []place{{r.Bool(true), a.storage(a.name, t)}}}
}

// scalarType gives an enumeration its declared name, if it has one.
func (r *rewriter) scalarType(t ir.Type) *typ {
	for _, name := range slices.Sorted(maps.Keys(r.types)) {
		if named := r.types[name].result; t.Kind != ir.Int && slices.Equal(named.scalar.Names, t.Names) {
			return named
		}
	}
	return &typ{scalar: t, positions: ir.Positions(t.Names)}
}

func (a *registerArray) storage(name string, t *typ) *cell {
	if t.shape == array {
		whole := &cell{}
		for _, index := range valuesOf(t.index) {
			whole.parts = append(whole.parts, a.storage(name+"["+index+"]", t.element))
		}
		return whole
	}
	for _, register := range a.registers {
		if register.Var.Name == name {
			return &cell{variable: register.Var}
		}
	}
	return &cell{variable: &ir.Var{Name: name, Type: t.scalar}}
}

// withRegisters adds the arrays to a scope, unless that is a protocol's.
func (r *rewriter) withRegisters(sc scope) scope {
	for _, a := range r.arrays {
		if sc.agent == nil {
			sc = sc.bind(a.name, a.value)
		}
	}
	return sc
}

// loop returns bound names for all of an array's indices, and an update that ranges over them.
func (r *rewriter) loop(a *registerArray) (names []string, all update) {
	for n := 0; len(names) < len(a.domains); n++ {
		name := nthName("ivw", n)
		if r.symbols[name] == nil && r.enumConstants[name] == nil && r.families[name] == nil {
			names = append(names, name)
		}
	}
	var binders []string
	for place, name := range names {
		binders = append(binders, fmt.Sprintf("%s : %v", name, a.domains[place]))
	}
	return names, update{binders: strings.Join(binders, ", "), indices: memberName("", names)}
}

// findUpdates prefers one update for the whole array.
func (r *rewriter) findUpdates(a *registerArray) {
	if clock := a.registers[0]; clock.IsClock {
		text := fmt.Sprintf("if %s < %d then %[1]s + 1 else %[3]d", a.name, clock.Var.Type.Hi, clock.Again)
		a.updates = []update{{value: text}}
		return
	}
	top := scope{source: r.sources()[0]}
	add := func(u update, parts ...guardPart) {
		text, found := r.commonText(parts)
		if !found {
			r.hopeless.Add(ir.Pos{}, "no statement can be written for the memory "+a.name)
		}
		u.value = text
		a.updates = append(a.updates, u)
	}
	if len(a.registers) < len(a.value.places[0].variables()) {
		for _, register := range a.registers {
			add(update{indices: memberName("", indicesOf(register))}, guardPart{scope: top, value: register.Next})
		}
		return
	}
	names, all := r.loop(a)
	var parts []guardPart
	for _, register := range a.registers {
		sc := top
		for place, index := range indicesOf(register) {
			t := a.domains[place]
			sc = sc.bind(names[place], value{typ: t, expr: r.Const(t.scalar.Lo + int64(positionIn(t, index)))})
		}
		parts = append(parts, guardPart{scope: sc, value: register.Next})
	}
	add(all, parts...)
}

// addMemory declares the arrays that the conditions use, and those that their updates do.
func (r *rewriter) addMemory() {
	open := func(a *registerArray) bool { return a.used && a.updates == nil }
	for i := slices.IndexFunc(r.arrays, open); i >= 0; i = slices.IndexFunc(r.arrays, open) {
		r.findUpdates(r.arrays[i])
	}
	used := slices.DeleteFunc(slices.Clone(r.arrays), func(a *registerArray) bool { return !a.used })
	if len(used) == 0 || len(r.hopeless) > 0 {
		return
	}
	first, last := r.schedule(used)
	lines := []string{"", "", "-- What the agents remember. Each reads only its own part."}
	for _, a := range used {
		lines = append(lines, r.declarationsOf(a)...)
	}
	ed, offset := r.editors[r.sources()[0]], r.placeForDeclarations()
	if !strings.HasPrefix(ed.text[offset:], "\n\n") {
		lines = append(lines, "")
	}
	ed.insert(offset, strings.Join(lines, "\n"))
	r.addToSteps(first, last)
}

func (r *rewriter) declarationsOf(a *registerArray) []string {
	example, t := a.registers[0], typeText(a.value.typ)
	lines := []string{
		fmt.Sprintf("-- %s is %s.", example.Var.Name, example.Meaning),
		fmt.Sprintf("%s : %s", a.name, t),
	}
	_, all := r.loop(a)
	start := "neg " + a.name + all.indices
	if scalar := example.Var.Type; scalar.Kind != ir.Bool {
		start = a.name + all.indices + " == " + scalar.Format(scalar.Lo)
	}
	lines = append(lines, initialCondition(all, start))
	if a.ahead == "" {
		return lines
	}
	lines = append(lines, fmt.Sprintf("%s : %s -- its next value", a.ahead, t))
	for _, v := range a.value.places[0].variables() {
		if !slices.ContainsFunc(a.registers, func(register ir.Register) bool { return register.Var == v }) {
			lines = append(lines, initialCondition(update{}, a.ahead+strings.TrimPrefix(v.Name, a.name)+" == "+v.Name))
		}
	}
	for _, u := range a.updates {
		value := u.value
		if kind := parseText(value).kind; kind != nameExpr && kind != indexExpr && kind != fieldExpr {
			value = "(" + value + ")"
		}
		lines = append(lines, initialCondition(u, a.ahead+u.indices+" == "+value))
	}
	return lines
}

func initialCondition(u update, condition string) string {
	if u.binders != "" {
		condition = fmt.Sprintf("Forall %s (%s)", u.binders, condition)
	}
	return "init_cond = " + condition
}

// placeForDeclarations is after the script's last variables or initial condition, or else after its first declaration.
func (r *rewriter) placeForDeclarations() int {
	chosen := r.tests.declarations[0]
	for _, d := range r.tests.declarations {
		if d.Variables != nil || d.Init != nil {
			chosen = d
		}
	}
	return r.editors[chosen.scope.source].after(r.lastToken(chosen))
}
