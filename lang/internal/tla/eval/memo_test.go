package eval

import (
	"math/rand/v2"
	"testing"

	"ctlk/lang/internal/tla/value"
)

const costly = `EXTENDS Integers, FiniteSets, FiniteSetsExt
VARIABLES x, y, z
Below(n) == {m \in 0..200 : m < n}
Size(n) == Cardinality(Below(n))
runs[n \in Nat] == IF n = 0 THEN x ELSE runs[n - 1] + y
RECURSIVE Paths(_)
Paths(n) == IF n <= 0 THEN z ELSE LET left == Paths(n - 1) IN left + Paths(n - 2) + left - left
`

// What is kept from one state must not be used in another, where it differs.
func TestResultsFollowTheState(t *testing.T) {
	f := load(t, costly, "")
	for text, want := range map[string]func(x, y, z, next int64) int64{
		`Size(x) + 10 * Size(y) + z`:                     func(x, y, z, _ int64) int64 { return x + 10*y + z },
		`SumSet({Size(n + x) + 100 * n : n \in 0..1})+z`: func(x, _, z, _ int64) int64 { return 2*x + 101 + z },
		`Size(x)' - Size(x) + y`:                         func(x, y, _, next int64) int64 { return next - x + y },
		`runs[z] + runs[2]'`:                             func(x, y, z, next int64) int64 { return x + z*y + next },
		`Paths(5) + x`:                                   func(x, _, z, _ int64) int64 { return 13*z + x },
	} {
		c, random := f.compile(text), rand.New(rand.NewPCG(1, 2))
		for range 300 {
			x, y, z, next := random.Int64N(4), random.Int64N(4), random.Int64N(4), random.Int64N(4)
			if got, err := c.Eval(state(x, y, z), state(next, 0, 0)); err != nil || got != value.Int(want(x, y, z, next)) {
				t.Fatalf("%s in %d, %d, %d and then %d: got %v, %v", text, x, y, z, next, got, err)
			}
		}
	}
}

func TestWorkIsSaved(t *testing.T) {
	for text, most := range map[string]int64{
		`Size(150) + x`:                        1000, // a constant
		`Size(x % 2) + y`:                      30_000,
		`Size(z) + x`:                          1500, // a variable that has few values
		`\A n \in 1..50 : n < 60 + Size(x)`:    40_000,
		`\A n \in 1..3 : Size(n) < x + 9`:      4000,
		`LET s == Size(x + y) IN s + s + s +s`: 30_000,
		`Paths(40)`:                            3000,
	} {
		f := load(t, costly, "")
		c := f.compile(text)
		for x := range int64(100) {
			if _, err := c.Eval(state(x, x, x%2), nil); err != nil {
				t.Fatal(err)
			}
		}
		if f.Work() > most {
			t.Errorf("%s takes %d units of work, over %d", text, f.Work(), most)
		}
	}
}

func TestAdopt(t *testing.T) {
	f := load(t, costly+"Fixed == Size(50)\nVarying == Size(x)", "")
	e := f.expr("Fixed + Varying")
	if _, err := f.Compile(e).Eval(state(1, 0, 0), nil); err != nil {
		t.Fatal(err)
	}
	other := New(f.model)
	other.Adopt(f.Interpreter)
	if got, _ := other.Compile(e).Eval(state(2, 0, 0), nil); got != value.Int(52) || other.Work() > f.Work()-200 {
		t.Errorf("got %v, for %d units of work after %d", got, other.Work(), f.Work())
	}
}

func TestMemoRestsWhileItDoesNotPay(t *testing.T) {
	f := load(t, costly, "")
	c := f.compile(`Cardinality({n \in 1..20 : n < x}) + y`)
	var calls int64
	entriesAfter := func(more, values int64) int {
		for range more {
			calls++
			x := calls % values
			if got, _ := c.Eval(state(x, calls, 0), nil); got.Int() != min(max(x-1, 0), 20)+calls {
				t.Fatalf("call %d gives %v", calls, got)
			}
		}
		return f.entries
	}
	if entries := entriesAfter(trialMisses-1, trialMisses); entries < trialMisses {
		t.Errorf("on trial, the memo has %d entries", entries)
	}
	if entries := entriesAfter(1, 1<<30); entries != 0 {
		t.Errorf("with few hits, the memo keeps %d entries", entries)
	}
	if entries := entriesAfter(5*trialMisses, 200); entries < 200 {
		t.Errorf("with many hits, the memo keeps only %d entries", entries)
	}
}

func TestTrial(t *testing.T) {
	var trial Trial
	// With misses of this much work, 992 hits save just what the misses cost.
	const work = hitCost + missCost
	for _, test := range []struct{ hits, rest int }{{992, 0}, {991, 1024}, {992, 0}, {0, 4096}} {
		for range test.hits {
			trial.Hit()
		}
		for miss := range trialMisses {
			if trial.Miss(work) != (miss == trialMisses-1 && test.rest > 0) {
				t.Fatalf("%+v: miss %d is judged wrongly", test, miss)
			}
		}
		rest := 0
		for trial.Rests() {
			rest++
		}
		if rest != test.rest {
			t.Errorf("%+v: it rests %d times", test, rest)
		}
	}
}
