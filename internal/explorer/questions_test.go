package explorer

import (
	"errors"
	"fmt"
	"math/big"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"ctlk/ctlk"
	"ctlk/kripke"
)

const (
	heads = `{"values": {"heads": "True", "count": "0", "shown": "False"}}`
	tick  = `{"actions": ["Tick"], "values": {"count": "1"}}`
)

func TestStatusHasTheModelAndItsVerdicts(t *testing.T) {
	s := serve(t, "coin.mck")
	model := s.await(func(latest status) bool { return isChecked(latest) && len(latest.Model.Warnings) > 0 }).Model
	got := fmt.Sprintln(model.States, model.Variables, model.Agents, model.Views)
	for _, spec := range model.Specs {
		got += fmt.Sprintln(spec.Name, spec.View, spec.Verdict, spec.ExpectFails, spec.Evidence, len(spec.Notes) > 0)
	}
	const want = `16 [heads shown seen count] [A B] false
Honest obs holds false false false
Peeks obs fails true true false
Shows obs fails false true false
CanShow obs holds false true false
Early clk fails false true false
Vacuous obs holds false false true
`
	if got != want || !strings.Contains(model.Warnings[0], "Never") {
		t.Errorf("got:\n%s%v\nwant:\n%s", got, model.Warnings, want)
	}
	s.expect("evidence", `{"spec": "Honest"}`, http.StatusOK, "null")
	s.expect("evidence", `{"spec": "Peeks"}`, http.StatusOK,
		`"kind":"looks-same","fact":{"formula":"Knows A heads","holds":false},"agents":["A"]`)
}

func TestAHardSpecIsUndecidedAtTheLimit(t *testing.T) {
	const model = "x, y : {0..1073741823}\nagent A\nspec_obs = " + hardFormula
	s := serveText(t, "hard.mck", model, func(o *Options) { o.Timeout = time.Millisecond })
	spec := s.await(isChecked).Model.Specs[0]
	if spec.Verdict != ctlk.Undecided || spec.Evidence || spec.Notes[0] != errTimeLimit.Error() {
		t.Errorf("%+v", spec)
	}
}

func TestAnswers(t *testing.T) {
	s := serve(t, "coin.mck").loaded()
	run := `{"run": [` + heads + `, ` + tick + `]`
	for _, test := range [][3]string{
		{"run", run + "}", `{"actions":["Tick"],"values":{"count":"1"},"changes":["count = 1"]}]`},
		{"run", `{"run": [` + heads + `, {"actions": ["Show"], "values": {"count": "1"}}]}`, `"actions":["Tick"]`},
		{"moves", run + "}", `"changes":["shown = True","seen = True"]}],"more":false,` +
			`"states":"2","actions":["Tick","Show"],"fair":true`},
		{"moves", run + `, "action": "Tick"}`, `"changes":["count = 2"]}],"more":false,"states":"1"`},
		{"moves", run + `, "formula": "Knows A heads"}`, `{"steps":[{"actions":["Show"]`},
		{"moves", run + `, "offset": 1}`, `{"steps":[{"actions":["Show"]`},
		{"truth", run + `, "formula": "Knows B count == 0"}`, `[false,false]`},
		{"truth", run + `, "formula": "Knows B count == 0", "view": "clk"}`, `[true,false]`},
		{"truth", run + `, "formula": "Knows B Knows A count == 0", "view": "spr"}`, `[true,false]`},
		{"why", run + `, "formula": "count == 1"}`, `{"holds":true,`},
		{"why", run + `, "formula": "AF shown"}`, `{"holds":false,`},
		{"belief", run + `, "agent": "A"}`, `{"variable":"count","values":["0","1","2","3"],"more":false,` +
			`"changes":[["count = 0"],null,["count = 2"],["count = 3"]]}],"states":"8"`},
		{"belief", run + `, "agent": "A", "view": "clk"}`, `"states":"4"`},
		{"lookalike", run + `, "agent": "A", "values": {"heads": "False"}}`, `"heads":"False","seen":"False","shown":"False"}`},
		{"near", "{}", `{"nodes":[],"edges":[]}`},
	} {
		s.expect(test[0], test[1], http.StatusOK, test[2])
	}
	s.expect("truth", run+`, "formula": "EF hads"}`, http.StatusUnprocessableEntity, `"line":1,"column":4,"message":"unknown name`)
}

func TestAMistakeInADefineIsNotPlacedInTheFormula(t *testing.T) {
	s := serveText(t, "index.mck", "a : Bool[2]\ni : {0..2}\ndefine bad = a[i]").loaded()
	s.expect("truth", `{"run": [{}], "formula": "bad"}`, http.StatusUnprocessableEntity, `"line":0,"column":0`)
}

func TestListsEndAtTheirLimits(t *testing.T) {
	for size, more := range map[int]bool{mostPossibilities: false, mostPossibilities + 1: true} {
		s := serveText(t, "list.mck", fmt.Sprintf("x : {1..%d}\nagent A", size)).loaded()
		s.expect("belief", `{"run": [{}], "agent": "A"}`, http.StatusOK, fmt.Sprintf(`"7","8"],"more":%v`, more))
	}
	for size, more := range map[int]bool{movesInAPage: false, movesInAPage + 1: true} {
		s := serveText(t, "list.mck", fmt.Sprintf("x : {1..%d}", size)).loaded()
		s.expect("moves", `{}`, http.StatusOK, fmt.Sprintf(`["x = 20"]}],"more":%v`, more))
	}
	long := newTrace(&ctlk.Trace{Steps: make([]ctlk.Step, mostSteps+2)})
	if len(long.Steps) != mostSteps || long.Omitted != 2 {
		t.Errorf("%d steps, and %d omitted", len(long.Steps), long.Omitted)
	}
}

