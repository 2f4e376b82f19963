//go:build !race

package explorer

import (
	"encoding/xml"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// Selectors of what the tests read most.
const (
	runActions    = ".run:first-child .step b"
	secondActions = ".second .step b"
	currentStep   = ".step.current .number"
	moveActions   = "#choices b"
	tabs          = ".tab button:first-child"
	truths        = ".truths"
)

// TestPage drives the page in one headless browser.
func TestPage(t *testing.T) {
	ctx := startBrowser(t)
	for _, test := range []struct {
		name string
		run  func(tab)
	}{
		{"stepping", testStepping},
		{"specs", testSpecs},
		{"agents", testAgents},
		{"formulas", testFormulas},
		{"graph and link", testGraphAndLink},
		{"reloading", testReloading},
		{"keyboard and colours", testKeyboardAndColours},
		{"a huge model", testHugeModel},
		{"text stays text", testText},
		{"ISPL", testISPL},
		{"TLA+", testModule},
	} {
		if !t.Run(test.name, func(t *testing.T) { test.run(tab{t, ctx}) }) {
			return
		}
	}
}

// visit opens a site once its specs have verdicts.
func (p tab) visit(s site) site {
	p.Helper()
	s.await(isChecked)
	p.open(s.URL())
	return s
}

// openCoin starts a run in which the coin shows heads.
func (p tab) openCoin() site {
	p.Helper()
	s := p.visit(serve(p.T, "coin.mck"))
	p.press(kb.ArrowLeft, "2")
	return s
}

func testStepping(p tab) {
	p.visit(serve(p.T, "coin.mck"))
	p.expect("#name, #size", "coin.mck | 16 reachable states")
	p.click("#starts", "")
	p.expect("#moves-title, #choices .what", "Starts 2 states | heads = False | heads = True")
	p.click("#choices button", "heads = True")
	p.click("#choices button", "Tick")
	p.click("#choices button", "Show")
	p.expect(runActions, "start | Tick | Show")
	p.expect(".changed", "shown True was False | seen True was False")

	p.click("#back", "")
	p.expect(currentStep+", .changed", "1 | count 1 was 0")
	p.expectPart("#choices button:last-child", "in this run")
	p.click("#choices button", "Tick")
	p.expect(runActions, "start | Tick | Tick")
	p.expect(tabs, "Branch 1 | Branch 2")

	p.click(tabs, "Branch 1")
	p.click("#forward", "")
	p.expect(".step.current b", "Show")
	p.click(".run .step", "start")
	p.choose("#action", "Show")
	p.expect(moveActions, "Show")
	p.click(`[aria-label="Close Branch 1"]`, "")
	p.expect(tabs+", "+runActions, "start | Tick | Tick")
}

func testSpecs(p tab) {
	p.visit(serve(p.T, "coin.mck"))
	p.expect("#spec-list .bar", "holds Honest | fails Peeks Counterexample | fails Shows Counterexample | "+
		"holds CanShow Witness | fails Early Counterexample | holds Vacuous")
	p.expectPart("#warnings", "Never")

	p.click(`[data-key="spec Peeks"]`, "")
	p.expect(runActions, "start | Tick")
	p.expectPart(".step.current", "false: Knows A heads")
	p.expect(".second .head", "Run 2 Step through it A cannot tell its end from step 1 of the first run.")
	p.expectPart(".second .step", "heads = False")
	p.awaitTrue(`{
		const [first, second] = [...document.querySelectorAll(".run")].map((run) => run.children[1].getBoundingClientRect());
		first.top === second.top && first.right <= second.left;
	}`)
	p.click(".second button", "Step through it")
	p.expect("#values tr:first-child", "heads False")
	p.expectPart(".second .step", "heads = True")

	p.click(`[data-key="spec Shows"]`, "")
	p.expect(".ending", "Then back to step 0, and so on for ever.")
	p.click(`[data-key="spec Early"]`, "")
	p.expect("#view :checked", "what they see, and the time")
}

func testAgents(p tab) {
	p.openCoin()
	p.press("1")
	p.expect("#observed tr", "shown False | seen False")
	p.expect("#doubts tr", "heads True or False | count 1 or 023")
	p.expect("#others-title", "It thinks 7 other states possible")
	p.click("#doubts button", "3")
	p.expect(runActions, "start | Tick | Tick | Tick")
	p.expect(secondActions, "start | Tick")

	p.press("[")
	p.choose("#view", "clk")
	p.expect("#others-title", "It thinks 3 other states possible")
	p.click("#others button", "heads = False")
	p.expect("#values tr:first-child, "+currentStep, "1 | heads False")
	p.choose("#agent", "B")
	p.expectPart("#possible", "It sees Nothing.")
}

func testFormulas(p tab) {
	p.openCoin()
	p.press("1", "2")
	p.addFormula("Knows A hads")
	p.expect(".mistake mark", "hads")
	p.expectPart(".mistake", "did you mean heads?")
	p.enter("#formulas input", "Knows A heads")
	p.expect(".mistake", "")
	p.addFormula("EX count == 2")
	p.expect(truths, "f1 false f2 false | f1 false f2 true | f1 true f2 true")

	p.press(kb.ArrowLeft)
	p.expect(".value .chip", "false at step 1 | true at step 1")
	p.click(".why", "")
	p.expect(runActions, "start | Tick | Show")
	p.expectPart(".second", "false: heads")
	p.click("li:nth-child(2) .why", "")
	p.expect(runActions, "start | Tick | Tick")

	p.click(".remove", "")
	p.press(kb.Escape)
	p.enter("#formulas input", "Knows B count == 0")
	p.expect(truths, "f1 false | f1 false | f1 false")
	p.choose("#view", "clk")
	p.expect(truths, "f1 true | f1 false | f1 false")
}

// download clicks a button, and returns the file that it saves.
func (p tab) download(button, name string) string {
	p.Helper()
	directory := p.TempDir()
	behaviour := browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: directory}
	if _, err := chromedp.Call(p.browser, browser.SetDownloadBehavior, behaviour); err != nil {
		p.Fatal(err)
	}
	p.click(button, "")
	var content []byte
	saved := func() bool {
		content, _ = os.ReadFile(filepath.Join(directory, name))
		return len(content) > 0
	}
	if !eventually(saved) {
		p.Fatal("nothing was saved as", name)
	}
	return string(content)
}

