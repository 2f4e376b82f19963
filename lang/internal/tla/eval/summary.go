package eval

import (
	"slices"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// The traits of an expression include those of the definitions that it calls.
type traits struct {
	variables uint64
	size      int  // grows with the code and with the time to run it, up to largeSize
	primes    bool // it has an operator that reads two states
	lazySets  bool // it has a set that may only be fit to test membership in
	infinite  bool // it mentions an infinite set
	functions bool // it has a function constructor
	selfMade  bool // it has a recursive function whose results are functions
}

// lazyFunctions reports whether it may have a function that is only fit to be applied.
func (t traits) lazyFunctions() bool { return t.functions && t.infinite || t.selfMade }

// These are sizes.
const (
	costlySize = 6  // from here, to keep a value is cheaper than to compute it again
	loopSize   = 20 // of a binder, apart from its operands
	largeSize  = 60 // code of this size is not compiled until it is reached
)

func (t *traits) add(other traits) {
	t.variables |= other.variables
	t.size = min(t.size+other.size, largeSize)
	t.primes = t.primes || other.primes
	t.lazySets = t.lazySets || other.lazySets
	t.infinite = t.infinite || other.infinite
	t.functions = t.functions || other.functions
	t.selfMade = t.selfMade || other.selfMade
}

// ownTraits leaves out the operands.
func ownTraits(e *core.Expr) traits {
	t := traits{size: 1, functions: e.Op == core.Function}
	t.infinite = e.Op == core.Seq || e.Op == core.Literal && e.Value.Kind() == value.KindSet && !e.Value.Listable()
	if d := e.Def; d != nil && d.Recursive && d.Body.Op == core.Function {
		t.selfMade = d.Body.Body().Op == core.Function
	}
	switch e.Op {
	case core.Literal, core.Bound, core.Let, core.Call:
		t.size = 0
	case core.Var:
		t.variables = Bit(e.Var.Index)
	case core.Prime, core.Unchanged, core.Enabled, core.BoxAction, core.AngleAction, core.Compose:
		t.primes = true
	case core.Filter, core.FunctionSet:
		t.size, t.lazySets = loopSize, true
	case core.ForAll, core.Exists, core.Choose, core.Image, core.Function, core.SelectSeq, core.SortSeq, core.FoldLeft:
		t.size = loopSize
	case core.And, core.Or, core.Not, core.Implies, core.If, core.Equal, core.NotEqual, core.Apply, core.Add, core.Subtract,
		core.Less, core.LessEq, core.Greater, core.GreaterEq, core.Len, core.Head, core.Domain, core.Cardinality:
	default:
		t.size = costlySize
	}
	return t
}

// A summary is what is known of an expression wherever it stands.
type summary struct {
	traits
	free []*core.Name
}

func (in *Interpreter) summary(e *core.Expr) *summary {
	if known := in.summaries[e]; known != nil {
		return known
	}
	s := &summary{traits: ownTraits(e)}
	if e.Name != nil {
		s.free = []*core.Name{e.Name}
	}
	if e.Def != nil {
		s.add(in.traitsOf(e.Def))
		s.free = slices.Clone(e.Def.Free)
	}
	for i, arg := range e.Args {
		part := in.summary(arg)
		s.add(part.traits)
		for _, name := range part.free {
			bound := i == len(e.Args)-1 && slices.Contains(e.Binds, name)
			if !bound && !slices.Contains(s.free, name) {
				s.free = append(s.free, name)
			}
		}
	}
	in.summaries[e] = s
	return s
}

func (in *Interpreter) traitsOf(def *core.Def) traits {
	if !def.Recursive {
		return in.summary(def.Body).traits
	}
	t := traits{size: largeSize}
	core.Walk(def.Body, func(part *core.Expr) bool {
		t.add(ownTraits(part))
		return true
	})
	return t
}

// The needs of an expression are its traits at a site, with what its free names stand for.
type needs struct {
	traits
	level core.Level
	rank  int
	cells []*cell // that it depends on
	cell  *cell   // the innermost of them
}

func (s site) needs(e *core.Expr) needs {
	summary := s.in.summary(e)
	n := needs{traits: summary.traits, level: e.Level}
	if e.Level > core.ConstantLevel {
		n.rank = stateRank
	}
	for _, name := range summary.free {
		b := s.scope.find(name)
		n.add(b.traits)
		n.level = max(n.level, b.level)
		for _, c := range b.cells {
			if !slices.Contains(n.cells, c) {
				n.cells = append(n.cells, c)
			}
		}
		if b.rank > n.rank {
			n.rank, n.cell = b.rank, b.cell
		}
	}
	return n
}

// worthKeeping reports whether a value changes less often than the code around it runs, and takes time.
func (s site) worthKeeping(n needs) bool {
	return n.rank < s.rank && (n.rank == constantRank || n.size >= costlySize)
}
