package generate

import (
	"fmt"
	"strings"
)

const scriptTypes = "type Hue = {Red, Green, Blue}\ntype Num = {-1..3}\n"

// Script returns a random script whose agents run protocols in lockstep.
func Script(seed uint64) string { return lockstep(vocabulary{dice: newDice(seed)}) }

// Actions returns a random script of guarded actions, with fairness, and with families and records or a queue.
func Actions(seed uint64) string { return actions(vocabulary{dice: newDice(seed)}) }

// PlainScript is the model that Script gives, written with no let, temporary, queue,
// function, observed expression, leads-to or weak until.
func PlainScript(seed uint64) string { return lockstep(vocabulary{dice: newDice(seed), plain: true}) }

// PlainActions is to Actions as PlainScript is to Script.
func PlainActions(seed uint64) string { return actions(vocabulary{dice: newDice(seed), plain: true}) }

func lockstep(v vocabulary) string {
	var text strings.Builder
	text.WriteString(scriptTypes + v.scratch())
	shared := v
	types := []string{"Bool", v.pick("Bool", "Hue", "Num"), v.pick("Bool", "Hue", "Num")}[:2+v.IntN(2)]
	for i, typ := range types {
		shared = shared.with(typ, fmt.Sprint("v", i))
		fmt.Fprintf(&text, "v%d : %s\n", i, typ)
	}
	agents := []string{"A", "B", "E"}[:2+v.IntN(10)/8]
	nameable, tested := shared, shared
	for _, name := range agents {
		local := v.pick("Bool", "Bool", "Hue")
		nameable = nameable.with(local, name+".mem")
		tested = tested.with("Bool", name+".Go")
		text.WriteString(protocolAgent(v, name, types, local))
	}
	seen := shared.condition(1)
	const byVariable = "agent O observes (o)\no : Bool\ninit_cond = o == %[1]s\n"
	text.WriteString(v.either("agent O observes (%[1]s)\n", byVariable, seen))
	fmt.Fprintf(&text, "init_cond = %s\n", shared.condition(1))
	transitions := "skip"
	if v.chance(85) {
		transitions = v.several(1, 2, ";\n", func() string {
			return tested.statement(1+v.IntN(2), false, func() string { return tested.assignments(shared) })
		})
	}
	const updating = "transitions begin %[1]s; o := %[2]s end\n"
	text.WriteString(v.either("resolve begin %[1]s end\n", updating, transitions, seen))
	fair := v.chance(35)
	if fair {
		text.WriteString(v.several(1, 2, "", func() string { return "fairness = " + nameable.condition(1) + "\n" }))
	}
	return text.String() + scriptSpecs(nameable, append(agents, "O"), !fair)
}

// protocolAgent declares an agent and its protocol, which is passed some of the variables with these types.
func protocolAgent(v vocabulary, name string, types []string, local string) string {
	own := v.with(local, "mem")
	var params, args []string
	for i, typ := range types {
		if v.chance(60) {
			variable := fmt.Sprint("v", i)
			own = own.with(typ, variable)
			params = append(params, variable+" : "+v.pick("", "observable ")+typ)
			args = append(args, variable)
		}
	}
	move := func() string {
		both := "<< Go | " + own.assignment(own) + "; " + own.assignment(own) + " >>"
		return v.pick("skip", own.assignment(own), "<< Go >>", "<< Stop >>", both)
	}
	head := fmt.Sprintf("agent %s \"p%[1]s\" (%s)\nprotocol \"p%[1]s\" (%[3]s)\n",
		name, strings.Join(args, ", "), strings.Join(params, ", "))
	locals := "mem : " + v.pick("observable ", "observable ", "") + local + v.pick("\n", " where all_init\n")
	body := v.several(1, 2, ";\n", func() string { return own.statement(2, true, move) })
	return head + locals + "begin " + body + " end\n"
}

// An interleaved model is all of a script of actions but the actions, the fairness and the specs.
// It has the type P, and the agents S[i : P] and O.
type interleaved struct {
	declarations  string
	global, local vocabulary    // for specs, and for actions
	simple        func() string // a statement
	last          string        // ends every action
}

func actions(v vocabulary) string {
	write := sites
	if v.chance(30) {
		write = channel
	}
	m := write(v)
	var text strings.Builder
	text.WriteString(scriptTypes + v.scratch() + "const N = 2\ntype P = {1..N}\n" + m.declarations)
	names := []string{"Send", "Flip", "Drop", "Wait"}[:2+v.IntN(3)]
	for _, name := range names {
		body := v.several(1, 2, "; ", func() string { return m.local.statement(v.IntN(3)/2, false, m.simple) })
		fmt.Fprintf(&text, "action %s(i : P) when %s -> %s%s\n", name, m.local.condition(v.IntN(2)), body, m.last)
	}
	fairness := v.several(0, 3, "", func() string {
		if v.chance(15) {
			return "fairness = " + m.global.condition(1) + "\n"
		}
		listed := v.several(1, 2, ", ", func() string { return v.pick(names...) + v.pick("(i)", "(i)", "(_)", "") })
		return fmt.Sprintf("fairness for i : P = %s {%s}\n", v.pick("weak", "strong"), listed)
	})
	return text.String() + fairness + scriptSpecs(m.global, []string{"S[1]", "S[2]", "O"}, fairness == "")
}

