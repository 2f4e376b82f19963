package check

import (
	"testing"

	"ctlk/internal/order"
)

func TestTheFavouriteHasAHeadStart(t *testing.T) {
	reversed := Method{Saturating, order.Reversed}
	for _, unfit := range []Favourite{{reversed, 499_999}, {Method{Listing, order.Reversed}, 500_000}} {
		if got := (&Checker{favourite: unfit}).Favourite(); got != nil {
			t.Errorf("got %v", got)
		}
	}
	field := []entry{{delay: 7, weight: 2}, {Method: reversed, delay: 9, weight: 3}}
	got := (&Checker{favourite: Favourite{reversed, 500_000}}).Favourite().leading(field)
	if len(got) != 2 || got[0] != (entry{Method: reversed, weight: 1}) || got[1] != (entry{delay: 1_500_007, weight: 2}) {
		t.Errorf("got %+v", got)
	}
	if field[0].delay != 7 {
		t.Error("the field was changed")
	}
}
