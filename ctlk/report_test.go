package ctlk_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"ctlk/ctlk"
	"ctlk/lang"
)

// A tripwire keeps what is written to it, and calls a function once some text has been.
type tripwire struct {
	strings.Builder
	text string
	trip func()
}

func (w *tripwire) Write(data []byte) (int, error) {
	if strings.Contains(string(data), w.text) {
		w.trip()
	}
	return w.Builder.Write(data)
}

func verdicts(report *ctlk.Report) string {
	var all []string
	for _, r := range report.Results() {
		all = append(all, strings.TrimSpace(fmt.Sprint(r.Name, " ", r.Verdict, " ", r.AsExpected, " ", r.Reason)))
	}
	return strings.Join(all, "; ")
}

func expect(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

const mixed = `p : Bool
spec_obs = "A" expect fails p
spec_obs = "B" neg p
spec_obs = "B" True`

func TestALimitKeepsTheVerdictsFound(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	out := &tripwire{text: "fails", trip: func() { cancel(errors.New("too late")) }}
	var warnings strings.Builder
	options := ctlk.ReportOptions{Results: ctlk.Output{Writer: out}, Warnings: ctlk.Output{Writer: &warnings}}
	report := parse(t, mixed, ctlk.Options{}).NewReport(options)
	if err := report.Check(ctx); err != nil || report.Stopped() != nil || report.States().Int64() != 2 {
		t.Fatal(err, report.Stopped(), report.States())
	}
	expect(t, out.String(), `model: 2 reachable states

fails      A  (as expected) p
undecided  B  neg p
           reason: too late
undecided  B  True
           reason: too late

3 specs: 1 fails as expected, 2 are undecided
`)
	expect(t, warnings.String(), `model:4:1: warning: the spec on line 3 is also named B
    spec_obs = "B" True
    ^
ctlk: no trace for spec A: too late
`)
	expect(t, fmt.Sprint(report.Results()[0].Notes), "[no trace: too late]")
	if trace, err := report.Results()[0].Evidence(t.Context()); err != nil || trace.Steps[0].State["p"] != "False" {
		t.Errorf("the trace cannot be found afterwards: %v, %v", trace, err)
	}
}

func TestAStoppedReportStaysAsItIs(t *testing.T) {
	var out, warnings strings.Builder
	options := ctlk.ReportOptions{Results: ctlk.Output{Writer: &out}, Warnings: ctlk.Output{Writer: &warnings}}
	report := parse(t, mixed, ctlk.Options{}).NewReport(options)
	report.Stop(errors.New("late"))
	before := out.String()
	if err := report.Check(t.Context()); err != nil || report.States() != nil || out.String() != before {
		t.Fatal(err, report.States(), out.String())
	}
	expect(t, verdicts(report), "A undecided false late; B undecided false late; B (3) undecided false late")
	expect(t, fmt.Sprint(report.Stopped()), "late")
	if !strings.HasPrefix(before, "model: the search stopped") || strings.Count(warnings.String(), "also named") != 1 {
		t.Errorf("got\n%s\n%s", before, &warnings)
	}
}

func TestFailFastPassesOverExpectedFailures(t *testing.T) {
	report := parse(t, mixed, ctlk.Options{}).NewReport(ctlk.ReportOptions{FailFast: true})
	if err := report.Check(t.Context()); err != nil {
		t.Fatal(err)
	}
	const reason = "the search stopped at the first spec that is not as expected"
	expect(t, verdicts(report), "A fails true; B fails false; B (3) undecided false "+reason)
}

func TestAFaultInOneSpecSparesTheOthers(t *testing.T) {
	model := parse(t, "a : Bool[2] i : {0..2}\nspec_obs = a[i]\nspec_obs = i >= 0\nspec_obs = neg a[i]", ctlk.Options{})
	report := model.NewReport(ctlk.ReportOptions{})
	problems := lang.Problems(report.Check(t.Context()))
	if len(problems) != 2 || problems[0].Line != 2 || problems[1].Line != 4 {
		t.Errorf("got %v", problems)
	}
	const fault = "the index in a[i] is outside {0..1} in a reachable state"
	expect(t, verdicts(report),
		"1 undecided false model:2:14: "+fault+"; 2 holds true; 3 undecided false model:4:18: "+fault)
}
