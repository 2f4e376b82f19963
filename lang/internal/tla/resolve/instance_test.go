package resolve

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/eval"
	"ctlk/lang/internal/tla/value"
)

var inner = module("Inner", `CONSTANT c
VARIABLE v
ASSUME FALSE
LOCAL Hidden == c
Get == Hidden
Use == <<Get>>
Pair(p) == <<c, p>>
Can == ENABLED (v' = c)
Fair == WF_v(v' = c)`)

func TestInstances(t *testing.T) {
	root := load(t, module("Test", `EXTENDS Naturals, Left, Right
VARIABLE v
c == 1
I == INSTANCE Inner
J(n) == INSTANCE Inner WITH c <- n + 1
K == INSTANCE Outer WITH F <- +, G <- LAMBDA a : <<a>>
INSTANCE Inner WITH c <- 5
Apply(Op(_, _)) == Op(1, 9)
---- MODULE Sub ----
CONSTANT d
Sum == c + d
====
S == INSTANCE Sub WITH d <- 10`), "CONSTANT N = 4", inner,
		module("Outer", "CONSTANT F(_, _), G(_)\nVARIABLE v\nIn == INSTANCE Inner WITH c <- G(F(3, 4))"),
		module("Base", "CONSTANT N\nASSUME Positive == N # 0\nLOCAL Secret == 1\nLOCAL INSTANCE Bags"),
		module("Left", "EXTENDS Base\nSame == N"),
		module("Right", "EXTENDS Base CONSTANT N\nSame == 0"))
	expectValues(t, root, map[string]string{
		`<<I!Get, J(2)!Get, Get, K!In!Get, S!Sum, Same>>`: `<<1, 3, 5, <<7>>, 11, 4>>`,
		`{J(n)!Pair(J(10 * n)!Get) : n \in 1..2}`:         `{<<2, 11>>, <<3, 21>>}`,
		`Apply(J!Pair)`: `<<2, 9>>`,
		`LET F(n) == LET L == INSTANCE Inner WITH c <- n IN L!Get IN F(8)`: `8`,

		`I`:                            `-f:1:1: I is an instance of a module; name one of its definitions, as in I!Spec`,
		`I!Hidden`:                     `-f:1:3: I has no definition Hidden`,
		`I!c`:                          `-f:1:3: I has no definition c`,
		`I!Pai`:                        `-f:1:3: I has no definition Pai; did you mean Pair?`,
		`J!Get`:                        `-f:1:1: J takes 1 argument, not 0`,
		`LET L == INSTANCE Reals IN 1`: `-f:1:19: a formula can instantiate only the modules that the model uses`,
		`Hidden`:                       `-f:1:1: Hidden is not defined`,
		`Secret`:                       `-f:1:1: Secret is not defined`,
		`EmptyBag`:                     `-f:1:1: EmptyBag is not defined; add Bags to EXTENDS`,
	})
	m := root.Model
	if got := fmt.Sprint(m.Assumes, m.Constants, len(m.Variables)); got != "[{Positive N # 0}] [{N N}] 1" {
		t.Errorf("the assumptions, constants and variables are %s", got)
	}
	if got := headlines(ir.Diagnostics(m.Notes)); got != "Right.tla:3:1: this Same is hidden by the one at Left.tla:3:1" {
		t.Errorf("the notes are %s", got)
	}
	if name := formula(t, root, "K!In!Get").Def.Name; name != "K!In!Get" {
		t.Errorf("a definition is named %s", name)
	}
}

func TestVariablesOfAnInstanceStayDistinctUnderEnabled(t *testing.T) {
	root := load(t, `VARIABLES x, y
Renamed == INSTANCE Two WITH a <- y, b <- x
Merged == INSTANCE Two WITH a <- x, b <- x
Computed == INSTANCE Two WITH a <- <<x>>, b <- y`, "", inner,
		module("Two", "VARIABLES a, b\nCan == ENABLED (a' # b')\nIn == INSTANCE Inner WITH v <- a, c <- 1"))
	for text, want := range map[string]string{
		"Renamed!Can":      "[] []",
		"Merged!Can":       "[Merged!a Merged!b] [Merged!a Merged!b]",
		"Computed!Can":     "[Computed!a] [Computed!a]",
		"Computed!In!Fair": "[Computed!a] [Computed!a Computed!a]",
	} {
		body := formula(t, root, text).Def.Body
		var own, mapped []string
		for _, v := range body.Own {
			own = append(own, v.Name)
		}
		core.Walk(body, func(e *core.Expr) bool {
			if e.Op == core.Mapped {
				mapped = append(mapped, e.Var.Name)
			}
			return true
		})
		if got := fmt.Sprint(own, mapped); got != want {
			t.Errorf("%s ranges over and uses %s, want %s", text, got, want)
		}
	}
}

