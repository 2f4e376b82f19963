---- MODULE TLCExt ----
CONSTANTS AssertError(_, _), PickSuccessor(_), Trace, CounterExample, ToTrace(_), TLCModelValue(_), TLCDefer(_),
          TLCFP(_), TLCGetOrDefault(_, _)
TLCGetAndSet(key, op(_, _), v, default) == TLCGetOrDefault(key, default)
AssertEq(a, b) == a = b
TLCNoOp(v) == v
TLCCache(v, key) == v
TLCEvalDefinition(v) == v
====
