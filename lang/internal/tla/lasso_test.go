package tla

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/learn"
)

var seeds = flag.Uint64("seeds", 25, "random modules")

// The random modules have one variable x, with this many values.
const points = 4

// A lasso is an infinite run: the last state is followed by that at index loop.
type lasso struct {
	states []int
	loop   int
}

// positions is a set of indices into a lasso's states.
type positions uint32

func (l lasso) where(test func(now, next int) bool) (set positions) {
	for i, state := range l.states {
		next := l.loop
		if i+1 < len(l.states) {
			next = i + 1
		}
		if test(state, l.states[next]) {
			set |= 1 << i
		}
	}
	return set
}

func (l lasso) all() positions { return 1<<len(l.states) - 1 }

func (l lasso) eventually(set positions) (result positions) {
	for i := range l.states {
		if set>>min(i, l.loop) != 0 {
			result |= 1 << i
		}
	}
	return result
}

func (l lasso) always(set positions) positions { return l.all() &^ l.eventually(l.all()&^set) }

func (l lasso) often(set positions) positions { return l.always(l.eventually(set)) }

// A claim is a temporal formula, with its meaning by the definitions of TLA.
type claim struct {
	text string
	on   func(lasso) positions
}

// A relation is an action or, if it ignores next, a predicate.
type relation struct {
	text string
	has  func(now, next int) bool
}

// A randomModule is a small graph with fairness conditions.
type randomModule struct {
	*rand.Rand
	initial  []int
	actions  [3][points][points]bool
	fairness []claim
	fair     []lasso // up to a length
	// possible is the states on those runs.
	possible []int
}

func newRandomModule(seed uint64) *randomModule {
	m := &randomModule{Rand: rand.New(rand.NewPCG(seed, 0)), initial: []int{0, 1}[:1+seed%2]}
	for action := range m.actions {
		for range 3 {
			m.actions[action][m.IntN(points)][m.IntN(points)] = true
		}
	}
	for range m.IntN(4) {
		m.fairness = append(m.fairness, m.weakOrStrong())
	}
	if seed%5 == 0 {
		p := m.subset()
		often := func(l lasso) positions { return l.often(l.where(p.has)) }
		m.fairness = append(m.fairness, claim{"[]<>" + p.text, often})
	}
	for _, state := range m.initial {
		m.extend([]int{state})
	}
	return m
}

// extend adds the fair lassos that begin with some states. Only the last step may stutter, which no formula can tell.
func (m *randomModule) extend(states []int) {
	const longest = 9
	last := len(states) - 1
	leadsTo := func(next int) bool {
		return next != states[last] && slices.ContainsFunc(m.actions[:], func(a [points][points]bool) bool {
			return a[states[last]][next]
		})
	}
	for loop, state := range states {
		l := lasso{slices.Clone(states), loop}
		isUnfair := slices.ContainsFunc(m.fairness, func(c claim) bool { return c.on(l)&1 == 0 })
		if (loop == last || leadsTo(state)) && !isUnfair {
			m.fair = append(m.fair, l)
			m.possible = slices.Compact(slices.Sorted(slices.Values(slices.Concat(m.possible, states))))
		}
	}
	for next := range points {
		if len(states) < longest && leadsTo(next) {
			m.extend(append(states, next))
		}
	}
}

func (m *randomModule) subset() relation {
	members := 1 + m.IntN(1<<points-2)
	var elements []string
	for state := range points {
		if members>>state&1 == 1 {
			elements = append(elements, fmt.Sprint(state))
		}
	}
	has := func(now, _ int) bool { return members>>now&1 == 1 }
	return relation{`(x \in {` + strings.Join(elements, ", ") + "})", has}
}

var views = []struct {
	text string
	of   func(state int) int
}{
	{"x", func(state int) int { return state }},
	{"(x % 2)", func(state int) int { return state % 2 }},
	{`(x \div 2)`, func(state int) int { return state / 2 }},
}

// angle returns <<A>>_v, and A and v.
func (m *randomModule) angle() (taken relation, action, subscript string) {
	i, view := m.IntN(len(m.actions)), views[m.IntN(2)]
	action = string(rune('A' + i))
	has := func(now, next int) bool { return m.actions[i][now][next] && view.of(now) != view.of(next) }
	return relation{"<<" + action + ">>_" + view.text, has}, action, view.text
}

func enabled(r relation) relation {
	return relation{"(ENABLED " + r.text + ")", func(now, _ int) bool {
		return slices.ContainsFunc([]int{0, 1, 2, 3}, func(next int) bool { return r.has(now, next) })
	}}
}

func (m *randomModule) weakOrStrong() claim {
	taken, action, subscript := m.angle()
	can := enabled(taken)
	if m.IntN(2) == 0 {
		return claim{"WF_" + subscript + "(" + action + ")", func(l lasso) positions {
			return l.often(l.all()&^l.where(can.has)) | l.often(l.where(taken.has))
		}}
	}
	return claim{"SF_" + subscript + "(" + action + ")", func(l lasso) positions {
		return l.all()&^l.often(l.where(can.has)) | l.often(l.where(taken.has))
	}}
}

