package report

import (
	"fmt"
	"io"
	"text/tabwriter"
)

// Stats are the figures of one check.
type Stats struct {
	File        string  `json:"file"`
	Variables   int     `json:"variables"`
	Bits        int     `json:"bits"`
	States      string  `json:"states"`
	PeakNodes   int     `json:"peak_nodes"`
	MemoryBytes int64   `json:"memory_bytes"`
	Collections int     `json:"collections"`
	Reorderings int     `json:"reorderings"`
	Phases      []Phase `json:"phases"`
}

// A Phase is a part of the work and its duration.
type Phase struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
}

// WriteJSON writes s.
func (s Stats) WriteJSON(w io.Writer) error { return newEncoder(w).Encode(s) }

// WriteText writes s as a table.
func (s Stats) WriteText(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "variables\t%d\nstate bits\t%d\nreachable states\t%s\npeak nodes\t%d\n", s.Variables, s.Bits, s.States, s.PeakNodes)
	fmt.Fprintf(table, "memory for nodes\t%.1f MiB\ncollections\t%d\nreorderings\t%d\n\n", float64(s.MemoryBytes)/(1<<20), s.Collections, s.Reorderings)
	total := 0.0
	for _, phase := range s.Phases {
		total += phase.Seconds
		fmt.Fprintf(table, "%s\t%8.3f s\n", Clean(phase.Name), phase.Seconds)
	}
	fmt.Fprintf(table, "total time\t%8.3f s\n", total)
	return table.Flush()
}
