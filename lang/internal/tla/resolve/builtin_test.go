package resolve

import (
	"slices"
	"strings"
	"testing"

	"ctlk/internal/ir"
)

// Each fact holds under TLC with the community's modules too.
var facts = []string{
	`IsABag(1 :> 2) /\ ~IsABag(1 :> 0) /\ BagToSet(3 :> 2) = {3} /\ SetToBag({1, 2}) = <<1, 1>>`,
	`BagIn(1, <<5>>) /\ ~BagIn(5, <<5>>) /\ CopiesIn(1, <<5>>) = 5 /\ CopiesIn(1, EmptyBag) = 0`,
	`<<1>> (+) <<2, 3>> = <<3, 3>> /\ <<3, 1>> (-) <<1, 1, 1>> = <<2>> /\ BagUnion({<<1>>, <<2, 3>>}) = <<3, 3>>`,
	`(<<2>> \sqsubseteq <<2, 1>>) /\ ~(<<2, 1>> \sqsubseteq <<2>>) /\ BagCardinality(<<2, 3>>) = 5`,
	`SubBag(<<2, 1>>) = {<<>>, <<1>>, <<2>>, 2 :> 1, <<1, 1>>, <<2, 1>>}`,
	`BagOfAll(LAMBDA x : x % 2, <<2, 3, 4>>) = (0 :> 3 @@ 1 :> 6)`,
	`(6 & 3) = 2 /\ (6 | 3) = 7 /\ 6 ^^ 3 = 5 /\ Not(10) = 5 /\ shiftR(13, 2) = 3`,
	`Print(1, 2) = 2 /\ PrintT(1) /\ TLCEval(3) = 3`,
	`MapThenFoldSet(LAMBDA x, s : <<x>> \o s, <<>>, LAMBDA x : -x, Max, {1, 2}) = <<-2, -1>>`,

	`Restrict(<<7, 8>>, {1}) = <<7>> /\ Range(<<7, 7>>) = {7} /\ Pointwise(<<5>>, <<3>>, -) = <<2>>`,
	`RestrictDomain(<<7, 8>>, LAMBDA x : x = 1) = <<7>> /\ RestrictValues(<<7, 8>>, LAMBDA x : x = 7) = <<7>>`,
	`Inverse(<<2, 1>>, 1..2, 1..3) = <<2, 1, 1>> /\ AntiFunction(<<2, 3, 1>>) = <<3, 1, 2>>`,
	`IsInjective(<<1, 2>>) /\ ~IsInjective(<<1, 1>>) /\ Injection({1}, {4, 5}) = {<<4>>, <<5>>}`,
	`Surjection(1..2, {4}) = {<<4, 4>>} /\ Bijection(1..2, {4}) = {} /\ Bijection(1..2, 1..2) = {<<1, 2>>, <<2, 1>>}`,
	`\A m, n \in 0..2 : /\ ExistsInjection(1..m, 1..n) = (Injection(1..m, 1..n) # {})
                   /\ ExistsSurjection(1..m, 1..n) = (Surjection(1..m, 1..n) # {})
                   /\ ExistsBijection(1..m, 1..n) = (m = n)`,
	`FoldFunction(Cons, <<>>, <<7, 8>>) = <<8, 7>> /\ FoldFunctionOnSet(Cons, <<>>, <<7, 8, 9>>, {1, 3}) = <<9, 7>>`,

	`FoldSet(Cons, <<>>, {1, 2}) = <<2, 1>> /\ ReduceSet(+, {1, 2}, 4) = 7 /\ SumSet(2..4) = 9 /\ ProductSet(2..4) = 24`,
	`FlattenSet({{1}, {2}}) = 1..2 /\ SymDiff(1..2, 2..3) = {1, 3} /\ Quantify(1..5, LAMBDA x : x > 3) = 2`,
	`kSubset(2, 1..3) = {{1, 2}, {1, 3}, {2, 3}} /\ Max(1..3) = 3 /\ Min(1..3) = 1`,
	`Choices({{1, 2}, {2}}) = {{1, 2}, {2}} /\ ChooseUnique(1..3, LAMBDA x : x > 2) = 3`,

	`ToSet(<<2, 2>>) = {2} /\ SetToSeq({2, 1}) = <<1, 2>> /\ SetToSortSeq(1..3, >) = <<3, 2, 1>>`,
	`SetToAllKPermutations({4, 5}) = {<<>>, <<4>>, <<5>>, <<4, 5>>, <<5, 4>>}`,
	`TupleOf({4}, 2) = {<<4, 4>>} /\ BoundedSeq({4}, 2) = {<<>>, <<4>>, <<4, 4>>}`,
	`Contains(<<4>>, 4) /\ ~Contains(<<4>>, 1) /\ Reverse(<<1, 2, 3>>) = <<3, 2, 1>>`,
	`Remove(<<4, 5, 4>>, 4) = <<5>> /\ RemoveFirst(<<4, 5, 4>>, 4) = <<5, 4>> /\ RemoveFirst(<<4>>, 5) = <<4>>`,
	`InsertAt(<<4, 5>>, 2, 9) = <<4, 9, 5>> /\ ReplaceAt(<<4, 5>>, 2, 9) = <<4, 9>> /\ RemoveAt(<<4, 5, 6>>, 2) = <<4, 6>>`,
	`ReplaceAll(<<4, 5, 4>>, 4, 9) = <<9, 5, 9>> /\ Front(<<4, 5>>) = <<4>> /\ Last(<<4, 5>>) = 5`,
	`LET s == <<4, 5, 4, 5, 4>>
    Four(x) == x = 4
IN <<SelectInSeq(s, Four), SelectLastInSeq(s, Four), SelectInSubSeq(s, 2, 5, Four), SelectLastInSubSeq(s, 2, 4, Four),
     SelectLastInSeq(<<5>>, Four)>> = <<1, 5, 3, 3, 0>>`,
	`IsPrefix(<<4>>, <<4>>) /\ ~IsStrictPrefix(<<4>>, <<4>>) /\ IsStrictPrefix(<<4>>, <<4, 5>>) /\ ~IsPrefix(<<5>>, <<4, 5>>)`,
	`IsSuffix(<<4>>, <<4>>) /\ ~IsStrictSuffix(<<4>>, <<4>>) /\ IsStrictSuffix(<<5>>, <<4, 5>>) /\ ~IsSuffix(<<4>>, <<4, 5>>)`,
	`Prefixes(<<4, 5>>) = {<<>>, <<4>>, <<4, 5>>} /\ Suffixes(<<4, 5>>) = {<<>>, <<5>>, <<4, 5>>}`,
	`LongestCommonPrefix({<<4, 5, 6>>, <<4, 5, 7>>}) = <<4, 5>>`,
	`AllSubSeqs(<<4, 5, 6>>) \ SubSeqs(<<4, 5, 6>>) = {<<4, 6>>} /\ Cardinality(SubSeqs(<<4, 5, 6>>)) = 7`,
	`IndexFirstSubSeq(<<5, 6>>, <<4, 5, 6, 5, 6>>) = 2 /\ ReplaceFirstSubSeq("x", "bc", "abcbc") = "axbc"`,
	`ReplaceAllSubSeqs("x", "bc", "abcbcd") = "axxd" /\ ReplaceAllSubSeqs("x", "", "ab") = "xaxb"`,
	`SeqMod(6, 3) = 3 /\ SeqMod(7, 3) = 1 /\ FoldSeq(Cons, <<>>, <<7, 8>>) = <<8, 7>>`,
	`FoldLeft(Append, <<>>, <<7, 8>>) = <<7, 8>> /\ FoldRight(Cons, <<7, 8>>, <<>>) = <<7, 8>>`,
	`FoldLeftDomain(Append, <<>>, <<7, 8>>) = <<1, 2>> /\ FoldRightDomain(Cons, <<7, 8>>, <<>>) = <<1, 2>>`,
	`FlattenSeq(<< <<4>>, <<5, 6>> >>) = <<4, 5, 6>> /\ FlattenSeq(<<>>) = <<>> /\ Zip(<<4, 5>>, <<6>>) = << <<4, 6>> >>`,
	`Interleave(<<4>>, <<5>>) = << <<4>>, <<5>> >>`,
}

