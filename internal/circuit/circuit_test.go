package circuit

import (
	"math/rand/v2"
	"testing"

	"ctlk/internal/ir"
)

// A traced wire has its truth table over six inputs.
type traced struct {
	Wire
	table uint64
}

const tracedInputs = 6

func tableOf(input int) (table uint64) {
	for row := range 64 {
		table |= uint64(row>>input&1) << row
	}
	return table
}

func randomWires(c *Circuit, random *rand.Rand, place func(input int) int) []traced {
	wires := []traced{{c.Const(false), 0}}
	for i := range tracedInputs {
		wires = append(wires, traced{c.Input(place(i)), tableOf(i)})
	}
	pick := func() traced {
		w := wires[random.IntN(len(wires))]
		if random.IntN(3) == 0 {
			return traced{w.Not(), ^w.table}
		}
		return w
	}
	for len(wires) < 128 {
		x, y, z := pick(), pick(), pick()
		var products []Wire
		sum := uint64(0)
		for range random.IntN(9) {
			a, b := pick(), pick()
			shared := []traced{x, y, a}[random.IntN(3)]
			products, sum = append(products, c.All(shared.Wire, a.Wire, b.Wire)), sum|shared.table&a.table&b.table
		}
		wires = append(wires, []traced{
			{x.And(y.Wire), x.table & y.table},
			{x.Iff(y.Wire), ^(x.table ^ y.table)},
			{x.Ite(y.Wire, z.Wire), x.table&y.table | z.table&^x.table},
			{c.Any(products...), sum},
		}[random.IntN(4)])
	}
	return wires
}

func TestWiresMatchTheirTruthTables(t *testing.T) {
	for seed := range uint64(50) {
		random, c := rand.New(rand.NewPCG(seed, 0)), New(2)
		wires := randomWires(c, random, func(i int) int { return 64 + i })
		// The second half has two inputs fixed, at the values of the first two digits of the seed.
		var outputs []Wire
		for i, w := range wires {
			if i >= 64 {
				w.Wire = w.Cofactors(func(place int) bool { return place < 66 }).
					Given(func(place int) bool { return seed>>(place-64)&1 == 1 })
			}
			outputs = append(outputs, w.Wire)
		}
		m, lanes := c.Compile(outputs).NewMachine(), 1+random.IntN(Width)
		in, out := make([]uint64, 2*lanes), make([]uint64, 2*lanes)
		for i := range in {
			in[i] = random.Uint64()
		}
		m.Load(0, 2, in)
		m.Run()
		m.Store(2, out)
		for lane := range lanes {
			rows := [2]uint64{in[2*lane+1] % 64, in[2*lane+1]%64&^3 | seed&3}
			for i, w := range wires {
				want, output := w.table>>rows[i/64]&1, m.Output(i)
				if out[2*lane+i/64]>>(i%64)&1 != want || output.Has(lane) != (want == 1) {
					t.Fatalf("seed %d: wire %d is not %d in lane %d", seed, i, want, lane)
				}
			}
		}
	}
}

func TestAProbeMissesNoInputThatMatters(t *testing.T) {
	spared := 0
	for seed := range uint64(200) {
		random, c := rand.New(rand.NewPCG(seed, 0)), New(3)
		// The last three inputs are in the third word, which is unknown.
		wires, place := randomWires(c, random, func(i int) int { return 64 + i/3*61 + i }), 128+random.IntN(3)
		w := wires[20+random.IntN(40)]
		probe, rows := c.Compile([]Wire{w.Wire}).NewProbe(), []uint64{0, 0, 0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0, 6, 0, 7}
		probe.Run(2, rows)
		matters := probe.Matters(place, 1)
		for row := range 64 {
			differs := w.table>>row&1 != w.table>>(row^(8<<(place-128)))&1
			if differs && !matters.Has(row%8) {
				t.Fatalf("seed %d: input %d matters in lane %d", seed, place, row%8)
			}
		}
		if matters[0]&0xff != 0 && matters[0]&0xff != 0xff {
			spared++
		}
	}
	if spared < 10 {
		t.Errorf("the known inputs made a difference to only %d wires", spared)
	}
}

func TestASharedFactorIsTakenOutside(t *testing.T) {
	c := New(1)
	var products []Wire
	for i := 1; i <= 40; i++ {
		products = append(products, c.Input(0).And(c.Input(i)))
	}
	p := c.Compile([]Wire{c.Any(products...)})
	if p.Size() != 2+40+2 || !p.Reads(40, 2) || p.Reads(41, 23) {
		t.Errorf("%d gates and operands, reading %v", p.Size(), p.isRead)
	}
}

func TestArithmeticIsExact(t *testing.T) {
	var b ir.Builder
	x := &ir.Var{Type: ir.Type{Kind: ir.Int, Lo: -7, Hi: 8}}
	y := &ir.Var{Type: ir.Type{Kind: ir.Int, Lo: -3, Hi: 12}, Index: 1}
	result := &ir.Var{Type: ir.Type{Kind: ir.Int, Lo: -5, Hi: 20}}
	for i, test := range []struct {
		expr *ir.Expr
		want func(x, y int64) int64
	}{
		{b.Add(b.Var(x), b.Var(y), b.Less(b.Var(y), b.Const(2))), func(x, y int64) int64 { return x + y + min(1, max(0, 2-y)) }},
		{b.Sub(b.Var(x), b.Var(y)), func(x, y int64) int64 { return x - y }},
		{b.Mul(b.Var(x), b.Var(y)), func(x, y int64) int64 { return x * y }},
		{b.Div(b.Var(x), b.Var(y)), ir.FloorDiv},
		{b.Mod(b.Var(x), b.Var(y)), ir.FloorMod},
		{b.Max(b.Var(x), b.Var(y)), func(x, y int64) int64 { return max(x, y) }},
	} {
		translator := New(1).Translator(func(v *ir.Var) int { return 4 * v.Index })
		bits, fits := translator.Update(ir.Update{Var: result, Value: test.expr})
		m, rows := translator.Compile(append(bits, fits)).NewMachine(), make([]uint64, Width)
		for lane := range rows {
			rows[lane] = uint64(lane)
		}
		m.Load(0, 1, rows)
		m.Run()
		for lane := range Width {
			got, want := result.Type.Lo, test.want(int64(lane%16)+x.Type.Lo, int64(lane/16)+y.Type.Lo)
			for digit := range bits {
				if output := m.Output(digit); output.Has(lane) {
					got += 1 << digit
				}
			}
			fit := m.Output(len(bits))
			if fit.Has(lane) != (result.Type.Lo <= want && want <= result.Type.Hi) || fit.Has(lane) && got != want {
				t.Fatalf("expression %d is %d in lane %d, want %d", i, got, lane, want)
			}
		}
	}
}

func TestAnOperationWithNoCircuitFails(t *testing.T) {
	translator := New(1).Translator(func(*ir.Var) int { return 0 })
	translator.Condition(&ir.Expr{Op: ir.OpExists, Hi: 1})
	if !translator.Failed() {
		t.Error("it did not")
	}
}
