package symbolic

import "ctlk/internal/bdd"

// Steps is a transition relation, known by its images. They are right on the
// reachable points, and may include others.
type Steps interface {
	Post(set bdd.Func) bdd.Func
	Pre(set bdd.Func) bdd.Func
}

// moves is the Steps of some events: the union of all its fields.
type moves struct {
	structure   *Structure
	local       []bdd.Relation
	*saturation // of local
	joint       []*pipeline
	stutters    bool // every state can stay as it is

	// idle has the conjuncts under which an optional part leaves the state as it
	// is. Over all states that can be a huge diagram, and reachability does not
	// need it, so it is built late and only over the reachable states.
	idle    [][]cluster
	kept    map[bdd.Bit]bool
	staying *bdd.Func
}

type saturation struct{ forward, backward *bdd.Closure }

func newSaturation(m *bdd.Manager, relations []bdd.Relation) *saturation {
	return &saturation{m.Forward(relations), m.Backward(relations)}
}

// followedBy joins each local relation, and staying put, with a monitor's step after it.
func (mv *moves) followedBy(after bdd.Relation) *saturation {
	s := mv.structure
	joined := []bdd.Relation{{Pairs: mv.stay(s.yes).And(after.Pairs), Writes: after.Writes}}
	for _, r := range mv.local {
		joined = append(joined, bdd.Relation{Pairs: r.Pairs.And(after.Pairs.ToNext(r.Writes)), Writes: r.Writes.Union(after.Writes)})
	}
	return newSaturation(s.m, joined)
}

func (mv *moves) Post(set bdd.Func) bdd.Func { return mv.advance(set).Or(mv.stay(set)) }

func (mv *moves) Pre(set bdd.Func) bdd.Func {
	reached := mv.backward.Step(set).Or(mv.stay(set))
	for _, p := range mv.joint {
		reached = reached.Or(p.pre(set))
	}
	return reached
}

// advance is Post, except that it may leave out steps that change nothing.
func (mv *moves) advance(set bdd.Func) bdd.Func {
	reached := mv.forward.Step(set)
	for _, p := range mv.joint {
		reached = reached.Or(p.post(set))
	}
	return reached
}

func (mv *moves) stay(set bdd.Func) bdd.Func {
	if mv.stutters {
		return set
	}
	if mv.staying == nil {
		s := mv.structure
		staying := s.no
		for _, conjuncts := range mv.idle {
			staying = staying.Or(s.pipeline(conjuncts, nil, mv.kept).pre(s.Points))
		}
		mv.staying, mv.idle = &staying, nil
	}
	return set.And(*mv.staying)
}

// narrow replaces a pipeline by one relation from the reachable states, if they
// are so few that it is small. A preimage then never strays outside them.
func (mv *moves) narrow() {
	s := mv.structure
	if len(mv.joint) != 1 || len(mv.local) > 0 || s.Points.Shape().Size > mv.joint[0].size {
		return
	}
	var whole bdd.Relation
	if s.m.Within(allowance+2*s.exploreWork, func() { whole = mv.joint[0].whole(s.Points) }) && whole.Pairs.Shape().Size < 2*mv.joint[0].size {
		mv.joint, mv.local = nil, []bdd.Relation{whole}
		mv.saturation = newSaturation(s.m, mv.local)
	}
}

// A Monitor runs beside a model, with bits of its own that only it writes.
type Monitor struct {
	Bits   []bdd.Bit
	Before *bdd.Relation // reads the state before each step; may be nil
	After  *bdd.Relation // reads the state after it; may be nil
}

// around applies a monitor on both sides of the preimage that pre takes.
func (mo Monitor) around(set bdd.Func, pre func(bdd.Func) bdd.Func) bdd.Func {
	if mo.After != nil {
		set = set.Preimage(*mo.After)
	}
	if set = pre(set); mo.Before != nil {
		set = set.Preimage(*mo.Before)
	}
	return set
}

type monitored struct {
	inner Steps
	Monitor
}

func (s monitored) Pre(set bdd.Func) bdd.Func { return s.around(set, s.inner.Pre) }

func (s monitored) Post(set bdd.Func) bdd.Func {
	if s.Before != nil {
		set = set.Image(*s.Before)
	}
	if set = s.inner.Post(set); s.After != nil {
		set = set.Image(*s.After)
	}
	return set
}