func TestAnArgumentComesWithItsSubstitutionMade(t *testing.T) {
	root := load(t, `VARIABLE x
I == INSTANCE Two WITH a <- x, b <- x
INSTANCE Two WITH a <- x, b <- x
Pass(F(_)) == F(I!Differ)`, "", module("Two", "VARIABLES a, b\nDiffer == a' = 1 /\\ b' = 2\nCan(A) == ENABLED A\nInside == Can(Differ)"))
	for text, want := range map[string]bool{
		"I!Inside": true, "Inside": true, "I!Can(I!Differ)": false, "Can(Differ)": false, "Pass(I!Can)": false,
	} {
		got, err := eval.New(root.Model).Compile(formula(t, root, text)).Holds(core.State{value.Int(0)}, nil)
		if got != want || err != nil {
			t.Errorf("%s is %v, %v", text, got, err)
		}
	}
}

func TestFaultsAcrossModules(t *testing.T) {
	others := []string{
		inner, module("Broken", "A == ("), module("Typo", "A == Nowhere"), module("Loop", "EXTENDS Test"),
		module("Unary", "Get(x) == x"), module("Declares", "CONSTANT Get"), module("Other", "MODULE Misnamed "),
		module("Defines", "Get == 1"),
	}
	for body, want := range map[string]string{
		"EXTENDS Broken":     `Broken.tla:3:1: unexpected "===="; expected an expression`,
		"I == INSTANCE Typo": "Typo.tla:2:6: Nowhere is not defined",
		"EXTENDS Loop":       "Loop.tla:2:9: these modules need each other: Test, then Loop, then Test",
		"EXTENDS Natural": "Test.tla:2:9: there is no module Natural: put Natural.tla beside the root module, " +
			"or name its directory or jar with -I; did you mean Naturals?",
		"EXTENDS Defines, Unary": "" +
			"Test.tla:2:18: this brings in the Get of Unary.tla:2:1, but there is another at Defines.tla:2:1",
		"EXTENDS Defines, Declares": "" +
			"Test.tla:2:18: this brings in the Get of Declares.tla:2:10, but there is another at Defines.tla:2:1",
		"INSTANCE Inner WITH v <- 1": "" +
			"Test.tla:2:10: Inner has the parameter c, which is not defined here; add WITH c <- ...",
		"INSTANCE Declares WITH Get <- 1, Got <- 2": "" +
			"Test.tla:2:34: Declares has no constant or variable Got; did you mean Get?",
		"INSTANCE Declares WITH Get <- 1, Get <- 2": "Test.tla:2:34: Get is replaced twice",
		"EXTENDS Declares VARIABLE Get": "" +
			"Test.tla:2:27: Get is declared as something else at Declares.tla:2:10",
		"EXTENDS Declares CONSTANT Get(_)": "" +
			"Test.tla:2:27: Get is declared as something else at Declares.tla:2:10",
		"RECURSIVE F I == INSTANCE Inner WITH v <- 1, c <- F!: F == I!Can!1": "Test.tla:2:53: this depends on itself",
		"INSTANCE Declares WITH Get <- Nowhere":                              "Test.tla:2:31: Nowhere is not defined",
	} {
		if _, err := Text(body, "", others...); headlines(err) != want {
			t.Errorf("%s\n got %s\nwant %s", body, headlines(err), want)
		}
	}
}

func TestSeekingModules(t *testing.T) {
	seek := func(text string, err error) string {
		find := func(string) (*ir.Source, error) { return &ir.Source{Name: "A.tla", Text: text}, err }
		_, err = Load(&ir.Source{Name: "R.tla", Text: module("R", "EXTENDS A")}, Options{Find: find})
		return headlines(err)
	}
	if got := seek(module("B", ""), nil); got != "A.tla:1:13: this module must be named A, like its file" {
		t.Error(got)
	}
	if got := seek("", errors.New("no access")); got != "R.tla:2:9: cannot read the module A: no access" {
		t.Error(got)
	}
	root := load(t, module("Test", "EXTENDS Later")+"\n"+module("Later", "A == 3"), "")
	expectValues(t, root, map[string]string{"A": "3"})
}

func TestLocalInstanceDoesNotHideALaterOne(t *testing.T) {
	root := load(t, "EXTENDS A", "", module("A", "LOCAL INSTANCE B\nINSTANCE B\nLOCAL INSTANCE B"), module("B", "X == 1"))
	expectValues(t, root, map[string]string{"X": "1"})
	if len(root.Model.Notes) > 0 {
		t.Error(root.Model.Notes)
	}
}

func TestInstancesThatDoubleReachTheLimit(t *testing.T) {
	others := []string{module("M0", "")}
	for i := range 40 {
		others = append(others, module(fmt.Sprint("M", i+1), strings.Repeat(fmt.Sprintf("INSTANCE M%d\n", i), 2)))
	}
	if _, err := Text("INSTANCE M40", "", others...); !strings.Contains(headlines(err), "over 8000000 expressions") {
		t.Errorf("got %v", err)
	}
}

func TestLostIndentationIsNoted(t *testing.T) {
	root := load(t, "A ==\n/\\ TRUE\n/\\ \\/ TRUE\n\\/ TRUE", "")
	if got := headlines(ir.Diagnostics(root.Model.Notes)); !strings.HasPrefix(got, "Test.tla:5:1: this is not an item") {
		t.Errorf("the notes are %q", got)
	}
}