// These use operators that only the community's later versions have.
var laterFacts = []string{
	`IsRestriction(<<7>>, <<7, 8>>) /\ ~IsRestriction(<<7, 8>>, <<7>>) /\ ~IsRestriction(<<8>>, <<7, 8>>)`,
	`SumFunction(<<7, 8>>) = 15 /\ MapThenSumSet(LAMBDA x : x % 2, 1..3) = 2`,
	`ToBag(<<2, 1, 2>>) = <<1, 2>> /\ Snoc(5, <<4>>) = <<4, 5>> /\ IsSorted(<<4, 5>>, <) /\ ~IsSorted(<<4, 4>>, <)`,
}

func TestBuiltInOperators(t *testing.T) {
	root := load(t, "EXTENDS "+strings.Join(slices.Collect(builtInNames()), ", "), "")
	for _, fact := range slices.Concat(facts, laterFacts) {
		expectValues(t, root, map[string]string{fact: "TRUE"})
	}
	expectValues(t, root, map[string]string{
		`FALSE /\ IOExec(<<"ls">>)`: "FALSE",
		`IOExec(<<"ls">>)`:          "-f:1:1: IOExec is not supported: a model cannot run programs, or use files or the environment",
		`1 + RandomElement({1})`: "-f:1:5: RandomElement is not supported: " +
			"a model cannot use TLC's registers, the clock, chance or the value Any",
	})
	for _, text := range []string{`1 + Last(<<>>)`, `1 + ReplaceAt(1, 1, 1)`, `1 + SumSet({"a"})`} {
		if got := evaluate(root, text); !strings.HasPrefix(got, "-f:1:5: ") {
			t.Errorf("the fault in %s is not placed at the call: %s", text, got)
		}
	}
}

