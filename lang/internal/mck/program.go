package mck

import (
	"slices"

	"ctlk/internal/ir"
)

// A program is an agent's protocol as a graph. A step starts at a resting point,
// passes through branches in no time, and ends with one move.
type program struct {
	*compiler
	agent   *agent
	nodes   []*node // the roots, each at a resting point
	points  int64
	widths  []int // the most arms of a branch, for each depth of nesting
	choices []*ir.Expr
	counter *ir.Var
}

// A node is a branch or a move.
type node struct {
	point int64 // the resting point at which a step can start here, or noPoint
	scope scope

	guards []*expr
	arms   []*node // one for each guard, then the one for when none is true

	lets []pendingValue // evaluated first

	move *statement // nil for skip
	next int64      // the resting point after the move
}

const (
	noPoint  = -1
	endPoint = 1 // after the start, which is 0
)

// A scoped statement has the bindings of the for loops around it.
type scoped struct {
	*statement
	scope scope
	lets  []pendingValue
}

// A pendingValue is a name of a let statement. It gets its value when the statement is lowered.
type pendingValue struct {
	*binding
	text  *expr
	scope scope
}

// runProtocol adds an agent's place in its program to the state, and returns its writes.
func (c *compiler) runProtocol(a *agent) [][]write {
	p := &program{compiler: c, agent: a, points: endPoint + 1}
	c.running = a
	defer func() { c.running = nil }()
	start := p.sequence(a.protocol.Body.Statements, a.scope, 0, endPoint, 0)
	name := "pc"
	if a.symbols[name] != nil {
		name = "pc'"
	}
	p.counter = c.newVariable(a.Name+"."+name, ir.Type{Kind: ir.Int, Hi: p.points - 1})
	p.counter.Internal = true
	a.Place = p.counter
	c.inits = append(c.inits, c.Equal(c.Var(p.counter), c.Const(0)))
	p.choices = make([]*ir.Expr, len(p.widths))
	var moves [][]write
	for _, n := range append(p.nodes, start) {
		moves = p.lower(n, c.Bool(false), 0, moves)
	}
	return moves
}

func (p *program) newPoint() int64 {
	p.points++
	return p.points - 1
}

func (p *program) flatten(statements []*statement, sc scope, flat []scoped) []scoped {
	const costOfStatement = 8
	for i, s := range statements {
		p.spendAt(costOfStatement, sc, s.Pos.Offset)
		switch {
		case s.Block != nil:
			flat = p.flatten(s.Block.Statements, sc, flat)
		case s.For != nil:
			p.instances(s.For.Binders.all(), sc, func(inner scope) {
				flat = p.flatten(s.For.Body.Statements, inner, flat)
			})
		case s.Let != nil && s.Let.Body != nil:
			flat = append(flat, p.flattenLet(s, []*statement{s.Let.Body}, sc)...)
		case s.Let != nil:
			return append(flat, p.flattenLet(s, statements[i+1:], sc)...)
		case s.Var != nil:
			const message = "each assignment of a protocol takes a step, which a temporary does not outlast; " +
				"declare a local, or write let"
			p.fail(sc, s.Pos.Offset, message)
			return flat
		default:
			flat = append(flat, scoped{statement: s, scope: sc})
		}
	}
	return flat
}

// flattenLet returns the one statement that a let is for.
func (p *program) flattenLet(s *statement, body []*statement, sc scope) []scoped {
	defer p.nest(sc, s.Pos.Offset)()
	if !takesOneStep(body) {
		p.fail(sc, s.Pos.Offset, "a let lasts for one step, so what it covers must make exactly one move")
		return nil
	}
	var lets []pendingValue
	for _, equation := range s.Let.Names.list {
		inner := sc.bind(equation.name, value{})
		lets = append(lets, pendingValue{inner.bound, equation.domain, sc})
		sc = inner
	}
	flat := p.flatten(body, sc, nil)
	for i := range flat {
		flat[i].lets = append(lets, flat[i].lets...)
	}
	return flat
}

// takesOneStep reports whether every way through some statements makes one move.
func takesOneStep(statements []*statement) bool {
	for len(statements) > 0 && statements[0].Let != nil && statements[0].Let.Body == nil {
		statements = statements[1:]
	}
	if len(statements) != 1 {
		return false
	}
	s := statements[0]
	switch {
	case s.Block != nil:
		return takesOneStep(s.Block.Statements)
	case s.Let != nil:
		return takesOneStep([]*statement{s.Let.Body})
	case s.If != nil:
		return !slices.ContainsFunc(s.If.arms(), func(a *arm) bool { return !takesOneStep(a.Body.Statements) })
	}
	return s.Do == nil && s.For == nil
}

