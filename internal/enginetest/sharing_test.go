package enginetest

import (
	"fmt"
	"strings"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explain"
)

// Each formula here is a graph with 2^40 paths, so no pass may unfold it to a tree.
func TestSharedFormulasAreNotUnfolded(t *testing.T) {
	const model = `
		p, q : Bool
		init_cond = q
		agent A observes (q)
		agent B observes (p)
		transitions begin if True -> p := neg p [] True -> skip fi end
	`
	for _, c := range []struct {
		first, next string
		fails       bool
	}{
		{`Knows A p`, `q <=> @`, true},
		{`Knows A p`, `@ <=> (@ <=> @)`, true},
		{`Knows A p`, `@ \/ (p /\ @)`, true},
		{`Knows A p`, `EX @ \/ AX @`, true},
		{`Knows A p`, `(q => @) /\ AG (q => @)`, true},
		{`Knows A p`, `(@ => @) /\ (neg q => @)`, false},
		{`Knows A p`, `Knows A @ \/ Knows A EF @`, true},
		{`Knows A p`, `A (X @ \/ G @)`, true},
		{`Knows A p`, `neg @ \/ EF @`, false},
		{`Knows A p`, `<< {A} >> X @ /\ << {A} >> F @`, true},
		{`EF neg q`, `(@ /\ q) \/ (@ /\ p)`, true},
		{`AG p`, `(@ \/ neg q) /\ (@ \/ p)`, true},
		{`EF p`, `EX @ /\ EF @`, false},
		{`gfp Z (p /\ EX Z)`, `gfp Z (@ /\ AX (@ \/ Z))`, true},
		{`AG Knows A q /\ AG Knows B (p \/ neg p)`, `@ /\ (q /\ @)`, false},
		{`AG (Knows A q /\ Knows B (p \/ neg p))`, `AG (@ /\ (q /\ @))`, false},
		{`G Knows A p`, `@ /\ (q /\ @)`, true},
		{`G F p`, `@ \/ (neg q \/ @)`, true},
		{`F G p`, `@ <=> (@ <=> @)`, true},
	} {
		text := model + fmt.Sprintf("define d0 = (%s)\n", c.first)
		for i := range 40 {
			text += fmt.Sprintf("define d%d = (%s)\n", i+1, strings.ReplaceAll(c.next, "@", fmt.Sprint("d", i)))
		}
		t.Run(c.next, func(t *testing.T) {
			system := mustLoad(t, text+"spec_obs = d40\nspec_clk = d40\nspec_spr = d40")
			checker := mustOpen(t, system)
			for _, spec := range system.Specs {
				result := mustCheck(t, checker, spec)
				trace, err := explain.Evidence(t.Context(), checker, result)
				right := result.Verdict != check.Undecided && c.fails == (result.Verdict == check.Fails)
				if err != nil || !right || c.fails && trace == nil {
					t.Errorf("under %v it %v %s, %v", spec.View, result.Verdict, result.Reason, err)
				}
			}
		})
	}
}
