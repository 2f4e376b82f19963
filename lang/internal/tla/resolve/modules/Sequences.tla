---- MODULE Sequences ----
CONSTANTS Seq(_), Len(_), _ \o _, Append(_, _), Head(_), Tail(_), SubSeq(_, _, _), SelectSeq(_, _)
====
