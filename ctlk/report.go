package ctlk

import (
	"bufio"
	"io"
	"math/big"
	"sync"

	"ctlk/internal/explain"
	"ctlk/internal/report"
)

// An Output is where text for people goes. With no Writer, none is written.
type Output struct {
	Writer io.Writer
	Colour bool // use a terminal's colour codes
	Full   bool // fold no steps of a long run, and leave out no variables of a wide state
}

// write hands the Writer its text in large pieces. Its errors are for its owner to keep.
func (o Output) write(text func(report.Page)) {
	if o.Writer == nil {
		return
	}
	buffer := bufio.NewWriterSize(o.Writer, 1<<14)
	text(report.Page{Out: buffer, Colour: o.Colour, Full: o.Full})
	_ = buffer.Flush()
}

// ReportOptions say what a Report seeks, and where it writes what it finds.
type ReportOptions struct {
	NoTraces  bool // seek no evidence
	Witnesses bool // seek evidence for the specs that hold too
	FailFast  bool // stop at the first spec that is not as expected

	Results  Output // verdicts, evidence and a summary
	Warnings Output // warnings about the model, and word of any trace that a limit cost
	// Early gets each invariant that fails before all states are found, with its
	// trace, at once. Results gets it later, in its turn.
	Early Output
}

// A Report is the check of all of a model's specs, as `ctlk check` does it. It is
// safe for concurrent use, and its methods tell what has been found so far.
type Report struct {
	model     *Model
	options   ReportOptions
	nameWidth int

	mutex     sync.Mutex
	outcome   report.Outcome // its Findings are those of verdicts
	verdicts  []verdict      // one for each spec
	early     map[int]report.Finding
	opened    bool // the states are known, and the heading is written
	decided   int  // how many verdicts are final, and written
	explained int  // how many of them have had their evidence sought, and written
	finished  bool
	stopped   error
}

// NewReport returns a Report in which every spec is undecided. Call its Check.
func (m *Model) NewReport(options ReportOptions) *Report {
	system := m.space.Model().System()
	r := &Report{
		model:     m,
		options:   options,
		nameWidth: report.NameWidth(system.Specs),
		outcome:   report.Outcome{File: m.space.Model().Name()},
		verdicts:  make([]verdict, len(system.Specs)),
		early:     map[int]report.Finding{},
	}
	for i, spec := range system.Specs {
		r.verdicts[i].Spec = spec
		r.outcome.Findings = append(r.outcome.Findings, &r.verdicts[i].Finding)
	}
	return r
}

// update changes the report, unless it is finished.
func (r *Report) update(change func()) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if !r.finished {
		change()
	}
}

// Stop finishes the report as it stands, with the specs still open undecided for the
// given reason. It is for a caller that has ended the context of Check, and cannot wait.
func (r *Report) Stop(reason error) { r.update(func() { r.finish(reason) }) }

func (r *Report) finish(reason error) {
	r.finished = true
	if !r.opened {
		r.stopped = reason
	}
	r.closeVerdicts(reason)
	if r.outcome.System == nil {
		for _, d := range r.model.space.Model().System().Warnings {
			r.outcome.Warnings = append(r.outcome.Warnings, explain.Warning{Diagnostic: d})
		}
		r.writeWarnings()
	}
	r.options.Results.write(func(page report.Page) {
		for i := r.explained; i < len(r.verdicts); i++ {
			if r.recoverEarly(i) {
				page.Evidence(&r.verdicts[i].Finding)
			}
		}
		page.Summary(&r.outcome)
	})
}

// closeVerdicts leaves the open specs undecided, but for those that failed early.
func (r *Report) closeVerdicts(reason error) {
	open := r.outcome.Findings[r.decided:]
	for i, finding := range open {
		if early, found := r.early[r.decided+i]; found {
			*finding = early
		} else {
			finding.Reason = reason.Error()
		}
	}
	r.options.Results.write(func(page report.Page) {
		if !r.opened {
			page.Heading(&r.outcome)
		}
		for _, finding := range open {
			page.Verdict(finding, r.nameWidth)
		}
	})
	r.decided = len(r.verdicts)
}

// recoverEarly gives a spec the trace that was found early, and reports whether there is one.
func (r *Report) recoverEarly(i int) bool {
	early := r.early[i]
	if early.Trace == nil {
		return false
	}
	r.verdicts[i].Finding = early
	return true
}

func (r *Report) writeWarnings() {
	r.options.Warnings.write(func(page report.Page) {
		for _, warning := range r.outcome.Warnings {
			page.Warning(&r.outcome, warning)
		}
	})
}

// States is the exact number of reachable states, before fairness. It is nil if they
// were not all found, or if the specs were checked in several implementations.
func (r *Report) States() *big.Int {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.outcome.States == nil {
		return nil
	}
	return new(big.Int).Set(r.outcome.States)
}

// Stopped says what ended the search before all states were found. It is nil if nothing did.
func (r *Report) Stopped() error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.stopped
}

// Implementations is how many a knowledge-based program has. It is 0 for any other model.
func (r *Report) Implementations() int {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.outcome.Implementations
}

// Difference says, in words, where two of several implementations part. It is empty if there are not several.
func (r *Report) Difference() string {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.outcome.Difference
}

// Results has one for each of the model's specs, in order.
func (r *Report) Results() []*Result {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	results := make([]*Result, len(r.verdicts))
	for i, v := range r.verdicts {
		results[i] = r.model.newResult(r.model.specs[i], v)
	}
	return results
}

// MarshalJSON returns the object that `ctlk check --json` writes.
func (r *Report) MarshalJSON() ([]byte, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.outcome.MarshalJSON()
}
