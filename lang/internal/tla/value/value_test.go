package value

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func ints(numbers ...int64) (values []Value) {
	for _, n := range numbers {
		values = append(values, Int(n))
	}
	return values
}

func set(numbers ...int64) Value   { return Set(ints(numbers...)...) }
func tuple(numbers ...int64) Value { return Tuple(ints(numbers...)...) }

func names() *Names {
	ns := &Names{}
	for _, text := range []string{"z", "y", "z"} {
		ns.Declare(text)
	}
	return ns
}

// ascending returns new objects on each call.
func ascending() []Value {
	ns := names()
	z, y := ns.String("z"), ns.String("y")
	return []Value{
		ns.Model("z"), ns.Model("y"), ns.Model("a"), False, True, Int(-1), Int(0), Int(1),
		z, y, ns.String("a"), ns.String("b"),
		tuple(), Map(ints(0), ints(9)), tuple(1), tuple(2), Map(ints(2), ints(1)), Map([]Value{z}, ints(5)),
		Map([]Value{y}, ints(4)), tuple(1, 2), tuple(1, 3), tuple(2, 1), Map(ints(3, 1), ints(0, 0)),
		set(), set(1), set(5), Set(set()), set(1, 9), Interval(2, 3), set(2, 4),
		SequenceSet(set(1)), SequenceSet(set(2)),
	}
}

func TestOrder(t *testing.T) {
	for i, a := range ascending() {
		for j, b := range ascending() {
			if Compare(a, b) != cmp.Compare(i, j) || Equal(a, b) != (i == j) || i == j && a.Hash() != b.Hash() {
				t.Errorf("%v and %v compare as %d, and equal is %v", a, b, Compare(a, b), Equal(a, b))
			}
			// Equality must not rest on hashes.
			if a.Kind() >= KindString && a.Form() == Listed && b.Form() == Listed && Equal(a, Value{b.object, a.n}) != (i == j) {
				t.Errorf("%v and %v are confused when their hashes collide", a, b)
			}
		}
	}
}

