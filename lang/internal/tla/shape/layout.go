package shape

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/internal/regex"
	"ctlk/lang/internal/tla/term"
	"ctlk/lang/internal/tla/value"
)

// A Layout encodes the values of some shapes.
type Layout struct {
	// Vars are in an order that suits decision diagrams. Each has more than one value.
	Vars []*ir.Var
	// Canonical says that each variable that is not in use has its least value.
	Canonical *ir.Expr

	algebra *term.Algebra
	roots   []*node
	nodes   map[*term.Term]*node // those that are always in use, by their terms
	places  []place
}

// A node is the variables of one shape. Its tag has a code for each integer of a range, then for
// each scalar, then one that stands for all sets and one for all functions, as far as it has those.
type node struct {
	term   *term.Term
	inUse  *ir.Expr
	vars   []*ir.Var // its own and those of its fields
	tag    *ir.Var
	lo, hi int64 // the range, which may be empty
	// scalars are the atoms and any scattered integers, in order.
	scalars []value.Value

	hasSets bool
	members []member

	hasFunctions bool
	length       *ir.Var // nil unless the functions are sequences
	slots        []slot
}

type member struct {
	value value.Value
	in    *ir.Var
}

// A slot is a field of a node.
type slot struct {
	key     value.Value
	present *ir.Var // nil if the key is always there, or the length tells
	*node
}

var boolean = ir.Type{Kind: ir.Bool, Hi: 1, Names: []string{"FALSE", "TRUE"}}

// New lays out shapes, each under a name.
func New(a *term.Algebra, names []string, shapes []Shape) *Layout {
	Fit(shapes)
	l := &Layout{algebra: a, Canonical: a.Yes, nodes: map[*term.Term]*node{}}
	for i := range shapes {
		l.roots = append(l.roots, l.node(&shapes[i], site{name: names[i], inUse: a.Yes}))
	}
	l.Vars = arrange(l.places)
	for i, v := range l.Vars {
		v.Index = i
	}
	return l
}

// Term returns the value of one of the shapes.
func (l *Layout) Term(shape int) *term.Term { return l.roots[shape].term }

// Pieces returns the variables of one of the shapes.
func (l *Layout) Pieces(shape int) []*ir.Var { return l.roots[shape].vars }

// A site is where in a state a node is.
type site struct {
	name  string // in TLA+
	keys  []value.Value
	inUse *ir.Expr
}

func (l *Layout) where(at site, condition *ir.Expr) site {
	at.inUse = l.algebra.And(at.inUse, condition)
	return at
}

func (at site) under(key value.Value) site {
	return site{at.name + selector(key), append(slices.Clip(at.keys), key), at.inUse}
}

var fieldName = regex.Lazy(`^\w*[a-zA-Z]\w*$`)

func selector(key value.Value) string {
	if key.Kind() == value.KindString && fieldName().MatchString(key.Text()) {
		return "." + key.Text()
	}
	return "[" + key.String() + "]"
}

// declare gives n a variable. element is valid if that tells whether a set has it.
func (l *Layout) declare(n *node, name string, typ ir.Type, at site, element value.Value) *ir.Var {
	a, v := l.algebra, &ir.Var{Name: name, Type: typ}
	if typ.Size() > 1 {
		n.vars, l.places = append(n.vars, v), append(l.places, place{v, at.keys, element})
		l.Canonical = a.And(l.Canonical, a.Or(at.inUse, a.Equal(a.Var(v), a.Const(typ.Lo))))
	}
	return v
}

