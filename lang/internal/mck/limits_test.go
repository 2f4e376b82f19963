package mck

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"ctlk/internal/ir"
)

func nested(n int, open, middle, closer string) string {
	return strings.Repeat(open, n) + middle + strings.Repeat(closer, n)
}

// numbered joins n texts. The format takes the number of each from 1, and the number before.
func numbered(n int, format, separator string) string {
	texts := make([]string, n)
	for i := range texts {
		texts[i] = fmt.Sprintf(format, i+1, i)
	}
	return strings.Join(texts, separator)
}

func TestEachLimitOnBothSides(t *testing.T) {
	spec := func(open, middle, closer string) func(int) string {
		return func(n int) string { return "spec_obs = " + nested(n, open, middle, closer) }
	}
	// The begin of the transitions is the first level.
	statement := func(open, closer string) func(int) string {
		return func(n int) string { return "transitions begin " + nested(n-1, open, "skip", closer) + " end" }
	}
	const tooNested = "nested over 2000 deep"
	for name, c := range map[string]struct {
		most    int
		refusal string
		write   func(n int) string
	}{
		"brackets":        {2000, tooNested, spec("(", "p", ")")},
		"right brackets":  {2000, tooNested, spec(`(p /\ `, "p", ")")},
		"left brackets":   {2000, tooNested, spec("(", "p", ` /\ p \/ p)`)},
		"indices":         {2000, tooNested, spec("a[", "p", "]")},
		"negations":       {2000, tooNested, spec("neg ", "p", "")},
		"neg in brackets": {2000, tooNested, spec("neg (", "p", ")")},
		"next":            {2000, tooNested, spec("AX ", "p", "")},
		"implications":    {2000, tooNested, spec("p => ", "p", "")},
		"if":              {2000, tooNested, spec("if p then p else ", "p", "")},
		"let":             {2000, tooNested, spec("let p = p in ", "p", "")},
		"blocks":          {2000, tooNested, statement("begin ", " end")},
		"arms":            {2000, tooNested, statement("if p -> ", " fi")},
		"else if":         {2000, tooNested, statement("if p then action := p else ", "")},
		"let statements":  {2000, tooNested, statement("let p = p in ", "")},
		"bound names": {2000, tooNested, func(n int) string {
			return "spec_obs = Forall " + numbered(n, "i%[1]d", ", ") + " : {0} (p)"
		}},
		"defines": {2000, "definitions are nested over 2000 deep", func(n int) string {
			return fmt.Sprintf("define d0 = p %s spec_obs = d%d", numbered(n-1, "define d%d = neg d%d", " "), n-1)
		}},
		"dimensions": {2000, "at most 2000 dimensions", func(n int) string {
			return "x : Bool" + strings.Repeat("[1]", n)
		}},
		"bits": {100_000, "with x a state has over 100000 bits", func(n int) string {
			return fmt.Sprintf("w : record {wide : Queue({0..1073741823}, 3)[1086]} x : Bool[%d]", n-4-92*1086)
		}},
		"depth": {100_000, "this is over 100000 levels deep", func(n int) string {
			return "fairness for i : {} = 1" + strings.Repeat("*1", n-1)
		}},
	} {
		const declarations = "p, action : Bool a : Bool[Bool]\n"
		if _, err := compile(declarations + c.write(c.most)); err != nil {
			t.Errorf("%s, at the limit: %.200v", name, err)
		}
		if _, err := compile(declarations + c.write(c.most+1)); !says(err, c.refusal) || len(err.Error()) > 500 {
			t.Errorf("%s, past the limit: %.600v", name, err)
		}
	}
}

