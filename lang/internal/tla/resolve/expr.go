package resolve

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/syntax"
	"ctlk/lang/internal/tla/value"
)

// plainOps are the constructs whose operands carry over as they are.
var plainOps = map[syntax.Kind]core.Op{
	syntax.Product: core.Product, syntax.If: core.If, syntax.Case: core.Case, syntax.Set: core.SetOf,
	syntax.Tuple: core.Tuple, syntax.FunctionSet: core.FunctionSet, syntax.Apply: core.Apply,
	syntax.BoxAction: core.BoxAction, syntax.AngleAction: core.AngleAction,
}

var keywordOps = map[string]core.Op{
	`/\`: core.And, `\/`: core.Or, "WF_": core.WeakFair, "SF_": core.StrongFair, "CHOOSE": core.Choose,
	`\A`: core.ForAll, `\E`: core.Exists, `\AA`: core.TemporalForAll, `\EE`: core.TemporalExists,
}

// expr resolves an expression. Levels are left to finish.
func (r *resolver) expr(n *syntax.Node, s scope) *core.Expr {
	r.spend(n.Pos, 1)
	r.depth++
	if r.depth > maxDepth {
		fail(n.Pos, "this expands to over %d levels, which is the limit", maxDepth)
	}
	e := r.construct(s.placed(n), s)
	r.depth--
	return e
}

// placed returns n where its errors are to be reported.
func (s scope) placed(n *syntax.Node) *syntax.Node {
	if s.caller.Source == nil {
		return n
	}
	moved := *n
	moved.Pos = s.caller
	return &moved
}

func (r *resolver) construct(n *syntax.Node, s scope) *core.Expr {
	switch n.Kind {
	case syntax.Name, syntax.Select:
		return (&reference{resolver: r, in: s}).resolve(n)
	case syntax.Label:
		return r.expr(n.Args[0], s)
	case syntax.Number:
		return core.Constant(number(n.Text, n.Pos), n.Pos)
	case syntax.Decimal:
		return r.refused(n.Pos, "real numbers such as "+n.Text+" are not supported")
	case syntax.String:
		return core.Constant(r.model.Names.String(n.Text), n.Pos)
	case syntax.Junction:
		return junction(keywordOps[n.Text], n.Pos, r.exprs(n.Args, s))
	case syntax.Fair:
		e := core.New(keywordOps[n.Text], n.Pos, r.exprs(n.Args, s)...)
		e.Own = s.ownVariables()
		return e
	case syntax.Binder:
		return r.quantifier(keywordOps[n.Text], n, s)
	case syntax.Filter:
		return r.quantifier(core.Filter, n, s)
	case syntax.Image:
		return r.image(n, s)
	case syntax.Function:
		return r.function(n, s)
	case syntax.Lambda:
		fail(n.Pos, "a LAMBDA can only be the argument for a parameter that is an operator")
	case syntax.Let:
		return r.let(n, s)
	case syntax.Record:
		return r.record(core.Record, n, s)
	case syntax.RecordSet:
		return r.record(core.RecordSet, n, s)
	case syntax.Except:
		return r.except(n, s)
	}
	return core.New(plainOps[n.Kind], n.Pos, r.exprs(n.Args, s)...)
}

func (r *resolver) exprs(nodes []*syntax.Node, s scope) []*core.Expr {
	result := make([]*core.Expr, len(nodes))
	for i, n := range nodes {
		result[i] = r.expr(n, s)
	}
	return result
}

func junction(op core.Op, pos ir.Pos, items []*core.Expr) *core.Expr {
	if len(items) == 1 {
		return items[0]
	}
	return core.New(op, pos, items...)
}

func number(digits string, pos ir.Pos) value.Value {
	n, err := strconv.ParseInt(digits, 10, 64)
	if err != nil {
		fail(pos, "this number does not fit in 64 bits")
	}
	return value.Int(n)
}

// sets resolves the sets of bounds, none of which may use the names of another.
func (r *resolver) sets(bounds []syntax.Bound, s scope) []*core.Expr {
	sets := make([]*core.Expr, len(bounds))
	for i, b := range bounds {
		if b.Set == nil {
			sets[i] = core.New(core.Universe, b.Names[0].Pos)
		} else {
			sets[i] = r.expr(b.Set, s)
		}
	}
	return sets
}

// bindAll adds the names of bounds to s, and returns one for each bound.
func (s scope) bindAll(bounds []syntax.Bound) []*core.Name {
	names := make([]*core.Name, len(bounds))
	for i, b := range bounds {
		names[i] = &core.Name{Text: pattern(b)}
		s.destructure(b, bound(names[i], b.Names[0].Pos))
	}
	return names
}

func pattern(b syntax.Bound) string {
	if !b.IsTuple {
		return b.Names[0].Text
	}
	var texts []string
	for _, name := range b.Names {
		texts = append(texts, name.Text)
	}
	return tupleText(texts)
}

func tupleText(texts []string) string { return "<<" + strings.Join(texts, ", ") + ">>" }

// destructure makes the names of b stand for e, or for its components.
func (s scope) destructure(b syntax.Bound, e *core.Expr) {
	if !b.IsTuple {
		s.alias(b.Names[0], e)
		return
	}
	for i, name := range b.Names {
		s.alias(name, component(e, i))
	}
}

func component(tuple *core.Expr, i int) *core.Expr {
	return core.New(core.Apply, tuple.Pos, tuple, core.Constant(value.Int(int64(i+1)), tuple.Pos))
}

func binder(op core.Op, pos ir.Pos, names []*core.Name, args ...*core.Expr) *core.Expr {
	return &core.Expr{Op: op, Pos: pos, Binds: names, Args: args}
}

func (r *resolver) quantifier(op core.Op, n *syntax.Node, s scope) *core.Expr {
	sets := r.sets(n.Bounds, s)
	inner := s.child()
	names := inner.bindAll(n.Bounds)
	e := r.expr(n.Args[0], inner)
	for i, name := range slices.Backward(names) {
		e = binder(op, n.Pos, []*core.Name{name}, sets[i], e)
	}
	return e
}

func (r *resolver) image(n *syntax.Node, s scope) *core.Expr {
	inner := s.child()
	names := inner.bindAll(n.Bounds)
	return binder(core.Image, n.Pos, names, append(r.sets(n.Bounds, s), r.expr(n.Args[0], inner))...)
}

// function treats several bounds as one, over their product.
func (r *resolver) function(n *syntax.Node, s scope) *core.Expr {
	if len(n.Bounds) == 1 {
		return r.quantifier(core.Function, n, s)
	}
	domain := core.New(core.Product, n.Pos, r.sets(n.Bounds, s)...)
	inner := s.child()
	name := &core.Name{}
	var patterns []string
	for i, b := range n.Bounds {
		inner.destructure(b, component(bound(name, n.Pos), i))
		patterns = append(patterns, pattern(b))
	}
	name.Text = tupleText(patterns)
	return binder(core.Function, n.Pos, []*core.Name{name}, domain, r.expr(n.Args[0], inner))
}

func (r *resolver) let(n *syntax.Node, s scope) *core.Expr {
	inner := s.child()
	r.declare(n.Units, inner)
	e := core.New(core.Let, n.Pos, r.expr(n.Args[0], inner))
	for _, sym := range inner.entries {
		if sym.in.table == inner.table {
			e.Defs = append(e.Defs, sym.apply(n.Pos, nil).Def)
		}
	}
	return e
}

func (r *resolver) record(op core.Op, n *syntax.Node, s scope) *core.Expr {
	fields := slices.Collect(slices.Chunk(r.exprs(n.Args, s), 2))
	slices.SortStableFunc(fields, func(a, b []*core.Expr) int { return value.Compare(a[0].Value, b[0].Value) })
	for i, field := range fields[1:] {
		if value.Equal(field[0].Value, fields[i][0].Value) {
			fail(field[0].Pos, "the field %s is given twice", field[0].Value.Text())
		}
	}
	return core.New(op, n.Pos, slices.Concat(fields...)...)
}

// except applies one update after another.
func (r *resolver) except(n *syntax.Node, s scope) *core.Expr {
	e := r.expr(n.Args[0], s)
	for _, update := range n.Args[1:] {
		last := len(update.Args) - 1
		inner := s.child()
		old := inner.bind(syntax.Word{Text: "@", Pos: update.Pos})
		args := append([]*core.Expr{e}, r.exprs(update.Args[:last], s)...)
		e = binder(core.Except, cmp.Or(s.caller, update.Pos), []*core.Name{old}, append(args, r.expr(update.Args[last], inner))...)
	}
	return e
}
