package tla

import (
	"ctlk/internal/digraph"
	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/eval"
	"ctlk/lang/internal/tla/search"
	"ctlk/lang/internal/tla/value"
)

// A stateList has states by number, the nearest to the start first. A search.Search is one.
type stateList interface {
	// Initial is the number of initial states.
	Initial() int
	// Row returns the index in Values of each variable's value in a state.
	Row(i int) []uint32
	Values(variable int) []value.Value
	TraceTo(i int) *search.Trace
}

// A listedSpace is the stateSpace of listed states. It evaluates an expression in each of them.
type listedSpace struct {
	*narrator
	states  stateList
	values  [][]value.Value // of each variable
	graph   *digraph.Graph
	builder *ir.Builder
	number  *ir.Var
	views   map[string]meaning[[]*ir.Var] // the pieces of expressions, by identity
	// ends has, for each obligation that has been checked already, the first state that breaks it.
	ends map[obligation]int
}

// These stand for a state's number.
const (
	outside = -1 // an initial state outside the constraints
	nowhere = -2
)

func newListedSpace(n *narrator, states stateList, graph *digraph.Graph) *listedSpace {
	number := &ir.Var{Name: "state", Type: ir.Type{Kind: ir.Int, Hi: int64(max(0, graph.Nodes()-1))}, Internal: true}
	s := &listedSpace{narrator: n, states: states, graph: graph, builder: &ir.Builder{}, number: number}
	s.views = map[string]meaning[[]*ir.Var]{}
	for variable := range n.Variables {
		s.values = append(s.values, states.Values(variable))
	}
	return s
}

// reader returns a function that gives states by number, each in the slice of the one before.
func (s *listedSpace) reader() func(number int) core.State {
	state := make(core.State, len(s.values))
	return func(number int) core.State {
		for variable, index := range s.states.Row(number) {
			state[variable] = s.values[variable][index]
		}
		return state
	}
}

// system returns a System of the states and steps.
func (s *listedSpace) system() *ir.System {
	initial := s.states.Initial()
	listing := &ir.Listing{Initial: make([]int32, initial), Steps: s.graph}
	for i := range listing.Initial {
		listing.Initial[i] = int32(i)
	}
	init := s.builder.Less(s.builder.Var(s.number), s.builder.Const(int64(initial)))
	return &ir.System{Vars: []*ir.Var{s.number}, Init: init, Listing: listing, Builder: s.builder}
}

func (s *listedSpace) decode(row []int64) core.State { return s.reader()(int(row[0])) }

func (s *listedSpace) audit() error { return nil }

// faultAt adds to an error in a state the run that leads there.
func (s *listedSpace) faultAt(state int, err error) error {
	return s.withRun(err, s.states.TraceTo(state).States)
}

// where returns the condition that is true of those of the first few states that pass a test.
func (s *listedSpace) where(first int, test func(state int) (bool, error)) (*ir.Expr, error) {
	passed, count := digraph.NewSet(s.graph.Nodes()), 0
	for state := range first {
		passes, err := test(state)
		if err != nil {
			return nil, s.faultAt(state, err)
		}
		if passes {
			passed.Add(int32(state))
			count++
		}
	}
	if count == 0 || count == s.graph.Nodes() {
		return s.builder.Bool(count > 0), nil
	}
	return s.builder.Lookup(s.number, 0, 1, func(state int32) int64 {
		if passed.Has(state) {
			return 1
		}
		return 0
	}), nil
}

func (s *listedSpace) predicate(e *core.Expr) (*ir.Expr, error) {
	compiled, read := s.interpreter.Compile(e), s.reader()
	holds := func(state int) (bool, error) { return compiled.Holds(read(state), nil) }
	return s.where(s.graph.Nodes(), remembered(s, e, holds))
}

// remembered returns a function like evaluate. It evaluates e only once for all the states
// that agree on the variables that e reads, if those have few values between them.
func remembered[T any](s *listedSpace, e *core.Expr, evaluate func(state int) (T, error)) func(int) (T, error) {
	variables := eval.Variables(e)
	combinations := 1
	for _, variable := range variables {
		combinations *= len(s.values[variable])
		if combinations > s.graph.Nodes() {
			return evaluate
		}
	}
	results, known := make([]T, combinations), make([]bool, combinations)
	return func(state int) (result T, err error) {
		row, key := s.states.Row(state), 0
		for _, variable := range variables {
			key = key*len(s.values[variable]) + int(row[variable])
		}
		if !known[key] {
			results[key], err = evaluate(state)
			known[key] = true
		}
		return results[key], err
	}
}

