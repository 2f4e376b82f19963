package generate

import (
	"fmt"
	"slices"
)

// These models are written as a translator from another formalism would write them: a
// variable for each fact or place, and a line for each ground action.

// Solitaire is peg solitaire on a board with one hole. The specs ask for a finish with one peg.
func Solitaire(width, height int) string {
	peg := func(x, y int) string { return fmt.Sprintf("peg_%d_%d", x, y) }
	board, player := isplAgent{name: "Environment"}, isplAgent{name: "Player", private: []string{"playing : boolean"}}
	init, lone := []string{"Player.playing=true"}, []string(nil)
	for cell := range width * height {
		x, y := cell%width, cell/width
		board.public = append(board.public, peg(x, y)+" : boolean")
		init = append(init, fmt.Sprintf("Environment.%s=%t", peg(x, y), cell != 1))
		lone = append(lone, allOf(each(width*height, func(other int) string {
			return fmt.Sprintf("Environment.%s=%t", peg((other-1)%width, (other-1)/width), other-1 == cell)
		})...))
		for _, d := range [][2]int{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
			toX, toY := x+2*d[0], y+2*d[1]
			if toX < 0 || toX >= width || toY < 0 || toY >= height {
				continue
			}
			from, over, to := peg(x, y), peg(x+d[0], y+d[1]), peg(toX, toY)
			jump := fmt.Sprintf("jump_%d_%d_%d_%d", x, y, toX, toY)
			legal := allOf("Environment."+from+"=true", "Environment."+over+"=true", "Environment."+to+"=false")
			player.actions = append(player.actions, jump)
			player.protocol = append(player.protocol, legal+" : {"+jump+"}")
			board.evolution = append(board.evolution,
				fmt.Sprintf("%s=false and %s=false and %s=true if Player.Action=%s", from, over, to, jump))
		}
	}
	player.actions, player.protocol = append(player.actions, "noop"), append(player.protocol, "Other : {noop}")
	player.evolution = []string{"playing=false if Action=noop"}
	propositions := []string{"won if " + anyOf(lone...), "stuck if Player.playing=false"}
	return idle(board).String() + player.String() +
		ending(propositions, init, "solver", []string{"Player"}, "EF won", "<solver>F won", "AF stuck", "AG EF won")
}

// Workshop is a Petri net: a ring of machines with cards that bound their work in progress.
// A job can fail its test and be redone, and every second handover needs the one crane.
func Workshop(machines, cards int) string {
	net := isplAgent{name: "Environment", private: []string{"crane : 0..1"}}
	init := []string{"Environment.crane=1"}
	transition := func(name string, takes, gives []string) {
		var enabled, effects []string
		for _, place := range takes {
			enabled, effects = append(enabled, place+">0"), append(effects, place+"="+place+"-1")
		}
		for _, place := range gives {
			effects = append(effects, place+"="+place+"+1")
		}
		net.actions = append(net.actions, name)
		net.protocol = append(net.protocol, allOf(enabled...)+" : {"+name+"}")
		net.evolution = append(net.evolution, allOf(effects...)+" if Action="+name)
	}
	for _, place := range []string{"free", "busy", "failed", "ready", "lifted"} {
		net.private = append(net.private, numbered(machines, 0, fmt.Sprintf("%s# : 0..%d", place, cards))...)
		tokens := 0
		if place == "free" {
			tokens = cards
		}
		init = append(init, numbered(machines, 0, fmt.Sprintf("Environment.%s#=%d", place, tokens))...)
	}
	transition("enter", []string{"free1"}, []string{"busy1"})
	for i := 1; i <= machines; i++ {
		here := func(places ...string) (names []string) {
			for _, place := range places {
				names = append(names, at(i, place))
			}
			return names
		}
		transition(at(i, "fail#"), here("busy#"), here("failed#"))
		transition(at(i, "redo#"), here("failed#"), here("busy#"))
		transition(at(i, "pass#"), here("busy#"), here("ready#"))
		takes, gives := here("ready#"), here("free#")
		if i%2 == 0 {
			transition(at(i, "lift#"), here("ready#", "crane"), here("lifted#"))
			takes, gives = here("lifted#"), here("free#", "crane")
		}
		if i < machines {
			takes, gives = append(takes, at(i+1, "free#")), append(gives, at(i+1, "busy#"))
		}
		transition(at(i, "leave#"), takes, gives)
	}
	watcher := idle(isplAgent{name: "Foreman", sees: []string{"free1", "crane"}, private: []string{"awake : boolean"}})
	watcher.evolution = []string{"awake=true if awake=false"}
	propositions := []string{
		"empty if " + allOf(numbered(machines, 0, fmt.Sprintf("Environment.free#=%d", cards))...),
		"full if " + allOf(numbered(machines, 0, "Environment.free#=0")...),
	}
	return net.String() + watcher.String() + ending(propositions, append(init, "Foreman.awake=true"), "staff",
		[]string{"Foreman"}, "AG EF empty", "EF full", "AG (full -> K(Foreman, !empty))", "AG (full -> AF !full)")
}

// Pursuit has two guards hunt a thief on a grid with pillars. All move at once.
func Pursuit(size int) string {
	names := []string{"Guard1", "Guard2", "Thief"}
	moves := []string{"north", "south", "east", "west"}
	steps := [][2]int{{0, 1}, {0, -1}, {1, 0}, {-1, 0}}
	isOpen := func(x, y int) bool { return min(x, y) >= 0 && max(x, y) < size && (x%3 != 1 || y%3 != 1) }
	cell := func(x, y int) string { return fmt.Sprintf("c%d_%d", x, y) }
	grid, text := idle(isplAgent{name: "Environment"}), ""
	var cells []string
	for _, name := range names {
		mover := isplAgent{name: name, sees: []string{"at" + name}, private: []string{"moved : boolean"}}
		mover.actions, mover.evolution = append(slices.Clone(moves), "stay"), []string{"moved=true if moved=false"}
		cells = nil
		for place := range size * size {
			x, y := place%size, place/size
			if !isOpen(x, y) {
				continue
			}
			allowed := []string{"stay"}
			for i, step := range steps {
				if isOpen(x+step[0], y+step[1]) {
					allowed = append(allowed, moves[i])
					grid.evolution = append(grid.evolution, fmt.Sprintf("at%s=%s if at%[1]s=%[3]s and %[1]s.Action=%[4]s",
						name, cell(x+step[0], y+step[1]), cell(x, y), moves[i]))
				}
			}
			cells = append(cells, cell(x, y))
			mover.protocol = append(mover.protocol, fmt.Sprintf("Environment.at%s=%s : %s", name, cell(x, y), braces(allowed)))
		}
		grid.private = append(grid.private, "at"+name+" : "+braces(cells))
		text += mover.String()
	}
	init := []string{
		"Environment.atGuard1=" + cells[0], "Environment.atGuard2=" + cells[1], "Environment.atThief=" + cells[len(cells)-1],
		"Guard1.moved=true", "Guard2.moved=true", "Thief.moved=true",
	}
	propositions := []string{"caught if " + anyOf(numbered(2, 0, "Environment.atGuard#=Environment.atThief")...)}
	return "Semantics = SingleAssignment;\n" + grid.String() + text + ending(propositions, init, "guards", names[:2],
		"<guards>F caught", "EF caught", "AG (caught -> DK(guards, caught))", "EG !caught")
}
