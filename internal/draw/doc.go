// Package draw lists state graphs, and writes them and evidence for other tools.
//
// A Checker and a Request go in, and a Listing of nodes, edges and classes comes out. A Listing is written
// as JSON or in Graphviz's DOT language, and evidence in DOT.
package draw
