---- MODULE Naturals ----
CONSTANTS Nat, _ + _, _ - _, _ * _, _ ^ _, _ \div _, _ % _, _ < _, _ > _, _ <= _, _ >= _, _ .. _
====
