package lower_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

// grammar has the ways to write each kind of expression. $Kind stands for another one, and
// the ways before the empty one have none. Some have no value in some states, on purpose.
var grammar = map[string][]string{
	"Int": {
		"n", "m", "0", "1", "2", "f[a]", "f[b]", "r.k", "Len(q)", "Cardinality(s)", "",
		"($Int + $Int)", "($Int - $Int)", "($Int * $Int)", "(-$Int)", `($Int \div 2)`, "($Int % 3)", "($Small ^ 2)",
		`(7 \div (1 + $Small))`, "(7 % (1 + $Small))", "(IF $Bool THEN $Int ELSE $Int)", "$Fun[$Id]", "$Rec.k",
		"(CASE $Bool -> $Int [] $Bool -> $Int [] OTHER -> $Int)", "Cardinality($Set)", "Cardinality($Msgs)", "Len($Seq)",
		"Head(Append($Seq, 1))", "Sum($Set)", "Total($Seq)", "Triangle($Small)", "Fib[$Small]", "Twice(LAMBDA x : x + n, $Int)",
		`Max($Set \cup {0})`, `Min($Set \cup {2})`, `(CHOOSE x \in $Set \cup {3} : x >= $Small)`, "(LET y == $Int IN y + y)",
		"FoldLeft(LAMBDA u, v : 2 * u + v, 0, $Seq)", "FoldSet(+, $Int, $Set)", `[x \in 0..2 |-> x + $Int][$Small]`,
		`(IF w \in Int THEN w ELSE $Int)`, `(LET g == $Map IN IF a \in DOMAIN g THEN g[a] ELSE 0)`,
	},
	"Small": {"n", "0", "1", "2", "f[p]", "", "($Int % 3)"},
	"Id":    {"a", "b", "p", "r.id", "", "(IF $Bool THEN $Id ELSE $Id)", `(CHOOSE x \in Ids : x # $Id)`, "$Rec.id"},
	"Bool": {
		"t", "~t", "n < 2", "p = a", "w = None", "q # <<>>", `n \in s`, "TRUE", "",
		"($Int < $Int)", "($Int <= $Int)", "($Int > $Int)", "($Int >= $Int)", "($Int = $Int)", "($Id # $Id)",
		`($Bool /\ $Bool)`, `($Bool \/ $Bool)`, "($Bool => $Bool)", "(($Bool) <=> ($Bool))", "~($Bool)", "(t = ($Bool))",
		`($Int \in $Set)`, `($Int \notin $Set)`, `($Set \subseteq $Set)`, "($Set = $Set)", "($Seq = $Seq)", "($Fun = $Fun)",
		"($Map = $Map)", "($Rec = $Rec)", `($Rec \in $Msgs)`, `(\A x \in $Set : x < $Int)`, `(\E x \in $Msgs : x.id = $Id)`,
		`($Fun \in [Ids -> $Set])`, `($Seq \in Seq($Set))`, `($Set \in SUBSET $Set)`, `($Rec \in [id : {p}, k : $Set])`,
		`($Int \in Nat \ $Set)`, `($Map \in [DOMAIN $Map -> 0..1])`, `(<<$Int, $Id>> \in $Set \X {a})`, `($Int \in {x \in Nat : x > n})`,
		`(q # <<>> /\ Head(q) = $Int)`, `(w \in Nat \cup {None})`, "IsFiniteSet($Set)",
		`ENABLED ($Bool /\ n' \in $Set /\ n' > m)`, "ENABLED <<n' = $Small>>_n", `(\E x \in [{p} -> $Set] : x[p] = 1)`,
	},
	"Set": {
		"s", "{}", "{1}", "{n}", "0..n", "DOMAIN q", "",
		`($Set \cup $Set)`, `($Set \cap $Set)`, `($Set \ $Set)`, "{$Small, $Small}", "($Small..$Small)", `{x \in $Set : x # $Int}`,
		`{x + $Small : x \in $Set}`, `{x.k : x \in $Msgs}`, `{x * y : x \in $Set, y \in $Set}`, "(IF $Bool THEN $Set ELSE $Set)",
		"UNION {{$Small}, s}", "Range($Fun)", "Range($Seq)",
	},
	"Seq": {
		"q", "<<>>", "<<n>>", "",
		"Append($Seq, $Small)", "Tail(Append($Seq, 0))", `($Seq \o $Seq)`, "SelectSeq($Seq, LAMBDA x : x # n)",
		"SubSeq($Seq \\o <<0, 1>>, 1 + $Small, 2)", "(IF $Bool THEN $Seq ELSE $Seq)", "[$Seq EXCEPT ![$Small] = $Small]",
		`[x \in 1..$Small |-> x]`, "SetToSeq(s)",
	},
	"Fun":  {"f", "", "[$Fun EXCEPT ![$Id] = $Small]", "[$Fun EXCEPT ![$Id] = (@ + 1) % 3]", `[x \in Ids |-> IF x = p THEN $Small ELSE f[x]]`},
	"Map":  {"h", "<<>>", "", "($Id :> $Small)", "($Map @@ $Map)", `[x \in DOMAIN h \ {$Id} |-> h[x]]`, "[$Map EXCEPT ![$Id] = 0]"},
	"Rec":  {"r", "", "[id |-> $Id, k |-> $Small]", "[$Rec EXCEPT !.k = $Small]"},
	"Msgs": {"box", "{}", "", `($Msgs \cup {$Rec})`, `($Msgs \ {$Rec})`, `{x \in $Msgs : x.k # $Small}`},
	// Faulty has no value in some states.
	"Faulty": {
		"Head(q) = 0", "h[p] = 0", `4 \div n = 2`, "4 % m = 0", `(CHOOSE x \in s : TRUE) = 1`, "Tail(q) = <<>>", "q[n] = 0",
		"(CASE n = 0 -> TRUE [] t -> FALSE)", `Assert(n < 2, "no")`, "w + 1 > 0", "w.k = 0", "SubSeq(q, 1, n) = q", "Fib[2 * n] = 1",
		`\A x \in w : TRUE`, "IF w THEN t ELSE ~t", `Max(s) = 1`, `w = 1`, `w \in {1, 2}`, "",
	},
}

