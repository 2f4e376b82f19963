---- MODULE Bags ----
EXTENDS TLC
LOCAL Total(f) == FoldLeft(LAMBDA sum, x : sum + f[x], 0, SetToSeq(DOMAIN f))
LOCAL Positive(f) == [x \in {y \in DOMAIN f : f[y] > 0} |-> f[x]]

IsABag(B) == \A x \in DOMAIN B : B[x] \in Nat /\ B[x] > 0
BagToSet(B) == DOMAIN B
SetToBag(S) == [x \in S |-> 1]
BagIn(x, B) == x \in DOMAIN B
EmptyBag == <<>>
CopiesIn(x, B) == IF x \in DOMAIN B THEN B[x] ELSE 0
A (+) B == [x \in (DOMAIN A) \cup (DOMAIN B) |-> CopiesIn(x, A) + CopiesIn(x, B)]
A (-) B == Positive([x \in DOMAIN A |-> A[x] - CopiesIn(x, B)])
BagUnion(S) == FoldLeft((+), <<>>, SetToSeq(S))
A \sqsubseteq B == \A x \in DOMAIN A : A[x] <= CopiesIn(x, B)
SubBag(B) ==
  FoldLeft(LAMBDA bags, x : bags \cup {(x :> n) @@ b : b \in bags, n \in 1..B[x]}, {<<>>}, SetToSeq(DOMAIN B))
BagOfAll(F(_), B) == FoldLeft(LAMBDA bag, x : bag (+) (F(x) :> B[x]), <<>>, SetToSeq(DOMAIN B))
BagCardinality(B) == Total(B)
====
