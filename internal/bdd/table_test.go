package bdd

import (
	"slices"
	"testing"
)

// spaced puts the test bits in two words, with a digit between them that stands for none.
func spaced() (layout Layout, pack func(state int) []uint64) {
	layout = slices.Repeat(Layout{NoBit}, 128)
	layout[0], layout[2], layout[64], layout[65] = 0, 1, 2, 3
	return layout, func(state int) []uint64 { return []uint64{uint64(state&1 | state&2<<1), uint64(state >> 2)} }
}

func TestTablesConvertBothWays(t *testing.T) {
	layout, pack := spaced()
	forWorlds(t, func(w world) {
		listed := w.random.Perm(states)[:w.random.IntN(states+1)]
		var packed []uint64
		for _, state := range listed {
			packed = append(packed, pack(state)...)
		}
		numbered := w.NewTable(layout, packed)
		w.expect("All", numbered.All(), func(row int) bool { return slices.Contains(listed, row%states) })
		for range 3 {
			f, holds := w.pick(states - 1)
			members, ok := numbered.Members(f)
			for number, state := range listed {
				isMember := slices.Contains(members, int32(number))
				if !ok || isMember != holds[state] || !slices.Equal(numbered.Row(int32(number)), pack(state)) {
					w.Errorf("row %d is wrong, or wrongly among %v", number, members)
				}
			}
			w.expect("Func", numbered.Func(slices.Concat(members, members)), func(row int) bool {
				return holds[row] && slices.Contains(listed, row%states)
			})
		}
		if _, ok := numbered.Members(w.Next(0)); ok && len(listed) > 0 {
			w.Error("Members accepts a bit that the rows lack")
		}
	})
}

func TestRowsAndPairs(t *testing.T) {
	layout, pack := spaced()
	forWorlds(t, func(w world) {
		f, holds := w.pick(states - 1)
		got := slices.Collect(slices.Chunk(f.Rows(layout), 2))
		for state := range states {
			isState := func(row []uint64) bool { return slices.Equal(row, pack(state)) }
			if slices.ContainsFunc(got, isState) != holds[state] || int64(len(got)) != f.Count(testBits).Int64() {
				w.Errorf("Rows = %v, which is wrong about %d", got, state)
			}
		}
		_, related := w.pick(rows - 1)
		var pairs []uint64
		for row := range rows {
			if related[row] {
				pairs = slices.Concat(pairs, pack(row%states), pack(row/states))
			}
		}
		w.expect("Pairs", w.Pairs(layout, pairs), func(row int) bool { return related[row] })
	})
}

func TestConstrainAgreesOnTheCareSet(t *testing.T) {
	forWorlds(t, func(w world) {
		f, _ := w.pick(rows - 1)
		g, _ := w.pick(rows - 1)
		care, _ := w.pick(states - 1)
		if care.IsFalse() {
			return
		}
		simple := f.Constrain(care)
		if !simple.And(care).Equal(f.And(care)) || !care.Constrain(care).IsTrue() {
			w.Error("Constrain changes a value that matters, or keeps one that does not")
		}
		if !f.Or(g).Constrain(care).Equal(simple.Or(g.Constrain(care))) {
			w.Error("Constrain does not distribute")
		}
	})
}

func TestSquaredTakesOneStepOrTwo(t *testing.T) {
	forWorlds(t, func(w world) {
		writes := w.random.IntN(states)
		pairs, _ := w.pick(w.random.IntN(states) | writes<<testBits)
		r := Relation{Pairs: pairs, Writes: w.cube(writes)}
		for state := range states {
			start := w.build(tabulate(func(row int) bool { return row%states == state }))
			once := start.Image(r)
			if !start.Image(r.Squared()).Equal(once.Or(once.Image(r))) {
				w.Errorf("Squared is wrong from %d", state)
			}
		}
	})
}