// savedLabels returns the text in the boxes of the saved SVG, which must be well formed.
func (p tab) savedLabels() string {
	p.Helper()
	var picture struct {
		XMLName xml.Name `xml:"http://www.w3.org/2000/svg svg"`
		Labels  []string `xml:"g>text"`
	}
	if err := xml.Unmarshal([]byte(p.download("#save-svg", "nearby.svg")), &picture); err != nil {
		p.Fatal(err)
	}
	return strings.Join(picture.Labels, " | ")
}

func (p tab) savedDOT() string {
	p.Helper()
	graph := p.download("#save-dot", "nearby.dot")
	if _, err := exec.LookPath("dot"); err == nil {
		command := exec.CommandContext(p.Context(), "dot", "-Tsvg")
		command.Stdin = strings.NewReader(graph)
		if output, err := command.CombinedOutput(); err != nil {
			p.Fatalf("%v: %s", err, output)
		}
	}
	return graph
}

func testGraphAndLink(p tab) {
	s := p.openCoin()
	p.press("2")
	const boxes = "step 1 | step 0 | count = 1 | count = 2 | count = 1"
	p.expect(".box text", boxes)
	if got := p.savedLabels(); got != "Tick | Tick | Show | Tick | "+boxes {
		p.Error("the SVG says", got)
	}
	if got := p.savedDOT(); strings.Count(got, "->") != 4 || !strings.Contains(got, `n1 -> n0 [label="Show\l"`) {
		p.Error("the DOT is", got)
	}
	p.click(".box:nth-last-child(2)", "")
	p.expect(runActions, "start | Show | Tick | Tick")

	p.press(kb.ArrowLeft)
	p.addFormula("count == 1")
	p.choose("#agent", "B")
	p.choose("#view", "spr")
	p.awaitTrue(`import("./link.js").then((m) => m.currentLink()).then((link) => link === location.href)`)
	link := evaluate[string](p, "location.href")
	p.do(chromedp.Navigate("about:blank"))
	p.open(link)
	p.expect(runActions, "start | Show | Tick | Tick")
	p.expect(truths, "f1 false | f1 false | f1 true | f1 false")
	p.expect("#view :checked, #agent :checked, "+currentStep, "all that they have seen | 2 | B")

	p.do(chromedp.Navigate("about:blank"))
	p.open(link[:len(s.URL())+20])
	p.expect("#notice, "+runActions, "The link is damaged, so this is a new run. | start")
}

func testReloading(p tab) {
	s := p.openCoin()
	p.press("2", "1", "1")
	p.addFormula("AG count < 2")
	s.edit("count : {0..3}", "count : {0..3}\nextra : Bool")
	p.expect("#size, #notice", "32 reachable states | The model was reloaded.")
	p.expect(runActions, "start | Show | Tick | Tick")

	s.edit("count < 3", "cont < 2")
	p.expectPart("#error", "coin.mck:10:18: unknown name cont")
	p.press(kb.ArrowLeft)
	p.expect(currentStep+", "+moveActions, "2 | Tick")

	s.edit("cont < 2", "count < 1")
	p.expect("#notice", "The model was reloaded. This model does not allow step 3, so the run ends before it.")
	p.expect("#error:not([hidden]), "+runActions, "start | Show | Tick")
	p.expect(truths, "f1 true | f1 true | f1 true")
	p.expectPart("#move-list", "No action can change this state.")

	s.edit("count == 0", "count == 1")
	p.expectPart("#notice", "this is a new run")
	p.expect(runActions, "start")
}