// changes has the ways to give each variable its next value.
var changes = map[string][]string{
	"n": {"n' = $Small", `n' \in $Set \cap 0..2`, `\E x \in $Set : n' = x % 3`, "IF $Bool THEN n' = $Small ELSE UNCHANGED n"},
	"m": {"m' = m + 1", "m' = m - 1", "m' = $Int", `m' \in 0..40 /\ m' % 39 = n`},
	"t": {"t' = ($Bool)", `t' \in BOOLEAN`, `(t' = TRUE \/ ($Bool /\ t' = FALSE))`, "Set(t, ~t)"},
	"p": {"p' = $Id", "CASE $Bool -> p' = a [] OTHER -> p' = b", `(\A x \in {p} : p' \in Ids \ {x})`},
	"s": {`s' = $Set \cap 0..2`, `s' \in SUBSET ($Set \cap 0..1)`, `(\E x \in SUBSET (0..5) : x \subseteq 0..n /\ s' = x)`},
	"q": {"q' = $Seq", "q' = Append(q, $Small)", `q # <<>> /\ q' = Tail(q)`},
	"f": {"f' = $Fun", `f' \in [Ids -> {0, $Small}]`},
	"h": {"h' = $Map"},
	"r": {"r' = $Rec", `r' \in box`},
	"w": {"w' = None", "w' = $Small", "w' = IF $Bool THEN None ELSE 1000 * $Small"},
	// z is never read, so it can be of any kind.
	"z":   {"z' = $Small", "z' = $Rec", "z' = s", "z' = q", `z' = "x"`, "z' = IF $Bool THEN <<h, t>> ELSE {q}"},
	"box": {"box' = $Msgs", `\E x \in box : box' = box \ {x}`},
}

var variables = strings.Fields("n m t p s q f h r w z box")

const preamble = `EXTENDS Integers, Sequences, FiniteSets, TLC, FiniteSetsExt, SequencesExt, Functions
CONSTANTS a, b, None
VARIABLES n, m, t, p, s, q, f, h, r, w, z, box
Ids == {a, b}
RECURSIVE Sum(_), Total(_), Triangle(_)
Sum(S) == IF S = {} THEN 0 ELSE LET e == CHOOSE e \in S : TRUE IN e + Sum(S \ {e})
Total(l) == IF l = <<>> THEN 0 ELSE Head(l) + Total(Tail(l))
Triangle(i) == IF i = 0 THEN m ELSE i + Triangle(i - 1)
Fib[i \in 0..3] == IF i < 2 THEN i + m ELSE Fib[i - 1] + Fib[i - 2]
Twice(Op(_), i) == Op(Op(i))
Set(variable, to) == variable' = to
Bounded == -1 <= m /\ m <= 2 /\ Len(q) <= 2
`

