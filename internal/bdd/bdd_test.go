package bdd

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// The tests use 4 bits. A row of a truth table has their current values in its
// low half and their next values in its high half.
const (
	testBits = 4
	states   = 1 << testBits
	rows     = states * states
)

type table [rows]bool

func tabulate(f func(row int) bool) (t table) {
	for row := range t {
		t[row] = f(row)
	}
	return t
}

type world struct {
	*testing.T
	*Manager
	random *rand.Rand
}

// forWorlds runs a test for many seeds, a quarter of them under stress.
func forWorlds(t *testing.T, test func(w world)) {
	for seed := range uint64(120) {
		options := Options{}
		if seed%4 == 0 {
			options.Stress = 11
		}
		m := New(options)
		for range testBits {
			m.AppendBlock(1)
		}
		test(world{t, m, rand.New(rand.NewPCG(seed, 0))})
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

// build makes the function of a table by Shannon expansion, whatever the order is.
func (w world) build(t table) Func {
	var expand func(variable, row int) edge
	expand = func(variable, row int) edge {
		if variable == 2*testBits {
			return w.Const(t[row]).edge
		}
		level := w.level(Bit(variable%testBits)) + uint32(variable/testBits)
		return w.ite(w.mk(level, zero, one), expand(variable+1, row|1<<variable), expand(variable+1, row))
	}
	return w.wrap(expand(0, 0))
}

// pick returns a random function of the variables in mask.
func (w world) pick(mask int) (Func, table) {
	density := w.random.Float64()
	raw := tabulate(func(int) bool { return w.random.Float64() < density*density })
	t := tabulate(func(row int) bool { return raw[row&mask] })
	return w.build(t), t
}

func (w world) cube(mask int) Cube {
	var current, next []Bit
	for b := range Bit(testBits) {
		if mask>>b&1 == 1 {
			current = append(current, b)
		}
		if mask>>(b+testBits)&1 == 1 {
			next = append(next, b)
		}
	}
	return w.Cube(current, next)
}

func (w world) expect(name string, got Func, want func(row int) bool) {
	w.Helper()
	for row := range rows {
		e := got.edge
		for e > one {
			level := w.top(e)
			lo, hi := w.cofactors(e, level)
			e = lo
			if row>>(int(w.order[level/2])+testBits*int(level%2))&1 == 1 {
				e = hi
			}
		}
		if (e == one) != want(row) {
			w.Errorf("%s is wrong in row %08b", name, row)
			return
		}
	}
	if !got.Equal(w.build(tabulate(want))) {
		w.Errorf("%s is not canonical", name)
	}
}

func exists(mask, row int, f func(int) bool) bool {
	for other := range rows {
		if other&^mask == row&^mask && f(other) {
			return true
		}
	}
	return false
}

func TestOperationsMatchTruthTables(t *testing.T) {
	forWorlds(t, func(w world) {
		f, ft := w.pick(w.random.IntN(rows) | w.random.IntN(rows))
		g, gt := w.pick(w.random.IntN(rows) | w.random.IntN(rows))
		h, ht := w.pick(w.random.IntN(rows))
		both := func(r int) bool { return ft[r] && gt[r] }
		mask := w.random.IntN(rows)
		w.expect("Not", f.Not(), func(r int) bool { return !ft[r] })
		w.expect("And", f.And(g), both)
		w.expect("Or", f.Or(g), func(r int) bool { return ft[r] || gt[r] })
		w.expect("Without", f.Without(g), func(r int) bool { return ft[r] && !gt[r] })
		w.expect("Xor", f.Not().Xor(g), func(r int) bool { return ft[r] == gt[r] })
		w.expect("Iff", f.Iff(g), func(r int) bool { return ft[r] == gt[r] })
		w.expect("Ite", f.Ite(g, h), func(r int) bool { return ft[r] && gt[r] || !ft[r] && ht[r] })
		w.expect("All", w.All(f, g, h), func(r int) bool { return both(r) && ht[r] })
		w.expect("Any", w.Any(f, g, h), func(r int) bool { return ft[r] || gt[r] || ht[r] })
		w.expect("Restrict", f.Restrict(g).And(g), both)
		w.expect("AndExists", f.AndExists(g, w.cube(mask)), func(r int) bool { return exists(mask, r, both) })
		w.expect("AndProject", f.AndProject(g, w.cube(mask)), func(r int) bool { return exists(^mask, r, both) })
		if f.Meets(g) != exists(-1, 0, both) || f.Implies(g.Not()) == f.Meets(g) {
			w.Error("Meets or Implies is wrong")
		}
	})
}

func TestSetsMatchTruthTables(t *testing.T) {
	forWorlds(t, func(w world) {
		f, ft := w.pick(states - 1)
		all := w.cube(states - 1)
		w.expect("ToNext", f.ToNext(all), func(r int) bool { return ft[r>>testBits] })
		w.expect("ToCurrent", f.ToNext(all).ToCurrent(all), func(r int) bool { return ft[r] })
		values := func(state int) []bool { return []bool{state&1 != 0, state&2 != 0, state&4 != 0, state&8 != 0} }
		preferred := values(w.random.IntN(states))
		distance := func(v []bool) (d int) {
			for b := range v {
				if v[b] != preferred[b] {
					d++
				}
			}
			return d
		}
		count, nearest := int64(0), testBits
		for state := range states {
			if f.Eval(values(state)) != ft[state] {
				w.Errorf("Eval is wrong in state %d", state)
			}
			if ft[state] {
				count, nearest = count+1, min(nearest, distance(values(state)))
			}
		}
		if got, want := f.Count(testBits+100), new(big.Int).Lsh(big.NewInt(count), 100); got.Cmp(want) != 0 {
			w.Errorf("Count = %v, want %v", got, want)
		}
		if count > 0 {
			if got := f.Sample(w.random); !f.Eval(got) {
				w.Errorf("Sample = %v, which is not a member", got)
			}
			if got := f.Nearest(preferred); !f.Eval(got) || distance(got) != nearest {
				w.Errorf("Nearest = %v at distance %d, want %d", got, distance(got), nearest)
			}
		}
	})
}

func TestImagesAndClosuresMatchSearch(t *testing.T) {
	forWorlds(t, func(w world) {
		set, inSet := w.pick(states - 1)
		outside, isOutside := w.pick(states - 1)
		var relations []Relation
		var edges [states][states]bool
		for range 1 + w.random.IntN(5) {
			writes := w.random.IntN(states)
			pairs, related := w.pick(w.random.IntN(states) | writes<<testBits)
			leads := func(from, to int) bool { return from&^writes == to&^writes && related[from|to<<testBits] }
			r := Relation{Pairs: pairs, Writes: w.cube(writes)}
			relations = append(relations, r)
			w.expect("Image", set.Image(r), func(to int) bool {
				return exists(states-1, 0, func(from int) bool { return inSet[from] && leads(from, to%states) })
			})
			w.expect("Preimage", set.Preimage(r), func(from int) bool {
				return exists(states-1, 0, func(to int) bool { return inSet[to] && leads(from%states, to) })
			})
			for row := range rows {
				edges[row%states][row/states] = edges[row%states][row/states] || leads(row%states, row/states)
			}
		}
		w.expect("Step", w.Forward(relations).Step(set), func(to int) bool {
			return exists(states-1, 0, func(from int) bool { return inSet[from] && edges[from][to%states] })
		})
		forward, backward := inSet, inSet
		for range states {
			for row := range rows {
				a, b := row%states, row/states
				forward[b] = forward[b] || forward[a] && edges[a][b] && !isOutside[b]
				backward[a] = backward[a] || backward[b] && edges[a][b] && !isOutside[a]
			}
		}
		w.expect("Forward", w.Forward(relations).Of(set, outside.Not()), func(r int) bool { return forward[r%states] })
		w.expect("Backward", w.Backward(relations).Of(set, outside.Not()), func(r int) bool { return backward[r%states] })
	})
}

func TestNewBitsLeaveFunctionsAlone(t *testing.T) {
	forWorlds(t, func(w world) {
		f, ft := w.pick(rows - 1)
		top := w.PrependBlock(2)
		twins := w.AddTwins([]Bit{2, 0, 2})
		if w.position[top[0]] != 0 || w.position[twins[1]] != w.position[0]+1 || w.position[twins[2]] != w.position[2]+2 {
			w.Errorf("order %v", w.order)
		}
		w.expect("f", f.And(w.Current(twins[0])).Exists(w.Cube(twins, nil)), func(r int) bool { return ft[r] })
	})
}

// equality compares two words whose bits are far apart, which takes 2^n nodes.
func equality(m *Manager, n int) Func {
	var bits []Bit
	for range 2 * n {
		bits = append(bits, m.AppendBlock(1)...)
	}
	f := m.Const(true)
	for i := range n {
		f = f.And(m.Current(bits[i]).Iff(m.Current(bits[n+i])))
	}
	return f
}

func TestCollectionAndSiftingShrinkTheStore(t *testing.T) {
	m := New(Options{})
	f := equality(m, 10)
	before := f.Shape().Size
	m.tidy(false)
	if len(m.nodes) != before+1 {
		t.Errorf("%d nodes after collection, want %d", len(m.nodes), before+1)
	}
	m.reorder(m.liveRoots(), noLimit, before)
	if f.Shape().Size > 30 || f.Count(20).Int64() != 1024 || !slices.Equal(f.Shape().Current, m.order) {
		t.Errorf("after sifting: %d nodes (%d before), %v solutions", f.Shape().Size, before, f.Count(20))
	}
}

func TestLimitsStopWorkAndLeaveTheManagerUsable(t *testing.T) {
	interrupted := errors.New("interrupted")
	polls := 0
	for want, options := range map[error]Options{
		ErrMemory: {MaxBytes: 1 << 20},
		interrupted: {Poll: func() error {
			polls++
			if polls == 3 {
				return interrupted
			}
			return nil
		}},
	} {
		m := New(options)
		if err := Try(func() { equality(m, 17) }); err != want {
			t.Errorf("got %v, want %v", err, want)
		}
		if err := Try(func() {
			if got := equality(m, 3).Count(6).Int64(); got != 8 {
				t.Errorf("%d solutions after %v, want 8", got, want)
			}
		}); err != nil {
			t.Errorf("after %v: %v", want, err)
		}
	}
	m := New(Options{})
	if m.Within(100, func() { equality(m, 10) }) || !m.Within(100, func() { equality(m, 2) }) {
		t.Error("Within does not keep to its budget")
	}
}
