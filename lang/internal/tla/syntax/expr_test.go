package syntax

import (
	"fmt"
	"strings"
	"testing"

	"ctlk/internal/ir"
)

var kindNames = map[Kind]string{
	Select: "!", Label: "label ", Decimal: "decimal ", Filter: "filter", Image: "image", Function: "function",
	Lambda: "lambda", Let: "let", If: "if", Case: "case", Set: "set", Tuple: "tuple", FunctionSet: "functions",
	Record: "record", RecordSet: "records", Apply: "apply", Except: "except", Update: "update",
	BoxAction: "box", AngleAction: "angle",
}

// show writes a tree with every operator first.
func show(n *Node) string {
	if n.Kind == String {
		return fmt.Sprintf("%q", n.Text)
	}
	parts := []string{kindNames[n.Kind] + n.Text}
	for _, b := range n.Bounds {
		text := showWords(b.Names)
		if b.IsTuple {
			text = "<" + text + ">"
		}
		if b.Set != nil {
			text += ":" + show(b.Set)
		}
		parts = append(parts, text)
	}
	if n.Params != nil {
		parts = append(parts, showWords(n.Params))
	}
	for _, u := range n.Units {
		parts = append(parts, showUnit(u))
	}
	for _, arg := range n.Args {
		parts = append(parts, show(arg))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func showWords(words []Word) string {
	var texts []string
	for _, w := range words {
		texts = append(texts, w.Text+strings.Repeat("_", w.Arity))
	}
	return strings.Join(texts, ",")
}

func source(text string) *ir.Source { return &ir.Source{Name: "f", Text: text} }

func headline(err error) string { return err.(ir.Diagnostics)[0].Headline() }

func parsed(text string) string {
	n, err := Expression(source(text))
	if err != nil {
		return headline(err)
	}
	return show(n)
}

var expressions = map[string]string{
	`a + b * c ^ d`:                        `(+ a (* b (^ c d)))`,
	`a - b - c + d`:                        `(+ (- (- a b) c) d)`,
	`-a ^ b - -c * d`:                      `(- (-. (^ a b)) (-. (* c d)))`,
	`~a = b /\ c => d`:                     `(=> (/\ (~ (= a b)) c) d)`,
	`a /\ b /\ (c /\ d)`:                   `(/\ a b (/\ c d))`,
	`(a \/ b) \/ c`:                        `(\/ (\/ a b) c)`,
	`S \X T \X U`:                          `(\X S T U)`,
	`(S \X T) \X U`:                        `(\X (\X S T) U)`,
	`SUBSET S \cup 1..n`:                   `(\cup (SUBSET S) (.. 1 n))`,
	`a :> 1 @@ b :> 2 @@ f`:                `(@@ (@@ (:> a 1) (:> b 2)) f)`,
	`[]<>p ~> ENABLED A /\ q`:              `(~> ([] (<> p)) (/\ (ENABLED A) q))`,
	`f[x].a'[1, 2]^+`:                      `(^+ (apply (' (apply (apply f x) "a")) (tuple 1 2)))`,
	`r.IF`:                                 `(apply r "IF")`,
	`S\T`:                                  `(\ S T)`,
	`x\inS`:                                `(\in x S)`,
	`a \sqsubseteq b -+-> c`:               `(-+-> (\sqsubseteq a b) c)`,
	`<<\b101, \o17, \hfF, 1.50>>`:          `(tuple 5 15 255 decimal 1.50)`,
	`<<1..9, 2a, z_Z0, <<>>>>`:             `(tuple (.. 1 9) 2a z_Z0 tuple)`,
	`<<1>>`:                                `(tuple 1)`,
	`"a\"\\\n\t\r\f(*"`:                    `"a\"\\\n\t\r\f(*"`,
	"a (* (* b *) c *) + \\* d\ne":         `(+ a e)`,
	`{}`:                                   `set`,
	`{a \in S, b}`:                         `(set (\in a S) b)`,
	`{x \in S : p}`:                        `(filter x:S p)`,
	`{<<x, y>> \in S : p}`:                 `(filter <x,y>:S p)`,
	`{(x \in S) : x \in T}`:                `(image x:T (\in x S))`,
	`{<<1, y>> \in S : y \in T}`:           `(image y:T (\in (tuple 1 y) S))`,
	`{<<>> \in S : y \in T}`:               `(image y:T (\in tuple S))`,
	`{e : x, y \in S, z \in T}`:            `(image x:S y:S z:T e)`,
	`[x \in S, <<y>> \in T |-> e]`:         `(function x:S <y>:T e)`,
	`[S -> T]`:                             `(functions S T)`,
	`[a |-> 1, b |-> 2]`:                   `(record "a" 1 "b" 2)`,
	`[a : S]`:                              `(records "a" S)`,
	`[f EXCEPT ![1].a[2, 3] = @, !.b = 0]`: `(except f (update 1 "a" (tuple 2 3) @) (update "b" 0))`,
	`[][A]_<<x, y>> /\ <><<A>>_v`:          `(/\ ([] (box A (tuple x y))) (<> (angle A v)))`,
	`WF_v(A) /\ SF_<<x>>(B(1))`:            `(/\ (WF_ A v) (SF_ (B 1) (tuple x)))`,
	`WF_I!v(A) /\ WF_f(1)(A)`:              `(/\ (WF_ A (!v I)) (WF_ A (f 1)))`,
	`\A x, y : \E z \in S : p /\ q`:        `(\A x y (\E z:S (/\ p q)))`,
	`CHOOSE x \in S : p`:                   `(CHOOSE x:S p)`,
	`IF a THEN b ELSE c + d`:               `(if a b (+ c d))`,
	`CASE a -> b [] c -> d`:                `(case a b c d)`,
	`CASE a -> CASE b -> c [] OTHER -> d [] e -> f`: `(case a (case b c d) e f)`,
	`LET a == 1 RECURSIVE F(_) -. x == 2 IN a`:      `(let [def a = 1] [recursive F_] [def -._ x = 2] a)`,
	`F(LAMBDA x, y : x, +, -, \o(a, b))`:            `(F (lambda x,y x) + - (\o a b))`,
	`I(1)!Op(2)!3!:!<<!>>!@!(x)!+`:                  `(!+ (! (!@ (!>> (!<< (!: (!3 (!Op (I 1) 2)))))) x))`,
	`here(x, y) :: a + b`:                           `(label here x,y (+ a b))`,
	`∀ x ∈ ℕ : □◇⟨A⟩_v ⇒ x ≠ 1`:                     `(\A x:Nat (=> ([] (<> (angle A v))) (# x 1)))`,
	`a (+) b \leq c \land d`:                        `(/\ (<= (\oplus a b) c) d)`,

	"/\\ a\n/\\ \\/ b\n   \\/ c\n/\\ d":         `(/\ a (\/ b c) d)`,
	"/\\ a\n /\\ b\n/\\ c":                      `(/\ (/\ a b) c)`,
	"/\\ a\n/\\ b\n=> c":                        `(=> (/\ a b) c)`,
	"/\\ a\n => b":                              `(/\ (=> a b))`,
	"/\\ \\E x : /\\ a\n          /\\ b\n/\\ c": `(/\ (\E x (/\ a b)) c)`,
	"  \t\\/ \\E x : a\n        \\/ b":          `(\/ (\E x a) b)`,
	"\"é\" = ∧ \\E x : a\n      ∧ b":            `(= "é" (/\ (\E x a) b))`,

	`a = b = c`:          `f:1:7: = and = need parentheses, since neither binds more tightly than the other`,
	`a /\ b \/ c`:        `f:1:8: /\ and \/ need parentheses, since neither binds more tightly than the other`,
	`a % b + c`:          `f:1:7: % and + need parentheses, since neither binds more tightly than the other`,
	"/\\ a +\nb":         `f:2:1: expected an expression, but "b" ends the item, since it is not to the right of the /\ on line 1`,
	`a +`:                `f:1:4: unexpected end of the text; expected an expression`,
	`a "b"`:              `f:1:3: unexpected string "b"; expected the end of the expression`,
	`(a ]`:               `f:1:4: unexpected "]"; expected ")"`,
	`a (* (* *)`:         `f:1:3: this comment has no closing *)`,
	"\"a\n\"":            `f:1:1: this string has no closing quote on its line`,
	`"a\`:                `f:1:1: this string has no closing quote on its line`,
	`"a\q"`:              `f:1:3: a backslash in a string must be followed by ", \, n, t, r or f`,
	`x = “a”`:            `f:1:5: the character '“' (U+201C) has no meaning in TLA+`,
	`\h8000000000000000`: `f:1:1: this number is too large`,
	`[a, b]`:             `f:1:6: unexpected "]"; expected "|->"`,
	`[a]`:                `f:1:3: unexpected "]"; expected "|->", "->", "EXCEPT" or "]_"`,
	`[x \in S, y |-> 1]`: `f:1:11: y needs a set here, as in y \in S`,
	`\A 1 \in S : p`:     `f:1:4: expected a name to bind, as in x \in S`,
	`\A f(x) : p`:        `f:1:4: expected a name to bind, as in x \in S`,
	`\A @ : p`:           `f:1:4: expected a name to bind, as in x \in S`,
	`CHOOSE x, y : p`:    `f:1:11: CHOOSE binds one name, or one tuple of names`,
	`CASE OTHER -> 1`:    `f:1:6: unexpected "OTHER"; expected an expression`,
	`<<a, b>>_v`:         `f:1:7: unexpected ">>_"; expected ">>"`,
	`WF_v`:               `f:1:5: unexpected end of the text; expected the action, in parentheses`,
	`LET a == 1 THEN`:    `f:1:12: unexpected "THEN"; expected "IN" or a definition`,
	`1.`:                 `f:1:3: unexpected end of the text; expected the name of a field`,
	`r.1`:                `f:1:3: unexpected "1"; expected the name of a field`,
	`I!]`:                `f:1:3: unexpected "]"; expected a name`,
	`LAMBDA 1 : 1`:       `f:1:8: unexpected "1"; expected a name`,
}

func TestExpressions(t *testing.T) {
	for text, want := range expressions {
		if got := parsed(text); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestOtherSpellings(t *testing.T) {
	const (
		others = `=< \leq ≤ \geq ≥ /= ≠ ‖ \lor ∨ \lnot \neg ¬ \equiv ≡ \union ∪ \intersect ∩ \times × ∃ \exists ↦ ≜ ‥ ⊆ ∉`
		usual  = `<= <= <= >= >= # # || \/ \/ ~ ~ ~ <=> <=> \cup \cup \cap \cap \X \X \E \E |-> == .. \subseteq \notin`
	)
	tokens, err := Tokens(source(others))
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range strings.Fields(usual) {
		if tokens[i].Text != want {
			t.Errorf("%s is read as %s, want %s", strings.Fields(others)[i], tokens[i].Text, want)
		}
	}
	for other, symbol := range synonyms {
		if !punctuation[symbol] && !isOperator(symbol) && !IsIdentifier(symbol) {
			t.Errorf("%s stands for %s, which is no symbol", other, symbol)
		}
	}
}

func TestLimits(t *testing.T) {
	for want, c := range map[string]struct {
		limit int
		text  func(n int) string
	}{
		"nested over 2000 deep":       {1999, func(n int) string { return strings.Repeat("(", n) + "x" + strings.Repeat(")", n) }},
		"chains over 40000 operators": {40000, func(n int) string { return "x" + strings.Repeat("'", n) }},
		"binds over 2000 names":       {1999, func(n int) string { return `\A x` + strings.Repeat(",x", n-1) + ":p" }},
		"over 40000 updates":          {40000, func(n int) string { return "[f EXCEPT !.a=1" + strings.Repeat(",!.a=1", n-1) + "]" }},
	} {
		if _, err := Expression(source(c.text(c.limit))); err != nil {
			t.Errorf("at the limit: %s", headline(err))
		}
		if _, err := Expression(source(c.text(c.limit + 1))); err == nil || !strings.Contains(headline(err), want) {
			t.Errorf("no error says %q", want)
		}
	}
	if got := parsed(strings.Repeat("WF_", 2001)); !strings.Contains(got, "nested over") {
		t.Errorf("subscripts nest without a limit: %s", got)
	}
}

func TestIdentifiers(t *testing.T) {
	for text, want := range map[string]bool{"a": true, "1a": true, "_x": true, "12": false, "+": false, "SUBSET": false} {
		if IsIdentifier(text) != want {
			t.Errorf("IsIdentifier(%q) is not %v", text, want)
		}
	}
}
