package synth

import (
	"fmt"
	"strings"
	"testing"

	"ctlk/internal/ir"
)

func when(t *testing.T, family *Family, agent, formula string, view ir.View) (string, error) {
	t.Helper()
	checker, _ := family.Checker(t.Context())
	knower, err := checker.System.FindAgent(agent)
	if err != nil {
		t.Fatal(err)
	}
	spec, err := checker.System.ParseFormula("1", formula, view)
	if err != nil {
		t.Fatal(err)
	}
	d, err := family.When(t.Context(), knower, spec)
	if err != nil {
		return "", err
	}
	words := d.Conditions
	for _, r := range d.Memory {
		words = append(words, r.Var.Name+": "+r.Meaning)
	}
	if d.Horizon != Forever {
		words = append(words, fmt.Sprint("until ", d.Horizon))
	}
	return strings.Join(words, "; "), nil
}

// The secret is shown at time 1 alone.
const glimpse = `secret, shown, doomed : Bool  n : {0..3}  init_cond = n == 0 /\ neg shown
	agent A observes (shown)  agent B observes (n)
	transitions begin n := min(n + 1, 3); shown := n == 1 /\ secret end
`

func TestWhen(t *testing.T) {
	const fair = glimpse + "fairness = secret \\/ neg doomed"
	for _, c := range []struct {
		model, formula string
		view           ir.View
		want           string
	}{
		{glimpse, "neg secret", ir.Observational, "False"},
		{glimpse, "secret", ir.Clock, "shown"},
		{glimpse, "neg secret", ir.Clock, `neg shown /\ time == 1; time: the number of steps so far, up to 3`},
		{glimpse, "EX Knows B n == 3", ir.Clock, "time >= 2; time: the number of steps so far, up to 3"},
		{glimpse, "secret", ir.PerfectRecall, "shown \\/ knew; knew: whether A knew `secret` one step ago"},
		{glimpse, "AX F G n == 3 /\\ AX n == 3", ir.PerfectRecall, "time >= 2; time: the number of steps so far, up to 2"},
		{glimpse, "Knows B n > 0", ir.PerfectRecall, "time >= 1; time: the number of steps so far, up to 1"},
		{glimpse, "DK n > 1", ir.PerfectRecall, "time >= 2; time: the number of steps so far, up to 4; until 4"},
		{glimpse, "neg doomed", ir.PerfectRecall, "False"},
		{fair, "neg doomed", ir.Clock, `neg shown /\ time == 1; time: the number of steps so far, up to 3`},
		{fair, "doomed => secret", ir.PerfectRecall, "True"},
	} {
		if got, err := when(t, mustOpen(t, c.model), "A", c.formula, c.view); got != c.want {
			t.Errorf("under %v, A knows %s when %s; %v", c.view, c.formula, got, err)
		}
	}
}

func TestWhenInOtherModels(t *testing.T) {
	const clock = "; time: the number of steps so far, up to 3"
	for _, c := range [][4]string{
		{"two_generals.ispl", "South", "plan", "South.received >= 1"},
		{"simultaneous_agreement.mck", "Site[1]", "Site[1].choice /= None", "time >= 3" + clock},
		{"dining_cryptographers.mck", "C[1]", "neg paid[2]",
			`paid[1] \/ (time >= 3 /\ Count j : Seat (said[j]) mod 2 == 0)` + clock},
	} {
		if got, err := when(t, openExample(t, c[0]), c[1], c[2], ir.PerfectRecall); got != c[3] {
			t.Errorf("%s: got %s; %v", c[0], got, err)
		}
	}
}

func TestWhatWhenRefuses(t *testing.T) {
	family := mustOpen(t, glimpse+"a : Bool[2]")
	_, err := when(t, family, "A", "AF Knows B secret", ir.PerfectRecall)
	expectError(t, err, false, "as in `AF Knows B secret`")
	_, err = when(t, family, "A", "a[n]", ir.Clock)
	expectError(t, err, true, "is outside")
}
