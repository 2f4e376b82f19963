package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"ctlk/lang"
)

const repository = "../.."

var codeBlock = regexp.MustCompile("(?ms)^```(\\w*) ?([^\n]*)\n(.*?)^```$")

// TestDocs runs what the manual shows. A block marked "mck NAME" is added to that
// file, and one marked "mck" alone must compile. In a console block each command
// must print the lines after it, where ... stands for any text.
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
			directory, text := t.TempDir(), readPage(t, path)
			if err := os.CopyFS(filepath.Join(directory, "examples"), os.DirFS(repository+"/examples")); err != nil {
				t.Fatal(err)
			}
			files := map[string]string{}
			for _, block := range codeBlock.FindAllStringSubmatch(text, -1) {
				switch kind, name, code := block[1], block[2], block[3]; {
				case kind == "console":
					runSession(t, directory, code)
				case kind == "mck" && name == "":
					_, err = lang.Reader(path, strings.NewReader(code), nil)
				case kind == "mck":
					files[name] += code
					err = os.WriteFile(filepath.Join(directory, name), []byte(files[name]), 0o600)
				}
				if err != nil {
					t.Fatal(err)
				}
			}
			for _, link := range regexp.MustCompile(`\]\(([^)#]+)[^)]*\)`).FindAllStringSubmatch(codeBlock.ReplaceAllString(text, ""), -1) {
				if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
					t.Error(err)
				}
			}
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

func runSession(t *testing.T, directory, session string) {
	for _, exchange := range strings.Split("\n"+session, "\n$ ")[1:] {
		line, want, _ := strings.Cut(exchange, "\n")
		if _, err := exec.LookPath("dot"); err != nil && strings.Contains(line, ".svg") {
			continue
		}
		command := exec.CommandContext(t.Context(), "sh", "-c", strings.Replace(line, "go run ./cmd/ctlk", "ctlk", 1))
		command.Dir = directory
		output, err := command.CombinedOutput()
		pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(want)), `\.\.\.`, ".*") + "$"
		if status := exitStatus(err); status < 0 || !regexp.MustCompile(pattern).MatchString(strings.TrimSpace(string(output))) {
			t.Errorf("$ %s\n%s\nwant:\n%s", line, output, want)
		}
	}
}

// TestKnowledgeTable runs the command for each cell of the table of commit protocols.
func TestKnowledgeTable(t *testing.T) {
	text := readPage(t, repository+"/docs/commit-protocols.md")
	header := regexp.MustCompile(`(?m)^\| Protocol \| MODEL \|.*`).FindString(text)
	specs := regexp.MustCompile("`(\\w+)`").FindAllStringSubmatch(header, -1)
	rows := regexp.MustCompile("(?m)^\\|[^|]+\\| `(examples/[^`]+)` \\|(.*)").FindAllStringSubmatch(text, -1)
	if len(specs) == 0 || len(rows) == 0 {
		t.Fatal("no table")
	}
	for _, row := range rows {
		for i, cell := range strings.Split(row[2], "|")[:len(specs)] {
			command := exec.CommandContext(t.Context(), "ctlk", append(strings.Fields("check --no-trace "+row[1]), "--spec", specs[i][1])...)
			command.Dir = repository
			output, _ := command.CombinedOutput()
			if want := strings.Replace(strings.TrimSpace(cell), "n/a", "ctlk: the model has no spec", 1); !strings.Contains("\n"+string(output), "\n"+want) {
				t.Errorf("%s, %s: want %s, got\n%s", row[1], specs[i][1], want, output)
			}
		}
	}
}
