package symbolic

import (
	"cmp"
	"slices"

	"ctlk/internal/ir"
)

// A language with only synchronous steps still has interleaved models: one choice
// picks who moves. Taken one value at a time, its steps are local, and can saturate.

// A turn is an event's steps for one value of its scheduler.
type turn struct {
	picked *ir.Expr // the scheduler has the value
	parts  []int    // that may then act
}

// turnsOf returns nil unless some choice leaves most of an event's variables alone at each of its values.
func turnsOf(event *ir.Event, choices []*ir.Var) []turn {
	const candidates, fewestValues, mostValues, sparsity = 3, 3, 1 << 12, 3
	widest := slices.Clone(choices)
	slices.SortStableFunc(widest, func(a, b *ir.Var) int { return cmp.Compare(b.Type.Size(), a.Type.Size()) })
	for _, choice := range widest[:min(candidates, len(widest))] {
		size := choice.Type.Size()
		if len(event.Parts) < sparsity || size < fewestValues || size > mostValues {
			continue
		}
		s, all, acting := scheduler{choice, map[*ir.Expr][]int64{}}, int64(0), int64(0)
		values := make([][]int64, len(event.Parts))
		for i, part := range event.Parts {
			vars := int64(len(written(part)))
			values[i] = s.valuesFor(part)
			all, acting = all+vars*size, acting+vars*cmp.Or(int64(len(values[i])), size)
		}
		if sparsity*acting <= all {
			return s.turns(values)
		}
	}
	return nil
}

// A scheduler finds the values of a choice for which conditions may hold. No values stand for all.
type scheduler struct {
	choice *ir.Var
	known  map[*ir.Expr][]int64
}

func (s scheduler) valuesFor(part ir.Part) []int64 {
	if !part.Optional {
		return nil
	}
	guards := make([]*ir.Expr, len(part.Cases))
	for i, c := range part.Cases {
		guards[i] = c.Guard
	}
	return s.union(guards)
}

func (s scheduler) union(conditions []*ir.Expr) (values []int64) {
	for _, e := range conditions {
		some := s.values(e)
		if some == nil {
			return nil
		}
		values = append(values, some...)
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func (s scheduler) values(e *ir.Expr) []int64 {
	values, known := s.known[e]
	switch {
	case known:
	case e.Op == ir.OpEqual && e.Args[0].Var == s.choice && e.Args[1].IsConst():
		values = []int64{e.Args[1].Lo}
	case e.Op == ir.OpOr:
		values = s.union(e.Args)
	case e.Op == ir.OpAnd:
		for _, arg := range e.Args {
			if some := s.values(arg); some != nil && (values == nil || len(some) < len(values)) {
				values = some
			}
		}
	}
	s.known[e] = values
	return values
}

// turns takes the values for each part.
func (s scheduler) turns(values [][]int64) (turns []turn) {
	var b ir.Builder
	for value := s.choice.Type.Lo; value <= s.choice.Type.Hi; value++ {
		t := turn{picked: b.Equal(b.Var(s.choice), b.Const(value))}
		for part, some := range values {
			if _, has := slices.BinarySearch(some, value); has || some == nil {
				t.parts = append(t.parts, part)
			}
		}
		turns = append(turns, t)
	}
	return turns
}
