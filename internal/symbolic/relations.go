package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// relations is some steps as diagrams: the union of all its fields.
type relations struct {
	structure   *Structure
	local       []relation
	*saturation // of local
	joint       []*pipeline
	stutters    bool // every state can stay as it is

	// idle has the conjuncts under which an optional part leaves the state as it
	// is. Over all states that can be a huge diagram, and reachability does not
	// need it, so it is built late and only over the reachable states.
	idle    [][]cluster
	kept    map[bdd.Bit]bool
	staying *bdd.Func

	narrowing narrowing
}

// A relation is steps that fit in one diagram.
type relation struct {
	bdd.Relation
	vars  []*ir.Var // that it writes
	event *ir.Event
}

type saturation struct {
	relations         []bdd.Relation
	counting          []bdd.Relation // those that write a wide number
	forward, backward *bdd.Closure
}

func newSaturation(m *bdd.Manager, relations []bdd.Relation) *saturation {
	return &saturation{relations: relations, forward: m.Forward(relations), backward: m.Backward(relations)}
}

// close prepares the relations for use, once all are there.
func (r *relations) close() {
	var all, counting []bdd.Relation
	for _, local := range r.local {
		all = append(all, local.Relation)
		if r.structure.counts(local) {
			counting = append(counting, local.Relation)
		}
	}
	r.saturation = newSaturation(r.structure.m, all)
	r.counting = counting
}

// ifInterleaved returns the saturation, if it covers all steps and has something to work with.
func (r *relations) ifInterleaved() *saturation {
	if len(r.joint) == 0 && (len(r.local) > 1 || len(r.counting) > 0) {
		return r.saturation
	}
	return nil
}

// countsSteps reports whether many relations all write one small number, such as a count of the steps.
// The states then record their distance anyway, and a search by layers does not go over old ones again.
func (r *relations) countsSteps() bool {
	const many, fewestBits = 4, 3
	if len(r.local) < many || len(r.counting) > 0 {
		return false
	}
	return slices.ContainsFunc(r.local[0].vars, func(v *ir.Var) bool {
		spares := func(other relation) bool { return !slices.Contains(other.vars, v) }
		return v.Type.Kind == ir.Int && v.Type.Bits() >= fewestBits && !slices.ContainsFunc(r.local, spares)
	})
}

// followedBy joins each local relation, and staying put, with a monitor's step after it.
func (r *relations) followedBy(after bdd.Relation) *saturation {
	s := r.structure
	joined := []bdd.Relation{{Pairs: r.stay(s.yes).And(after.Pairs), Writes: after.Writes}}
	for _, local := range r.local {
		pairs := local.Pairs.And(after.Pairs.ToNext(local.Writes))
		joined = append(joined, bdd.Relation{Pairs: pairs, Writes: local.Writes.Union(after.Writes)})
	}
	return newSaturation(s.m, joined)
}

func (r *relations) post(set bdd.Func) bdd.Func { return r.advance(set).Or(r.stay(set)) }

func (r *relations) pre(set bdd.Func) bdd.Func {
	return r.image(func() bdd.Func {
		reached := r.backward.Step(set).Or(r.stay(set))
		for _, p := range r.joint {
			reached = reached.Or(p.pre(set))
		}
		return reached
	})
}

// advance is post, except that it may leave out steps that change nothing.
func (r *relations) advance(set bdd.Func) bdd.Func {
	return r.image(func() bdd.Func {
		reached := r.forward.Step(set)
		for _, p := range r.joint {
			reached = reached.Or(p.post(set))
		}
		return reached
	})
}

func (r *relations) stay(set bdd.Func) bdd.Func {
	if r.stutters {
		return set
	}
	if r.staying == nil {
		s := r.structure
		staying := s.no
		for _, conjuncts := range r.idle {
			staying = staying.Or(s.pipeline(conjuncts, nil, r.kept).pre(s.Points))
		}
		r.staying, r.idle = &staying, nil
	}
	return set.And(*r.staying)
}
