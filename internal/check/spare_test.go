package check

import (
	"testing"

	"ctlk/internal/ir"
)

func TestSpareWorkRaisesNoLaterBudget(t *testing.T) {
	c := newChecker(&ir.System{}, Options{})
	spend := func(work int64) func() { return func() { c.Manager.Spend(work) } }
	c.Manager.Spend(1000)
	nested := c.Spare(500, func() {
		c.Manager.Spend(100)
		c.Spare(500, spend(200))
	})
	if !nested || c.Spare(500, spend(600)) || !c.Lint(spend(50)) {
		t.Error("only the work that is past its budget should stop")
	}
	if got := c.NeededWork(); got != 1000 {
		t.Errorf("the needed work is %d, want 1000", got)
	}
}
