package symbolic

import (
	"math/big"

	"ctlk/internal/bdd"
)

// A method says how the reachable states were found, and so how steps are best taken.
type method uint8

const (
	eager  method = iota // with relations over all states
	lazy                 // with relations over just the states that were reached
	listed               // one state at a time
)

// Method names the way in which the states were found.
func (s *Structure) Method() string {
	return [...]string{"diagrams", "diagrams over the reached states", "listed states"}[s.method]
}

// Compile builds the transition relation over all states.
func (s *Structure) Compile() {
	s.saturation = s.moves().relations().ifInterleaved()
	s.easyWork = 2 * s.m.Work()
}

// Explore finds the reachable states, after Compile. Now and then it shows visit the states so far.
func (s *Structure) Explore(visit func(seen bdd.Func)) {
	relations := s.moves().relations()
	start := s.m.Work()
	if s.Saturates() {
		s.Points = s.accelerated(s.yes, false).forward.InStages(s.Init, s.yes, visit)
	} else {
		s.Points = s.layers(visit, relations.advance)
	}
	s.exploreWork = s.m.Work() - start
	s.setReached(s.Points)
}

// AtDistance returns the points that are just so many steps from the initial ones, if the search for the states has found them.
func (g *Graph) AtDistance(steps int) (points bdd.Func, known bool) {
	s := g.structure
	if steps >= len(s.distances) || g.steps != Steps(s.moves()) || !g.Points.Equal(s.Points) {
		return points, false
	}
	return s.distances[steps], true
}

// Saturates reports whether Explore saturates, or else goes by layers.
func (s *Structure) Saturates() bool { return s.Interleaved() && !s.moves().relations().countsSteps() }

// ExploreInLayers is like Explore, but goes breadth first. After each layer it shows visit all the states so far.
func (s *Structure) ExploreInLayers(visit func(seen bdd.Func)) {
	s.setReached(s.layers(visit, s.moves().relations().advance))
}

// ExploreLazily is like ExploreInLayers, and needs no Compile. It builds a relation for each layer,
// over those states alone, which pays where few states occur of the many that the steps describe.
func (s *Structure) ExploreLazily(visit func(seen bdd.Func)) {
	s.method = lazy
	advance := func(frontier bdd.Func) bdd.Func {
		return s.relationsOf(selection{events: s.System.Events}, s.translatorWithin(frontier)).advance(frontier)
	}
	s.setReached(s.layers(visit, advance))
}

func (s *Structure) layers(visit func(seen bdd.Func), advance func(bdd.Func) bdd.Func) bdd.Func {
	start := s.m.Work()
	seen := s.Init
	for frontier := seen; !frontier.IsFalse(); seen = seen.Or(frontier) {
		visit(seen)
		s.record(frontier)
		if s.method == eager {
			// The old states add nothing, but with them the diagram may be a mere product.
			frontier = smallest(frontier, seen)
		}
		frontier = advance(frontier).Without(seen)
	}
	s.exploreWork = s.m.Work() - start
	return seen
}

// record keeps a layer, unless the order has proved bad. Sifting would then go through all
// the old layers each time, and suit the order to them. Only games need them more than that.
func (s *Structure) record(layer bdd.Func) {
	s.depth++
	if s.m.Stats().Reorderings > 0 && !s.hasGames() {
		s.distances = nil
	} else if len(s.distances) < maxLayers {
		s.distances = append(s.distances, layer)
	}
}

func (s *Structure) setReached(reached bdd.Func) {
	s.Points, s.isExplored = reached, true
	s.reachable = &reachable{set: reached}
	s.Dead = s.deadEnds()
	s.Endless = s.Dead.IsFalse()
}

func (s *Structure) deadEnds() bdd.Func {
	if s.method == listed {
		return s.listing.table.Func(s.listing.Graph.DeadEnds())
	}
	suspects := s.Points.And(s.mayBlock())
	if suspects.IsFalse() {
		return suspects
	}
	return suspects.Without(s.steps.Pre(s.yes))
}

// Part returns the structure that has just some states, which include the initial ones, and the
// steps among them. Each of its runs is a run of the model. It has no deadlocks to report.
func (s *Structure) Part(states bdd.Func) *Structure {
	part := *s
	part.Graph = &Graph{structure: &part, bits: s.stateBits, Init: s.Init, Points: states}
	steps := part.newMoves(selection{events: s.System.Events})
	if whole := s.moves().built; whole != nil {
		shared := *whole
		shared.structure, steps.built = &part, &shared
	}
	part.steps = steps
	part.count = nil
	part.Dead, part.games = s.no, map[string]*moves{}
	// Relations that are not built yet may never be needed.
	part.Endless = steps.built != nil && part.Stutters()
	part.rent, part.isPart, part.isExplored = rent{refused: true}, true, true
	return &part
}

// mayBlock returns a cheap superset of the states with no successor.
func (s *Structure) mayBlock() bdd.Func {
	if s.Stutters() {
		return s.no
	}
	if len(s.events) != 1 || s.method != eager {
		return s.yes
	}
	t := s.translator(nil)
	blocked := []bdd.Func{s.m.All(s.protocolsBy(t).canAct...).Not()}
	for _, part := range s.events[0].Parts {
		if !part.Optional && (len(part.Cases) != 1 || !part.Cases[0].Guard.IsTrue()) {
			return s.yes
		}
		for _, c := range part.Cases {
			for _, u := range c.Updates {
				if fits := t.Fits(u, t.word); !fits.IsTrue() {
					blocked = append(blocked, t.condition(c.Guard).Without(fits).And(s.Valid(u.Var)))
				}
			}
		}
	}
	return s.m.Any(blocked...).Exists(s.m.Cube(s.choiceBits, nil))
}

// CountAll returns the number of reachable states.
func (s *Structure) CountAll() *big.Int {
	if s.listing != nil {
		return big.NewInt(int64(s.listing.Graph.Nodes()))
	}
	if s.count == nil {
		s.count = s.Count(s.Points)
	}
	return s.count
}
