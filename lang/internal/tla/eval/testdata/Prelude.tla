---- MODULE Prelude ----
EXTENDS Integers, Sequences, FiniteSets, TLC, FiniteSetsExt, SequencesExt, Bitwise
CONSTANTS a, b
Order == <<"zed", "f", "g", "abc">>
None == CHOOSE n \in {} : TRUE
First(p, q) == p
Twice(F(_), v) == F(F(v))
Evens == {n \in Nat : n % 2 = 0}
Doubled(k) == [n \in Nat |-> k * n]
factorial[n \in Nat] == IF n = 0 THEN 1 ELSE n * factorial[n - 1]
fibonacci[n \in 0..40] == IF n < 2 THEN n ELSE fibonacci[n - 1] + fibonacci[n - 2]
choices[n, k \in 0..4] == IF k = 0 THEN 1 ELSE IF n = 0 THEN 0 ELSE choices[n - 1, k - 1] + choices[n - 1, k]
divisors[n \in Nat] == {d \in 1..n : n % d = 0}
RECURSIVE Total(_, _), IsEven(_), IsOdd(_), Count(_), Ignoring(_, _), Ackermann(_, _), Tree(_), Endless(_), Loop
Total(f, S) == IF S = {} THEN 0 ELSE LET n == CHOOSE n \in S : TRUE IN Total(f, S \ {n}) + f[n]
IsEven(n) == n = 0 \/ IsOdd(n - 1)
IsOdd(n) == n # 0 /\ IsEven(n - 1)
Count(n) == IF n = 0 THEN 0 ELSE 1 + Count(n - 1)
Ignoring(n, unused) == IF n = 0 THEN 7 ELSE Ignoring(n - 1, 6 \div (n - 1))
Ackermann(m, n) == CASE m = 0 -> n + 1 [] n = 0 -> Ackermann(m - 1, 1) [] OTHER -> Ackermann(m - 1, Ackermann(m, n - 1))
Tree(n) == {<<i, IF n = 0 THEN {} ELSE Tree(n - 1), i, n>> : i \in 1..1}
Endless(n) == 1 + Endless(n + 1)
Loop == 1 + Loop
Middling(n) == n \in Evens /\ (\E m \in 1..n : TRUE) /\ (\A m \in 1..n : m < 5)
Repeat(F(_), times) == LET RECURSIVE From(_) From(n) == IF n = 0 THEN 1 ELSE F(From(n - 1)) IN From(times)
RECURSIVE Scaled(_)
Onward(F(_), n) == F(n) + Scaled(n - 1) + F(1)
Scaled(n) == IF n = 0 THEN 0 ELSE IF n = 3 THEN Onward(LAMBDA m : 100, n) ELSE Onward(LAMBDA m : m * n, n)
sums[n \in 0..4] == 1 + Total(sums, 0..(n - 1))
====
