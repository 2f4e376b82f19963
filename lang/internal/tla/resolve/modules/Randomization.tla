---- MODULE Randomization ----
CONSTANTS RandomSubset(_, _), RandomSetOfSubsets(_, _, _), TestRandomSetOfSubsets(_, _, _)
====