// TestLimitsOnWork starts near each limit, since to get there would take long.
func TestLimitsOnWork(t *testing.T) {
	for name, c := range map[string]struct {
		refusal string
		work    func(c *compiler, over int)
	}{
		"terms": {"expands to over 8000000 terms", func(c *compiler, over int) {
			c.spent = 7_999_997 + over
			c.evaluate(c.parseFormula(&ir.Source{Text: "1 + 1"}), scope{})
		}},
		"depth": {"defines expanded, this is over 100000 levels", func(c *compiler, over int) {
			c.depth = 99_997 + over
			c.evaluate(c.parseFormula(&ir.Source{Text: "-d"}), scope{})
		}},
		"choices": {"over 100000 choices", func(c *compiler, over int) {
			c.system.Choices = make([]*ir.Var, 99_999+over)
			c.newChoice(2)
		}},
	} {
		for over, want := range []string{"", c.refusal} {
			compiler := mustCompile(t, "define d = 1").Syntax.(*compiler)
			if err := compiler.guard(func() { c.work(compiler, over) }); !says(err, want) {
				t.Errorf("%s, %d over: %v", name, over, err)
			}
		}
	}
}

func TestLongChainsOfOperationsAreRefused(t *testing.T) {
	c := mustCompile(t, "").Syntax.(*compiler)
	err := c.guard(func() {
		x := c.Var(&ir.Var{Type: boolType.scalar})
		for e := x; !c.TooDeep(); {
			e = c.Sub(e, x)
		}
	})
	if !says(err, "a chain of over 500000 operations") {
		t.Error(err)
	}
}

func TestHugeScriptsAreRefusedAtOnce(t *testing.T) {
	for text, want := range map[string]string{
		"x : Bool[1000000000][1000000000][1000000000]":   "over 100000 bits",
		"x : Queue(Bool, 1000000000000)":                 "over 100000 bits",
		"x : record {a, b, c : Bool[50000]}[2]":          "over 100000 bits",
		"spec_obs = Forall i : {0..1000000000} (i >= 0)": "expands to over",
		"action Go -> var t : Bool[1000000000]":          "this temporary has over 100000 bits",
		strings.Repeat(";", 16_000_001):                  "over 16000000 words and symbols",
	} {
		if _, err := compile(text); !says(err, want) {
			t.Errorf("%.50s: got %v", text, err)
		}
	}
}

func TestWhatFollowsIsNotNested(t *testing.T) {
	const many = ir.MaxNesting + 1
	for _, text := range []string{
		"spec_obs = 1 > p" + strings.Repeat(" + 1 - p", many),
		"spec_obs = p > 0" + strings.Repeat(` /\ p > 0 \/ p > 0`, many),
		"spec_obs = p in {" + strings.Repeat("if p > 0 then 1 else 0, ", many) + "0}",
		"spec_obs = True" + strings.Repeat(` /\ 1 in {1 if p > 0}`, many),
		"transitions begin " + strings.Repeat("if p > 0 then skip; let q = p; ", many) + " end",
		"transitions begin if " + strings.Repeat("False -> if p > 0 then skip [] ", many) + "True -> skip fi end",
		strings.Repeat("init_cond = if p > 0 then True else False ", many),
	} {
		if _, err := compile("p : {0..1} " + text); err != nil {
			t.Errorf("%.50s: %v", text, err)
		}
	}
}

func TestReadingCanBeStopped(t *testing.T) {
	late := errors.New("late")
	for _, text := range []string{strings.Repeat("(", 1000), "spec_obs = Forall i : {1..1000} (True)"} {
		asked := 0
		stop := func() error {
			asked++
			return map[int]error{100: late}[asked]
		}
		if _, err := Compile(&ir.Source{Text: text}, Options{Stop: stop}); err != late {
			t.Errorf("%.20s: got %v", text, err)
		}
	}
	var cause error
	system, _ := Compile(&ir.Source{}, Options{Stop: func() error { return cause }})
	cause = late
	if _, err := system.Syntax.ParseSpec(&ir.Source{Text: "True"}); err != nil {
		t.Errorf("a stop outlasted the reading: %v", err)
	}
}

