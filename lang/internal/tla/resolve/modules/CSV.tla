---- MODULE CSV ----
CONSTANTS CSVWrite(_, _, _), CSVWriteRecord(_, _, _, _), CSVRead(_, _, _), CSVRecords(_)
====