func TestString(t *testing.T) {
	ns := names()
	z, y := ns.String("z"), ns.String("y")
	for want, v := range map[string]Value{
		`<<TRUE, FALSE, -3, z, "z">>`: Tuple(True, False, Int(-3), ns.Model("z"), z),
		`"a\"\\\n\t\r\f"`:             ns.String("a\"\\\n\t\r\f"),
		`[z |-> 2, y |-> 1]`:          Map([]Value{y, z}, ints(1, 2)),
		`("a b" :> 1)`:                Map([]Value{ns.String("a b")}, ints(1)),
		`("12" :> 1)`:                 Map([]Value{ns.String("12")}, ints(1)),
		`(0 :> 5 @@ 1 :> 6)`:          Function(Interval(0, 1), ints(5, 6)),
		`(1 :> 5 @@ 3 :> 6)`:          Function(set(1, 3), ints(5, 6)),
		`<<5, 6>>`:                    Function(set(1, 2), ints(5, 6)),
		`{7, 8}`:                      Interval(7, 8),
		`1..4097`:                     Interval(1, 4097),
		`(SUBSET Seq(STRING))`:        PowerSet(SequenceSet(AllStrings)),
		`[{1, 2} -> Nat]`:             FunctionSet(set(1, 2), Nat),
		`(Nat \X Int)`:                Product(set(1, 2), []Value{Nat, AllInts}),
		`[z : Nat, y : {1}]`:          Product(Set(z, y), []Value{Nat, set(1)}),
		`((Nat \cup {-1}) \ {2})`:     Difference(Union(Nat, set(-1)), set(2)),
		`(Nat \cap Int)`:              Intersection(Nat, AllInts),
		`?`:                           {},
	} {
		if got := v.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got := Interval(1, 4096).Brief(); len(got) != 123 || !strings.HasSuffix(got, "32, ...") {
		t.Errorf("got %s", got)
	}
	if whole := ns.String(strings.Repeat("a", 118)); whole.Brief() != whole.String() {
		t.Errorf("got %s", whole.Brief())
	}
	if got := fmt.Sprint(KindModel, KindBool, KindSet); got != "a model value a Boolean a set" {
		t.Errorf("got %s", got)
	}
}

func TestSetOperations(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	const universe = 120
	some := func() (v Value, has [universe]bool) {
		var elems []Value
		for range random.IntN(1 << random.IntN(9)) {
			n := random.Int64N(universe)
			elems, has[n] = append(elems, tuple(n)), true
		}
		return Set(elems...), has
	}
	for range 60 {
		a, inA := some()
		b, inB := some()
		x := random.Int64N(universe)
		check := func(name string, got Value, has func(n int64) bool) {
			var want []Value
			for n := range int64(universe) {
				if has(n) {
					want = append(want, tuple(n))
				}
				if got.Contains(tuple(n)) != has(n) {
					t.Fatalf("%s of %v and %v is wrong about %d", name, a, b, n)
				}
			}
			if !Equal(got, Subset(want)) || got.SubsetOf(a) != (Difference(got, a).Len() == 0) {
				t.Fatalf("%s of %v and %v is %v", name, a, b, got)
			}
		}
		check("Union", Union(a, b), func(n int64) bool { return inA[n] || inB[n] })
		check("UnionAll", UnionAll([]Value{a, b}), func(n int64) bool { return inA[n] || inB[n] })
		check("Intersection", Intersection(a, b), func(n int64) bool { return inA[n] && inB[n] })
		check("Difference", Difference(a, b), func(n int64) bool { return inA[n] && !inB[n] })
		check("Insert", Insert(a, tuple(x)), func(n int64) bool { return inA[n] || n == x })
		check("Remove", Remove(a, tuple(x)), func(n int64) bool { return inA[n] && n != x })
	}
}

func TestLazySets(t *testing.T) {
	large := Interval(1, 5000)
	for _, test := range []struct {
		set         Value
		size        int // -1 if it is infinite
		inside, out []Value
	}{
		{Nat, -1, ints(0), []Value{Int(-1), True}},
		{AllInts, -1, ints(-1), []Value{True}},
		{AllStrings, -1, []Value{names().String("a")}, []Value{names().Model("a")}},
		{Interval(0, 32), 33, ints(0, 32), ints(-1, 33)},
		{Interval(1, 33), 33, ints(1, 33), []Value{Int(0), Int(34), True}},
		{PowerSet(set(1, 2, 3)), 8, []Value{set(), set(1, 3)}, []Value{set(4), tuple()}},
		{PowerSet(Nat), -1, []Value{Nat, Interval(0, 1<<40)}, []Value{Interval(-1, 1<<40)}},
		{SequenceSet(set(1)), -1, []Value{tuple(), tuple(1, 1)}, []Value{tuple(1, 2), Map(ints(0), ints(1))}},
		{SequenceSet(Empty), 1, []Value{tuple()}, []Value{tuple(1)}},
		{FunctionSet(set(1, 2), set(4, 5, 6)), 9, []Value{tuple(6, 4)}, []Value{tuple(4), tuple(4, 7), set(4, 5)}},
		{FunctionSet(set(0), Nat), -1, []Value{Map(ints(0), ints(1))}, []Value{tuple(1)}},
		{Product(set(1, 2), []Value{Nat, Empty}), 0, nil, []Value{tuple(1, 1)}},
		{Union(large, set(0, 1)), 5001, ints(0, 5000), ints(5001)},
		{Insert(Nat, Int(-2)), -1, ints(-2, 0), ints(-1)},
		{UnionAll([]Value{set(0), large, Interval(2, 5001)}), 5002, ints(0, 1, 5001), ints(-1)},
		{Intersection(Nat, Interval(-5, 5000)), 5001, ints(0, 5000), ints(-1, 5001)},
		{Remove(large, Int(2)), 4999, ints(1, 3), ints(2, 0)},
		{Remove(Nat, Int(2)), -1, ints(1), ints(2, -1)},
		{PowerSet(Difference(large, Interval(3, 5000))), 4, []Value{set(1, 2)}, []Value{set(3)}},
	} {
		s := test.set
		if slices.ContainsFunc(test.inside, func(v Value) bool { return !s.Contains(v) }) || slices.ContainsFunc(test.out, s.Contains) {
			t.Errorf("%s has the wrong members", s.Brief())
		}
		if s.Finite() != (test.size >= 0) || (s.Settled().Form() == Listed) != s.Finite() {
			t.Errorf("%s: finite is %v", s.Brief(), s.Finite())
		} else if s.Finite() && (s.Len() != test.size || !Equal(s, Set(s.Elems()...)) || len(s.Elems()) != test.size) {
			t.Errorf("%s has %d elements, or they are out of order", s.Brief(), s.Len())
		}
	}
}

func TestAllStopsEarly(t *testing.T) {
	large := Interval(1, 5000)
	for want, s := range map[string]Value{
		"[{} {1} {2}]": PowerSet(set(1, 2, 3)), "[1 3 4]": Remove(large, Int(2)),
		"[<<1, 1>> <<1, 2>> <<1, 3>>]": FunctionSet(set(1, 2), large),
	} {
		var first []Value
		for element := range s.All() {
			first = append(first, element)
			if len(first) == 3 {
				break
			}
		}
		if got := fmt.Sprint(first); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestLimits(t *testing.T) {
	if !Interval(1, MaxSetSize).Listable() || Interval(0, MaxSetSize).Listable() {
		t.Error("the limit on listing is wrong")
	}
	if huge := PowerSet(PowerSet(Interval(1, 100))); !huge.Finite() || huge.Settled() != huge {
		t.Error("a huge set is taken to be infinite, or is listed")
	}
	if !PowerSet(Nat).SubsetOf(PowerSet(AllInts)) || PowerSet(set(-1)).SubsetOf(PowerSet(Nat)) {
		t.Error("power sets are compared wrongly")
	}
	if got := PowerSet(Interval(1, 53)).Len(); got != 1<<53 {
		t.Errorf("got %d", got)
	}
	for want, f := range map[string]func(){
		"cannot list the elements of Nat, which is built on an infinite set": func() { Nat.Elems() },
		"cannot list the elements of 0..8388608: there are over 8388608":     func() { Interval(0, MaxSetSize).Elems() },
		"cannot list the elements of 0..4294967296":                          func() { Interval(0, maxVisited).All() },
		`cannot tell whether (Int \ Nat) is finite`:                          func() { Difference(AllInts, Nat).Finite() },
		`cannot tell whether (Nat \cap Int) is finite`:                       func() { Intersection(Nat, AllInts).Finite() },
		`cannot tell whether (Nat \cup {1}) equals Nat`:                      func() { Equal(Union(Nat, set(1)), Nat) },
		"this set has over 8388608 elements":                                 func() { checkSize(MaxSetSize + 1) },
	} {
		if err := Catch(f); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if err := Catch(func() { checkSize(MaxSetSize); Interval(1, maxVisited).All() }); err != nil {
		t.Error(err)
	}
}

func TestFunctions(t *testing.T) {
	for size := range int64(12) {
		for _, first := range []int64{0, 1, 5} {
			domain := Interval(first, first+size-1)
			f := Function(domain, domain.Elems())
			if f.IsSequence() != (first == 1 || size == 0) || !Equal(f.Domain(), domain) || f.IsRecord() {
				t.Fatalf("%v has the wrong domain", f)
			}
			for key := first - 1; key <= first+size; key++ {
				got, defined := f.Apply(Int(key))
				if defined != domain.Contains(Int(key)) || defined && got != Int(key) {
					t.Fatalf("%v applied to %d is %v", f, key, got)
				}
			}
			for i, key := range domain.Elems() {
				results := slices.Clone(f.Results())
				results[i] = Interval(7, 8)
				changed := Function(domain, results)
				if !Equal(f.With(i, results[i]), changed) || f.With(i, key) != f || f.Key(i) != key {
					t.Fatalf("%v is changed wrongly at %d", f, i)
				}
				if !Equal(NewProbe(f).Function(results), changed) || f.HasKeyAt(i+1, key) || f.HasKeyAt(i, key) == f.IsSequence() {
					t.Fatalf("%v is searched wrongly at %d", f, i)
				}
			}
		}
	}
	if _, defined := tuple(5).Apply(True); defined || !Equal(tuple(1).Concat(Int(2), Interval(5, 5)), Tuple(Int(1), Int(2), set(5))) {
		t.Error("a sequence is applied or extended wrongly")
	}
	z := names().String("z")
	if !Map([]Value{z}, ints(1)).IsRecord() || Map([]Value{z, True}, ints(1, 1)).IsRecord() || Set(z).IsRecord() {
		t.Error("IsRecord is wrong")
	}
	if FunctionSet(set(0), Nat).HasKeyAt(0, Int(0)) {
		t.Error("a set of functions is taken for a function")
	}
}

func TestTable(t *testing.T) {
	var table Table
	for range 3 {
		for i, v := range ascending() {
			if table.Find(v) != -1 || table.Add(v) != i {
				t.Fatalf("%v is not new", v)
			}
		}
		for i, v := range ascending() {
			if table.Find(v) != i || table.Add(v) != i || !Equal(table.Values()[i], v) {
				t.Fatalf("%v is not found", v)
			}
		}
		table.Clear()
	}
}

func TestShare(t *testing.T) {
	var table Table
	deep := func(n int64) Value { return Map(ints(0, 2), []Value{Set(tuple(1), Nat), Tuple(tuple(1), Int(n))}) }
	a, b := table.Share(deep(1)), table.Share(deep(2))
	if !Equal(a, deep(1)) || !Equal(b, deep(2)) || table.Share(a) != a || table.Share(Nat) != Nat || table.Share(True) != True {
		t.Fatalf("got %v and %v", a, b)
	}
	if a.Domain() != b.Domain() || a.Results()[0] != b.Results()[0] || a.Results()[0].Elems()[0] != b.Results()[1].Results()[0] {
		t.Error("equal parts are not one object")
	}
}

// Walked as a tree, this value would never end.
func TestShareRepeatedParts(t *testing.T) {
	v := Int(1)
	for range 64 {
		v = Tuple(v, v)
	}
	if halves := new(Table).Share(v).Results(); halves[0] != halves[1] || halves[0].Hash() != v.Results()[0].Hash() {
		t.Error("the halves differ")
	}
}

func TestHashAll(t *testing.T) {
	a, _ := HashAll(ints(1, 2))
	b, hashed := HashAll(ints(2, 1))
	_, lazy := HashAll([]Value{Nat})
	_, absent := HashAll([]Value{{}})
	if a == b || !hashed || lazy || absent {
		t.Errorf("got %d, %d, %v, %v, %v", a, b, hashed, lazy, absent)
	}
}
