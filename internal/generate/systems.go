package generate

import "fmt"

// These models come from fields other than protocols, and are written as their tools would write them.

// stateless gives an agent the one variable and line that MCMAS requires.
func stateless(a isplAgent) isplAgent {
	a.private, a.evolution = []string{"on : boolean"}, []string{"on=true if on=true"}
	return a
}

// Auction sells lots by rising bids. Each bidder has a budget that only it knows, and all bid at once.
func Auction(bidders, money int) string {
	const lots = 3
	house := idle(isplAgent{name: "Environment", public: []string{
		at(lots, "lot : 0..#"), at(money, "price : 0..#"), at(bidders, "leader : 0..#"),
	}})
	silence := allOf(numbered(bidders, 0, "B#.Action=pass")...)
	house.evolution = []string{at(lots, "lot=lot+1 and price=0 and leader=0 if lot<# and ") + silence}
	init, text := []string{"Environment.lot=0", "Environment.price=0", "Environment.leader=0"}, ""
	for i := 1; i <= bidders; i++ {
		house.evolution = append(house.evolution, at(i, "price=price+1 and leader=# if B#.Action=bid"))
		canBid := fmt.Sprintf("Environment.lot<%d and Environment.leader<>%d and Environment.price<budget", lots, i)
		text += isplAgent{
			name: at(i, "B#"), private: []string{at(money, "budget : 0..#"), at(lots, "won : 0..#")},
			actions: []string{"bid", "pass"}, protocol: []string{canBid + " : {bid, pass}", "Other : {pass}"},
			evolution: []string{at(i, "budget=budget-Environment.price and won=won+1 if Environment.leader=# and ") + silence},
		}.String()
		init = append(init, at(i, "B#.won=0"), anyOf(each(money/2, func(k int) string { return fmt.Sprintf("B%d.budget=%d", i, money+1-k) })...))
	}
	propositions := []string{
		at(lots, "closed if Environment.lot=#"), "owns if B1.won>0", "sweeps if B1.won=3", "rivalBroke if B2.budget=0",
	}
	return house.String() + text + ending(propositions, init, "ring", []string{"B1", "B2"},
		"AF closed", "<ring>F owns", "EF sweeps", "AG (rivalBroke -> !K(B1, rivalBroke))")
}

// Genes is a random Boolean network in which one gene at a time follows its rule. Each reads three nearby genes.
func Genes(genes int) string {
	const reach = 6
	d := newDice(uint64(genes))
	cell := isplAgent{name: "Environment", private: numbered(genes, 0, "g# : boolean"), actions: numbered(genes, 0, "fire#")}
	cell.protocol = []string{"Other : " + braces(cell.actions)}
	for i := 1; i <= genes; i++ {
		reads := func() string {
			return fmt.Sprintf("g%d=%t", 1+(i+genes-reach+d.IntN(2*reach))%genes, d.chance(60))
		}
		rule := anyOf(allOf(reads(), reads()), reads())
		if d.chance(50) {
			rule = allOf(anyOf(reads(), reads()), reads())
		}
		cell.evolution = append(cell.evolution,
			at(i, "g#=true if Action=fire# and ")+rule, at(i, "g#=false if Action=fire# and !")+rule)
	}
	watcher := stateless(idle(isplAgent{name: "Assay", sees: []string{"g1", "g2", "g3"}}))
	propositions := []string{"marker if Environment.g1=true and Environment.g2=false", at(genes/2, "far if Environment.g#=true")}
	return "Semantics = SingleAssignment;\n" + cell.String() + watcher.String() +
		ending(propositions, append(numbered(genes, 0, "Environment.g#=false"), "Assay.on=true"), "lab", []string{"Assay"},
			"AG EF marker", "EF AG far", "EF EG !marker", "AG (marker -> K(Assay, far))")
}