func (l *Layout) node(s *Shape, at site) *node {
	a := l.algebra
	n := &node{inUse: at.inUse, hi: -1, scalars: slices.Clone(s.atoms), hasSets: s.hasSets, hasFunctions: s.hasFunctions}
	if max(-s.ints.lo, s.ints.hi) > ir.MaxMagnitude/2 {
		term.GiveUp("a variable holds an integer that is too large")
	}
	if s.ints.scattered() {
		for _, k := range s.ints.few {
			insert(&n.scalars, value.Int(k))
		}
	} else if s.ints.any {
		n.lo, n.hi = s.ints.lo, s.ints.hi
	}
	n.tag = l.declare(n, at.name, n.tagType(), at, value.Value{})
	tag := a.Var(n.tag)
	is := func(code int64) *ir.Expr { return a.Equal(tag, a.Const(code)) }
	var options []term.Option
	for i, scalar := range n.scalars {
		options = append(options, term.Option{When: is(n.scalarCode(i)), Term: a.Of(scalar)})
	}
	if n.hasSets {
		when := is(n.setCode())
		options = append(options, term.Option{When: when, Term: l.sets(n, s, l.where(at, when))})
	}
	if n.hasFunctions {
		when := is(n.functionCode())
		options = append(options, term.Option{When: when, Term: l.functions(n, s, l.where(at, when))})
	}
	if n.lo <= n.hi {
		number := a.Add(tag, a.Const(n.lo-n.tag.Type.Lo))
		options = append(options, term.Option{When: a.AtMost(number, a.Const(n.hi)), Term: a.Integer(number)})
	}
	n.term = a.Select(options)
	if at.inUse.IsTrue() {
		l.nodes[n.term] = n
	}
	return n
}

func (n *node) scalarCode(i int) int64 { return n.tag.Type.Lo + n.hi - n.lo + 1 + int64(i) }

func (n *node) setCode() int64 { return n.scalarCode(len(n.scalars)) }

func (n *node) functionCode() int64 { return n.tag.Type.Hi }

func (n *node) tagType() ir.Type {
	var names []string
	for _, scalar := range n.scalars {
		names = append(names, scalar.String())
	}
	if n.hasSets {
		names = append(names, "{...}")
	}
	if n.hasFunctions {
		names = append(names, "[...]")
	}
	const mostNamed = 1 << 10
	count := n.hi - n.lo + 1
	switch {
	case len(names) == 0 || count > mostNamed:
		return ir.Type{Kind: ir.Int, Lo: n.lo, Hi: max(n.lo, n.hi+int64(len(names)))}
	case count == 0 && slices.Equal(names, boolean.Names):
		return boolean
	}
	numbers := make([]string, count)
	for i := range numbers {
		numbers[i] = value.Int(n.lo + int64(i)).String()
	}
	return ir.Type{Kind: ir.Enum, Hi: count + int64(len(names)) - 1, Names: append(numbers, names...)}
}

func (l *Layout) sets(n *node, s *Shape, at site) *term.Term {
	cases := make([]term.Case, len(s.members))
	for i, element := range s.members {
		in := l.declare(n, "("+element.String()+` \in `+at.name+")", boolean, at, element)
		n.members = append(n.members, member{element, in})
		cases[i] = term.Case{Value: element, When: l.algebra.Var(in)}
	}
	return l.algebra.Set(cases)
}

func (l *Layout) functions(n *node, s *Shape, at site) *term.Term {
	a := l.algebra
	shortest := slices.IndexFunc(s.fields, func(f *field) bool { return f.optional })
	// Items move along a sequence whose length varies, so they all get one shape.
	var items Shape
	if !s.hasMaps && shortest >= 0 {
		lengths := ir.Type{Kind: ir.Int, Lo: int64(shortest), Hi: int64(len(s.fields))}
		n.length = l.declare(n, "Len("+at.name+")", lengths, at, value.Value{})
		for _, f := range s.fields {
			items.join(&f.results)
		}
	}
	fields := make([]term.Field, len(s.fields))
	for i, f := range s.fields {
		slot, results, when, inner := slot{key: f.key}, &f.results, a.Yes, at.under(f.key)
		switch {
		case n.length != nil:
			results, when, inner.keys = &items, a.Less(a.Const(int64(i)), a.Var(n.length)), at.keys
		case f.optional:
			slot.present = l.declare(n, "("+f.key.String()+` \in DOMAIN `+at.name+")", boolean, inner, value.Value{})
			when = a.Var(slot.present)
		}
		slot.node = l.node(results, l.where(inner, when))
		n.slots, n.vars = append(n.slots, slot), append(n.vars, slot.vars...)
		fields[i] = term.Field{Key: f.key, When: when, Result: slot.term}
	}
	if !s.hasMaps {
		return a.Sequence(fields)
	}
	return a.Function(fields)
}
