package mck

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"ctlk/internal/ir"
	"ctlk/lang/internal/scan"
)

// This file finds one text for many instances. It takes the condition of one, puts
// bound names in place of some of its constants, and tries that on all the others.

// A branch is a text with the instances that it is right for.
type branch struct {
	text  string
	parts []guardPart
}

// commonText returns an expression that has the value of each part in its scope.
func (r *rewriter) commonText(parts []guardPart) (text string, found bool) {
	var branches []branch
	for left := parts; len(left) > 0; {
		best := r.widest(left)
		if len(best.parts) == 0 {
			return "", false
		}
		branches = append(branches, best)
		left = slices.DeleteFunc(slices.Clone(left), func(p guardPart) bool { return slices.Contains(best.parts, p) })
	}
	text = r.choice(parts, branches)
	if len(r.rightFor(text, parts)) < len(parts) {
		return "", false
	}
	r.noteUse(text, parts)
	return text, true
}

// widest returns the text that is right for the most parts, and of those the shortest.
func (r *rewriter) widest(parts []guardPart) (best branch) {
	// Where two bound names have one value, it is unclear which of them a constant stands for.
	sources := slices.Clone(parts)
	slices.Reverse(sources)
	slices.SortStableFunc(sources, func(a, b guardPart) int { return r.distinctValues(b) - r.distinctValues(a) })
	tried := map[string]bool{}
	const mostSources = 3
	for _, source := range sources[:min(mostSources, len(sources))] {
		for _, text := range r.candidates(source) {
			if tried[text] || len(best.parts) == len(parts) && len(text) >= len(best.text) {
				continue
			}
			tried[text] = true
			if len(r.rightFor(text, []guardPart{source})) == 0 {
				continue
			}
			right := r.rightFor(text, parts)
			if len(right) > len(best.parts) || len(right) == len(best.parts) && len(text) < len(best.text) {
				best = branch{text, right}
			}
		}
		if len(best.parts) == len(parts) {
			break
		}
	}
	return best
}

func (r *rewriter) distinctValues(p guardPart) int {
	return len(slices.Compact(slices.Sorted(maps.Values(constantsOf(p)))))
}

// constantsOf returns the value of each name that tells a part from the other instances of its text.
func constantsOf(p guardPart) map[string]string {
	values := map[string]string{}
	if p.running != nil {
		values["self"] = strconv.Itoa(p.running.position)
	}
	for b := p.scope.bound; b != nil; b = b.outer {
		if b.value.isConstant() && p.scope.bound.find(b.name) == b {
			values[b.name] = b.value.String()
		}
	}
	return values
}

// standIns returns, for some constants, the expressions that have that value in a part's scope.
func (r *rewriter) standIns(p guardPart) map[string][]string {
	texts := slices.Sorted(maps.Keys(constantsOf(p)))
	if p.running != nil && len(p.running.args) == 1 {
		if index, err := strconv.Atoi(p.running.args[0]); err == nil && index > p.running.position {
			texts = append(texts, fmt.Sprint("self + ", index-p.running.position))
		} else if err == nil && index < p.running.position {
			texts = append(texts, fmt.Sprint("self - ", p.running.position-index))
		}
	}
	// An index in an agent's declaration may name its neighbour.
	for _, d := range r.tests.declarations {
		if d.Agent == nil {
			continue
		}
		for _, observed := range d.Agent.Observes {
			observed.walk(func(e *expr) {
				if e.kind == indexExpr && e.args[1].kind != nameExpr && e.args[1].kind != numberExpr {
					texts = append(texts, phrase{expr: e.args[1]}.String())
				}
			})
		}
	}
	byValue := map[string][]string{}
	for _, text := range texts {
		if v := r.valueOf(parseText(text), p); v.isConstant() && !slices.Contains(byValue[v.String()], text) {
			byValue[v.String()] = append(byValue[v.String()], text)
		}
	}
	return byValue
}

// candidates returns the texts that a part's own conditions suggest.
func (r *rewriter) candidates(p guardPart) (all []string) {
	standIns := r.standIns(p)
	for _, text := range r.solution.Spell(p.value) {
		all = append(all, abstractions(r.inOwnNames(text, p.running), standIns)...)
	}
	return all
}

