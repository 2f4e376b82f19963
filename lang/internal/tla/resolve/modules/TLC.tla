---- MODULE TLC ----
CONSTANTS _ :> _, _ @@ _, Assert(_, _), Permutations(_), SortSeq(_, _), ToString(_)
CONSTANTS TLCGet(_), TLCSet(_, _), JavaTime, RandomElement(_), Any
Print(out, v) == v
PrintT(out) == TRUE
TLCEval(v) == v
====
