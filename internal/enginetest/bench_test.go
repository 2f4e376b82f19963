package enginetest

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/generate"
	"ctlk/internal/ir"
)

// checkAll does the work of the command "ctlk check".
func checkAll(b *testing.B, system *ir.System, traces bool) {
	checker := mustOpen(b, system)
	for _, spec := range system.Specs {
		result := mustCheck(b, checker, spec)
		if result.Verdict == check.Undecided {
			b.Fatal(result.Reason)
		}
		if traces && result.Verdict == check.Fails {
			if _, err := explain.Evidence(b.Context(), checker, result); err != nil {
				b.Fatal(err)
			}
		}
	}
	explain.Warnings(b.Context(), checker, traces)
	b.ReportMetric(float64(checker.Stats().PeakNodes), "nodes")
}

type benchmark struct{ name, text string }

func runModels(b *testing.B, models []benchmark) {
	for _, model := range models {
		b.Run(model.name, func(b *testing.B) {
			for b.Loop() {
				checkAll(b, mustLoad(b, model.text), false)
			}
		})
	}
}

// BenchmarkRace has the models that docs/performance.md compares with MCMAS.
func BenchmarkRace(b *testing.B) {
	runModels(b, []benchmark{
		{"acp_sb 7", generate.ACP(7, false)}, {"acp_nb 4", generate.ACP(4, true)}, {"three_phase 12", generate.ThreePhase(12)},
		{"paxos_commit 2 3 2", generate.PaxosCommit(2, 3, 2)}, {"paxos_commit 1 3 3", generate.PaxosCommit(1, 3, 3)},
		{"dining 100", generate.Dining(100)}, {"muddy 15", generate.Muddy(15)}, {"trains 100", generate.Trains(100)},
	})
}

func BenchmarkLarge(b *testing.B) {
	runModels(b, []benchmark{
		{"acp_sb 20", generate.ACP(20, false)}, {"acp_nb 5", generate.ACP(5, true)}, {"three_phase 50", generate.ThreePhase(50)},
		{"paxos_commit 5 3 2", generate.PaxosCommit(5, 3, 2)}, {"paxos_commit 3 3 3", generate.PaxosCommit(3, 3, 3)},
		{"dining 300", generate.Dining(300)}, {"muddy 40", generate.Muddy(40)}, {"trains 300", generate.Trains(300)},
	})
}

// BenchmarkExamples includes the counterexamples.
func BenchmarkExamples(b *testing.B) {
	for _, instance := range []string{
		"tpc.mck", "paxos_commit.mck", "paxos_commit.mck RMS=3", "acp_sb.mck N=8", "acp_nb.mck N=4",
		"dining_cryptographers.mck N=20", "muddy_children.mck N=12",
	} {
		b.Run(instance, func(b *testing.B) {
			for b.Loop() {
				checkAll(b, loadExample(b, instance), true)
			}
		})
	}
}

// BenchmarkRead shows that reading is Linear: the rate should not fall with the size.
func BenchmarkRead(b *testing.B) {
	script := func(bytes int) string {
		const line = "init_cond = ((((x < 3 \\/ neg p)) /\\ (((x + 1 /= 2 => ((p)))))))\n"
		return "x : {0..7}\np : Bool\n" + strings.Repeat(line, bytes/len(line))
	}
	for _, model := range []benchmark{
		{"script 1MB", script(1e6)}, {"script 10MB", script(1e7)}, {"ispl 1MB", generate.Dining(210)}, {"ispl 10MB", generate.Dining(700)},
	} {
		b.Run(model.name, func(b *testing.B) {
			b.SetBytes(int64(len(model.text)))
			for b.Loop() {
				mustLoad(b, model.text)
			}
		})
	}
}

// BenchmarkOtherKinds has the models of docs/performance.md that are no commit protocols.
func BenchmarkOtherKinds(b *testing.B) {
	script := func(name, size string) string {
		text, err := os.ReadFile("testdata/large/" + name + ".mck")
		if err != nil {
			b.Fatal(err)
		}
		return regexp.MustCompile(`const N = \d+`).ReplaceAllString(string(text), "const N = "+size)
	}
	runModels(b, []benchmark{
		{"solitaire 5 5", generate.Solitaire(5, 5)},
		{"workshop 8 7", generate.Workshop(8, 7)},
		{"pursuit 20", generate.Pursuit(20)},
		{"auction 5 16", generate.Auction(5, 16)},
		{"genes 24", generate.Genes(24)},
		{"netlist 9", generate.Netlist(9)},
		{"village 8", generate.Village(8)},
		{"timed 14", script("timed", "14")},
		{"coherence 14", script("coherence", "14")},
		{"stabilising 7", script("stabilising", "7")},
	})
}
