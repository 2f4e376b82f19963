package space

import (
	"fmt"
	"math/big"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/langtest"
)

func (m *meter) describe() string {
	f := m.read()
	var phases []string
	for _, phase := range f.Phases {
		phases = append(phases, phase.Name)
	}
	return fmt.Sprint(f.Phase, " ", f.Explored, f.States, f.Bits, phases)
}

func TestMeterFollowsTheWork(t *testing.T) {
	var m meter
	expect := func(want string) {
		t.Helper()
		if got := m.describe(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	m.record(check.Progress{Phase: "a"})
	m.record(check.Progress{Phase: "b"})
	m.record(check.Progress{Phase: "b", States: big.NewInt(7), Bits: 9})
	expect("b false 7 9 [a b]")
	m.settle(nil)
	expect("b false 7 9 [a b]")

	system, err := langtest.Parse("m", "p : Bool", nil)
	if err != nil {
		t.Fatal(err)
	}
	c, err := check.Open(t.Context(), system, check.Options{})
	if err != nil {
		t.Fatal(err)
	}
	opening := ""
	for _, phase := range c.Stats().Phases {
		opening += phase.Name + " "
	}
	m.settle(c)
	m.record(check.Progress{Phase: "c"})
	expect("c true 2 1 [" + opening + "c]")
	if err := c.Run(t.Context(), "d", func() {}); err != nil {
		t.Fatal(err)
	}
	m.settle(c)
	expect("c true 2 1 [" + opening + "d]")
}