// sequence builds the nodes for statements that start at a point, which may be
// noPoint, and go on to next. It returns the first.
func (p *program) sequence(statements []*statement, sc scope, point, next int64, depth int) *node {
	flat := p.flatten(statements, sc, nil)
	if len(flat) == 0 {
		return &node{point: point, next: next}
	}
	points := []int64{point}
	for range flat[1:] {
		points = append(points, p.newPoint())
	}
	points = append(points, next)
	first := p.statement(flat[0], point, points[1], depth)
	for i := 1; i < len(flat); i++ {
		n := p.statement(flat[i], points[i], points[i+1], 0)
		p.nodes = append(p.nodes, n)
	}
	return first
}

func (p *program) statement(s scoped, point, next int64, depth int) *node {
	n := &node{point: point, scope: s.scope, lets: s.lets, next: next}
	arms, again := s.Do, next
	switch {
	case s.If != nil:
		arms = s.If.arms()
	case s.Do == nil:
		n.move = s.statement
		return n
	default:
		if point == noPoint {
			n.point = p.newPoint()
		}
		again = n.point
	}
	guarded, otherwise, exit := p.sortArms(arms, s.scope, s.Do != nil)
	if depth == len(p.widths) {
		p.widths = append(p.widths, 0)
	}
	p.widths[depth] = max(p.widths[depth], len(guarded))
	branch := func(body *sequence, next int64) {
		n.arms = append(n.arms, p.sequence(body.Statements, s.scope, noPoint, next, depth+1))
	}
	for _, a := range guarded {
		n.guards = append(n.guards, a.Guard)
		branch(a.Body, again)
	}
	switch {
	case otherwise != nil:
		branch(otherwise, again)
	case exit != nil:
		branch(exit, next)
	default:
		branch(&sequence{}, next)
	}
	return n
}

// lower appends the writes of each move below a node, which a step passes into when entered holds.
func (p *program) lower(n *node, entered *ir.Expr, depth int, moves [][]write) [][]write {
	if n.point != noPoint {
		entered = p.Or(entered, p.Equal(p.Var(p.counter), p.Const(n.point)))
	}
	defer p.restore(p.assumed)
	p.assumed = nil
	p.assume(entered, true)
	for _, l := range n.lets {
		l.value = p.snapshot(p.evaluate(l.text, l.scope))
	}
	if n.arms == nil {
		writes := append(p.effects(n, entered), write{p.counter, p.Bool(true), p.Const(n.next)})
		for i := range writes {
			writes[i].when = p.And(entered, writes[i].when)
		}
		return append(moves, writes)
	}
	guards := make([]*ir.Expr, len(n.guards))
	for i, guard := range n.guards {
		guards[i] = p.guardCondition(guard, n.scope)
	}
	// A step meets one branch at each depth, so those can share a choice.
	taken := p.oneOf(guards, func(int) *ir.Expr {
		if p.choices[depth] == nil {
			p.choices[depth] = p.newChoice(p.widths[depth])
			p.agent.Choices = append(p.agent.Choices, p.choices[depth].Var)
		}
		return p.choices[depth]
	})
	for i, when := range append(taken, p.Not(p.Or(guards...))) {
		moves = p.lower(n.arms[i], p.And(entered, when), depth+1, moves)
	}
	return moves
}

// effects returns a move's writes, and notes its action.
func (p *program) effects(n *node, entered *ir.Expr) (writes []write) {
	switch {
	case n.move == nil || n.move.Skip:
		return nil
	case n.move.Assign != nil:
		return p.writes(n.move.Assign.Target, n.move.Assign.Value, n.scope)
	}
	for i, e := range append([]*effect{n.move.Move.First}, n.move.Move.Effects...) {
		receiver, args := e.Target.method("write")
		switch {
		case e.Value != nil:
			writes = append(writes, p.writes(e.Target, e.Value, n.scope)...)
		case len(args) == 1:
			writes = append(writes, p.writes(receiver, args[0], n.scope)...)
		case i == 0 && e.Target.kind == nameExpr:
			p.noteAction(e.Target, n.scope, entered)
		default:
			p.fail(n.scope, e.Target.offset, "expected an action's name, x := e or v.write(e)")
		}
	}
	return writes
}

func (p *program) noteAction(name *expr, sc scope, taken *ir.Expr) {
	a := p.agent
	if i, known := a.actions[name.text]; known {
		a.Actions[i].Taken = p.Or(a.Actions[i].Taken, taken)
		return
	}
	a.actions[name.text] = len(a.Actions)
	a.Actions = append(a.Actions, ir.Action{Name: name.text, Pos: sc.source.At(name.offset), Taken: taken})
}