const configuration = "CONSTANTS a = a b = b None = None\nINIT Init\nNEXT Next\nCONSTRAINT Bounded\n"

// A generator writes random modules.
type generator struct {
	*rand.Rand
	names int
}

var (
	placeholder = regexp.MustCompile(`\$[A-Z][a-z]+`)
	boundName   = regexp.MustCompile(`\b[xyguv]\b`)
)

func (g *generator) oneOf(ways ...string) string { return ways[g.IntN(len(ways))] }

// fill replaces each $Kind. It first numbers the bound names, since TLA+ forbids one inside its namesake.
func (g *generator) fill(text string, depth int) string {
	g.names++
	number := g.names
	text = boundName.ReplaceAllStringFunc(text, func(name string) string { return fmt.Sprint(name, number) })
	return placeholder.ReplaceAllStringFunc(text, func(kind string) string {
		ways := grammar[kind[1:]]
		plain := 0
		for ways[plain] != "" {
			plain++
		}
		if depth == 0 || plain == len(ways)-1 || g.IntN(4) == 0 {
			return "(" + g.fill(g.oneOf(ways[:plain]...), 0) + ")"
		}
		return g.fill(g.oneOf(ways[plain+1:]...), depth-1)
	})
}

// module returns one with the definitions Init, Next, Act, Test, View and Step, and its configuration.
func (g *generator) module() (module, config string) {
	// Few variables change, so that the states are few.
	var live []string
	for _, i := range g.Perm(len(variables))[:4] {
		live = append(live, variables[i])
	}
	actions := []string{"Act", g.action(live), g.action(live), g.action(live)}
	lines := []string{
		preamble,
		`Init == ` + g.oneOf("n = 0", `n \in {0, 2}`, `n \in {i \in 0..5 : i * i = i}`) +
			` /\ ` + g.oneOf("m = 0", "m = n", "m = n + 1", `(m = 1 \/ m = -1)`) + ` /\ t = (n = 0) /\ p = a` +
			` /\ ` + g.oneOf("s = {}", "s = {n, 1}", `s \in SUBSET {2}`) + ` /\ ` + g.oneOf("q = <<>>", "q = <<n, 1>>") +
			` /\ f = [i \in Ids |-> n] /\ h = ` + g.oneOf("<<>>", "(b :> 1)") + ` /\ r = [id |-> b, k |-> 1]` +
			` /\ w = None /\ z = 0 /\ box = ` + g.oneOf("{}", "{r}"),
		"Act == " + g.action(live),
		"Next == " + strings.Join(actions, ` \/ `),
		"Test == " + g.guard(3),
		"View == " + g.fill(g.oneOf("$Int", "$Set", "$Seq", "$Map", "<<$Id, $Bool>>", "<<$Msgs, w>>", "$Fun", "z"), 2),
		"Elements == " + g.fill("$Set", 2),
		"Step == " + g.fill(g.oneOf("Act", "[Act]_<<n, s, q>>", "<<Next>>_<<m, f, h>>", "($Int)' >= $Int", "UNCHANGED $Set", "Test'"), 2),
		"Rising == m' >= m",
	}
	return strings.Join(lines, "\n"), configuration + g.oneOf("", "", "ACTION_CONSTRAINT Rising")
}

func (g *generator) guard(depth int) string {
	if g.IntN(12) == 0 {
		return g.fill(`($Bool => $Faulty)`, 1)
	}
	return g.fill("$Bool", depth)
}

func (g *generator) action(live []string) string {
	var conjuncts, kept []string
	if g.IntN(2) == 0 {
		conjuncts = append(conjuncts, g.guard(1))
	}
	changed := map[string]bool{g.oneOf(live...): true, g.oneOf(live...): true}
	for _, variable := range variables {
		if changed[variable] {
			conjuncts = append(conjuncts, "("+g.fill(g.oneOf(changes[variable]...), 2)+")")
		} else {
			kept = append(kept, variable)
		}
	}
	conjuncts = append(conjuncts, "UNCHANGED <<"+strings.Join(kept, ", ")+">>")
	if g.IntN(6) == 0 {
		conjuncts = append(conjuncts, g.fill("($Bool)'", 0))
	}
	return "(" + strings.Join(conjuncts, ` /\ `) + ")"
}
