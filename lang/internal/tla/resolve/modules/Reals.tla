---- MODULE Reals ----
EXTENDS Integers
CONSTANTS Real, Infinity, _ / _
====