func TestFilesAndDefinitionsComeBeforeBuiltInOnes(t *testing.T) {
	root := load(t, `EXTENDS Own, FiniteSetsExt, Later, CSV, Naturals, Knowledge
Before == Min({1, 2})
Min(a, b) == a + b`, "",
		module("Own", "SymDiff == 1"),
		module("Later", "Max == 2"),
		module("Functions", "Range(f) == 3"),
		module("SequencesExt", "SetToSeq(S) == 4\nLast(s) == 5"),
		module("CSV", "EXTENDS SequencesExt\nCSVRecords(file) == 0\nCSVWrite == 6"),
		module("Naturals", "stand-in"),
		module("Knowledge", `\* built into ctlk`+"\nKnows == 7"))
	expectValues(t, root, map[string]string{
		`<<Before, Min(1, 2), SymDiff, Max, Range(0), Last(0), CSVWrite, SetToSeq({8})>>`: `<<1, 3, 1, 2, 3, 5, 6, <<8>>>>`,
		`CSVRecords("f")`: "-f:1:1: CSVRecords is not supported: a model cannot read or write files",
		`Knows`:           "-f:1:1: Knows takes 2 arguments, not 0",
	})
	if len(root.Model.Notes) > 0 {
		t.Error(headlines(ir.Diagnostics(root.Model.Notes)))
	}
	expectValues(t, load(t, "EXTENDS Knowledge", "", module("Knowledge", "Knows == 7")), map[string]string{"Knows": "7"})
}

func TestTheoremLibrariesNeedNoFile(t *testing.T) {
	const body = "EXTENDS TLAPS, FiniteSetTheorems, OtherInduction\nForProofs == FS_EmptySet\nOne == Cardinality({-1})"
	expectValues(t, load(t, body, ""), map[string]string{
		"One":       "1",
		"ForProofs": "Test.tla:3:14: FS_EmptySet is not defined",
	})
}
