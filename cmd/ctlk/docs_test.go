package main

import (
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ctlk/lang"
)

const repository = "../.."

var (
	codeBlock = regexp.MustCompile("(?ms)^```(\\w*) ?([^\n]*)\n(.*?)^```$")
	link      = regexp.MustCompile(`\]\(([^)#:]*)(?:#([^)]*))?\)`)
	heading   = regexp.MustCompile(`(?m)^#+ (.*)`)
)

// TestDocs runs what the manual shows. A block marked with a language and a file's name,
// as in "tla Vote.tla", is added to that file, and one marked "mck" alone must compile. In a
// console block each command must print the lines after it, where ... stands for any text.
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the commands need a POSIX shell")
	}
	pages, err := filepath.Glob(repository + "/docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatal("no pages", err)
	}
	for _, path := range append(pages, repository+"/README.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			runBlocks(t, path)
			followLinksOf(t, path)
		})
	}
}

func readPage(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func runBlocks(t *testing.T, page string) {
	directory := t.TempDir()
	if err := os.CopyFS(filepath.Join(directory, "examples"), os.DirFS(repository+"/examples")); err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, block := range codeBlock.FindAllStringSubmatch(readPage(t, page), -1) {
		kind, name, code := block[1], block[2], block[3]
		var err error
		switch {
		case kind == "console":
			runConsole(t, directory, code)
		case name != "":
			files[name] += code
			err = os.WriteFile(filepath.Join(directory, name), []byte(files[name]), 0o600)
		case kind == "mck":
			_, err = lang.Parse(page, code, lang.Options{})
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

// followLinksOf requires that each link within the project leads to a file, and to a heading if it names one.
func followLinksOf(t *testing.T, page string) {
	prose := codeBlock.ReplaceAllString(readPage(t, page), "")
	for _, match := range link.FindAllStringSubmatch(prose, -1) {
		target, anchor := page, match[2]
		if match[1] != "" {
			target = filepath.Join(filepath.Dir(page), match[1])
		}
		if _, err := os.Stat(target); err != nil {
			t.Error(err)
		} else if anchor != "" && !slices.Contains(anchors(readPage(t, target)), anchor) {
			t.Errorf("%s has no heading #%s", target, anchor)
		}
	}
}

func anchors(text string) (found []string) {
	punctuation := regexp.MustCompile(`[^\w -]`)
	for _, match := range heading.FindAllStringSubmatch(text, -1) {
		words := punctuation.ReplaceAllString(strings.ToLower(match[1]), "")
		found = append(found, strings.ReplaceAll(words, " ", "-"))
	}
	return found
}

// otherPrograms has the text that shows a command to need each program.
var otherPrograms = map[string]string{"dot": ".svg", "parallel": "parallel ", "jq": "jq "}

func missingProgram(line string) string {
	for program, sign := range otherPrograms {
		if _, err := exec.LookPath(program); err != nil && strings.Contains(line, sign) {
			return program
		}
	}
	return ""
}

func runConsole(t *testing.T, directory, console string) {
	for _, exchange := range strings.Split("\n"+console, "\n$ ")[1:] {
		line, want, _ := strings.Cut(exchange, "\n")
		if program := missingProgram(line); program != "" {
			// The commands after it may need what it writes.
			t.Logf("skipped, with the rest of its block, for want of %s: %s", program, line)
			return
		}
		command := exec.CommandContext(t.Context(), "sh", "-c", strings.Replace(line, "go run ./cmd/ctlk", "ctlk", 1))
		command.Dir, command.Env = directory, append(os.Environ(), "PARALLEL_HOME="+directory)
		output, err := command.CombinedOutput()
		pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(want)), `\.\.\.`, ".*") + "$"
		if exitStatus(err) < 0 || !regexp.MustCompile(pattern).MatchString(strings.TrimSpace(string(output))) {
			t.Errorf("$ %s\n%s\nwant:\n%s", line, output, want)
		}
	}
}

// TestKnowledgeTable checks the model in each row of the table of commit protocols.
func TestKnowledgeTable(t *testing.T) {
	text := readPage(t, repository+"/docs/commit-protocols.md")
	header := regexp.MustCompile(`(?m)^\| Protocol \| MODEL \|.*`).FindString(text)
	specs := regexp.MustCompile("`(\\w+)`").FindAllStringSubmatch(header, -1)
	rows := regexp.MustCompile("(?m)^\\|[^|]+\\| `(examples/[^`]+)` \\|(.*)").FindAllStringSubmatch(text, -1)
	if len(specs) == 0 || len(rows) == 0 {
		t.Fatal("no table")
	}
	for _, row := range rows {
		verdicts := verdictsOf(t, row[1])
		for i, cell := range strings.Split(row[2], "|")[:len(specs)] {
			name := specs[i][1]
			if got, want := cmp.Or(verdicts[name], "n/a"), strings.TrimSpace(cell); got != want {
				t.Errorf("%s, %s: got %s, want %s", row[1], name, got, want)
			}
		}
	}
}

func verdictsOf(t *testing.T, args string) map[string]string {
	command := exec.CommandContext(t.Context(), "ctlk", strings.Fields("check --no-trace --json "+args)...)
	command.Dir = repository
	output, _ := command.Output()
	var report struct {
		Specs []struct{ Name, Verdict string }
	}
	if err := json.Unmarshal(output, &report); err != nil {
		t.Fatal(args, err)
	}
	verdicts := map[string]string{}
	for _, spec := range report.Specs {
		verdicts[spec.Name] = spec.Verdict
	}
	return verdicts
}
