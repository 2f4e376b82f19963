package ctlk_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"ctlk/ctlk"
	"ctlk/examples"
)

func ExampleModel_When() {
	model, err := ctlk.Parse("tpc.mck", examples.Text("tpc.mck"), ctlk.Options{})
	if err != nil {
		log.Fatal(err)
	}
	knowledge, err := model.When(context.Background(), "P1", "crashed == Coordinator", ctlk.Clock)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(knowledge.Condition)
	fmt.Println(knowledge.Memory[0].Name, "is", knowledge.Memory[0].Meaning)
	// Output:
	// result == Undecided /\ time >= 2
	// time is the number of steps so far, up to 4
}

func ExampleModel_Implementations() {
	const program = `
		lit : Bool
		init_cond = neg lit
		agent A observes ()
		action Light when neg Knows A neg lit -> lit := True
		spec_obs = "Dark" AG neg lit`
	model, err := ctlk.Parse("lamp.mck", program, ctlk.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for impl, err := range model.Implementations(context.Background()) {
		if err != nil {
			log.Fatal(err)
		}
		test, result := impl.Tests[0], impl.Results[0]
		fmt.Printf("%d of %d: %s is %s, and %s %s\n",
			impl.Number, impl.Of, test.Formula, test.Condition, result.Name, result.Verdict)
	}
	// Output:
	// 1 of 2: Knows A neg lit is False, and Dark fails
	// 2 of 2: Knows A neg lit is True, and Dark holds
}

func ExampleModel_Script() {
	const name = "simultaneous_agreement.mck"
	model, err := ctlk.Parse(name, examples.Text(name), ctlk.Options{})
	if err != nil {
		log.Fatal(err)
	}
	script, err := model.Script(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(script) {
		if strings.HasPrefix(line, "define sure") {
			fmt.Print(line)
		}
	}
	// Output: define sure(v) = values[v] /\ time >= 2
}