func (m *randomModule) predicate() relation {
	switch m.IntN(6) {
	case 0:
		taken, _, _ := m.angle()
		return enabled(taken)
	case 1:
		view, p := views[1+m.IntN(2)], m.predicate()
		return relation{"Knows(" + view.text + ", " + p.text + ")", func(now, _ int) bool {
			return !slices.ContainsFunc(m.possible, func(other int) bool {
				return view.of(other) == view.of(now) && !p.has(other, other)
			})
		}}
	}
	return m.subset()
}

func (m *randomModule) formula(depth int) claim {
	if depth == 0 {
		return m.leaf()
	}
	f, g := m.formula(depth-1), m.formula(m.IntN(depth))
	infix := func(op string) string { return "(" + f.text + " " + op + " " + g.text + ")" }
	claims := []claim{
		{"([]" + f.text + ")", func(l lasso) positions { return l.always(f.on(l)) }},
		{"(<>" + f.text + ")", func(l lasso) positions { return l.eventually(f.on(l)) }},
		{"([]<>" + f.text + ")", func(l lasso) positions { return l.often(f.on(l)) }},
		{"(~" + f.text + ")", func(l lasso) positions { return l.all() &^ f.on(l) }},
		{infix(`/\`), func(l lasso) positions { return f.on(l) & g.on(l) }},
		{infix(`\/`), func(l lasso) positions { return f.on(l) | g.on(l) }},
		{infix("=>"), func(l lasso) positions { return l.all()&^f.on(l) | g.on(l) }},
		{infix("<=>"), func(l lasso) positions { return l.all() &^ (f.on(l) ^ g.on(l)) }},
		{infix("~>"), func(l lasso) positions { return l.always(l.all()&^f.on(l) | l.eventually(g.on(l))) }},
	}
	return claims[m.IntN(len(claims))]
}

func (m *randomModule) leaf() claim {
	taken, action, subscript := m.angle()
	switch m.IntN(7) {
	case 0, 1:
		return m.weakOrStrong()
	case 2:
		return claim{"(<>" + taken.text + ")", func(l lasso) positions { return l.eventually(l.where(taken.has)) }}
	case 3:
		never := func(l lasso) positions { return l.always(l.all() &^ l.where(taken.has)) }
		return claim{"([][~" + action + "]_" + subscript + ")", never}
	}
	p := m.predicate()
	return claim{p.text, func(l lasso) positions { return l.where(p.has) }}
}

func (m *randomModule) text() string {
	lines := []string{"VARIABLE x"}
	for i, action := range m.actions {
		line := string(rune('A'+i)) + " == FALSE"
		for from := range points {
			for to := range points {
				if action[from][to] {
					line += fmt.Sprintf(` \/ (x = %d /\ x' = %d)`, from, to)
				}
			}
		}
		lines = append(lines, line)
	}
	spec := fmt.Sprintf(`Spec == x \in 0..%d /\ [][A \/ B \/ C]_x`, len(m.initial)-1)
	for _, c := range m.fairness {
		spec += ` /\ ` + c.text
	}
	return strings.Join(append(lines, spec), "\n")
}

// TestPropertiesMeanWhatTheySayOfRuns evaluates random formulas on each short fair lasso.
func TestPropertiesMeanWhatTheySayOfRuns(t *testing.T) {
	const formulas = 8
	counts := map[string]int{}
	for seed := range *seeds {
		m := newRandomModule(seed)
		body, config := m.text(), "SPECIFICATION Spec CHECK_DEADLOCK FALSE PROPERTIES"
		var want []string
		for i := range formulas {
			f, verdict := m.formula(1+i%3), "holds"
			if slices.ContainsFunc(m.fair, func(l lasso) bool { return f.on(l)&1 == 0 }) {
				verdict = "fails"
			}
			if seed%5 == 0 {
				// Some states begin no fair run, and a conjunct that a finite run refutes would count them.
				f.text = `<>FALSE \/ ` + f.text
			}
			body += fmt.Sprintf("\nP%d == %s", i, f.text)
			config += fmt.Sprintf(" P%d", i)
			want = append(want, fmt.Sprintf("P%d=%s", i, verdict))
			counts[verdict]++
		}
		if seed%5 == 1 {
			// This makes the fairness conditions premises.
			body += "\nAll == x < 9\nKnown == Knows(x, TRUE)"
			config += " Known CONSTRAINT All"
			want = append(want, "Known=holds")
		}
		for _, method := range []learn.Method{learn.Listing, learn.Encoding} {
			if got := checkAll(t, load(t, body, config), method); !slices.Equal(got.verdicts, want) {
				t.Fatalf("seed %d, method %d:\n%s\ngot  %v\nwant %v", seed, method, body, got, want)
			}
		}
	}
	if least := int(*seeds) * formulas / 5; counts["holds"] < least || counts["fails"] < least {
		t.Errorf("the verdicts are one-sided: %v", counts)
	}
}