func testKeyboardAndColours(p tab) {
	p.openCoin()
	p.do(chromedp.KeyEvent("111")) // faster than the answers
	p.expect(runActions, "start | Tick | Tick | Tick")
	p.press(kb.Home, kb.ArrowRight, "2")
	p.expect(runActions, "start | Tick | Show")
	p.press("]", kb.End)
	p.expect(currentStep, "3")

	p.press("/", "1", kb.Escape)
	p.expect(currentStep, "3")
	p.press(kb.Home)
	for range 40 {
		if evaluate[bool](p, `document.activeElement.matches("#choices button")`) {
			break
		}
		p.press(kb.Tab)
	}
	p.press(kb.Enter, kb.Enter) // the focus stays on the first move
	p.expect(currentStep, "2")
	p.press("?")
	p.expectPart("dialog[open]", "Go back and forward")
	p.press(kb.Escape)

	const isDark = `Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]) < 128`
	for _, scheme := range []string{"dark", "light"} {
		media := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}
		if _, err := chromedp.Call(p.browser, emulation.SetEmulatedMedia, media); err != nil {
			p.Fatal(err)
		}
		p.awaitTrue(fmt.Sprintf("(%s) === %v", isDark, scheme == "dark"))
	}
	p.click("#theme", "")
	p.awaitTrue(isDark)
}

func testHugeModel(p tab) {
	s := p.visit(serve(p.T, "huge.mck"))
	p.expect("#size", "2,305,843,009,213,693,952 reachable states")
	p.expect("#values tr:nth-child(3)", "big 9007199254740993")
	p.click("#starts", "")
	p.expect("#moves-title", "Starts 1,152,921,504,606,846,976 states")
	p.click(".pager button", "More")
	p.expect("#choices button:first-child .what, .pager span", "y = 20 | 21 to 40")
	p.enter("#where", "x == 1000000007 /\\ y > 1073741821")
	p.expect("#choices .what", "y = 1073741822 | y = 1073741823")
	p.press("2")
	p.expect("#others-title", "It thinks 1,152,921,504,606,846,975 other states possible")

	p.press("/")
	p.enterNow(hardFormula)
	s.awaitRequests(1)
	p.do(chromedp.KeyEvent("1"))
	p.expect("#choices button:first-child b", "Set(1)")
	p.click("#formulas .waiting button", "Cancel")
	p.expect("#formulas .answer p", "Cancelled. Try again")
	s.awaitRequests(0)
	p.addFormula("big == 9007199254740992")
	p.expect(truths, "f2 false | f2 false")
}

func testText(p tab) {
	const name = "<img src=x onerror=alert(1)>\ufffe\u202e"
	model := "__proto__, toString : Bool\naction Set -> __proto__ := True\nspec_obs = \"" + name + "\" toString"
	p.visit(serveText(p.T, "a&amp;b.mck", model))
	const shown = `<img src=x onerror=alert(1)>\ufffe\u202e`
	p.click("#spec-list button", "")
	p.expect("#name, #spec-list b, "+tabs, "a&amp;b.mck | "+shown+" | Branch 1 | Counterexample: "+shown)
	p.addFormula("<img src=x>")
	p.expect(".mistake code", "<img src=x>")
	p.expect("#values th", "__proto__ | toString")
	p.expectPart("#values", "__proto__ False")
	p.awaitTrue(`document.images.length === 0`)
}

func testISPL(p tab) {
	p.visit(serve(p.T, "sender.ispl"))
	p.expect("#choices .what", "Sender.waitnothing changes | Sender.sendSender.sent = true")
	p.press("2")
	p.addFormula("K(Sender, sent)")
	p.expect(truths, "f1 false | f1 true")
	p.click(`[data-key="spec 2"]`, "")
	p.expectPart(".strategy", "Sender: send")
}

func testModule(p tab) {
	s := p.visit(serve(p.T, "Walk.tla"))
	p.press("1")
	p.expect(moveActions, `Move("a") | Move("b") | Note(1)`)
	p.press("3")
	p.addFormula(`Knows(seen, state["a"] > 0)`)
	p.expect(truths, "f1 false | f1 false | f1 true")
	p.enter("#agent-view", "sen")
	p.expect("#belief .mistake mark", "sen")
	p.enter("#agent-view", "seen")
	p.expect("#observed tr, #others-title", "seen {1} | It thinks 5 other states possible")

	s.edit("state[p] < 2", "state[p] < 3")
	p.expect("#others-title", "It thinks 11 other states possible")
	p.expect(runActions, `start | Move("a") | Note(1)`)
	p.click("#doubts button", "[a |-> 1, b |-> 1]")
	p.expectPart("#values", "state [a |-> 1, b |-> 1]")

	// A long value has a line for each element, and an agent's doubts say only what differs.
	s.edit(`"b"} |-> 0]`, `"b", "a, (long) and idle site"} |-> 0]`)
	p.expectPart("#notice", "this is a new run")
	p.press("2")
	p.expect(".part", `("a" :> 0 @@ | "b" :> 1 @@ | "a, (long) and idle site" :> 0)`)
	p.expect(".part.changed", `"b" :> 1 @@`)
	p.expectPart("#doubts", `state as it is, or with state`)
}
