package draw_test

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"flag"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"ctlk/ctlk"
	"ctlk/kripke"
	"ctlk/lang"
)

var update = flag.Bool("update", false, "rewrite the expected pictures")

// looks matches the attributes that are the same in every picture.
var looks = regexp.MustCompile(
	`(fontname|fontsize|labeljust|labelloc|arrowsize|penwidth|shape)="[^"]*"[,;]?|` +
		`fillcolor="white"[,;]?|style="rounded,filled"[,;]?|color="gray(55|60)"[,;]?|(?m:^\t+\n)`)

// TestPictures takes archives that begin with a model. Each other file is named by what to
// draw: "dot" or "json" and some kripke.GraphOptions, or "evidence" and a formula.
func TestPictures(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatal("no pictures", err)
	}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		structure := structureOf(t, archive.Files[0].Name, string(archive.Files[0].Data))
		for i := 1; i < len(archive.Files); i++ {
			file := &archive.Files[i]
			got := looks.ReplaceAllString(drawn(t, structure, file.Name), "")
			if !*update && got != string(file.Data) {
				t.Errorf("%s, %s:\n%s\nwant:\n%s", path, file.Name, got, file.Data)
			}
			file.Data = []byte(got)
		}
		if *update {
			if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func structureOf(t *testing.T, name, text string) *kripke.Structure {
	model, err := lang.Parse(name, text, lang.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return kripke.New(model, kripke.Options{})
}

func drawn(t *testing.T, structure *kripke.Structure, request string) string {
	kind, argument, _ := strings.Cut(request, " ")
	if kind == "evidence" {
		result, err := ctlk.New(structure).Check(t.Context(), argument, ctlk.Observational)
		if err != nil {
			t.Fatal(err)
		}
		return evidenceOf(t, result)
	}
	var options kripke.GraphOptions
	if err := json.Unmarshal([]byte(argument), &options); err != nil {
		t.Fatal(err)
	}
	graph, err := structure.Graph(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	write := graph.WriteDOT
	if kind == "json" {
		write = graph.WriteJSON
	}
	var text strings.Builder
	if err := write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func evidenceOf(t *testing.T, result *ctlk.Result) string {
	picture, err := result.EvidenceDOT(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func TestTextStaysTextInSVG(t *testing.T) {
	if _, err := exec.LookPath("dot"); err != nil {
		t.Skip("Graphviz is not installed")
	}
	structure := structureOf(t, "odd.mck", "p : Bool\nspec_obs = \"a\ufffe\uffff\x01\u202e<b>&amp;\\N\" p")
	model := ctlk.New(structure)
	result, err := model.CheckSpec(t.Context(), model.Specs()[0])
	if err != nil {
		t.Fatal(err)
	}
	if text := textInSVG(t, evidenceOf(t, result)); !strings.Contains(text, `a\ufffe\uffff\u0001\u202e<b>&amp;\N`) {
		t.Errorf("the picture says %q", text)
	}
	structure = structureOf(t, "table.mck", "a : Bool[2]\nagent A[i : {0..1}] observes (a[i])")
	if text := textInSVG(t, drawn(t, structure, `dot {"Agents": ["A[0]", "A[1]"]}`)); !strings.Contains(text, "A[1]: class 1") {
		t.Errorf("the picture says %q", text)
	}
}

// textInSVG requires that Graphviz makes well-formed XML of a graph, and returns the text in that.
func textInSVG(t *testing.T, graph string) string {
	command := exec.CommandContext(t.Context(), "dot", "-Tsvg")
	command.Stdin = strings.NewReader(graph)
	picture, err := command.Output()
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	for decoder := xml.NewDecoder(bytes.NewReader(picture)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		}
		if err != nil {
			t.Fatal(err)
		}
		if characters, isText := token.(xml.CharData); isText {
			text.Write(characters)
		}
	}
}