func TestTheGraphNearAState(t *testing.T) {
	const model = `x : {0..3}
init_cond = x == 0
action Up -> x := x + 1
action Skip when x == 0 -> x := 2
action Next when x == 1 -> x := 2
action Reset when x == 2 -> x := 0`
	s := serveText(t, "near.mck", model).loaded()
	const two = `{"actions":["Up"],"values":{"x":"2"},"changes":["x = 2"]}`
	s.expect("near", `{"run": [{}, {"values": {"x": "1"}}]}`, http.StatusOK, `{"nodes":[`+
		`{"keep":2,"steps":[],"more":false},{"keep":1,"steps":[],"more":false},{"keep":2,"steps":[`+two+`],"more":false},`+
		`{"keep":2,"steps":[`+two+`,{"actions":["Up"],"values":{"x":"3"},"changes":["x = 3"]}],"more":false}],"edges":[`+
		`{"from":0,"to":2,"actions":["Up","Next"]},{"from":2,"to":3,"actions":["Up"]},{"from":2,"to":1,"actions":["Reset"]},`+
		`{"from":1,"to":0,"actions":["Up"]},{"from":1,"to":2,"actions":["Skip"]}]}`)
	s.expect("near", `{"run": [{}]}`, http.StatusOK, `{"from":2,"to":0,"actions":["Reset"]}]}`)
}

func TestALongRunIsKeptAsFarAsItIsValid(t *testing.T) {
	s := serveText(t, "chain.mck", "x : {0..150}\ninit_cond = x == 0\naction Up -> x := x + 1").loaded()
	steps := make([]string, 3*batchSteps)
	for i := range steps {
		steps[i] = fmt.Sprintf(`{"values": {"x": "%d"}}`, i)
	}
	s.expect("run", `{"run": [`+strings.Join(steps, ",")+`]}`, http.StatusOK, `["x = 150"]}]`)
	steps[70] = steps[0]
	s.expect("run", `{"run": [`+strings.Join(steps, ",")+`]}`, http.StatusOK, `["x = 69"]}]`)
}

func TestEachFileOfTheModelIsWatched(t *testing.T) {
	s := serveText(t, "outer.mck", `agent A "inner"`)
	s.await(func(latest status) bool { return strings.Contains(latest.Error, "inner") })
	inner := filepath.Join(filepath.Dir(s.path), "inner")
	states := func(want string) func(status) bool {
		return func(latest status) bool {
			return latest.Model != nil && latest.Model.States == want && latest.Error == ""
		}
	}
	for _, size := range []string{"1", "15"} {
		text := `protocol "inner" () n : {1..5 * ` + size + `} begin skip end`
		if err := os.WriteFile(inner, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		s.await(states(size + "0"))
	}
	if err := os.Remove(inner); err != nil {
		t.Fatal(err)
	}
	if latest := s.await(func(latest status) bool { return latest.Error != "" }); latest.Model.States != "150" {
		t.Errorf("the last good version is gone: %+v", latest.Model)
	}
}

func TestAnEditEndsALoadThatWouldNot(t *testing.T) {
	const hard = "x, y : {0..1073741823}\ninit_cond = x * y == 576460752303423433"
	s := serveText(t, "slow.mck", hard)
	s.await(func(latest status) bool { return strings.HasPrefix(latest.Progress, "finding the states") })
	s.write("x : Bool")
	latest := s.await(func(latest status) bool { return latest.Model != nil || latest.Error != "" })
	if latest.Error != "" || latest.Progress != "" || latest.Model.States != "2" {
		t.Errorf("%+v", latest)
	}
}

func TestFilesAreComparedByIdentitySizeAndTime(t *testing.T) {
	directory := t.TempDir()
	version := func(name, text string, seconds int64) os.FileInfo {
		path, when := filepath.Join(directory, name), time.Unix(seconds, 0)
		err := errors.Join(os.WriteFile(path, []byte(text), 0o600), os.Chtimes(path, when, when))
		info, statErr := os.Stat(path)
		if err != nil || statErr != nil {
			t.Fatal(err, statErr)
		}
		return info
	}
	first := version("a", "x", 10)
	others := []os.FileInfo{version("a", "x", 10), version("a", "xy", 10), version("a", "x", 20), version("b", "x", 10), nil}
	for i, other := range others {
		if sameVersion(first, other) != (i == 0) {
			t.Errorf("version %d", i)
		}
	}
	if !sameVersion(nil, nil) {
		t.Error("a file that stays missing has changed")
	}
}

func TestProgressTellsTheStatesSoFar(t *testing.T) {
	if got := describeProgress(kripke.Stats{States: big.NewInt(7)}); got != "finding the states, 7 so far" {
		t.Error(got)
	}
}
