package walk

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/enginetest"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/langtest"
)

// TestRandomWalks compares all that is said along random runs with the explicit-state evaluator.
func TestRandomWalks(t *testing.T) {
	enginetest.EachPair(t, 16, func(t *testing.T, pair enginetest.Pair) {
		random := rand.New(rand.NewPCG(1, uint64(len(pair.States))))
		err := pair.Checker.Run(t.Context(), "walk", func() {
			o := oracle{t, pair, Start(pair.Checker), enginetest.PointsOf(pair.Fair)}
			for range 4 {
				moves := o.compareMoves()
				if len(moves) == 0 {
					break
				}
				o.take(moves[random.IntN(len(moves))])
				o.compareBeliefs(pair.System.Agents[random.IntN(len(pair.System.Agents))])
			}
			for _, spec := range pair.System.Specs[:min(4, len(pair.System.Specs))] {
				o.compareTruth(spec, check.Derive(ir.AG, spec.Formula))
			}
			o.compareNestedRecall()
		})
		if err != nil {
			t.Fatal(err)
		}
	})
}

type oracle struct {
	*testing.T
	pair enginetest.Pair
	run  *Run
	fair map[int]int
}

func (o *oracle) equal(what string, got, want string) {
	if got != want {
		o.Fatalf("%s after the states %v:\n got %s\nwant %s", what, o.states(o.run), got, want)
	}
}

func (o *oracle) states(run *Run) (states []int) {
	for _, step := range run.Steps {
		states = append(states, o.pair.Find(step.State))
	}
	return states
}

func (o *oracle) describe(actions []string, state explain.State) Description {
	d := Description{actions, map[string]string{}, map[string]string{}}
	for _, v := range o.pair.System.Vars {
		values := d.Values
		if v.Internal {
			values = d.Hidden
		}
		values[v.Name] = v.Type.Format(state[v.Index])
	}
	return d
}

func (o *oracle) take(move *explain.Step) {
	before := len(o.run.Steps)
	o.run = o.run.Extend([]Description{o.describe(move.Actions, move.State)})
	o.equal("the step taken", fmt.Sprint(len(o.run.Steps), o.run.Steps[before]), fmt.Sprint(before+1, move))
}

// ways returns the actions of each way to each next state.
func (o *oracle) ways() map[int][][]string {
	ways, states := map[int][][]string{}, o.states(o.run)
	if len(states) == 0 {
		for _, state := range o.pair.Init {
			ways[state] = [][]string{nil}
		}
		return ways
	}
	here := states[len(states)-1]
	for _, step := range o.pair.Steps[here] {
		if step.To != here || !o.run.structure.Stutters() {
			ways[step.To] = append(ways[step.To], o.pair.ActionsOf(here, step))
		}
	}
	return ways
}

func (o *oracle) compareMoves() []*explain.Step {
	ways, all := o.ways(), o.run.Moves(Filter{Limit: 1 << 20})
	o.equal("the count", fmt.Sprint(all.States, all.More), fmt.Sprint(len(ways), false))
	o.equal("the moves", fmt.Sprint(o.targets(all.Page, ways)), fmt.Sprint(slices.Sorted(maps.Keys(ways))))

	page := o.run.Moves(Filter{Offset: 1, Limit: 2})
	want := all.Page[min(1, len(all.Page)):min(3, len(all.Page))]
	o.equal("a page", fmt.Sprint(spell(page.Page), page.More), fmt.Sprint(spell(want), len(all.Page) > 3))

	byAction := map[string][]int{}
	for _, target := range slices.Sorted(maps.Keys(ways)) {
		for _, action := range slices.Concat(ways[target]...) {
			name := withoutArguments(action)
			byAction[name] = slices.Compact(append(byAction[name], target))
		}
	}
	o.equal("the actions", fmt.Sprint(slices.Sorted(slices.Values(all.Actions))), fmt.Sprint(slices.Sorted(maps.Keys(byAction))))
	for action, targets := range byAction {
		moves := o.run.Moves(Filter{Action: action, Limit: 1 << 20}).Page
		o.equal("the moves of "+action, fmt.Sprint(o.targets(moves, nil)), fmt.Sprint(targets))
	}
	return all.Page
}

