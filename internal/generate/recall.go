package generate

import (
	"fmt"
	"strings"
)

// Recall returns a random script in which memory matters: a walk on a small graph, of which each agent sees a
// little. Its specs are decided under perfect recall, except that the last may nest knowledge below AG.
func Recall(seed uint64) string {
	const places = 6
	d := newDice(seed)
	place := func() string { return fmt.Sprint(d.IntN(places)) }
	some := func() string { return "(at in {" + d.several(2, 4, ", ", place) + "})" }
	var text strings.Builder
	fmt.Fprintf(&text, "at : {0..%d}\na, b : Bool\n", places-1)
	a, b := some(), some()
	fmt.Fprintf(&text, "init_cond = %s /\\ (a <=> %s) /\\ (b <=> %s)\n", some(), a, b)
	text.WriteString("agent A observes (a)\nagent B observes (b)\ntransitions begin if False -> skip")
	for from := range places {
		for range 1 + d.IntN(2) {
			fmt.Fprintf(&text, " [] at == %d -> at := %s", from, place())
		}
	}
	fmt.Fprintf(&text, " fi; a := %s; b := %s end\n", a, b)
	if d.chance(20) {
		fmt.Fprintf(&text, "fairness = %s\n", some())
	}
	knower := func(operators ...string) logic {
		l := logic{dice: d, not: "neg ", connectives: []string{`/\`, `\/`, "=>", "<=>"}, atom: some}
		l.knows = func(inner string) string { return fmt.Sprintf("(%s %s)", d.pick(operators...), inner) }
		return l
	}
	alone := knower("Knows A")
	anyone := knower("Knows A", "Knows B", "DK {A, B}", "EK {A, B}", "EK {A if "+some()+", B}")
	nested := knower("Knows A", "Knows B", "CK {A, B}", "CK {A if "+some()+", B}")
	fact := func() string { return anyone.knows(d.pick(some(), "AX "+some(), "EF "+some())) }
	for _, formula := range []string{
		fmt.Sprintf("X %d %s", 1+d.IntN(4), anyone.boolean(fact)),
		fmt.Sprintf("EX (%s /\\ EX EX %s)", anyone.boolean(fact), fact()),
		"AX " + alone.timed(3),
		d.pick("AG ", "AF ", "EF ", "AG AF ") + anyone.boolean(fact),
		d.pick("AG ", "EF ") + alone.state(3),
		"AG " + nested.boolean(func() string { return nested.knows(nested.timed(1)) }),
	} {
		fmt.Fprintf(&text, "spec_spr = (%s)\n", formula)
	}
	return text.String()
}
