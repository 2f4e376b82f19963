package report

import (
	"math/big"
	"strings"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/ir"
)

func written(write func(Page)) string {
	var out strings.Builder
	write(Page{Out: &out})
	return out.String()
}

func TestHeading(t *testing.T) {
	for want, o := range map[string]*Outcome{
		"m: 1 reachable state\n":                               {States: big.NewInt(1)},
		"m: 1 implementation, 2 reachable states\n\n":          {States: big.NewInt(2), Implementations: 1, Findings: []*Finding{{}}},
		"m: 2 implementations\n":                               {Implementations: 2},
		"m: the search stopped before all states were found\n": {},
	} {
		o.File = "m"
		expect(t, written(func(p Page) { p.Heading(o) }), want)
	}
}

func TestVerdictsAndSummary(t *testing.T) {
	var o Outcome
	var out strings.Builder
	for _, expectFails := range []bool{false, true} {
		for _, verdict := range []check.Verdict{check.Holds, check.Fails, check.Undecided} {
			spec := &ir.Spec{Name: "S", Formula: &ir.Formula{Text: ir.Words("p")}, ExpectFails: expectFails}
			o.Findings = append(o.Findings, &Finding{Result: check.Result{Spec: spec, Verdict: verdict}})
		}
	}
	o.Findings[1].Implementation, o.Findings[1].Spec.View = 1, ir.Clock
	page := Page{Out: &out, Colour: true}
	for _, f := range o.Findings {
		page.Verdict(f, 2)
	}
	page.Summary(&o)
	page.Summary(&Outcome{})
	expect(t, strings.ReplaceAll(out.String(), "\x1b", "^"), `^[32mholds^[0m      S   p
^[31mfails^[0m      S   (in implementation 1) [clk] p
^[33mundecided^[0m  S   p
^[31mholds^[0m      S   (but was expected to fail) p
^[32mfails^[0m      S   (as expected) p
^[33mundecided^[0m  S   p

6 specs: 1 holds, 1 fails as expected, 1 fails, 1 holds but was expected to fail, 2 are undecided
`)
}

func TestLinesFitTheWidth(t *testing.T) {
	long := strings.Repeat("é", width-4)
	expect(t, written(func(p Page) { p.prose(plain, "> ", long+" a b") }), "> "+long+" a\n  b\n")
	expect(t, written(func(p Page) { p.prose(plain, "> ", long+" ab") }), "> "+long+"\n  ab\n")
	expect(t, written(func(p Page) { p.prose(plain, "> ", long+"long") }), "> "+long+"long\n")
	expect(t, Shorten("ééééé", 5)+Shorten("é éééé", 5), "éééééé...")

	spec := &ir.Spec{Name: strings.Repeat("n", 25), Formula: &ir.Formula{Text: ir.Words(long)}}
	line := written(func(p Page) { p.Verdict(&Finding{Result: check.Result{Spec: spec}}, 0) })
	if len([]rune(line)) != width+1 || NameWidth([]*ir.Spec{spec}) != 24 {
		t.Errorf("got %q", line)
	}
}