func spell(steps []*explain.Step) (texts []string) {
	for _, step := range steps {
		texts = append(texts, fmt.Sprint(step.Actions, step.State))
	}
	return texts
}

// targets returns the states that moves lead to. Unless ways is nil, each move must be one of them.
func (o *oracle) targets(moves []*explain.Step, ways map[int][][]string) (targets []int) {
	for _, move := range moves {
		target := o.pair.Find(move.State)
		isMove := func(actions []string) bool { return slices.Equal(actions, move.Actions) }
		if ways != nil && !slices.ContainsFunc(ways[target], isMove) {
			o.Fatalf("%v does not lead to %v", move.Actions, move.State)
		}
		targets = append(targets, target)
	}
	slices.Sort(targets)
	return slices.Compact(targets)
}

// possible returns the states that an agent thinks possible at each time, as far as the end of a run bears on them.
func (o *oracle) possible(agent *ir.Agent, view ir.View) []int {
	states := o.states(o.run)
	var layer []int
	for time, actual := range states {
		var next []int
		for state := range o.fair {
			follows := view == ir.Observational || o.follows(layer, time, state)
			compared := view == ir.PerfectRecall || time == len(states)-1
			if follows && (!compared || o.alike(agent, state, actual)) {
				next = append(next, state)
			}
		}
		layer = next
	}
	slices.Sort(layer)
	return layer
}

// follows reports whether a state can be at a time, after one of some states.
func (o *oracle) follows(before []int, time, state int) bool {
	if time == 0 {
		return slices.Contains(o.pair.Init, state)
	}
	for _, from := range before {
		for _, step := range o.pair.Steps[from] {
			if step.To == state {
				return true
			}
		}
	}
	return false
}

func (o *oracle) alike(agent *ir.Agent, a, b int) bool {
	return o.pair.Observe(a, []*ir.Agent{agent}) == o.pair.Observe(b, []*ir.Agent{agent})
}

func (o *oracle) compareBeliefs(agent *ir.Agent) {
	states := o.states(o.run)
	_, fair := o.fair[states[len(states)-1]]
	o.equal("fairness", fmt.Sprint(o.run.Moves(Filter{}).Fair), fmt.Sprint(fair))
	if !fair {
		o.equal("a belief", fmt.Sprint(bdd.Try(func() { o.run.Belief(agent, ir.Observational) })), errUnfair.Error())
		return
	}
	for _, view := range []ir.View{ir.Observational, ir.Clock, ir.PerfectRecall} {
		belief, want := o.run.Belief(agent, view), o.possible(agent, view)
		got := []int{o.pair.Find(belief.Actual())}
		for _, other := range belief.Others(len(want)) {
			got = append(got, o.pair.Find(other))
		}
		slices.Sort(got)
		o.equal("a limit on others", fmt.Sprint(len(belief.Others(1))), fmt.Sprint(min(1, len(want)-1)))
		o.equal(fmt.Sprint("the belief under ", view), fmt.Sprint(belief.Count(), got), fmt.Sprint(len(want), want))
		for _, v := range o.pair.System.Vars {
			values := map[int64]bool{}
			for _, state := range want {
				values[o.pair.States[state][v.Index]] = true
			}
			least := slices.Sorted(maps.Keys(values))[:min(2, len(values))]
			o.equal("the values of "+v.Name, fmt.Sprint(belief.Values(v, 2)), fmt.Sprint(least))
		}
		o.compareVisit(belief, agent, want[len(want)/2])
	}
}

