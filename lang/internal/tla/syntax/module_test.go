package syntax

import (
	"fmt"
	"strings"
	"testing"

	"ctlk/internal/ir"
)

var unitNames = [...]string{
	Variable: "variable", Constant: "constant", Recursive: "recursive", Definition: "def",
	FunctionDefinition: "function", Instance: "instance", Assumption: "assume", Theorem: "theorem", Submodule: "module",
}

func showUnit(u *Unit) string {
	parts := []string{unitNames[u.Kind], showWords([]Word{u.Name}), showWords(u.Params), u.Module.Text}
	if u.Local {
		parts = append(parts, "local")
	}
	for _, with := range u.With {
		parts = append(parts, with.Name.Text+"<-"+show(with.Body))
	}
	if u.Body != nil {
		parts = append(parts, "=", show(u.Body))
	}
	if u.Inner != nil {
		parts = append(parts, showModule(u.Inner))
	}
	return "[" + strings.Join(strings.Fields(strings.Join(parts, " ")), " ") + "]"
}

func showModule(m *Module) string {
	text := showWords(m.Extends)
	for _, u := range m.Units {
		text += showUnit(u)
	}
	return text
}

func wrapped(body string) string { return "---- MODULE M ----\n" + body + "\n====" }

func parsedModule(text string) string {
	m, err := Parse(source(text))
	if err != nil {
		return headline(err)
	}
	return showModule(m)
}

const thenA = "[theorem = p][def A = 1]"

var modules = map[string]string{
	"EXTENDS A, B VARIABLES x, y ------ VARIABLE z": "A,B[variable x][variable y][variable z]",
	"CONSTANTS N, F(_, _), _ ++ _, -. _, _ ^+":      "[constant N][constant F__][constant ++__][constant -._][constant ^+_]",
	"F(x, G(_)) == x LOCAL a ++ b == a":             "[def F__ x,G_ = x][def ++__ a,b local = a]",
	"s ^* == s":                                     "[def ^*_ s = s]",
	"f[x \\in S] == x":                              "[function f = (function x:S x)]",
	"LOCAL INSTANCE A I(p) == INSTANCE B":           "[instance A local][instance I_ p B]",
	`INSTANCE A WITH a <- -1, + <- *, b <- ', c <- /\ p, d <- +(1, 2), e <- \/ q`: "" +
		`[instance A a<-(-. 1) +<-* b<-' c<-(/\ p) d<-(+ 1 2) e<-(\/ q)]`,
	"ASSUME p AXIOM Named == q":                   "[assume = p][assume Named = q]",
	"---- MODULE Sub ---- VARIABLE x ==== A == 1": "[module Sub [variable x]][def A = 1]",

	"LEMMA L == ASSUME NEW x, ASSUME a PROVE b PROVE c A == 1":         "[theorem L][def A = 1]",
	"THEOREM p PROOF OBVIOUS A == 1":                                   thenA,
	"THEOREM p OMITTED HIDE DEF B USE ONLY q, MODULE N A == 1":         thenA,
	"THEOREM p BY a, <1>2 DEFS I!B, +, MODULE N A == 1":                thenA,
	"THEOREM p <1>1. q <2> QED BY <2>1 <1>. QED BY <1>1 A == 1":        thenA,
	"THEOREM p <1> QED <2> B == 2 <2> QED A == 1":                      thenA,
	"THEOREM p <*> q <+> r <*> QED <*> s PROOF <*> QED <0> QED A == 1": thenA,
	"THEOREM p <+> q <1> r <*> QED BY <1>1, <1>2 <*> QED A == 1":       thenA,
	"THEOREM p <*> QED <+> q <2> QED <1> QED A == 1":                   thenA,

	"THEOREM p <1>1. q <2> QED": `f:3:1: unexpected "===="; expected the QED step of this proof`,
	"THEOREM ASSUME p":          `f:3:1: unexpected "===="; expected PROVE`,
	"A == 1 EXTENDS B":          "f:2:8: EXTENDS must come first in a module, and only once",
	"Init = x = 1":              `f:2:6: unexpected "="; expected "=="`,
	"A == 1 2":                  `f:2:8: unexpected "2"; expected a definition`,
	"CONSTANT _ x":              `f:2:12: unexpected "x"; expected an operator symbol`,
	"INSTANCE A WITH 1":         `f:2:17: unexpected "1"; expected a name`,
}

func TestModules(t *testing.T) {
	for body, want := range modules {
		if got := parsedModule(wrapped(body)); got != want {
			t.Errorf("%s\n got %s\nwant %s", body, got, want)
		}
	}
}

