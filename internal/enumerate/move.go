package enumerate

import (
	"slices"

	"ctlk/internal/ir"
)

// A move is the code of an event for one joint choice of the players.
type move struct {
	code
	label    int32
	blocked  bool      // whatever the state
	required pattern   // a quick test that most states fail
	writes   []pattern // the parts that do not depend on the state
	parts    []part
	forks    []fork
}

// A fork is a part that writes one of two sets of constants, and can neither block nor branch.
type fork struct {
	guard           int32
	then, otherwise []pattern
}

// A part and its alternatives are an ir.Part and its Cases.
type part struct {
	alternatives []alternative
	optional     bool
	footprint    []pattern // the bits that any alternative may write
}

type alternative struct {
	guard   int32
	writes  []pattern
	updates []update
}

type update struct {
	field
	value int32
}

// A sourcePart is an ir.Part with the numbers of its expressions.
type sourcePart struct {
	cases      []sourceCase
	footprint  []pattern
	optional   bool
	isEitherOr bool // it has two cases, and the guard of one is the negation of the other's
}

type sourceCase struct {
	guard   int32
	updates []update
}

func (s *specializer) numberParts(event *ir.Event) []sourcePart {
	parts := make([]sourcePart, len(event.Parts))
	for i, p := range event.Parts {
		parts[i].optional = p.Optional
		parts[i].isEitherOr = len(p.Cases) == 2 && areOpposite(p.Cases[0].Guard, p.Cases[1].Guard)
		for _, c := range p.Cases {
			numbered := sourceCase{guard: s.number(c.Guard)}
			for _, u := range c.Updates {
				f := s.layout.fields[u.Var.Index]
				numbered.updates = append(numbered.updates, update{f, s.number(u.Value)})
				parts[i].footprint, _ = merge(parts[i].footprint, f.pattern(f.lo))
			}
			parts[i].cases = append(parts[i].cases, numbered)
		}
	}
	return parts
}

func areOpposite(a, b *ir.Expr) bool {
	return a.Op == ir.OpNot && a.Args[0] == b || b.Op == ir.OpNot && b.Args[0] == a
}

// move specialises an event to the choices that are fixed.
func (s *specializer) move(parts []sourcePart) *move {
	mv := &move{}
	s.out = &mv.code
	for _, src := range parts {
		s.addPart(mv, src)
	}
	return mv
}

func (s *specializer) addPart(mv *move, src sourcePart) {
	p := part{optional: src.optional, footprint: src.footprint}
	var guard term
	for _, c := range src.cases {
		if t := s.term(c.guard); t != constant(0) {
			guard = t
			p.alternatives = append(p.alternatives, s.alternative(c, guard))
		}
	}
	acts := func(a alternative) bool { return len(a.writes)+len(a.updates) > 0 }
	computes := func(a alternative) bool { return len(a.updates) > 0 }
	isFork := (src.isEitherOr || p.optional && len(p.alternatives) == 1) && !slices.ContainsFunc(p.alternatives, computes)
	switch {
	case p.optional && !slices.ContainsFunc(p.alternatives, acts):
		return
	case len(p.alternatives) == 0:
		mv.blocked = true
	case isFork && !guard.isConst():
		mv.forks = append(mv.forks, forkOf(p.alternatives))
		return
	case len(p.alternatives) > 1:
	case guard.isConst() && len(p.alternatives[0].updates) == 0:
		for _, write := range p.alternatives[0].writes {
			mv.writes, _ = merge(mv.writes, write)
		}
		return
	case !p.optional && mv.required.mask == 0:
		mv.required = s.required(guard)
	}
	mv.parts = append(mv.parts, p)
}

func forkOf(alternatives []alternative) fork {
	f := fork{guard: alternatives[0].guard, then: alternatives[0].writes}
	if len(alternatives) > 1 {
		f.otherwise = alternatives[1].writes
	}
	return f
}

func (s *specializer) alternative(c sourceCase, guard term) alternative {
	a := alternative{guard: s.node(guard)}
	for _, u := range c.updates {
		switch value := s.term(u.value); {
		case !value.isConst() || !u.holds(value.value):
			a.updates = append(a.updates, update{u.field, s.node(value)})
		case !s.required(guard).implies(u.pattern(value.value)):
			a.writes, _ = merge(a.writes, u.pattern(value.value))
		}
	}
	return a
}

// successors appends the rows that a move leads to, with the choices that the machine has made or makes now.
// It stops early if there are more than maxPieceWords words of them.
func (m *machine) successors(mv *move, rows []uint64) []uint64 {
	start := len(rows)
	rows = append(rows, m.row...)
	for _, write := range mv.writes {
		write.write(rows[start:])
	}
	for i := range mv.parts {
		rows = m.takePart(&mv.parts[i], rows, start)
		if len(rows) == start || len(rows) > maxPieceWords {
			return rows
		}
	}
	m.takeForks(mv.forks, rows[start:])
	return rows
}

func (m *machine) takeForks(forks []fork, rows []uint64) {
	m.steps += int64(len(forks))
	for i := range forks {
		writes := forks[i].otherwise
		if m.holds(forks[i].guard) {
			writes = forks[i].then
		}
		for _, write := range writes {
			for row := rows; len(row) > 0; row = row[len(m.row):] {
				write.write(row)
			}
		}
	}
}

// takePart applies each enabled alternative to a copy of the rows from start on.
func (m *machine) takePart(p *part, rows []uint64, start int) []uint64 {
	end, guarded, taken := len(rows), false, false
	m.steps += int64(len(p.alternatives))
	for i := range p.alternatives {
		a := &p.alternatives[i]
		if !m.holds(a.guard) {
			continue
		}
		guarded = true
		if !m.fits(a) {
			continue
		}
		from := start
		if taken {
			from = len(rows)
			rows = append(rows, rows[start:end]...)
		}
		m.write(a, p, taken, rows[from:])
		taken = true
	}
	if !taken && (guarded || !p.optional) {
		return rows[:start]
	}
	return rows
}

// fits evaluates an alternative's updates, and reports whether each value is within its type.
func (m *machine) fits(a *alternative) bool {
	m.pending = m.pending[:0]
	m.steps += int64(len(a.updates))
	for i := range a.updates {
		u := &a.updates[i]
		value := m.value(u.value)
		if !u.holds(value) {
			return false
		}
		m.pending = append(m.pending, u.pattern(value))
	}
	return true
}

// write applies an alternative that fits to the rows. If they are copies of
// what another alternative made, it first restores the part's variables.
func (m *machine) write(a *alternative, p *part, restore bool, rows []uint64) {
	for ; len(rows) > 0; rows = rows[len(m.row):] {
		m.steps++
		if restore {
			for _, written := range p.footprint {
				pattern{written.word, written.mask, m.row[written.word] & written.mask}.write(rows)
			}
		}
		for _, write := range a.writes {
			write.write(rows)
		}
		for _, write := range m.pending {
			write.write(rows)
		}
	}
}