func (o *oracle) compareVisit(belief *Belief, agent *ir.Agent, target int) {
	actual, other := o.states(o.run), o.states(belief.Visit(o.describe(nil, o.pair.States[target])))
	o.equal("the end of a visit", fmt.Sprint(other[len(other)-1]), fmt.Sprint(target))
	if belief.view != ir.Observational {
		o.equal("the length of a visit", fmt.Sprint(len(other)), fmt.Sprint(len(actual)))
	}
	for time, state := range other {
		if !o.follows(other[max(0, time-1):time], time, state) {
			o.Fatalf("%v is no run", other)
		}
		if belief.view == ir.PerfectRecall && !o.alike(agent, state, actual[time]) {
			o.Fatalf("%v can tell %v from %v", agent, other, actual)
		}
	}
}

// compareNestedRecall takes a formula that has a value only at fixed times.
func (o *oracle) compareNestedRecall() {
	agents, atom := o.pair.System.Agents, o.pair.System.Specs[0].Formula
	for len(atom.Args) > 0 {
		atom = atom.Args[0]
	}
	if atom.Op != ir.Atom {
		return
	}
	nested := atom
	for _, agent := range []*ir.Agent{agents[0], agents[len(agents)-1]} {
		nested = &ir.Formula{Op: ir.Knows, Agents: []*ir.Agent{agent}, Args: []*ir.Formula{nested}, Text: ir.Words("nested")}
	}
	throughout := nested
	for range len(o.run.Steps) - 1 {
		throughout = check.Derive(ir.And, nested, check.Derive(ir.AX, throughout))
	}
	o.compareTruth(&ir.Spec{Formula: nested, View: ir.PerfectRecall}, throughout)
}

// compareTruth takes a formula that asks for the spec's at every step of the run.
func (o *oracle) compareTruth(spec *ir.Spec, throughout *ir.Formula) {
	throughout.Text = spec.Formula.Text
	if bdd.Try(func() { o.pair.Checker.EvaluatorFor(throughout, spec.View) }) != nil {
		return
	}
	frame := o.pair.FrameFor(throughout, spec.View)
	if frame == nil {
		return
	}
	want, point := []bool{}, -1
	for _, state := range o.states(o.run) {
		point = frame.Follow(point, state)
		if point < 0 {
			break
		}
		want = append(want, frame.Truth(spec.Formula)[point])
	}
	o.equal("the truth of "+spec.Formula.String(), fmt.Sprint(o.run.Truth(spec)), fmt.Sprint(want))
	if point < 0 {
		o.equal("the evidence", fmt.Sprint(bdd.Try(func() { o.run.Why(spec) })), errUnfair.Error())
		return
	}
	first := o.run.Why(spec).Steps[0]
	o.equal("the start of the evidence", fmt.Sprint(first.State), fmt.Sprint(o.run.Steps[len(want)-1].State))
	for _, fact := range first.Facts {
		if fact.Formula == spec.Formula {
			o.equal("the fact", fmt.Sprint(fact.Holds), fmt.Sprint(want[len(want)-1]))
		}
	}
}

func TestPagesAreInOrderAndValuesAreReadExactly(t *testing.T) {
	system, err := langtest.Parse("large.mck", "x : {0..2}\ny : {0..2999}\ninit_cond = y /= 1", nil)
	if err != nil {
		t.Fatal(err)
	}
	checker, err := check.Open(t.Context(), system, check.Options{})
	if err != nil {
		t.Fatal(err)
	}
	err = checker.Run(t.Context(), "walk", func() {
		for text, want := range map[string]int{"0": 1, "2": 1, "3": 0, "-1": 0, "02": 0, "True": 0} {
			if got := len(Start(checker).Extend([]Description{{Values: map[string]string{"x": text}}}).Steps); got != want {
				t.Errorf("x = %s gives %d steps", text, got)
			}
		}
		pages := map[int]string{0: "[[] [0 0] [] [0 2]]", 2998: "[[] [0 2999] [] [1 0]]", 8996: "[[] [2 2999]]"}
		for offset, want := range pages {
			if got := fmt.Sprint(spell(Start(checker).Moves(Filter{Offset: offset, Limit: 2}).Page)); got != want {
				t.Errorf("from %d: %s, want %s", offset, got, want)
			}
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}
