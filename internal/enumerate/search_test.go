package enumerate

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"testing"

	"ctlk/internal/langtest"
)

// listAll starts from the state in which every variable has its least value.
func listAll(t *testing.T, text string, maxBytes int64, progress func(int64) error) (*Search, error) {
	t.Helper()
	system, err := langtest.Parse("model", text, nil)
	if err != nil {
		t.Fatal(err)
	}
	layout := NewLayout(system.Vars)
	search, err := Start(system, layout, make([]uint64, layout.Words), maxBytes)
	for err == nil && !search.Done() {
		err = search.Advance(progress)
	}
	return search, err
}

func ignore(int64) error { return nil }

// The first two variables fill most of a word, so that the counters lie in two.
const counters = `
	wide, wider : {0..536870911}
	n : {0..11}[{1..4}]
	action Up(i : {1..4}) when n[i] < 11 /\ wide == wider -> n[i] := n[i] + 1`

func TestTheListingIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var searches []*Search
	for _, cores := range []int{1, 3} {
		runtime.GOMAXPROCS(cores)
		told := int64(0)
		search, err := listAll(t, counters, 1<<30, func(work int64) error {
			told = max(told, work)
			return nil
		})
		if err != nil || search.Found() != 12*12*12*12 || len(search.graph.To) != 4*11*12*12*12 {
			t.Fatalf("%d states and %d steps: %v", search.Found(), len(search.graph.To), err)
		}
		if told < search.Work()/2 || told > search.Work() {
			t.Errorf("told of %d of the %d work", told, search.Work())
		}
		searches = append(searches, search)
	}
	a, b := searches[0], searches[1]
	if a.Work() != b.Work() || !reflect.DeepEqual(a.Listing().Rows, b.Listing().Rows) || !reflect.DeepEqual(a.graph.To, b.graph.To) {
		t.Error("the numbers or the work depend on the cores")
	}
}

func TestASearchStops(t *testing.T) {
	if _, err := listAll(t, counters, 100_000, ignore); err != ErrTooMany {
		t.Errorf("past its memory: %v", err)
	}
	enough := errors.New("enough")
	if _, err := listAll(t, counters, 1<<30, func(int64) error { return enough }); err != enough {
		t.Errorf("when told to: %v", err)
	}
}

func TestJointChoicesAreBounded(t *testing.T) {
	// A choice that is left to nature rules out circuits.
	voters := func(count, nature string) string {
		return `type P = {1..` + count + `}
			any : Bool
			agent V[i : P] "voter" ()
			transitions begin any := Exists i : P (V[i].Yes)` + nature + ` end
			protocol "voter" () begin do True -> <<Yes>> [] True -> <<No>> od end`
	}
	for nature, bound := range map[string]int{"": 16, "; if True -> any := False [] True -> skip fi": 12} {
		if _, err := listAll(t, voters(fmt.Sprint(bound), nature), 1<<30, ignore); err != nil {
			t.Errorf("at the bound of %d: %v", bound, err)
		}
		if _, err := listAll(t, voters(fmt.Sprint(bound+1), nature), 1<<30, ignore); err != ErrTooMany {
			t.Errorf("past the bound of %d: %v", bound, err)
		}
	}
}
