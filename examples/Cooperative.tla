\* Two-phase commit in TLA+, where sites that are uncertain ask each other.
----------------------------- MODULE Cooperative -----------------------------
(* The coordinator may crash. The sites then finish by themselves if they   *)
(* can, and the knowledge specs say why they sometimes cannot.              *)
EXTENDS Knowledge

CONSTANT Site

VARIABLES
    willing,   \* whether each site will vote yes
    state,     \* of each site
    tally,     \* the sites whose yes has reached the coordinator
    decision,  \* the coordinator's
    up         \* whether the coordinator runs

vars == <<willing, state, tally, decision, up>>

Outcome == {"committed", "aborted"}

TypeOK ==
    /\ willing \in [Site -> BOOLEAN]
    /\ state \in [Site -> {"working", "uncertain"} \cup Outcome]
    /\ tally \subseteq Site
    /\ decision \in {"none"} \cup Outcome
    /\ up \in BOOLEAN

Init ==
    /\ willing \in [Site -> BOOLEAN]
    /\ state = [s \in Site |-> "working"]
    /\ tally = {}
    /\ decision = "none"
    /\ up = TRUE

\* The coordinator

Count(s) ==
    /\ up /\ decision = "none"
    /\ state[s] = "uncertain"
    /\ tally' = tally \cup {s}
    /\ UNCHANGED <<willing, state, decision, up>>

\* It may abort at any time before it decides, as on a timeout.
Decide(outcome) ==
    /\ up /\ decision = "none"
    /\ outcome = "committed" => tally = Site
    /\ decision' = outcome
    /\ UNCHANGED <<willing, state, tally, up>>

Crash ==
    /\ up' = FALSE
    /\ UNCHANGED <<willing, state, tally, decision>>

\* The sites

Become(s, next) ==
    /\ state' = [state EXCEPT ![s] = next]
    /\ UNCHANGED <<willing, tally, decision, up>>

Vote(s) ==
    /\ state[s] = "working"
    /\ Become(s, IF willing[s] THEN "uncertain" ELSE "aborted")

Hear(s) ==
    /\ state[s] = "uncertain" /\ up /\ decision \in Outcome
    /\ Become(s, decision)

Ask(s, peer) ==
    /\ state[s] = "uncertain" /\ state[peer] \in Outcome
    /\ Become(s, state[peer])

Act(s) == Vote(s) \/ Hear(s) \/ \E peer \in Site \ {s} : Ask(s, peer)

Next ==
    \/ \E s \in Site : Count(s) \/ Act(s)
    \/ \E outcome \in Outcome : Decide(outcome)
    \/ Crash

Spec ==
    /\ Init /\ [][Next]_vars
    /\ WF_vars(\E outcome \in Outcome : Decide(outcome))
    /\ \A s \in Site : WF_vars(Act(s))

------------------------------------------------------------------------------
AllDecided == \A s \in Site : state[s] \in Outcome

Consistent == \A s, t \in Site : ~(state[s] = "committed" /\ state[t] = "aborted")

EndsWithoutCrash == []up => <>AllDecided

\* What the sites know

Sees == [s \in Site |-> <<willing[s], state[s]>>]

AllWilling == \A s \in Site : willing[s]

CommitKnows == \A s \in Site : state[s] = "committed" => Knows(Sees[s], AllWilling)

\* This needs two sites or more.
NeverCommon == ~CommonKnowledge(Sees, AllWilling)

Blocked == ~Possible(AllDecided) /\ \A s \in Site : state[s] # "working"

\* Sees, as one view, pools what all sites see. If they are blocked, even that does not tell the decision.
BlockedMeansIgnorant ==
    Blocked => ~Knows(Sees, decision = "committed") /\ ~Knows(Sees, decision # "committed")
==============================================================================
