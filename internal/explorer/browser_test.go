// The race detector gets its work from the other tests, without a second build of the browser's driver.
//go:build !race

package explorer

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// findBrowser returns the path of Chromium or Chrome, or skips the test.
func findBrowser(t *testing.T) string {
	if testing.Short() {
		t.Skip("the page's tests are not short")
	}
	for _, name := range []string{
		"chromium", "chromium-browser", "google-chrome", "chrome",
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
	} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CTLK_NEEDS_BROWSER") != "" {
		t.Fatal("neither Chromium nor Chrome is on the PATH")
	}
	const news = "skipped the tests of the explorer's page, since neither Chromium nor Chrome is on the PATH"
	// `go test ./...` hides all that a passing package prints, so tell the terminal too.
	if terminal, err := os.OpenFile("/dev/tty", os.O_WRONLY, 0); err == nil {
		fmt.Fprintln(terminal, news)
		terminal.Close()
	}
	t.Skip(news)
	return ""
}

// startBrowser returns the context of a tab in which no name resolves, since the page must need no network.
func startBrowser(t *testing.T) context.Context {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(findBrowser(t)),
		chromedp.DisableGPU,
		chromedp.WindowSize(1050, 800),
		chromedp.StartTimeout(3*patience),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-quic", true),
		// These save work: one renderer for all the sites, and none for the browser's own pages.
		chromedp.Flag("disable-site-isolation-trials", true),
		chromedp.Flag("disable-features", "BackForwardCache,RenderDocument,ProactivelySwapBrowsingInstance,"+
			"SpareRendererForSitePerProcess,WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI,Translate"),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
	)
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(release)
	ctx, stop := chromedp.NewContext(allocator)
	t.Cleanup(stop)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	return ctx
}

// A tab is the page as a user has it: by the mouse, the keys and the text on it.
type tab struct {
	*testing.T
	browser context.Context
}

func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.browser, actions...); err != nil {
		p.Fatal(err)
	}
}

// evaluate returns the value of an expression, or of the promise that it gives.
func evaluate[T any](p tab, expression string) T {
	p.Helper()
	value, err := chromedp.Run(p.browser, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
	if err != nil {
		p.Fatal(expression, err)
	}
	return value
}

func quoted(text string) []byte {
	literal, _ := json.Marshal(text)
	return literal
}

func (p tab) awaitTrue(expression string) {
	p.Helper()
	if !eventually(func() bool { return evaluate[bool](p, expression) }) {
		p.Fatalf("%s stays false, and the page says:\n%s", expression, p.text("body"))
	}
}

func (p tab) open(address string) {
	p.Helper()
	p.do(chromedp.Navigate(address))
	p.settle()
}

// settle waits until the page has all its answers.
func (p tab) settle() {
	p.Helper()
	p.awaitTrue(`!document.querySelector("main[hidden], .replaying, [aria-busy=true]")`)
}

// text returns that of each element that matches, with " | " between them and spaces made single.
func (p tab) text(selector string) string {
	const script = `[...document.querySelectorAll(%s)].map((e) => e.innerText ?? e.textContent).join(" | ")`
	return strings.Join(strings.Fields(evaluate[string](p, fmt.Sprintf(script, quoted(selector)))), " ")
}

func (p tab) expect(selector, want string) {
	p.Helper()
	if !eventually(func() bool { return p.text(selector) == want }) {
		p.Fatalf("%s:\n got %s\nwant %s", selector, p.text(selector), want)
	}
}

func (p tab) expectPart(selector, want string) {
	p.Helper()
	if !eventually(func() bool { return strings.Contains(p.text(selector), want) }) {
		p.Fatalf("%s:\n got %s\nwant %s in it", selector, p.text(selector), want)
	}
}

// clickNow presses the mouse on the first match that has some text, once nothing covers it.
func (p tab) clickNow(selector, text string) {
	p.Helper()
	const script = `{
		const target = [...document.querySelectorAll(%s)].find((e) => e.textContent.includes(%s));
		target?.scrollIntoView({ block: "nearest" });
		const { x, y, width, height } = target?.getBoundingClientRect() ?? new DOMRect();
		const point = [x + width / 2, y + height / 2];
		target?.contains(document.elementFromPoint(...point)) ? point : [];
	}`
	var point []float64
	locate := func() bool {
		point = evaluate[[]float64](p, fmt.Sprintf(script, quoted(selector), quoted(text)))
		return len(point) > 0
	}
	if !eventually(locate) {
		p.Fatalf("no %s with %q can be clicked, and the page says:\n%s", selector, text, p.text("body"))
	}
	p.do(chromedp.MouseClickXY(point[0], point[1]))
}

func (p tab) click(selector, text string) {
	p.Helper()
	p.clickNow(selector, text)
	p.settle()
}

func (p tab) press(keys ...string) {
	p.Helper()
	for _, key := range keys {
		p.do(chromedp.KeyEvent(key))
		p.settle()
	}
}

// enterNow replaces the text of the field that has the focus, submits it and leaves it.
func (p tab) enterNow(text string) {
	p.Helper()
	evaluate[string](p, fmt.Sprintf("document.activeElement.value = %s", quoted(text)))
	p.do(chromedp.KeyEvent(kb.Enter + kb.Escape))
}

func (p tab) enter(selector, text string) {
	p.Helper()
	p.click(selector, "")
	p.enterNow(text)
	p.settle()
}

func (p tab) addFormula(text string) {
	p.Helper()
	p.press("/")
	p.enterNow(text)
	p.settle()
}

// choose picks an option of a list by its value.
func (p tab) choose(selector, value string) {
	p.Helper()
	const script = `{
		const list = document.querySelector(%s);
		list.value = %s;
		list.dispatchEvent(new Event("change"));
	}`
	evaluate[bool](p, fmt.Sprintf(script, quoted(selector), quoted(value)))
	p.settle()
}
