package generate

import (
	"fmt"
	"strings"
)

// A vocabulary is the variables that an expression of a script may use, by type.
type vocabulary struct {
	dice
	bools, hues, numbers []string
}

const scriptTypes = "type Hue = {Red, Green, Blue}\ntype Num = {-1..3}\n"

func (v *vocabulary) add(name, typ string) {
	list := map[string]*[]string{"Bool": &v.bools, "Hue": &v.hues, "Num": &v.numbers}[typ]
	*list = append((*list)[:len(*list):len(*list)], name)
}

func (v vocabulary) number(depth int) string {
	switch {
	case depth > 0 && v.chance(15):
		return fmt.Sprintf("(%s %s %s)", v.number(depth-1), v.pick("mod", "div"), v.pick("2", "3", "(0 - 2)", fmt.Sprintf("(2 * %s - 1)", v.number(0))))
	case depth > 0 && v.chance(60):
		return fmt.Sprintf("(%s %s %s)", v.number(depth-1), v.pick("+", "-", "+", "*"), v.number(depth-1))
	case len(v.numbers) > 0 && v.chance(70):
		return v.pick(v.numbers...)
	}
	return v.pick("0", "1", "2", "3")
}

func (v vocabulary) hue() string {
	if len(v.hues) > 0 && v.chance(40) {
		return v.pick(v.hues...)
	}
	return v.pick("Red", "Green", "Blue")
}