func sites(v vocabulary) interleaved {
	const declarations = `site : record {up : Bool, link : Bool[P]}[P]
turn : P
g : %s
agent S[i : P] observes (site[i].up, site[_].link[i]%s)
agent O observes (%s)
define linked(i, j : P) = site[i].link[j] /\ site[j].up
init_cond = Forall i, j : P (neg site[i].link[j]) /\ turn == 1 /\ %s
`
	typ := v.pick("Hue", "Num")
	scalars := v.with(typ, "g").with("Num", "turn")
	targets := scalars.with("Bool", "site[i].up", "site[i].link[turn]", "site[turn].link[i]", "site[i].link[N + 1 - i]")
	global := scalars.with("Num", "Count j : P (site[j].up)").with("Bool",
		"site[turn].up", "site[1].link[2]", "Exists j : P (linked(j, turn))", "(site[1].link == site[2].link)",
		"Exists q : Subsets(P, 1) (Forall j : q (site[j].up))")
	local := global.with("Bool", "site[i].up", "linked(i, 1)", "(turn == i)")
	return interleaved{
		declarations: fmt.Sprintf(declarations, typ, v.pick("", ", turn"), v.pick("g", "g, turn", "site[{1..N}].up"),
			v.pick("site[1].up", "Forall i : P (site[i].up)")),
		global: global,
		local:  local,
		simple: func() string {
			if v.chance(8) {
				return v.pick("for j : P do site[j].link[i] := site[j].up od", "site[i].link := site[turn].link")
			}
			return local.assignments(targets)
		},
	}
}

func channel(v vocabulary) interleaved {
	const short = `q : Queue({0..1}, 2)
agent S[i : P] observes (up[i], q[i - 1])
agent O observes (%[1]s, length(q))
`
	const plain = `q : {0..1}[2]
size : {0..2}
init_cond = Forall i : {0..1} (i >= size => q[i] == 0)
agent S[i : P] observes (up[i], q[i - 1])
agent O observes (o, size)
o : {-32..31}
init_cond = o == %[1]s
`
	targets := v.with("Num", "g").with("Bool", "up[i]")
	global := v.with("Num", "g", "q[1]", v.either("length(q)", "size"))
	global = global.with("Bool", "up[1]", "up[2]", v.either("(q == [1])", `(size == 1 /\ q[0] == 1)`))
	local := global.with("Bool", "up[i]")
	seen := global.number(1)
	simple := func() string {
		switch v.IntN(5) {
		case 0:
			return v.either("if length(q) < 2 -> q := append(q, %[1]s) fi",
				"if size < 2 -> q[size] := %[1]s; size := size + 1 fi", local.number(1))
		case 1:
			return v.either("if q /= [] -> g := head(q); q := tail(q) fi",
				"if size > 0 -> g := q[0]; q[0] := q[1]; q[1] := 0; size := size - 1 fi")
		}
		return local.assignments(targets)
	}
	return interleaved{
		declarations: "g : Num\nup : Bool[P]\ninit_cond = g == 0 /\\ up[1]\n" + v.either(short, plain, seen),
		global:       global,
		local:        local,
		simple:       simple,
		last:         v.either("%.0[1]s", "; o := %[1]s", seen),
	}
}

func scriptSpecs(v vocabulary, agents []string, strategies bool) string {
	atom := func() string { return v.condition(1) }
	group := func() string { return "{" + strings.Join(v.some(agents), ", ") + "}" }
	ctl := logic{dice: v.dice, not: "neg ", connectives: []string{`/\`, `\/`, "=>", "=>", "<=>", "xor"}, atom: atom}
	ctl.knows = func(inner string) string {
		if v.chance(55) {
			return fmt.Sprintf("(Knows %s (%s))", v.pick(agents...), inner)
		}
		return fmt.Sprintf("(%s %s (%s))", v.pick("EK", "DK", "CK"), group(), inner)
	}
	if strategies {
		ctl.strategy = func() string { return "<< " + group() + " >> " }
	}
	star := ctl
	star.quantified = true
	leaf := func() string { return v.pick(atom(), ctl.knows(atom())) }
	var specs strings.Builder
	for _, spec := range [][2]string{
		{"obs", ctl.state(3)},
		{"obs", "AG " + ctl.state(2)},
		{"obs", "AF " + ctl.state(1)},
		{"obs", "AG " + atom()},
		{"obs", star.state(3)},
		{"obs", star.path(2, leaf)},
		{"obs", v.pick("", "A ", "E ") + v.response(leaf(), star.path(v.IntN(2), leaf))},
		{"clk", ctl.state(3)},
		{"clk", v.pick("AX "+ctl.timed(3), star.path(2, leaf))},
		{"spr", "AX " + ctl.timed(4)},
		{"spr", v.pick("EX ", "X ", "AX ") + ctl.timed(3)},
		{"spr", v.pick("AG ", "AF ", "EF ", "EG ") + ctl.boolean(leaf)},
		{"spr", v.pick(ctl.state(2), star.path(2, leaf))},
	} {
		fmt.Fprintf(&specs, "spec_%s = %s%s\n", spec[0], v.pick("", "", "neg "), spec[1])
	}
	return specs.String() + fixpointSpecs(ctl, agents)
}
