package draw

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"

	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/report"
	"ctlk/internal/safe"
)

type nodeJSON struct {
	ID      int            `json:"id"`
	Values  json.Marshaler `json:"values"`
	Initial bool           `json:"initial"`
	Fair    bool           `json:"fair"`
	Truth   []*bool        `json:"truth"` // null where a formula has both values, or neither
}

type edgeJSON struct {
	Source  int      `json:"source"`
	Target  int      `json:"target"`
	Actions []string `json:"actions"`
}

type classJSON struct {
	Observes json.Marshaler `json:"observes"`
	Nodes    []int          `json:"nodes"`
}

// A jsonWriter writes a document piece by piece, so that a large one is never held whole.
type jsonWriter struct {
	*bufio.Writer
	piece bytes.Buffer
	state explain.State // for the values of the piece in hand
}

// WriteJSON writes the graph, with a line for each node, edge and class.
func (l *Listing) WriteJSON(out io.Writer) error {
	w := &jsonWriter{Writer: bufio.NewWriter(out)}
	w.state = make(explain.State, len(l.System.Vars)+len(l.System.Composites))
	w.WriteString(`{"formulas": `)
	writeList(w, l.Formulas, func(_ int, spec *ir.Spec) string { return spec.Formula.String() })
	w.WriteString(",\n\"stutters\": ")
	writeValue(w, l.Stutters)
	w.WriteString(",\n\"nodes\": ")
	writeList(w, l.Nodes, func(i int, n Node) nodeJSON {
		return nodeJSON{i, w.values(l.Vars, n.Values), n.Initial, n.Fair, truthJSON(n.Truth)}
	})
	w.WriteString(",\n\"edges\": ")
	writeList(w, l.Edges, func(_ int, e Edge) edgeJSON { return edgeJSON{e.From, e.To, append([]string{}, e.Actions...)} })
	w.WriteString(",\n\"classes\": {")
	for i, agent := range l.Agents {
		if i > 0 {
			w.WriteString(",\n")
		}
		writeValue(w, agent.Name)
		w.WriteString(": ")
		seen := l.Seen(agent)
		writeList(w, l.Classes[i], func(_ int, c Class) classJSON { return classJSON{w.values(seen, c.Values), c.Nodes} })
	}
	w.WriteString("}}\n")
	return w.Flush()
}

// values returns an object that is good until the next call.
func (w *jsonWriter) values(vars []*ir.Var, values []int64) json.Marshaler {
	for i, v := range vars {
		w.state[v.Index] = values[i]
	}
	return report.ValuesJSON(vars, w.state)
}

func truthJSON(truths []Truth) []*bool {
	values := make([]*bool, len(truths))
	for i, truth := range truths {
		if truth.CanHold != truth.CanFail {
			values[i] = &truth.CanHold
		}
	}
	return values
}

func writeValue[T string | bool | nodeJSON | edgeJSON | classJSON](w *jsonWriter, value T) {
	w.piece.Reset()
	_ = safe.NewEncoder(&w.piece).Encode(value) // these types always encode, and a buffer takes all
	w.Write(bytes.TrimSpace(w.piece.Bytes()))
}

func writeList[E any, T string | nodeJSON | edgeJSON | classJSON](w *jsonWriter, list []E, convert func(int, E) T) {
	w.WriteString("[")
	for i, element := range list {
		if i > 0 {
			w.WriteString(",")
		}
		w.WriteString("\n  ")
		writeValue(w, convert(i, element))
	}
	w.WriteString("]")
}
