---- MODULE SequencesExt ----
EXTENDS Integers, Sequences, FiniteSets, FiniteSetsExt, Folds, Functions, Bags
CONSTANTS SetToSeq(_), FoldLeft(_, _, _)
LOCAL Drop(s, n) == SubSeq(s, n + 1, Len(s))
LOCAL Take(s, n) == SubSeq(s, 1, n)
LOCAL Indices(s) == [i \in 1..Len(s) |-> i]
LOCAL Where(s, from, to, Test(_)) == {i \in from..to : Test(s[i])}
LOCAL FirstOrZero(S) == IF S = {} THEN 0 ELSE Min(S)
LOCAL LastOrZero(S) == IF S = {} THEN 0 ELSE Max(S)

ToSet(s) == Range(s)
ToBag(s) == [x \in Range(s) |-> Len(SelectSeq(s, LAMBDA y : y = x))]
SetToSortSeq(S, Before(_, _)) == SortSeq(SetToSeq(S), Before)
SetToSeqs(S) == LET s == SetToSeq(S) IN {[i \in DOMAIN s |-> p[s[i]]] : p \in Permutations(S)}
SetToAllKPermutations(S) == UNION {SetToSeqs(T) : T \in SUBSET S}
TupleOf(S, n) == [1..n -> S]
SeqOf(S, n) == UNION {[1..k -> S] : k \in 0..n}
BoundedSeq(S, n) == SeqOf(S, n)

Contains(s, x) == x \in Range(s)
IsSorted(s, Before(_, _)) == \A j \in 1..Len(s) : \A i \in 1..(j - 1) : Before(s[i], s[j])
Reverse(s) == [i \in 1..Len(s) |-> s[Len(s) + 1 - i]]
Remove(s, x) == SelectSeq(s, LAMBDA y : y # x)
ReplaceAll(s, old, new) == [i \in DOMAIN s |-> IF s[i] = old THEN new ELSE s[i]]
InsertAt(s, i, x) == Append(Take(s, i - 1), x) \o Drop(s, i - 1)
ReplaceAt(s, i, x) == [s EXCEPT ![i] = x]
RemoveAt(s, i) == Take(s, i - 1) \o Drop(s, i)
Cons(x, s) == <<x>> \o s
Snoc(x, s) == Append(s, x)
Front(s) == Take(s, Len(s) - 1)
Last(s) == s[Len(s)]

SelectInSubSeq(s, from, to, Test(_)) == FirstOrZero(Where(s, from, to, Test))
SelectInSeq(s, Test(_)) == SelectInSubSeq(s, 1, Len(s), Test)
SelectLastInSubSeq(s, from, to, Test(_)) == LastOrZero(Where(s, from, to, Test))
SelectLastInSeq(s, Test(_)) == SelectLastInSubSeq(s, 1, Len(s), Test)
RemoveFirstMatch(s, Test(_)) == LET i == SelectInSeq(s, Test) IN IF i = 0 THEN s ELSE RemoveAt(s, i)
RemoveFirst(s, x) == RemoveFirstMatch(s, LAMBDA y : y = x)

IsPrefix(s, t) == Len(s) <= Len(t) /\ s = Take(t, Len(s))
IsStrictPrefix(s, t) == Len(s) < Len(t) /\ IsPrefix(s, t)
IsSuffix(s, t) == Len(s) <= Len(t) /\ s = Drop(t, Len(t) - Len(s))
IsStrictSuffix(s, t) == Len(s) < Len(t) /\ IsSuffix(s, t)
Prefixes(s) == {Take(s, n) : n \in 0..Len(s)}
Suffixes(s) == {Drop(s, n) : n \in 0..Len(s)}
CommonPrefixes(S) == {p \in Prefixes(CHOOSE s \in S : TRUE) : \A s \in S : IsPrefix(p, s)}
LongestCommonPrefix(S) == LET all == CommonPrefixes(S) IN CHOOSE p \in all : Len(p) + 1 = Cardinality(all)
SubSeqs(s) == {<<>>} \cup UNION {Prefixes(t) : t \in Suffixes(s)}
AllSubSeqs(s) == FoldLeft(LAMBDA all, x : all \cup {Append(t, x) : t \in all}, {<<>>}, s)
IndexFirstSubSeq(s, t) == CHOOSE i \in 1..(Len(t) + 1) : IsPrefix(s, Drop(t, i - 1))
ReplaceSubSeqAt(i, new, old, t) == Take(t, i - 1) \o new \o Drop(t, i - 1 + Len(old))
ReplaceFirstSubSeq(new, old, t) ==
  IF old \in SubSeqs(t) THEN ReplaceSubSeqAt(IndexFirstSubSeq(old, t), new, old, t) ELSE t
ReplaceAllSubSeqs(new, old, t) ==
  LET RECURSIVE From(_)
      From(rest) == CASE Len(rest) = 0 -> rest
                      [] Len(old) = 0 -> new \o Take(rest, 1) \o From(Drop(rest, 1))
                      [] IsPrefix(old, rest) -> new \o From(Drop(rest, Len(old)))
                      [] OTHER -> Take(rest, 1) \o From(Drop(rest, 1))
  IN IF old = t THEN new ELSE From(t)

SeqMod(a, b) == ((a - 1) % b) + 1
FoldSeq(op(_, _), base, s) == FoldLeft(LAMBDA result, x : op(x, result), base, s)
FoldRight(op(_, _), s, base) == FoldLeft(LAMBDA result, x : op(x, result), base, Reverse(s))
FoldLeftDomain(op(_, _), base, s) == FoldLeft(op, base, Indices(s))
FoldRightDomain(op(_, _), s, base) == FoldRight(op, Indices(s), base)
FlattenSeq(seqs) == IF Len(seqs) = 0 THEN seqs ELSE FoldLeft(\o, Head(seqs), Tail(seqs))
Zip(s, t) == [i \in 1..Min({Len(s), Len(t)}) |-> <<s[i], t[i]>>]
Interleave(s, t) ==
  CASE Len(s) = Len(t) ->
    IF Len(s) = 0 THEN << <<>>, <<>> >> ELSE FlattenSeq([i \in 1..Len(s) |-> << <<s[i]>>, <<t[i]>> >>])
====
