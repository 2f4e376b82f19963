---- MODULE FiniteSetsExt ----
EXTENDS Integers, FiniteSets, Folds, Functions
CONSTANTS Max(_), Min(_), kSubset(_, _)
FoldSet(op(_, _), base, S) == FoldLeft(LAMBDA result, x : op(x, result), base, SetToSeq(S))
ReduceSet(op(_, _), S, base) == FoldSet(op, base, S)
SumSet(S) == FoldSet(+, 0, S)
ProductSet(S) == FoldSet( *, 1, S)
MapThenSumSet(F(_), S) == FoldSet(LAMBDA x, sum : F(x) + sum, 0, S)
FlattenSet(S) == UNION S
SymDiff(S, T) == (S \cup T) \ (S \cap T)
Quantify(S, Test(_)) == Cardinality({x \in S : Test(x)})
Choices(sets) == FoldSet(LAMBDA S, choices : {c \cup {x} : c \in choices, x \in S}, {{}}, sets)
ChooseUnique(S, Test(_)) == CHOOSE x \in S : {y \in S : Test(y)} = {x}
====
