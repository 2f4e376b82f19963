package mck

import (
	"flag"
	"fmt"
	"slices"
	"testing"

	"ctlk/internal/explicit"
	"ctlk/internal/generate"
	"ctlk/internal/ir"
)

var seeds = flag.Uint64("seeds", 16, "random scripts of each kind")

// TestConveniencesMeanTheirPlainSpellings compares two texts of each random model, state by state.
func TestConveniencesMeanTheirPlainSpellings(t *testing.T) {
	compared := uint64(0)
	for seed := range *seeds {
		for _, pair := range [][2]string{
			{generate.Script(seed), generate.PlainScript(seed)},
			{generate.Actions(seed), generate.PlainActions(seed)},
		} {
			short, plain := behaviour(mustCompile(t, pair[0])), behaviour(mustCompile(t, pair[1]))
			if !slices.Equal(short, plain) {
				t.Fatalf("seed %d: %v, but %v when plain\n%s\n%s", seed, short, plain, pair[0], pair[1])
			}
			if short != nil {
				compared++
			}
		}
	}
	if compared < *seeds {
		t.Errorf("only %d models were small enough", compared)
	}
}

// behaviour counts the states, the steps, and the states where each observational spec is true.
func behaviour(system *ir.System) (counts []string) {
	model := explicit.Explore(system, 150)
	if model == nil {
		return nil
	}
	steps := map[[2]int]bool{}
	for from, each := range model.Steps {
		for _, step := range each {
			steps[[2]int{from, step.To}] = true
		}
	}
	counts = append(counts, fmt.Sprint(len(model.Init), len(model.States), len(steps)))
	for _, spec := range system.Specs {
		if spec.View == ir.Observational {
			truth := model.FrameFor(spec.Formula, spec.View).Truth(spec.Formula)
			where := slices.DeleteFunc(slices.Clone(truth), func(is bool) bool { return !is })
			counts = append(counts, fmt.Sprint(len(where)))
		}
	}
	return counts
}
