package generate

import (
	"fmt"
	"slices"
)

// A vocabulary writes the expressions and statements of a script, over some variables.
type vocabulary struct {
	dice
	plain                bool // spell each convenience of the language with more basic means
	bools, hues, numbers []string
}

// with returns the vocabulary that also has some names of a type.
func (v vocabulary) with(typ string, names ...string) vocabulary {
	list := map[string]*[]string{"Bool": &v.bools, "Hue": &v.hues, "Num": &v.numbers}[typ]
	*list = slices.Concat(*list, names)
	return v
}

// either spells one thing. Both formats number their arguments.
func (v vocabulary) either(short, plain string, args ...any) string {
	if v.plain {
		return fmt.Sprintf(plain, args...)
	}
	return fmt.Sprintf(short, args...)
}

func (v vocabulary) number(depth int) string {
	switch {
	case depth > 0 && v.chance(25):
		return v.function(v.number(depth-1), v.number(0))
	case depth > 0 && v.chance(15):
		divisor := v.pick("2", "3", "(0 - 2)", fmt.Sprintf("(2 * %s - 1)", v.number(0)))
		return fmt.Sprintf("(%s %s %s)", v.number(depth-1), v.pick("mod", "div"), divisor)
	case depth > 0 && v.chance(60):
		return fmt.Sprintf("(%s %s %s)", v.number(depth-1), v.pick("+", "-", "+", "*"), v.number(depth-1))
	case len(v.numbers) > 0 && v.chance(70):
		return v.pick(v.numbers...)
	}
	return v.pick("0", "1", "2", "3")
}

func (v vocabulary) function(a, b string) string {
	spellings := [][2]string{
		{"min(%[1]s, %[2]s)", "(if %[1]s < %[2]s then %[1]s else %[2]s)"},
		{"max(%[1]s, %[2]s)", "(if %[1]s < %[2]s then %[2]s else %[1]s)"},
		{"abs(%[1]s - %[2]s)", "(if %[1]s < %[2]s then %[2]s - %[1]s else %[1]s - %[2]s)"},
		{"Sum m : {1..2} (m * %[1]s - %[2]s)", "(3 * %[1]s - 2 * %[2]s)"},
		{"Min m : {-1..1} (m * %[1]s + %[2]s)", "(%[2]s + if %[1]s < 0 then %[1]s else -%[1]s)"},
		{"Max m : {0..2} (m * %[1]s - %[2]s)", "((if %[1]s < 0 then 0 else 2 * %[1]s) - %[2]s)"},
		{"(let m = %[1]s, n = m - %[2]s in m + n)", "(2 * %[1]s - %[2]s)"},
	}
	chosen := spellings[v.IntN(len(spellings))]
	return v.either(chosen[0], chosen[1], a, b)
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
		connective := v.pick(`/\`, `\/`, `\/`, "=>", "<=>", "xor")
		return fmt.Sprintf("(%s %s %s)", v.condition(depth-1), connective, v.condition(depth-1))
	case len(v.hues) > 0 && v.chance(35):
		return fmt.Sprintf("(%s %s %s)", v.pick(v.hues...), v.pick("==", "/="), v.hue())
	case len(v.numbers) > 0 && v.chance(10):
		return fmt.Sprintf("(%s in %s)", v.pick(v.numbers...), v.pick("{0..1}", "{-1, 2}"))
	case len(v.numbers) > 0 && v.chance(40):
		comparison := v.pick("==", "/=", "<", "<=", ">", ">=")
		return fmt.Sprintf("(%s %s %s)", v.pick(v.numbers...), comparison, v.number(1))
	case len(v.bools) > 0:
		return fmt.Sprintf("(%s%s)", v.pick("", "neg "), v.pick(v.bools...))
	}
	return "True"
}

// assignment writes one of the targets' variables with a value over v's.
func (v vocabulary) assignment(targets vocabulary) string {
	n := v.IntN(len(targets.bools) + len(targets.hues) + len(targets.numbers))
	switch {
	case n < len(targets.hues) && v.chance(20):
		return fmt.Sprintf("%s := (if %s then %s else %s)", targets.hues[n], v.condition(0), v.hue(), v.hue())
	case n < len(targets.hues):
		return targets.hues[n] + " := " + v.hue()
	case n < len(targets.hues)+len(targets.numbers):
		return v.pick(targets.numbers...) + " := " + v.number(2)
	}
	return v.pick(targets.bools...) + " := " + v.pick("True", "False", v.condition(1))
}

// scratch declares what the plain spelling of assignments needs.
func (v vocabulary) scratch() string { return v.either("", "t : Num\ninit_cond = t == 0\n") }

// assignments is like assignment, and may go by way of a temporary or a let.
func (v vocabulary) assignments(targets vocabulary) string {
	const plain = "begin t := %[1]s; %[2]s; t := 0 end"
	inner := v.with("Num", "t", "t")
	switch {
	case v.chance(10):
		body := fmt.Sprintf("if %s then t := %s; %s", inner.condition(0), inner.number(1), inner.assignment(targets))
		return v.either("begin var t : Num := %[1]s; %[2]s end", plain, v.number(1), body)
	case v.chance(10):
		body := inner.assignment(targets) + "; " + inner.assignment(targets)
		return v.either("let t = %[1]s in begin %[2]s end", plain, v.number(0), body)
	}
	return v.assignment(targets)
}

// statement returns code whose simplest statements come from simple.
func (v vocabulary) statement(depth int, loops bool, simple func() string) string {
	inner := func() string { return v.statement(depth-1, loops, simple) }
	arm := func() string { return v.pick("True", v.condition(1), v.condition(0)) + " -> " + inner() }
	arms := func(last ...string) string {
		text := v.several(1, 2, " [] ", arm)
		if v.chance(40) {
			text += " [] " + v.pick(last...) + " -> " + inner()
		}
		return text
	}
	roll := v.IntN(100)
	switch {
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

// response returns a path formula with leads-to or weak until.
func (v vocabulary) response(p, q string) string {
	if v.chance(50) {
		return v.either("((%[1]s) ~> (%[2]s))", "(G ((%[1]s) => F (%[2]s)))", p, q)
	}
	return v.either("((%[1]s) W (%[2]s))", `(((%[1]s) U (%[2]s)) \/ G (%[1]s))`, p, q)
}