func (s *listedSpace) steps(action *core.Expr, enabled *ir.Expr) (*ir.Expr, error) {
	compiled, read, readNext := s.interpreter.Compile(action), s.reader(), s.reader()
	taken := digraph.NewSet(len(s.graph.To))
	for from := range int32(s.graph.Nodes()) {
		if enabled.IsFalse() || enabled.Op == ir.OpLookup && enabled.Lookup(from) == 0 {
			continue
		}
		state := read(int(from))
		for i, to := range s.graph.Successors(from) {
			holds, err := compiled.Holds(state, readNext(int(to)))
			if err != nil {
				return nil, s.faultAt(int(from), err)
			}
			if holds {
				taken.Add(s.graph.First[from] + int32(i))
			}
		}
	}
	return s.builder.Edges(taken.Has), nil
}

func (s *listedSpace) meets(o obligation) (*ir.Expr, error) {
	read := s.reader()
	end, checked := s.ends[o]
	if !checked {
		if state, err := s.outsider(o); state != nil || err != nil {
			return s.builder.Bool(false), err
		}
	}
	switch {
	case checked && end == outside:
		return s.builder.Bool(false), nil
	case checked:
		return s.builder.Not(s.builder.Equal(s.builder.Var(s.number), s.builder.Const(int64(end)))), nil
	case o.kind == initially:
		holds := func(state int) (bool, error) { return s.compile(o.expr).Holds(read(state), nil) }
		return s.where(s.states.Initial(), holds)
	case o.kind == inEveryState && !s.constrained():
		return s.predicate(o.expr)
	}
	return s.where(s.graph.Nodes(), func(state int) (bool, error) {
		if o.kind == noDeadlock && len(s.graph.Successors(int32(state))) > 0 {
			return true, nil
		}
		breach, err := s.breach(o, read(state))
		return breach == nil, err
	})
}

// classes returns the values of a state function, and the number of its value in each state.
func (s *listedSpace) classes(e *core.Expr) ([]value.Value, []int32, error) {
	var distinct value.Table
	compiled, read := s.interpreter.Compile(e), s.reader()
	classOf := remembered(s, e, func(state int) (int32, error) {
		v, err := compiled.Eval(read(state), nil)
		if err != nil {
			return 0, err
		}
		return int32(distinct.Add(v)), nil
	})
	classes := make([]int32, s.graph.Nodes())
	for state := range classes {
		var err error
		if classes[state], err = classOf(state); err != nil {
			return nil, nil, s.faultAt(state, err)
		}
	}
	return distinct.Values(), classes, nil
}

func (s *listedSpace) elements(set *core.Expr) ([]value.Value, error) {
	sets, _, err := s.classes(set)
	if err != nil {
		return nil, err
	}
	var all []value.Value
	for _, one := range sets {
		elements, err := elementsOf(one, set.Pos)
		if err != nil {
			return nil, err
		}
		all = append(all, elements...)
	}
	return value.Set(all...).Elems(), nil
}

func (s *listedSpace) pieces(e *core.Expr) ([]*ir.Var, error) {
	key := identity(e)
	if known, asked := s.views[key]; asked {
		return known.is, nil
	}
	values, classes, err := s.classes(e)
	if err != nil {
		return nil, err
	}
	var pieces []*ir.Var
	for _, c := range columns(operandText(e), values) {
		lookup := func(state int32) int64 { return c.values[classes[state]] }
		pieces = append(pieces, s.computed(c.name, c.Type, lookup))
	}
	s.views[key] = meaning[[]*ir.Var]{e, pieces}
	return pieces, nil
}

// piecesOf returns the one piece of a variable of the model: the number that the search gave its value.
func (s *listedSpace) piecesOf(variable int) []*ir.Var {
	numbers := ir.Type{Kind: ir.Int, Hi: int64(max(0, len(s.values[variable])-1))}
	lookup := func(state int32) int64 { return int64(s.states.Row(int(state))[variable]) }
	return []*ir.Var{s.computed(s.Variables[variable].Name, numbers, lookup)}
}

func (s *listedSpace) computed(name string, typ ir.Type, lookup func(state int32) int64) *ir.Var {
	return &ir.Var{Name: name, Type: typ, Definition: s.builder.Lookup(s.number, typ.Lo, typ.Hi, lookup)}
}
