---- MODULE Knowledge ----
CONSTANTS Knows(_, _), EveryoneKnows(_, _), CommonKnowledge(_, _), Possible(_)
====
