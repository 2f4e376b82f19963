---- MODULE Walk ----
EXTENDS Integers, Knowledge
VARIABLES state, seen
Init == state = [p \in {"a", "b"} |-> 0] /\ seen = {}
Move(p) == state[p] < 2 /\ state' = [state EXCEPT ![p] = @ + 1] /\ UNCHANGED seen
Note(n) == seen' = seen \cup {n} /\ UNCHANGED state
Next == (\E p \in {"a", "b"} : Move(p)) \/ \E n \in 1..state["a"] : Note(n)
Slow == state["b"] < 1
====