func TestWholeFile(t *testing.T) {
	m, err := Parse(source("“ before\n" + wrapped(`EXTENDS A F == <<"s", LET I == INSTANCE B IN x>>`) +
		"\n“ after\n---- MODULE BB ---- ====\n---- MODULE B ---- G == 1 ===="))
	if err != nil {
		t.Fatal(err)
	}
	const want = "M A,B [M A F I B x] [s]"
	if got := fmt.Sprint(m.Name.Text, " ", showWords(m.Imports), " ", m.Words, m.Strings); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if b, err := m.Appended("B"); err != nil || showModule(b) != "[def G = 1]" {
		t.Errorf("the appended module is %v, %v", b, err)
	}
	if self, err := m.Appended("M"); self != nil || err != nil {
		t.Errorf("the module follows itself: %v, %v", self, err)
	}
}

func TestDamage(t *testing.T) {
	const head = "---- MODULE M ----"
	padding := strings.Repeat(" ", 200)
	for _, c := range []struct{ text, place, cause string }{
		{"A == 1", "f:1:1", "there is no module here"},
		{"Page 1\n * module M\nA ∆= 1", "f:2:4", "copied from a typeset page"},
		{head + " A == 1", "f:1:26", "no closing line; end it with ====$"},
		{head + ` A == 1 \* one B == 2 ====`, "f:1:27", "this \\* comment runs to the end"},
		{"x\n" + head + "\n" + `\* A == 1 B == 2 C == 3` + padding, "f:3:1", "this \\* comment runs to the end"},
		{head + "\n" + `\* A == 1 B == 2` + padding + "\n)", "f:3:1", "a definition$"},
		{head + "\n" + `\* A == 1 B == 2 C == 3` + "\n)", "f:3:1", "a definition$"},
		{head + ` A == \/ a /\ b \/ c ====`, "f:1:35", "the line breaks of this module seem to be lost"},
		{head + ` A == a /\ ====`, "f:1:30", "an expression$"},
		{wrapped("A ==\n/\\ a\n/\\ [b |->\nc]"), "f:5:1", "the indentation after each line break seems to be lost"},
		{wrapped(" A ==\n/\\ a\n/\\ [b |->\nc]"), "f:5:1", "on line 4$"},
		{wrapped("A ==\n/\\ [b |->\nc]"), "f:4:1", "on line 3$"},
	} {
		if got := parsedModule(c.text) + "$"; !strings.HasPrefix(got, c.place+": ") || !strings.Contains(got, c.cause) {
			t.Errorf("%s\n got %s\nwant %s: %s", c.text, got, c.place, c.cause)
		}
	}
}

func TestLostIndentationThatStillParses(t *testing.T) {
	for body, want := range map[string]string{
		"A ==\n/\\ a\n/\\ \\/ b\n\\/ c":    "f:5:1",
		"A ==\n/\\ a\n/\\ \\/ b\n/\\ c":    "",
		"A ==\n/\\ a\n/\\ \\/ b\n   \\/ c": "",
		" A ==\n/\\ a\n/\\ \\/ b\n\\/ c":   "",
	} {
		m, err := Parse(source(wrapped(body)))
		if err != nil {
			t.Fatal(err)
		}
		if got := m.Doubt.Pos.String(); got != want {
			t.Errorf("%s\nthe doubt is at %q, want %q", body, got, want)
		}
	}
}

func TestPlusCalWithoutTranslation(t *testing.T) {
	const algorithm = "(* --fair algorithm A { } *)\n"
	for body, want := range map[string]string{
		algorithm: "f:2:4",
		algorithm + "\\* BEGIN TRANSLATION\n\\* END TRANSLATION":         "f:2:4",
		algorithm + "\\* BEGIN TRANSLATION\nA == 1\n\\* END TRANSLATION": "",
		algorithm + "Next == 1": "",
		"(* an algorithm *)":    "",
	} {
		m, err := Parse(source(wrapped(body)))
		if err != nil {
			t.Fatal(err)
		}
		if got := m.PlusCal.String(); got != want {
			t.Errorf("%s\nthe algorithm is at %q, want %q", body, got, want)
		}
	}
}

// FuzzParse checks that any text gives a module, or an error that can be shown.
func FuzzParse(f *testing.F) {
	for text := range expressions {
		f.Add(wrapped("A ==\n" + text))
	}
	for body := range modules {
		f.Add(wrapped(body))
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := Parse(source(text))
		if err == nil {
			showModule(m)
		} else if err.(ir.Diagnostics)[0].Pos.Source == nil || err.Error() == "" {
			t.Errorf("this has no position: %v", err)
		}
	})
}
