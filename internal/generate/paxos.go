package generate

import (
	"fmt"
	"slices"
)

var outcomes = []string{"prepared", "aborted"}

// A vote is an acceptor's last: its ballot and the value that a leader takes from it.
type vote struct {
	name   string
	ballot int
	value  string
}

type paxos struct {
	interleaving
	acceptors, ballots int
	majorities         [][]int
	votes              []vote
}

// PaxosCommit has the states of examples/paxos_commit.mck.
func PaxosCommit(managers, acceptors, ballots int) string {
	m := paxos{acceptors: acceptors, ballots: ballots, majorities: combinations(1, acceptors, acceptors/2+1),
		votes: []vote{{"blank", -1, "aborted"}}}
	for b := range ballots {
		for _, v := range outcomes {
			m.votes = append(m.votes, vote{at(b, "b#") + v, b, v})
		}
	}
	m.variable("mCommit", "boolean", "false")
	m.variable("mAbort", "boolean", "false")
	for r := 1; r <= managers; r++ {
		m.instance(r)
	}
	decided := func(value string) []string {
		return each(managers, func(r int) string {
			var ways []string
			for b := range ballots {
				for _, quorum := range m.majorities {
					ways = append(ways, allOf(over(quorum, fmt.Sprintf("r%d_a#_2b%d=%s", r, b, value))...))
				}
			}
			return anyOf(ways...)
		})
	}
	m.action("mCommit=true", decided("prepared")...)
	m.action("mAbort=true", anyOf(decided("aborted")...))
	return m.text([]string{
		"allprepared if " + allOf(numbered(managers, 0, "$r#_b0_2a=prepared")...), "commit1 if $r1_state=committed",
		"somecommit if " + anyOf(numbered(managers, 0, "$r#_state=committed")...),
		"someabort if " + anyOf(numbered(managers, 0, "$r#_state=aborted")...),
	}, "quorum", over(m.majorities[0], "Acc#"),
		"AG !(somecommit and someabort)", "AG (commit1 -> K(RM1, allprepared))",
		"AG (commit1 -> DK(quorum, allprepared))", "AG (commit1 -> K(Acc1, allprepared))")
}

func combinations(from, to, size int) (all [][]int) {
	if size == 0 {
		return [][]int{nil}
	}
	for first := from; first <= to; first++ {
		for _, rest := range combinations(first+1, to, size-1) {
			all = append(all, append([]int{first}, rest...))
		}
	}
	return all
}

func over(numbers []int, pattern string) []string {
	return each(len(numbers), func(i int) string { return at(numbers[i-1], pattern) })
}

// votesUpTo returns the names of the votes in ballots up to one, each after a prefix.
func (m *paxos) votesUpTo(ballot int, prefix string) (names []string) {
	for _, v := range m.votes {
		if v.ballot <= ballot {
			names = append(names, prefix+v.name)
		}
	}
	return names
}

func (m *paxos) instance(r int) {
	p := at(r, "r#_")
	m.variable(p+"state", "{working, prepared, committed, aborted}", "working", at(r, "RM#"))
	for _, v := range outcomes {
		m.action(p+"state="+v+" and "+p+"b0_2a="+v, p+"state=working")
	}
	m.action(p+"state=committed", "mCommit=true")
	m.action(p+"state=aborted", "mAbort=true")
	for a := 1; a <= m.acceptors; a++ {
		m.variable(p+at(a, "a#_mbal"), braces(append([]string{"m0"}, numbered(max(1, m.ballots-1), 0, "m#")...)),
			"m0", at(a, "Acc#"))
		m.variable(p+at(a, "a#_vote"), braces(m.votesUpTo(m.ballots, "")), "blank", at(a, "Acc#"))
	}
	for b := range m.ballots {
		m.variable(p+at(b, "b#_2a"), "{unsent, prepared, aborted}", "unsent")
		for a := 1; a <= m.acceptors; a++ {
			m.acceptor(p, p+at(a, "a#_"), b)
		}
		if b > 0 {
			m.leader(p, b)
		}
	}
}

func (m *paxos) acceptor(p, me string, b int) {
	promisedAtMost := func(top int) string {
		return anyOf(append([]string{me + "mbal=m0"}, numbered(top, 0, me+"mbal=m#")...)...)
	}
	m.variable(me+at(b, "2b#"), "{unsent, prepared, aborted}", "unsent")
	for _, v := range outcomes {
		m.action(at(b, me+"mbal=m# and "+me+"vote=b#"+v+" and "+me+"2b#="+v), p+at(b, "b#_2a=")+v, promisedAtMost(b))
	}
	if b == 0 {
		return
	}
	m.variable(me+at(b, "1b#"), braces(slices.Insert(m.votesUpTo(b-1, ""), 0, "unsent")), "unsent")
	for _, name := range m.votesUpTo(b-1, "") {
		m.action(at(b, me+"mbal=m# and "+me+"1b#=")+name, p+at(b, "b#_1a=true"), promisedAtMost(b-1), me+"vote="+name)
	}
}

func (m *paxos) leader(p string, b int) {
	m.variable(p+at(b, "b#_1a"), "boolean", "false")
	m.action(p+at(b, "b#_1a=true"), p+at(b, "b#_1a=false"))
	answer := p + "a#_" + at(b, "1b#=")
	for _, quorum := range m.majorities {
		for _, latest := range m.votes[:1+len(outcomes)*b] {
			guards := []string{p + at(b, "b#_2a=unsent"), anyOf(over(quorum, answer+latest.name)...)}
			m.action(p+at(b, "b#_2a=")+latest.value,
				append(guards, over(quorum, anyOf(m.votesUpTo(latest.ballot, answer)...))...)...)
		}
	}
}
