package kripke

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"ctlk/internal/check"
	"ctlk/internal/draw"
	"ctlk/internal/ir"
)

// GraphOptions say what a Graph has. The zero value asks for every state.
type GraphOptions struct {
	// Show, if not empty, merges the states that agree on these variables.
	// A name covers its elements and fields, and the index _ covers every index.
	Show []string
	// As, if not empty, takes the place of Show. It names an agent, and merges the states that look the same to it.
	As string
	// Depth, if not nil, keeps the states within that many steps of the start.
	Depth *int
	// Agents are those whose classes to give: the sets of nodes that they cannot tell apart.
	Agents []string
	// Formulas are evaluated at each node, under the observational view. The first colours the picture.
	Formulas []string
	// MaxNodes bounds the nodes, and with them the steps. Zero means 100,000.
	MaxNodes int
}

const defaultMaxNodes = 100_000

// ErrTooLarge is wrapped by the error for a Graph that would pass GraphOptions.MaxNodes.
var ErrTooLarge = draw.ErrTooLarge

// A Graph lists states and the steps between them.
type Graph struct{ listing *draw.Listing }

// Graph lists the reachable states, in time and memory about linear in what it lists.
func (s *Structure) Graph(ctx context.Context, options GraphOptions) (*Graph, error) {
	var graph Graph
	err := s.space().Use(ctx, func(c *check.Checker) error {
		request, err := options.request(c.System)
		if err == nil {
			graph.listing, err = draw.List(ctx, c, request)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return &graph, nil
}

// WriteDOT writes the graph in Graphviz's language, with a layout that suits its size and density.
func (g *Graph) WriteDOT(w io.Writer) error {
	buffer := bufio.NewWriter(w)
	g.listing.DOT().Write(buffer)
	return buffer.Flush()
}

// WriteJSON writes the graph's nodes, edges and classes, as docs/graphs.md describes.
func (g *Graph) WriteJSON(w io.Writer) error { return g.listing.WriteJSON(w) }

func (o GraphOptions) request(system *ir.System) (request draw.Request, err error) {
	request = draw.Request{Depth: -1, MaxNodes: cmp.Or(o.MaxNodes, defaultMaxNodes)}
	if o.Depth != nil {
		request.Depth = max(0, *o.Depth)
	}
	for i, text := range o.Formulas {
		spec, err := system.ParseFormula(strconv.Itoa(i+1), text, ir.Observational)
		if err != nil {
			return request, err
		}
		request.Formulas = append(request.Formulas, spec)
	}
	for _, name := range o.Agents {
		agent, err := system.FindAgent(name)
		if err != nil {
			return request, err
		}
		if !slices.Contains(ir.Names(request.Agents), agent.Name) {
			request.Agents = append(request.Agents, agent)
		}
	}
	if o.As != "" {
		request.As, err = system.FindAgent(o.As)
		return request, err
	}
	request.Show, err = selectVariables(system, o.Show)
	return request, err
}

func selectVariables(system *ir.System, names []string) ([]*ir.Var, error) {
	var selected []*ir.Var
	for _, name := range names {
		matching, err := variablesNamed(system, name)
		if err != nil {
			return nil, err
		}
		selected = append(selected, matching...)
	}
	slices.SortFunc(selected, func(a, b *ir.Var) int { return a.Index - b.Index })
	return slices.Compact(selected), nil
}

func variablesNamed(system *ir.System, name string) ([]*ir.Var, error) {
	quoted := regexp.QuoteMeta(strings.ToValidUTF8(strings.TrimSpace(name), "?"))
	pattern := regexp.MustCompile("^" + strings.ReplaceAll(quoted, `\[_\]`, `\[[^\]]*\]`) + `($|[.\[])`)
	var matching []*ir.Var
	var known []string
	for _, v := range system.Named() {
		known = append(known, v.Name)
		if pattern.MatchString(v.Name) {
			matching = append(matching, v)
		}
	}
	if len(matching) > 0 {
		return matching, nil
	}
	if _, hasViews := system.Syntax.(ir.ViewSyntax); !hasViews {
		return nil, ir.Unknown("variable", name, known)
	}
	view, err := system.FindAgent(name)
	if err != nil {
		return nil, err
	}
	return view.Shown(), nil
}
