package enginetest

import (
	"fmt"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explicit"
	"ctlk/internal/generate"
	"ctlk/internal/ir"
	"ctlk/internal/langtest"
)

// A Pair is one model, in the engine and in the explicit-state evaluator.
type Pair struct {
	*explicit.Model
	Checker *check.Checker
	Fair    *explicit.Frame // under the observational view
}

// EachPair tests small random models of each kind, with each method of finding their states in turn.
func EachPair(t *testing.T, seeds uint64, test func(*testing.T, Pair)) {
	kinds := map[string]func(uint64) string{"script": generate.Script, "actions": generate.Actions, "ispl": generate.ISPL}
	for kind, write := range kinds {
		tested := uint64(0)
		for seed := range seeds {
			t.Run(fmt.Sprint(kind, seed), func(t *testing.T) {
				options := check.Options{Method: &check.Method{Search: check.Search(seed % 4)}}
				if seed%5 == 0 {
					options.Stress = 997
				}
				pair := newPair(t, write(seed), options)
				tested++
				test(t, pair)
			})
		}
		if 3*tested < seeds {
			t.Errorf("only %d of %d models of kind %s could be tested", tested, seeds, kind)
		}
	}
}

func newPair(t *testing.T, text string, options check.Options) Pair {
	system, err := langtest.Parse("model", text, nil)
	if err != nil {
		t.Fatal(err)
	}
	model := explicit.Explore(system, 150)
	if model == nil {
		t.Skip("too many states to list")
	}
	fair := model.FrameFor(check.Derive(ir.And), ir.Observational)
	if len(fair.Init) == 0 {
		t.Skip("no fair run")
	}
	t.Log(text)
	checker, err := check.Open(t.Context(), system, options)
	if err != nil {
		t.Fatal(err)
	}
	return Pair{model, checker, fair}
}

// ActionsOf names a step from a state: its event, or else what each agent does.
func (p Pair) ActionsOf(from int, step explicit.Step) (names []string) {
	if step.Event.Name != "" {
		return []string{step.Event.Name}
	}
	for _, agent := range p.System.Agents {
		for _, action := range agent.Actions {
			if !action.Taken.IsTrue() && explicit.Eval(action.Taken, p.States[from], step.Choices) == 1 {
				names = append(names, agent.Name+"."+action.Name)
			}
		}
	}
	return names
}

// Idles reports whether a step is the one with which an interleaved model may always stay as it is.
func (p Pair) Idles(step explicit.Step) bool {
	return step.Event.Name == "" && len(p.System.Events) > 1
}

// PointsOf returns the point of a frame at each state that it has. Each state must have at most one.
func PointsOf(frame *explicit.Frame) map[int]int {
	points := map[int]int{}
	for point := range frame.Truth(check.Derive(ir.And)) {
		points[frame.State(point)] = point
	}
	return points
}
