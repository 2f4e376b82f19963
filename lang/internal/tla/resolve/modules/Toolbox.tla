---- MODULE Toolbox ----
CONSTANTS _TETrace, _TEPosition
====
