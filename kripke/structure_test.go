package kripke_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"ctlk/kripke"
	"ctlk/lang"
)

func structureOf(text string) *kripke.Structure {
	return kripke.New(must(lang.Parse("m", text, lang.Options{})), kripke.Options{})
}

func TestPagesFollowTheOrderOfValues(t *testing.T) {
	set := must(structureOf("x : {-2..17} y : {0..19} init_cond = (x + y) mod 3 /= 0").Reachable(t.Context()))
	var want []string
	for x := -2; x <= 17; x++ {
		for y := range 20 {
			if (x+y)%3 != 0 {
				want = append(want, fmt.Sprintf("x = %d, y = %d", x, y))
			}
		}
	}
	var all []string
	for state, err := range set.All(t.Context()) {
		all = append(all, must(state, err).String())
	}
	if !slices.Equal(all, want) || set.Count().Int64() != int64(len(want)) {
		t.Errorf("got %v states: %v", set.Count(), all)
	}
	for _, c := range [][2]int{{0, 0}, {0, 1}, {1, 3}, {13, 14}, {len(want) - 1, 5}, {len(want), 5}} {
		offset, limit := c[0], c[1]
		page := must(set.Page(t.Context(), offset, limit))
		if got := fmt.Sprint(page); got != fmt.Sprint(want[offset:min(offset+limit, len(want))]) {
			t.Errorf("%d from %d: got %s", limit, offset, got)
		}
	}
}

func TestAFarPageOfAHugeSet(t *testing.T) {
	set := must(structureOf("a, b, c : {0..999999}").Initial(t.Context()))
	got := fmt.Sprint(set.Count(), must(set.Page(t.Context(), 1_999_999, 2)))
	if want := "1000000000000000000 [a = 0, b = 1, c = 999999 a = 0, b = 2, c = 0]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for state := range set.All(t.Context()) {
		if state.Values()["c"] == "1" {
			break
		}
	}
}

const climb = `x : {1..3} y : Bool
init_cond = x == 1
agent A observes (x) agent B observes (y)
action Up(n : {1..1}) when x < 3 /\ (x == 1 \/ y) -> x := x + n
action Never when x == 3 /\ neg y -> skip
action Drop when x == 2 /\ y -> y := False
fairness = x < 3`

func TestIndistinguishableStatesAreFair(t *testing.T) {
	s := structureOf(climb)
	state := must(must(s.Initial(t.Context())).Page(t.Context(), 1, 1))[0]
	for want, agents := range map[string][]string{
		"[x = 1, y = False x = 1, y = True]": {"A"},
		"[x = 1, y = True x = 2, y = True]":  {"B"},
		"[x = 1, y = True]":                  {"A", " B"},
	} {
		set := must(s.Indistinguishable(t.Context(), state, agents...))
		if got := fmt.Sprint(must(set.Page(t.Context(), 0, 9))); got != want {
			t.Errorf("%v: got %s, want %s", agents, got, want)
		}
	}
	if count := must(s.Reachable(t.Context())).Count(); count.Int64() != 5 {
		t.Errorf("%v states are reachable, want 5 with the unfair one", count)
	}
}

func TestMistakesAreErrors(t *testing.T) {
	s, other := structureOf(climb), structureOf(climb)
	states := must(must(s.Initial(t.Context())).Page(t.Context(), 0, 2))
	foreign := must(must(other.Initial(t.Context())).Page(t.Context(), 0, 1))[0]
	if states[0].Equal(foreign) || states[0].Equal(states[1]) {
		t.Error("different states are equal")
	}
	_, unknown := s.Indistinguishable(t.Context(), states[0], "Nobody")
	_, notOurs := s.Successors(t.Context(), foreign)
	_, noStep := s.Actions(t.Context(), states[0], states[1])
	_, negative := must(s.Initial(t.Context())).Page(t.Context(), -1, 1)
	for want, err := range map[string]error{
		"the model has no agent Nobody; it has A, B":    unknown,
		"the state is not one of this structure's":      notOurs,
		"no step leads from the one state to the other": noStep,
		"a page cannot start at -1":                     negative,
	} {
		if fmt.Sprint(err) != want || lang.Problems(err) == nil {
			t.Errorf("got %v, want the problem %q", err, want)
		}
	}
}

func TestAnEndedContextLeavesTheStructureUsable(t *testing.T) {
	s := structureOf(climb)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.Reachable(ended); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	var errs []error
	for _, err := range must(s.Reachable(t.Context())).All(ended) {
		errs = append(errs, err)
	}
	if len(errs) != 1 || !errors.Is(errs[0], context.Canceled) {
		t.Errorf("got %v", errs)
	}
}

func TestWarningsAndStats(t *testing.T) {
	s := structureOf(climb)
	if stats := s.Stats(); stats.Explored || stats.States != nil || stats.Phases != nil {
		t.Errorf("before any work: %+v", stats)
	}
	warnings := must(s.Warnings(t.Context()))
	if want := []string{"m:5:8: action Never can never be taken"}; !slices.Equal(warnings, want) {
		t.Errorf("got %q, want %q", warnings, want)
	}
	must(s.Initial(t.Context()))
	must(s.Initial(t.Context()))
	stats := s.Stats()
	if got := fmt.Sprint(stats.Explored, stats.Variables, stats.Bits, stats.States); got != "true 2 3 5" {
		t.Errorf("got %s", got)
	}
	var phases []string
	for _, phase := range stats.Phases {
		phases = append(phases, phase.Name)
	}
	if last := len(phases) - 2; last < 1 || !slices.Equal(phases[last:], []string{"warnings", "states"}) {
		t.Errorf("the phases are %v", phases)
	}
	if stats.PeakNodes == 0 || stats.PeakMemory == 0 || s.Model().Name() != "m" {
		t.Errorf("got %+v", stats)
	}
}
