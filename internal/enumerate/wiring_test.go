package enumerate

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"ctlk/internal/generate"
	"ctlk/internal/ir"
	"ctlk/internal/langtest"
)

// wideGame has states and choices of several words, and more options and joint choices than a word has bits.
// Its lines overlap and overflow.
func wideGame(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 1))
	var text strings.Builder
	for agent := range 12 {
		fmt.Fprintf(&text, "Agent P%d Vars: x : 0..%d; y : 0..63; end Vars Actions = {a0", agent, 1+random.IntN(3))
		for action := 1; action < 40; action++ {
			fmt.Fprintf(&text, ", a%d", action)
		}
		text.WriteString("}; Protocol: x < 3 : {a39};")
		if agent%4 == 3 {
			fmt.Fprintf(&text, " x = 0 : {a%d, a%d, a1}; x > 0 : {a0, a1};", random.IntN(40), random.IntN(40))
		}
		text.WriteString(" end Protocol Evolution:")
		for range random.IntN(4) {
			update := []string{"x = x + 1", "x = 0 and y = x", "y = 1", "x = 1"}[random.IntN(4)]
			action := []int{0, 1, 39}[random.IntN(3)]
			fmt.Fprintf(&text, " %s if P%d.Action = a%d and y < 2 and x <> %d;", update, 3+4*random.IntN(3), action, random.IntN(3))
		}
		text.WriteString(" end Evolution end Agent\n")
	}
	return text.String() + "InitStates P0.x = 0; end InitStates"
}

// describe lists where each option of some teams may lead from each state, apart from how those are numbered.
func describe(s *Search) (lines []string) {
	l, agents := s.Listing(), s.system.Agents
	for team, members := range [][]*ir.Agent{nil, agents[:1], agents[len(agents)/2:], agents} {
		type option struct{ from, class int32 }
		classOf, targets := l.Classes(members), map[option][]string{}
		for from := range int32(s.Found()) {
			for i, to := range l.Graph.Successors(from) {
				o := option{from, classOf[l.Graph.Label[int(l.Graph.First[from])+i]]}
				targets[o] = append(targets[o], fmt.Sprint(s.states.row(to)))
			}
		}
		for _, b := range l.Blocked {
			o := option{b.Node, classOf[b.Label]}
			targets[o] = append(targets[o], "nowhere")
		}
		for o, rows := range targets {
			slices.Sort(rows)
			lines = append(lines, fmt.Sprint(team, s.states.row(o.from), slices.Compact(rows)))
		}
	}
	for agent, rows := range l.Offered {
		lines = append(lines, fmt.Sprint(agent, rows))
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

// finish is false if there are too many steps to compare.
func finish(t *testing.T, s *Search) bool {
	t.Helper()
	for !s.Done() && len(s.graph.To) < 5_000 {
		if err := s.Advance(ignore); err != nil {
			t.Fatal(err)
		}
	}
	return s.Done()
}

func TestCircuitsAndCodeListTheSameSteps(t *testing.T) {
	for kind, write := range map[string]func(uint64) string{"small": generate.ISPL, "wide": wideGame} {
		compared := 0
		for seed := range uint64(60) {
			system, err := langtest.Parse("model.ispl", write(seed), nil)
			if err != nil {
				t.Fatal(err)
			}
			layout := NewLayout(system.Vars)
			wired, _ := Start(system, layout, make([]uint64, layout.Words), 1<<30)
			_, isWired := wired.stepper.(*wiring)
			if !isWired || !finish(t, wired) {
				continue
			}
			coded, _ := Start(system, layout, make([]uint64, layout.Words), 1<<30)
			coded.roster, _ = newRoster(system)
			coded.stepper, _ = compile(system, layout, coded.roster)
			if finish(t, coded) {
				compared++
				if !slices.Equal(describe(wired), describe(coded)) {
					t.Fatalf("the steps differ in\n%s", write(seed))
				}
			}
		}
		if compared < 20 {
			t.Errorf("only %d %s models were compared", compared, kind)
		}
	}
}

func TestCircuitsListTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	text := ""
	for agent := range 4 {
		text += fmt.Sprintf(` Agent P%d Vars: x : 0..9; end Vars Actions = {up, stay};
			Evolution: x = x + 1 if Action = up; x = 9 if Action = up and x = 7; end Evolution end Agent`, agent)
	}
	var searches []*Search
	for _, cores := range []int{1, 3} {
		runtime.GOMAXPROCS(cores)
		search, err := listAll(t, text+" InitStates P0.x = 0; end InitStates", 1<<30, ignore)
		if err != nil || search.Found() != 10*10*10*10 || len(search.graph.To) != 20*20*20*20 {
			t.Fatalf("%d states and %d steps: %v", search.Found(), len(search.graph.To), err)
		}
		searches = append(searches, search)
	}
	a, b := searches[0], searches[1]
	if a.Work() != b.Work() || !reflect.DeepEqual(a.states.rows, b.states.rows) || !reflect.DeepEqual(a.graph.To, b.graph.To) {
		t.Error("the numbers or the work depend on the cores")
	}
}

func TestLinesThatAgreeMakeOneStep(t *testing.T) {
	text := ""
	for agent := range 30 {
		text += fmt.Sprintf(` Agent P%d Vars: x : 0..1; end Vars Actions = {a, b}; Protocol: x >= 0 : {a}; end Protocol
			Evolution: x = 1 if Action = a; x = 1 if x = 0; end Evolution end Agent`, agent)
	}
	search, err := listAll(t, text+" InitStates P0.x = 0; end InitStates", 1<<30, ignore)
	if err != nil || len(search.graph.To) != 2 {
		t.Errorf("%d steps: %v", len(search.graph.To), err)
	}
}

// Eight players may each pick one of three moves, and only one of them is heeded.
func TestAChoiceThatMakesNoDifferenceIsNotTried(t *testing.T) {
	text := "Agent Environment Vars: turn : 0..8; sum : 0..16; end Vars Actions = {none}; Evolution:"
	players := ""
	for player := range 8 {
		players += fmt.Sprintf(" Agent P%d Vars: in : 1..1; end Vars Actions = {m0, m1, m2}; end Agent", player)
		for move := range 3 {
			text += fmt.Sprintf(" turn = turn + 1 and sum = sum + %d if turn = %d and P%[2]d.Action = m%[1]d;", move, player)
		}
	}
	text += " end Evolution end Agent" + players + " InitStates Environment.turn = 0; end InitStates"
	search, err := listAll(t, text, 1<<30, ignore)
	if err != nil || search.Found() != 81 || len(search.graph.To) != 3*64+17 {
		t.Errorf("%d states and %d steps: %v", search.Found(), len(search.graph.To), err)
	}
}
