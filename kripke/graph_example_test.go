package kripke_test

import (
	"context"
	"log"
	"os"

	"ctlk/kripke"
	"ctlk/lang"
)

func ExampleStructure_Graph() {
	const script = `
		n : {0..3}
		odd : Bool
		init_cond = n == 0 /\ neg odd
		agent A observes (odd)
		action Tick -> begin n := n + 1; odd := neg odd end`
	model, err := lang.Parse("clock.mck", script, lang.Options{})
	if err != nil {
		log.Fatal(err)
	}
	options := kripke.GraphOptions{As: "A", Formulas: []string{"n > 0"}}
	graph, err := kripke.New(model, kripke.Options{}).Graph(context.Background(), options)
	if err != nil {
		log.Fatal(err)
	}
	// WriteDOT gives the same graph for Graphviz.
	if err := graph.WriteJSON(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {"formulas": [
	//   "n > 0"],
	// "stutters": true,
	// "nodes": [
	//   {"id":0,"values":{"odd":false},"initial":true,"fair":true,"truth":[null]},
	//   {"id":1,"values":{"odd":true},"initial":false,"fair":true,"truth":[true]}],
	// "edges": [
	//   {"source":0,"target":1,"actions":["Tick"]},
	//   {"source":1,"target":0,"actions":["Tick"]}],
	// "classes": {}}
}
