\* The operators of knowledge for TLA+, as a file for editors and SANY.
------------------------------ MODULE Knowledge ------------------------------
(* This module is built into ctlk, which needs no file for it.              *)
(*                                                                          *)
(* Each operator is a state predicate whose value depends on all the        *)
(* reachable states that begin a fair run. TLA+ cannot define that, so      *)
(* under TLC each stops with a message.                                     *)
LOCAL INSTANCE TLC

\* The equation only gives the result the level of its operands.
LOCAL OnlyInCtlk(operands) ==
    /\ Assert(FALSE, "TLC cannot evaluate the operators of the Knowledge module; use ctlk check")
    /\ operands = operands

\* P holds in every state where the state function view has the same value.
Knows(view, P) == OnlyInCtlk(<<view, P>>)

\* Knows(views[i], P) holds for each i in DOMAIN views.
EveryoneKnows(views, P) == OnlyInCtlk(<<views, P>>)

\* Everyone knows P, everyone knows that, and so on.
CommonKnowledge(views, P) == OnlyInCtlk(<<views, P>>)

\* Some run from this state reaches P.
Possible(P) == OnlyInCtlk(P)
==============================================================================