// TestDefinesAreShared has scripts that would double 60 times.
func TestDefinesAreShared(t *testing.T) {
	for _, c := range []struct{ first, each, use string }{
		{"d0 = a[n]", `d%d = d%d /\ (p \/ d%[2]d)`, "spec_obs = d60"},
		{"d0 = a[n]", `d%d = d%d xor (p \/ d%[2]d)`, "action Go -> p := d60; p := d60"},
		{"d0 = p => a[n]", `d%d = d%d /\ (p \/ d%[2]d)`, "spec_obs = d60"},
		{"d0 = Knows A p", `d%d = d%d <=> EX d%[2]d`, "spec_obs = gfp Z (d60 /\\ Z)"},
		{"d0 = Knows A p", `d%d = d%d xor (p \/ d%[2]d)`, "action Go when d60 -> skip"},
		{"d0(f) = EX f", `d%d(f) = d%d(neg f) \/ AX d%[2]d(neg f)`, "spec_obs = d60(AG p)"},
		{"d0(f) = EX f", `d%d(f) = d%d(f W (AX f ~> f))`, "spec_obs = d60(p)"},
		{"d0(i) = a[i]", `d%d(i) = d%d(min(i, i) + 0)`, "spec_obs = d60(n)"},
		{"d0(i) = i > 0", `d%d(i) = d%d(i + 1) xor d%[2]d(i - 1)`, "spec_obs = d60(0)"},
	} {
		defines := "\ndefine " + c.first + numbered(60, "\ndefine "+c.each, "")
		system, err := compile("p : Bool n : {0..2} a : Bool[2] agent A" + defines + "\n" + c.use)
		if err != nil {
			t.Errorf("%s: %v", c.each, err)
			continue
		}
		for _, spec := range system.Specs {
			if len(spec.Hazards) > 1 || len(spec.Formula.String()) > 100_000 {
				t.Errorf("%s: %d hazards, and a text of %d", c.each, len(spec.Hazards), len(spec.Formula.String()))
			}
		}
	}
}

// BenchmarkGrowth reads scripts that grow in one direction. Each should take ten times as long at ten times the size.
func BenchmarkGrowth(b *testing.B) {
	for _, kind := range []struct {
		name  string
		size  int
		write func(n int) string
	}{
		{"brackets", 190, func(n int) string { return "spec_obs = " + nested(n, `(p /\ `, "p", ")") }},
		{"iff", 190, func(n int) string { return "spec_obs = " + nested(n, `(p <=> `, "AX p", ")") }},
		{"elseif", 190, func(n int) string {
			return "transitions begin " + numbered(n, "if x == %d then x := %d else ", "") + "skip end"
		}},
		{"defines", 190, func(n int) string {
			return "define d0 = p " + numbered(n, `define d%d = d%d xor d%[2]d `, "")
		}},
		{"enum", 3000, func(n int) string {
			names := numbered(n, "a%[1]d", ", ")
			return "u : {" + names + ", z} v : {z, " + names + "} spec_obs = u == v /\\ u in {" + names + "}"
		}},
		{"record", 3000, func(n int) string {
			fields := numbered(n, "f%[1]d", ", ")
			return "r : record {" + fields + " : Bool} init_cond = " + numbered(n, "r.f%[1]d", ` /\ `)
		}},
		{"actions", 3000, func(n int) string {
			const actions = "action Go(i : P) -> a[i] := p fairness for i : P = weak {Go(i)}"
			return fmt.Sprintf("type P = {1..%d} a : Bool[P] %s", n, actions)
		}},
		{"writers", 1000, func(n int) string {
			return fmt.Sprintf(`agent A[i : {1..%d}] "p" (p) protocol "p" (p : Bool) begin p := True end`, n)
		}},
		{"moves", 1000, func(n int) string {
			return `agent A "p" protocol "p" begin ` + numbered(n, "<< M%[1]d >>", "; ") + " end"
		}},
		{"chain", 3000, func(n int) string { return fmt.Sprintf("action Go -> for i : {1..%d} do x := x + 1 od", n) }},
		{"dense", 30_000, func(n int) string { return "init_cond = p" + strings.Repeat(`\/x>0\/p`, n) }},
		{"specs", 3000, func(n int) string { return strings.Repeat("spec_obs = x >= 1\n", n) }},
	} {
		for _, n := range []int{kind.size, 10 * kind.size} {
			b.Run(fmt.Sprint(kind.name, "/", n), func(b *testing.B) {
				text := "p : Bool x : {0..9999}\n" + kind.write(n)
				for b.Loop() {
					mustCompile(b, text)
				}
			})
		}
	}
}