func (v vocabulary) condition(depth int) string {
	switch {
	case depth > 0 && v.chance(60):
		return fmt.Sprintf("(%s %s %s)", v.condition(depth-1), v.pick(`/\`, `\/`, `\/`, "=>", "<=>", "xor"), v.condition(depth-1))
	case len(v.hues) > 0 && v.chance(35):
		return fmt.Sprintf("(%s %s %s)", v.pick(v.hues...), v.pick("==", "/="), v.hue())
	case len(v.numbers) > 0 && v.chance(10):
		return fmt.Sprintf("(%s in %s)", v.pick(v.numbers...), v.pick("{0..1}", "{-1, 2}"))
	case len(v.numbers) > 0 && v.chance(40):
		return fmt.Sprintf("(%s %s %s)", v.pick(v.numbers...), v.pick("==", "/=", "<", "<=", ">", ">="), v.number(1))
	case len(v.bools) > 0:
		return fmt.Sprintf("(%s%s)", v.pick("", "neg "), v.pick(v.bools...))
	}
	return "True"
}

// assignment writes one of the targets' variables with a value over v's.
func (v vocabulary) assignment(targets vocabulary) string {
	switch n := v.IntN(len(targets.bools) + len(targets.hues) + len(targets.numbers)); {
	case n < len(targets.hues) && v.chance(20):
		return fmt.Sprintf("%s := (if %s then %s else %s)", targets.hues[n], v.condition(0), v.hue(), v.hue())
	case n < len(targets.hues):
		return targets.hues[n] + " := " + v.hue()
	case n < len(targets.hues)+len(targets.numbers):
		return v.pick(targets.numbers...) + " := " + v.number(2)
	}
	return v.pick(targets.bools...) + " := " + v.pick("True", "False", v.condition(1))
}

// statement returns code whose simplest statements come from simple.
func (v vocabulary) statement(depth int, loops bool, simple func() string) string {
	inner := func() string { return v.statement(depth-1, loops, simple) }
	arms := func(last ...string) string {
		text := v.several(1, 2, " [] ", func() string { return v.pick("True", v.condition(1), v.condition(0)) + " -> " + inner() })
		if v.chance(40) {
			text += " [] " + v.pick(last...) + " -> " + inner()
		}
		return text
	}
	switch roll := v.IntN(100); {
	case depth <= 0 || roll < 20:
		return simple()
	case roll < 35:
		return "begin " + v.several(1, 2, "; ", inner) + " end"
	case roll < 50:
		return fmt.Sprintf("if %s then begin %s end else %s", v.condition(1), inner(), inner())
	case roll < 75 && loops:
		return "do " + arms("otherwise", "break") + " od"
	}
	return "if " + arms("otherwise") + " fi"
}

// Script returns a random script whose agents run protocols in lockstep.
func Script(seed uint64) string {
	d := newDice(seed)
	var text strings.Builder
	text.WriteString(scriptTypes)
	shared := vocabulary{dice: d}
	types := []string{"Bool", d.pick("Bool", "Hue", "Num"), d.pick("Bool", "Hue", "Num")}[:2+d.IntN(2)]
	for i, typ := range types {
		shared.add(fmt.Sprint("v", i), typ)
		fmt.Fprintf(&text, "v%d : %s\n", i, typ)
	}
	agents := []string{"A", "B", "E"}[:2+d.IntN(10)/8]
	nameable, tested := shared, shared
	for _, name := range agents {
		own := vocabulary{dice: d}
		var params, args []string
		for i, typ := range types {
			if d.chance(60) {
				own.add(fmt.Sprint("v", i), typ)
				params, args = append(params, fmt.Sprintf("v%d : %s%s", i, d.pick("", "observable "), typ)), append(args, fmt.Sprint("v", i))
			}
		}
		local := d.pick("Bool", "Bool", "Hue")
		own.add("mem", local)
		nameable.add(name+".mem", local)
		tested.add(name+".Go", "Bool")
		move := func() string {
			return d.pick("skip", own.assignment(own), "<< Go >>", "<< Stop >>", "<< Go | "+own.assignment(own)+"; "+own.assignment(own)+" >>")
		}
		fmt.Fprintf(&text, "agent %s \"p%[1]s\" (%s)\nprotocol \"p%[1]s\" (%[3]s)\nmem : %s%s %s\nbegin %s end\n",
			name, strings.Join(args, ", "), strings.Join(params, ", "), d.pick("observable ", "observable ", ""), local,
			d.pick("", "where all_init"), d.several(1, 2, ";\n", func() string { return own.statement(2, true, move) }))
	}
	fmt.Fprintf(&text, "init_cond = %s\n", shared.condition(1))
	if d.chance(85) {
		fmt.Fprintf(&text, "transitions begin %s end\n", d.several(1, 2, ";\n", func() string {
			return tested.statement(1+d.IntN(2), false, func() string { return tested.assignment(shared) })
		}))
	}
	fair := d.chance(35)
	if fair {
		text.WriteString(d.several(1, 2, "", func() string { return "fairness = " + nameable.condition(1) + "\n" }))
	}
	return text.String() + scriptSpecs(d, agents, !fair, func() string { return nameable.condition(1) })
}

// Actions returns a random script of guarded actions, with families, records and fairness.
func Actions(seed uint64) string {
	d := newDice(seed)
	var text strings.Builder
	fmt.Fprintf(&text, `%sconst N = 2
type P = {1..N}
site : record {up : Bool, link : Bool[P]}[P]
turn : P
g : %s
agent S[i : P] observes (site[i].up, site[_].link[i]%s)
agent O observes (%s)
define linked(i, j : P) = site[i].link[j] /\ site[j].up
init_cond = Forall i, j : P (neg site[i].link[j]) /\ turn == 1 /\ %s
`, scriptTypes, []string{"Hue", "Num"}[seed%2], d.pick("", ", turn"), d.pick("g", "g, turn", "site[{1..N}].up"), d.pick("site[1].up", "Forall i : P (site[i].up)"))
	global := vocabulary{dice: d}
	global.add("g", []string{"Hue", "Num"}[seed%2])
	targets := global
	targets.bools, targets.numbers = []string{"site[i].up", "site[i].link[turn]", "site[turn].link[i]", "site[i].link[N + 1 - i]"}, append(global.numbers, "turn")
	global.bools = []string{"site[turn].up", "site[1].link[2]", "Exists j : P (linked(j, turn))", "(site[1].link == site[2].link)",
		"Exists q : Subsets(P, 1) (Forall j : q (site[j].up))"}
	global.numbers = append(targets.numbers[:len(targets.numbers):len(targets.numbers)], "Count j : P (site[j].up)")
	local := global
	local.bools = append(global.bools[:len(global.bools):len(global.bools)], "site[i].up", "linked(i, 1)", "(turn == i)")
	simple := func() string {
		if d.chance(8) {
			return d.pick("for j : P do site[j].link[i] := site[j].up od", "site[i].link := site[turn].link")
		}
		return local.assignment(targets)
	}
	names := []string{"Send", "Flip", "Drop", "Wait"}[:2+d.IntN(3)]
	for _, name := range names {
		fmt.Fprintf(&text, "action %s(i : P) when %s -> %s\n", name, local.condition(d.IntN(2)),
			d.several(1, 2, "; ", func() string { return local.statement(d.IntN(3)/2, false, simple) }))
	}
	fairness := d.several(0, 3, "", func() string {
		if d.chance(15) {
			return "fairness = " + global.condition(1) + "\n"
		}
		return fmt.Sprintf("fairness for i : P = %s {%s}\n", d.pick("weak", "strong"), d.several(1, 2, ", ", func() string { return d.pick(names...) + d.pick("(i)", "(i)", "(_)", "") }))
	})
	return text.String() + fairness + scriptSpecs(d, []string{"S[1]", "S[2]", "O"}, fairness == "", func() string { return global.condition(1) })
}

func scriptSpecs(d dice, agents []string, strategies bool, atom func() string) string {
	group := func() string { return "{" + strings.Join(d.some(agents), ", ") + "}" }
	ctl := logic{dice: d, not: "neg ", connectives: []string{`/\`, `\/`, "=>", "=>", "<=>", "xor"}, atom: atom}
	ctl.knows = func(inner string) string {
		if d.chance(55) {
			return fmt.Sprintf("(Knows %s (%s))", d.pick(agents...), inner)
		}
		return fmt.Sprintf("(%s %s (%s))", d.pick("EK", "DK", "CK"), group(), inner)
	}
	if strategies {
		ctl.strategy = func() string { return "<< " + group() + " >> " }
	}
	star := ctl
	star.quantified = true
	leaf := func() string { return d.pick(atom(), ctl.knows(atom())) }
	var specs strings.Builder
	for _, spec := range [][2]string{
		{"obs", ctl.state(3)}, {"obs", "AG " + ctl.state(2)}, {"obs", "AF " + ctl.state(1)}, {"obs", "AG " + atom()},
		{"obs", star.state(3)}, {"obs", star.path(2, leaf)},
		{"clk", ctl.state(3)}, {"clk", d.pick("AX "+ctl.timed(3), star.path(2, leaf))},
		{"spr", "AX " + ctl.timed(4)}, {"spr", d.pick("EX ", "X ", "AX ") + ctl.timed(3)},
		{"spr", d.pick("AG ", "AF ", "EF ", "EG ") + ctl.boolean(leaf)}, {"spr", d.pick(ctl.state(2), star.path(2, leaf))},
	} {
		fmt.Fprintf(&specs, "spec_%s = %s%s\n", spec[0], d.pick("", "", "neg "), spec[1])
	}
	return specs.String()
}
