package tla

import (
	"strings"
	"testing"

	"ctlk/internal/learn"
)

// relay passes a secret from site 1 to 2 to 3. A site has "?" until it hears.
const relay = `VARIABLES has, secret
Site == 1..3
Init == secret \in {"yes", "no"} /\ has = <<secret, "?", "?">>
Pass(s) == has[s] # "?" /\ has' = [has EXCEPT ![s + 1] = secret] /\ UNCHANGED secret
Next == \E s \in 1..2 : Pass(s)
Spec == Init /\ [][Next]_<<has, secret>> /\ WF_has(Next)
Yes == secret = "yes"
Heard == {s \in Site : has[s] # "?"}
Sees == [s \in Site |-> has[s]]
View(s) == [own |-> has[s], fixed |-> s]
Knowers == {s \in Site : Knows(has[s], Yes)}
`

func TestKnowledge(t *testing.T) {
	holds := []string{
		`[](Knows(has[2], Yes) <=> has[2] = "yes")`,
		`[](Knows(Sees[2], Yes) <=> Knows(View(2), Yes))`,
		`[](Knows(<<has[3], has[1]>>, Yes) <=> Yes)`,
		`[]~Knows(Cardinality(Heard), Yes)`,
		`[](Knows(Heard, 2 \in Heard) <=> 2 \in Heard)`,
		`[](Knows(0, has[1] = secret) /\ ~Knows(0, Yes))`,
		`[](Knows(has[3], Knows(has[2], Yes)) <=> has[3] = "yes")`,
		`[](EveryoneKnows(Sees, Yes) <=> has[3] = "yes")`,
		`[](EveryoneKnows(has, Yes) <=> has[3] = "yes")`,
		`[](EveryoneKnows(<<has[1], has[2]>>, Yes) <=> has[2] = "yes")`,
		`[](EveryoneKnows([s \in Heard |-> has[s]], Yes) <=> Yes)`,
		`[](EveryoneKnows(<<>>, FALSE) /\ CommonKnowledge(<<>>, FALSE))`,
		`[]~CommonKnowledge(Sees, Yes)`,
		`[](CommonKnowledge(<<has[1], secret>>, Yes) <=> Yes)`,
		`[](Possible(has[3] = "yes") <=> Yes)`,
		`Yes ~> EveryoneKnows(Sees, Yes)`,
		`[](Yes => \A s \in Heard : Knows(has[s], Yes))`,
		`[](Yes <=> \E s \in Heard : Knows(has[s], Yes))`,
		`[](\A s \in {t \in Site : Knows(has[t], Yes)} : has[s] = "yes")`,
		`[](Knowers = IF Yes THEN Heard ELSE {})`,
		`[](Yes => Cardinality(Knowers) > 0)`,
		`[]({<<s, t>> : s \in {2}, t \in {t \in {3} : Knows(has[t], Yes)}} \subseteq Heard \X Heard)`,
		`[][Knowers \subseteq Knowers']_has`,
		`[][UNCHANGED Knows(has[1], Yes)]_has`,
	}
	fails := []string{
		`[](Yes => Knows(has[2], Yes))`,
		`[](Yes => \A s \in Site : Knows(has[s], Yes))`,
		`[]\E s \in Heard : Knows(has[s], Yes)`,
		`Yes ~> CommonKnowledge(Sees, Yes)`,
		`[](Cardinality(Knowers) < 3)`,
		`[][UNCHANGED Knows(has[2], Yes)]_has`,
		`Possible(has[3] = "yes")`,
	}
	eachMethod(t, func(t *testing.T, method learn.Method) {
		c := open(t, load(t, relay, "SPECIFICATION Spec"), method)
		for want, formulas := range map[string][]string{"holds": holds, "fails": fails} {
			for _, formula := range formulas {
				if got := ask(t, c, formula); got != want {
					t.Errorf("%s: got %s", formula, got)
				}
			}
		}
	})
}

func TestKnowledgeRangesOverStatesThatBeginAFairRun(t *testing.T) {
	const body = relay + `Lucky == Spec /\ []<>Yes` + "\nSure == Knows(has[3], Yes)"
	eachMethod(t, func(t *testing.T, method learn.Method) {
		for spec, want := range map[string]string{"Spec": "6 Sure=fails", "Lucky": "6 Sure=holds"} {
			got := checkAll(t, load(t, body, "CHECK_DEADLOCK FALSE INVARIANT Sure SPECIFICATION "+spec), method)
			if !strings.HasPrefix(got.String(), want) {
				t.Errorf("%s: got %v", spec, got)
			}
		}
	})
}

func TestEvidenceHasTheSecondRun(t *testing.T) {
	const body = relay + `Told == has[2] = "yes" => Knows(Cardinality(Heard), Yes)`
	const want = `(<<"yes", "?", "?">>, "yes") Pass(1) (<<"yes", "yes", "?">>, "yes") ` +
		`{looks-same [Cardinality(Heard)]: (<<"no", "?", "?">>, "no") Pass(1) (<<"no", "no", "?">>, "no") | Yes}`
	eachMethod(t, func(t *testing.T, method learn.Method) {
		got := checkAll(t, load(t, body, "SPECIFICATION Spec INVARIANT Told"), method)
		if !strings.HasPrefix(got.evidence["Told"], want) {
			t.Errorf("got %v: %s", got, got.evidence["Told"])
		}
	})
}

func TestALateFormulaIsAudited(t *testing.T) {
	eachMethod(t, func(t *testing.T, method learn.Method) {
		c := open(t, load(t, relay, "SPECIFICATION Spec"), method)
		const faulty = `[](6 \div (3 - Cardinality(Heard)) > 0)`
		for range 2 {
			if got := ask(t, c, faulty); !strings.HasPrefix(got, "fault: formula 1:1:6: ") {
				t.Errorf("got %s", got)
			}
		}
		if got := ask(t, c, "[](Heard # {})"); got != "holds" {
			t.Errorf("got %s", got)
		}
	})
}

func TestKnowledgeInsideAValueHasALimit(t *testing.T) {
	c := open(t, load(t, relay, "SPECIFICATION Spec"), learn.Listing)
	if got := ask(t, c, `Cardinality({n \in 1..10 : Knows(has[1], n > 4)}) = 6`); got != "holds" {
		t.Errorf("got %s", got)
	}
	got := ask(t, c, `Cardinality({n \in 1..11 : Knows(has[1], n > 4)}) = 7`)
	if !strings.Contains(got, "over 10 knowledge operators") {
		t.Errorf("got %s", got)
	}
}
