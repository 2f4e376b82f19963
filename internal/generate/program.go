package generate

import (
	"fmt"
	"strings"
)

// A programmer writes the parts of a knowledge-based program about two agents, S[1] and S[2].
type programmer struct {
	dice
	temporal bool // whether a test may have temporal operators
}

// fact returns a condition on the state, which may use the bound name i.
func (p programmer) fact(i string) string {
	atom := func() string {
		return p.pick("", "neg ") + p.pick("g", "g", "a["+i+"]", "a[3 - "+i+"]", "a[1]", "(n == 2)", "(n > 0)")
	}
	if p.chance(30) {
		return fmt.Sprintf("(%s %s %s)", atom(), p.pick(`/\`, `\/`, "<=>"), atom())
	}
	return atom()
}

// known returns what a test asks its agent to know.
func (p programmer) known(i string) string {
	switch roll := p.IntN(100); {
	case roll < 12:
		return fmt.Sprintf("%sKnows S[3 - %s] %s", p.pick("", "neg "), i, p.fact(i))
	case roll < 22:
		return p.pick("CK ", "EK ", "DK ", "CK {S[j] for j : P if a[j]} ") + p.fact(i)
	case roll < 26:
		return fmt.Sprintf(`%s Z (%s %s Knows S[2] Z)`, p.pick("gfp", "lfp"), p.fact(i), p.pick(`/\`, `\/`))
	case roll < 32:
		return fmt.Sprintf("%s %s Knows S[2] %s", p.fact(i), p.pick("<=>", "=>", `/\`), p.fact(i))
	case roll < 55 && p.temporal:
		return p.pick("AX ", "EX ", "AF ", "EF ", "AG ", "EG ", "neg EF ", "F G ", "AF ", "neg AF ", "E G F ") + p.fact(i)
	case roll < 60 && p.temporal:
		return fmt.Sprintf("%s (%s U %s)", p.pick("A", "E"), p.fact(i), p.fact(i))
	}
	return p.fact(i)
}

func (p programmer) assignment(i string) string {
	return p.pick("g := True", "g := neg g", "g := a["+i+"]", "a["+i+"] := True", "a["+i+"] := g",
		"a[3 - "+i+"] := neg a["+i+"]", "n := min(n + 1, 2)", "n := (n + 1) mod 3")
}

// Program returns a small random knowledge-based program under a view. It has actions or protocols.
func Program(seed uint64, view string) string {
	p := programmer{dice: newDice(seed), temporal: view == "obs"}
	var text strings.Builder
	fmt.Fprintf(&text, "KBP_semantics = %s\ntype P = {1..2}\ng : Bool\na : Bool[P]\nn : {0..2} -- a counter\n", view)
	fmt.Fprintf(&text, "init_cond = n == 0 /\\ %s\n", p.pick(`neg g /\ neg a[1] /\ neg a[2]`, `neg a[1] /\ neg a[2]`, "neg g"))
	if seed%2 == 0 {
		text.WriteString(p.withActions())
	} else {
		text.WriteString(p.withProtocols())
	}
	if view == "obs" && p.chance(20) {
		fmt.Fprintf(&text, "fairness = %s\n", p.pick(p.fact("1"), "EF "+p.fact("2")))
	}
	for _, start := range []string{"obs = AG ", "obs = AF ", "obs = EF Knows S[1] ", "obs = AX AX ", "clk = EF Knows S[2] "} {
		fmt.Fprintf(&text, "spec_%s%s\n", start, p.fact("1"))
	}
	return text.String()
}

func (p programmer) withActions() string {
	text := fmt.Sprintf("agent S[i : P] observes (%s)\n", p.pick("a[i]", "a[i]", "a", "a[i], g", "n", ""))
	test := fmt.Sprintf("Knows S[%s] (%s)", p.pick("i", "i", "1"), p.known("i"))
	if p.chance(40) {
		text += fmt.Sprintf("define sure(i) = %s\n", test) + p.pick("", "spec_obs = EF sure(2)\n")
		test = "sure(i)"
	}
	text += fmt.Sprintf("action Act(i : P) when %s%s%s -> %s\n",
		p.pick("", p.fact("i")+` /\ `, p.fact("i")+` \/ `), p.pick("", "neg "), test, p.assignment("i"))
	text += fmt.Sprintf("action Other(i : P) when %s\n  -> %s\n", p.pick(p.fact("i"), "True", "neg "+test), p.assignment("i"))
	return text + p.pick("", "", "fairness = weak {Act}\n", "fairness for i : P = strong {Act(i), Other(i)}\n")
}

func (p programmer) withProtocols() string {
	const protocol = `agent S[i : P] "run" (a[i]) observes (%s)
protocol "run" (own : %sBool)
begin
  do %sKnows Self (%s) -> %s
  [] %s -> %s
  od
end
`
	moves := []string{"<< Go >>", "<< Go | own := neg own >>", "<< Go | own := True >>"}
	text := fmt.Sprintf(protocol, p.pick("", "", "g", "a[3 - i]", "n"), p.pick("observable ", "observable ", ""),
		p.pick("", "neg ", `neg own /\ `), p.known("(self + 1)"), p.pick(moves...),
		p.pick("otherwise", "otherwise", "True"), p.pick("skip", "skip", "own := False"))
	return text + fmt.Sprintf("transitions begin\n  for i : P do if S[i].Go then %s od;\n  if %s -> %s [] %s -> skip fi\nend\n",
		p.assignment("i"), p.fact("1"), p.assignment("2"), p.pick("True", "False"))
}