// abstractions returns the ways to replace constants in a text. Equal ones
// are treated alike, but for the difference between an index and a value.
func abstractions(text string, standIns map[string][]string) (all []string) {
	const most = 32
	type class struct {
		constant string
		isIndex  bool
	}
	ed := newEditor(text)
	var classes []class
	tokens := map[class][]int{}
	for i, token := range ed.tokens {
		c := class{token.Value, ed.word(i-1) == "["}
		if standIns[c.constant] == nil || token.Type == scan.Ident && ed.word(i-1) == "." {
			continue
		}
		if tokens[c] == nil {
			classes = append(classes, c)
		}
		tokens[c] = append(tokens[c], i)
	}
	for number := range most {
		ed.edits = nil
		digits := number
		for _, c := range classes {
			options := append(slices.Clone(standIns[c.constant]), c.constant)
			for _, token := range tokens[c] {
				ed.replace(token, token, options[digits%len(options)])
			}
			digits /= len(options)
		}
		if digits > 0 {
			break
		}
		all = append(all, ed.result())
	}
	return all
}

func parseText(text string) *expr { return new(compiler).parseFormula(&ir.Source{Text: text}) }

// valueOf evaluates an expression as the new script will. The value is zero if that would be an error.
func (r *rewriter) valueOf(e *expr, p guardPart) (v value) {
	if e == nil {
		return v
	}
	c := r.compiler
	c.errs, c.hazards, c.spent, c.depth, c.assumed, c.running = nil, nil, 0, 0, nil, p.running
	defer func() { c.running = nil }()
	failures := c.failures
	c.guard(func() { v = c.evaluate(e, r.withArguments(r.withRegisters(p.scope), p.running)) })
	if c.failures > failures {
		return value{}
	}
	return v
}

// rightFor returns the parts whose value a text has, without reading what their agents cannot.
func (r *rewriter) rightFor(text string, parts []guardPart) (right []guardPart) {
	e := parseText(text)
	for _, p := range parts {
		v := r.valueOf(e, p)
		if v.expr != nil && includes(r.readable(p.value), ir.VarsIn(v.expr)) && r.solution.Agree(p.value, v.expr) {
			right = append(right, p)
		}
	}
	return right
}

// readable includes what an observed expression is made of, since that is how a script must spell it.
func (r *rewriter) readable(e *ir.Expr) []*ir.Var {
	vars := r.solution.Readable(e)
	for _, v := range slices.Clone(vars) {
		if !strings.HasPrefix(v.Name, "(") {
			continue
		}
		outermost := guardPart{scope: scope{source: &ir.Source{Text: v.Name}}}
		if spelt := r.valueOf(parseText(v.Name), outermost); spelt.expr != nil {
			vars = append(vars, ir.VarsIn(spelt.expr)...)
		}
	}
	return vars
}

func includes(all, some []*ir.Var) bool {
	return !slices.ContainsFunc(some, func(v *ir.Var) bool { return !slices.Contains(all, v) })
}

// choice returns an expression that picks among branches by the bound names. The first is for the most parts.
func (r *rewriter) choice(parts []guardPart, branches []branch) string {
	names := slices.Sorted(maps.Keys(constantsOf(branches[0].parts[0])))
	for _, name := range slices.Backward(slices.Clone(names)) {
		fewer := slices.DeleteFunc(slices.Clone(names), func(other string) bool { return other == name })
		if tellApart(fewer, branches) {
			names = fewer
		}
	}
	// The last alternative needs no condition, and the others come in the order of their instances.
	text, others := branches[0].text, slices.Clone(branches[1:])
	slices.SortFunc(others, func(a, b branch) int {
		return slices.Index(parts, b.parts[0]) - slices.Index(parts, a.parts[0])
	})
	for _, b := range others {
		var alternatives []string
		for _, p := range b.parts {
			if is := r.instanceCondition(names, p); !slices.Contains(alternatives, is) {
				alternatives = append(alternatives, is)
			}
		}
		condition := strings.Join(alternatives, ` \/ `)
		if b.text == "True" && text == "False" {
			text = condition
		} else {
			text = fmt.Sprintf("if %s then %s else %s", condition, b.text, text)
		}
	}
	return text
}

func tellApart(names []string, branches []branch) bool {
	branchOf := map[string]int{}
	for i, b := range branches {
		for _, p := range b.parts {
			values, key := constantsOf(p), ""
			for _, name := range names {
				key += values[name] + ";"
			}
			if earlier, seen := branchOf[key]; seen && earlier != i {
				return false
			}
			branchOf[key] = i
		}
	}
	return true
}

// instanceCondition says that some names have the values that they have in a part.
func (r *rewriter) instanceCondition(names []string, p guardPart) string {
	var each []string
	for _, name := range names {
		switch value := constantsOf(p)[name]; {
		case strings.HasPrefix(value, "{"):
			const same = `Forall %[1]s : %[2]s (%[1]s in %[3]s) /\ Forall %[1]s : %[3]s (%[1]s in %[2]s)`
			each = append(each, fmt.Sprintf(same, r.newBoundName(), name, value))
		default:
			each = append(each, name+" == "+value)
		}
	}
	return strings.Join(each, ` /\ `)
}
