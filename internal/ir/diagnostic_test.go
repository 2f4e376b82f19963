package ir

import (
	"fmt"
	"strings"
	"testing"
)

func TestDiagnosticShowsItsPlace(t *testing.T) {
	full := strings.Repeat("é", 70)
	indent := func(n int) string { return "\n    " + strings.Repeat(" ", n) + "^" }
	for _, c := range []struct{ before, after, want string }{
		{"one\n\tab ", "cd\nlast", "f:2:5: m\n     ab cd" + indent(4)},
		{"one\n", "", "f:2:1: m"},
		{"\u202e", "x\x1b", "f:1:2: m\n    \\u202ex\\u001b" + indent(6)},
		{full, full, "f:1:71: m\n    " + full + full + indent(70)},
		{"a" + full, full + "z", "f:1:72: m\n    ..." + full + full + "..." + indent(73)},
	} {
		source := &Source{Name: "f", Text: c.before + c.after}
		if got := (Diagnostic{source.At(len(c.before)), "m"}).String(); got != c.want {
			t.Errorf("got\n%s\nwant\n%s", got, c.want)
		}
	}
	nowhere := Diagnostic{Message: "a\x1bb"}
	if got := fmt.Sprint(nowhere, nowhere.Pos.Line(), nowhere.Pos.Column()); got != `a\u001bb 0 0` {
		t.Errorf("got %q", got)
	}
}

func TestDiagnosticsAreDistinctAndOrdered(t *testing.T) {
	first, second := &Source{Name: "b", Text: "  "}, &Source{Name: "a", Text: "  "}
	var errs Diagnostics
	if errs.Err() != nil {
		t.Error("no diagnostics make an error")
	}
	errs.Add(first.At(1), "later")
	errs.Add(second.At(0), "other file")
	errs.Add(first.At(0), "earlier")
	errs.Add(first.At(0), "same place")
	errs.Add(Pos{}, "one")
	errs.Add(Pos{}, "one")
	errs.Add(Pos{}, "two")
	const want = "b:1:1: earlier\nb:1:2: later\na:1:1: other file\none\ntwo"
	if got := errs.Err().Error(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestDiagnosticsStopAtTwenty(t *testing.T) {
	var errs Diagnostics
	for i := 1; i <= 21; i++ {
		errs.Add(Pos{}, fmt.Sprint(i))
		if errs.Full() != (i >= 20) || len(errs) != min(i, 20) {
			t.Errorf("after %d there are %d, and Full is %v", i, len(errs), errs.Full())
		}
	}
}

func TestUnknownNames(t *testing.T) {
	twelve := strings.Fields("a b c d e f g h i j k l")
	for want, known := range map[string][]string{
		"":                     nil,
		"; did you mean Site?": {"Other", "Site"},
		"; it has a, b, c, d, e, f, g, h, i, j, k, l":      twelve,
		"; it has a, b, c, d, e, f, g, h, i, j, k, l, ...": append(twelve[:12:12], "m"),
	} {
		if got := Unknown("agent", "Sites", known).Error(); got != "the model has no agent Sites"+want {
			t.Errorf("got %q, want it to end in %q", got, want)
		}
	}
}
