---- MODULE Folds ----
MapThenFoldSet(op(_, _), base, f(_), choose(_), S) ==
  LET RECURSIVE Over(_)
      Over(rest) == IF rest = {} THEN base ELSE LET x == choose(rest) IN op(f(x), Over(rest \ {x}))
  IN Over(S)
====
