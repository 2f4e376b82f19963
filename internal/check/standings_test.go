package check

import "testing"

func TestStandingsCompareStatesAtEqualWork(t *testing.T) {
	s := standings{{{100, 10}, {200, 50}}, {{100, 30}}, nil}
	for r, want := range map[record]int{
		{99, 0}:   0,
		{100, 9}:  2,
		{100, 10}: 1,
		{199, 30}: 0,
		{200, 30}: 1,
		{200, 50}: 0,
	} {
		if got := s.betters(r); got != want {
			t.Errorf("%v has %d betters, want %d", r, got, want)
		}
	}
	if s.most() != 50 {
		t.Errorf("the most states are %v", s.most())
	}
	field := []entry{{}, {Method: Method{Search: Listing}}, {}}
	if s.ofListing(field).most() != 30 || s.ofListing(field[:1]) != nil {
		t.Error("the listing's records are not its own")
	}
}

func TestTheEntrantsShareTheMemory(t *testing.T) {
	for _, test := range []struct {
		bytes             int64
		entrant, entrants int
		want              int64
	}{
		{0, 3, 6, 0},
		{1200, 0, 1, 1200},
		{1200, 1, 6, 401},
		{1200, 2, 6, 101},
	} {
		if got := share(test.bytes, test.entrant, test.entrants); got != test.want {
			t.Errorf("%+v: got %d", test, got)
		}
	}
}
