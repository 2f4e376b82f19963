package lang_test

import (
	"fmt"
	"log"

	"ctlk/lang"
)

func Example() {
	model, err := lang.Parse("votes.mck", `
		const N = 3
		type Site = {1..N}
		vote : Bool[Site]
		agent First observes (vote[1])
		spec_obs = "Own" vote[1] => Knows First vote[1]`,
		lang.Options{Constants: map[string]string{"N": "2"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(model.Variables())
	for _, agent := range model.Agents() {
		fmt.Println(agent.Name, "observes", agent.Observes)
	}
	for _, spec := range model.Specs() {
		fmt.Printf("line %d, %s: %s\n", spec.Line, spec.Name, spec.Formula)
	}
	// Output:
	// [vote[1] vote[2]]
	// First observes [vote[1]]
	// line 6, Own: vote[1] => Knows First vote[1]
}

func ExampleProblems() {
	_, err := lang.Parse("typo.mck", "ready : Bool\nspec_obs = AG raedy", lang.Options{})
	for _, problem := range lang.Problems(err) {
		fmt.Println(problem.File, problem.Line, problem.Column, problem.Message)
	}
	// Output:
	// typo.mck 2 15 unknown name raedy; did you mean ready?
}
