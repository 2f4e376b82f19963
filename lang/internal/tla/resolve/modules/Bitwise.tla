---- MODULE Bitwise ----
CONSTANTS _ & _, _ | _, _ ^^ _
LOCAL Ones(n) == LET ones[k \in Nat] == IF k = 0 THEN 0 ELSE 2 * ones[k \div 2] + 1 IN ones[n]
Not(n) == Ones(n) - n
shiftR(n, places) == n \div 2^places
====
