package resolve

import (
	"iter"
	"math"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/syntax"
	"ctlk/lang/internal/tla/value"
)

// A symbol is what a name means.
type symbol struct {
	syntax.Word
	params []int // the arity of each parameter
	// apply is nil for an instance, a submodule, and a theorem that is not a formula.
	apply func(pos ir.Pos, args []*core.Expr) *core.Expr

	unit *syntax.Unit // its declaration, if the configuration may replace it
	in   scope        // where unit stands
	via  *syntax.Unit // the last INSTANCE that it came through

	parameter *syntax.Unit // of a constant, a variable or a submodule, which INSTANCE does not pass on
	builtIn   bool
	// instance returns the module of a named INSTANCE, which is declared anew for any arguments.
	instance func(args []*core.Expr) scope
}

func (sym *symbol) isParameter() bool { return sym.parameter != nil }

func (sym *symbol) through(instance *syntax.Unit) *symbol {
	copied := *sym
	copied.via = instance
	return &copied
}

func literalSymbol(name string, v value.Value) *symbol {
	return &symbol{
		Word: syntax.Word{Text: name},
		apply: func(pos ir.Pos, _ []*core.Expr) *core.Expr {
			return &core.Expr{Op: core.Literal, Pos: pos, Value: v, Text: name}
		},
	}
}

// aliasSymbol stands for an expression, or for an operator if name has an arity.
func aliasSymbol(name syntax.Word, meaning func() *core.Expr) *symbol {
	return &symbol{
		Word:   name,
		params: make([]int, name.Arity),
		apply: func(pos ir.Pos, args []*core.Expr) *core.Expr {
			e := *meaning()
			e.Pos = pos
			if e.Op == core.Operator {
				e.Op = core.Call
			}
			if len(args) > 0 {
				e.Args = args
			}
			return &e
		},
	}
}

// A scope is a table as it was at some point of the text, and the scopes around it.
type scope struct {
	*table
	visible int // how many of the table's entries
}

type table struct {
	entries []entry
	latest  map[string]int // a name's last entry, from 1
	outer   scope
	context *context
	caller  ir.Pos // in a built-in definition, the call that its errors are reported at
}

type entry struct {
	*symbol
	local    bool
	previous int // the entry that this one replaces, from 1
}

// child returns an empty scope inside s. It sees whatever is added to it.
func (s scope) child() scope { return s.calledAt(s.caller) }

func (s scope) calledAt(pos ir.Pos) scope {
	inner := s.childIn(s.context)
	inner.caller = pos
	return inner
}

func (s scope) childIn(c *context) scope {
	return scope{&table{latest: map[string]int{}, outer: s, context: c}, math.MaxInt}
}

// soFar returns s without what is added later.
func (s scope) soFar() scope { return scope{s.table, len(s.entries)} }

func (s scope) add(sym *symbol, local bool) {
	s.entries = append(s.entries, entry{sym, local, s.latest[sym.Text]})
	s.latest[sym.Text] = len(s.entries)
}

// own returns the entry for a name in s itself. Its symbol is nil if there is none.
func (s scope) own(name string) entry {
	i := s.latest[name]
	for i > s.visible {
		i = s.entries[i-1].previous
	}
	if i == 0 {
		return entry{}
	}
	return s.entries[i-1]
}

func (s scope) find(name string) *symbol {
	for ; s.table != nil; s = s.outer {
		if sym := s.own(name).symbol; sym != nil {
			return sym
		}
	}
	return nil
}

// names yields the names that s has, for suggestions.
func (s scope) names() iter.Seq[string] {
	return func(yield func(string) bool) {
		for in := s; in.table != nil; in = in.outer {
			for _, e := range in.entries[:min(in.visible, len(in.entries))] {
				if !yield(e.Text) {
					return
				}
			}
		}
	}
}

// bind adds a bound name or a parameter to s.
func (s scope) bind(word syntax.Word) *core.Name {
	name := &core.Name{Text: word.Text, Arity: word.Arity}
	s.alias(word, bound(name, word.Pos))
	return name
}

func (s scope) alias(word syntax.Word, e *core.Expr) {
	if s.own(word.Text).symbol != nil {
		fail(word.Pos, "%s is bound twice here", word.Text)
	}
	s.add(aliasSymbol(word, func() *core.Expr { return e }), false)
}

func bound(name *core.Name, pos ir.Pos) *core.Expr {
	return &core.Expr{Op: core.Bound, Pos: pos, Name: name}
}