// Netlist is a circuit as latches and gates: requesters with a round-robin arbiter, whose grants feed a checksum.
func Netlist(ports int) string {
	latches := []string{"pending", "token", "grant", "sum"}
	chip, init, text := idle(isplAgent{name: "Environment"}), []string(nil), ""
	latch := func(name, next string) {
		chip.evolution = append(chip.evolution, name+"=true if "+next, name+"=false if !"+next)
	}
	busy := anyOf(numbered(ports, 0, "grant#=true")...)
	for i := 1; i <= ports; i++ {
		before := 1 + (i+ports-2)%ports
		for _, name := range latches {
			chip.private = append(chip.private, at(i, name+"# : boolean"))
			init = append(init, fmt.Sprintf("Environment.%s%d=%t", name, i, name == "token" && i == 1))
		}
		latch(at(i, "pending#"), at(i, "(grant#=false and (pending#=true or Port#.Action=request))"))
		latch(at(i, "grant#"), at(i, "(token#=true and pending#=true and (grant#=false or Port#.Action=request))"))
		latch(at(i, "token#"), anyOf(allOf(at(i, "token#=true"), busy), allOf(at(before, "token#=true"), "!"+busy)))
		feed := at(i, "grant#")
		if i%3 == 0 {
			feed += at(ports, " ^ sum#")
		}
		latch(at(i, "sum#"), fmt.Sprintf("((sum%d ^ %s)=true)", before, feed))
		init = append(init, at(i, "Port#.on=true"))
		text += stateless(isplAgent{
			name: at(i, "Port#"), sees: []string{at(i, "grant#")},
			actions: []string{"request", "rest"}, protocol: []string{"Other : {request, rest}"},
		}).String()
	}
	propositions := []string{
		"asks if Environment.pending1=true", "served if Environment.grant1=true", "other if Environment.grant2=true",
		"clean if " + allOf(numbered(ports, 0, "Environment.sum#=false")...),
	}
	return "Semantics = SingleAssignment;\n" + chip.String() + text + ending(propositions, init, "first", []string{"Port1"},
		"AG (asks -> AF served)", "AG !(served and other)", "AG EF clean", "<first>G !served")
}

// Village has hidden wolves among its players. By day all vote at once, and may
// banish one. By night the wolves take one if they agree.
func Village(players int) string {
	square := idle(isplAgent{name: "Environment", private: numbered(players, 0, "wolf# : 0..1")})
	square.public = append(numbered(players, 0, "alive# : 0..1"), "phase : {vote, tally, night}")
	square.evolution = []string{"phase=tally if phase=vote", "phase=night if phase=tally", "phase=vote if phase=night"}
	init, text := append(numbered(players, 0, "Environment.alive#=1"), "Environment.phase=vote"), ""
	for i := 1; i <= players; i++ {
		square.public = append(square.public, fmt.Sprintf("ballot%d : 0..%d", i, players))
		init = append(init, at(i, "Environment.ballot#=0"), at(i, "P#.on=true"))
		player := stateless(isplAgent{name: at(i, "P#"), sees: []string{at(i, "wolf#")}})
		player.actions = append(numbered(players, i, "name#"), "sleep")
		mayName := at(i, "Environment.alive#=1 and (Environment.phase=vote or Environment.phase=night and Environment.wolf#=1)")
		for j := 1; j <= players; j++ {
			if j != i {
				player.protocol = append(player.protocol, mayName+at(j, " and Environment.alive#=1 : {name#}"))
				square.evolution = append(square.evolution, fmt.Sprintf("ballot%d=%d if phase=vote and P%[1]d.Action=name%[2]d", i, j))
			}
		}
		player.protocol = append(player.protocol, "Other : {sleep}")
		text += player.String()
		square.evolution = append(square.evolution, at(i, "ballot#=0 if phase=tally"),
			at(i, "alive#=0 if phase=tally and ")+majorityFor(i, players),
			at(i, "alive#=0 if phase=night and wolf#=0 and ")+anyOf(numbered(players, i, "P#.Action="+at(i, "name#"))...)+" and "+
				allOf(numbered(players, i, "(P#.Action=sleep or P#.Action="+at(i, "name#")+")")...))
	}
	init = append(init, anyTwoWolves(players))
	propositions := []string{
		"rid if " + allOf(numbered(players, 0, "(Environment.wolf#=0 or Environment.alive#=0)")...),
		"suspect if Environment.wolf2=1", "lives if Environment.alive1=1",
	}
	return "Semantics = SingleAssignment;\n" + square.String() + text + ending(propositions, init, "pair", []string{"P1", "P2"},
		"EF rid", "<pair>G lives", "EF K(P1, suspect)", "AG (rid -> AG rid)")
}

func anyTwoWolves(players int) string {
	var deals []string
	for second := 2; second <= players; second++ {
		for first := 1; first < second; first++ {
			deals = append(deals, allOf(each(players, func(i int) string {
				if i == first || i == second {
					return at(i, "Environment.wolf#=1")
				}
				return at(i, "Environment.wolf#=0")
			})...))
		}
	}
	return anyOf(deals...)
}

// majorityFor spells out that a player is named by all who live in some run of over half of the seats.
func majorityFor(target, players int) string {
	return anyOf(each(players, func(first int) string {
		return allOf(each(players/2+1, func(k int) string {
			voter := 1 + (first+k)%players
			return fmt.Sprintf("(ballot%d=%d or alive%[1]d=0)", voter, target)
		})...)
	})...)
}
