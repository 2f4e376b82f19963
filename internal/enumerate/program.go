package enumerate

import (
	"encoding/binary"
	"slices"
	"sync"

	"ctlk/internal/ir"
)

// A program is any System, as code that is specialised to each joint choice of the players when that is first met.
type program struct {
	*roster
	system    *ir.System
	protocols code
	events    []event
	stutters  bool

	lock sync.Mutex // for the rest, since moves are specialised as they are met
	specializer
	moves   map[string]*move
	eventOf []*ir.Event // each label
	chosen  []uint64    // a row of choices for each label
	bytes   int64
}

type event struct {
	source  *ir.Event
	parts   []sourcePart
	players []int // those whose choices it reads
}

func compile(system *ir.System, layout *Layout, r *roster) (*program, error) {
	p := &program{roster: r, system: system, moves: map[string]*move{}}
	p.specializer = specializer{layout: layout, numbers: map[*ir.Expr]int32{}, fixed: map[*ir.Var]int64{}}
	playerOf := map[*ir.Var]int{}
	for i, player := range r.players {
		for _, choice := range player.Choices {
			playerOf[choice] = i
		}
		if err := p.addGuards(&r.players[i]); err != nil {
			return nil, err
		}
	}
	for _, source := range system.Events {
		e := event{source: source, parts: p.numberParts(source)}
		e.players = p.playersIn(e.parts, playerOf)
		if len(p.players) == 0 && isIdle(source) {
			p.stutters = true
		} else {
			p.events = append(p.events, e)
		}
	}
	if slices.ContainsFunc(p.sources, func(src source) bool { return src.op == ir.OpExists }) {
		return nil, ErrTooMany
	}
	return p, nil
}

// isIdle reports whether an event is always enabled, and changes nothing.
func isIdle(event *ir.Event) bool {
	return !slices.ContainsFunc(event.Parts, func(p ir.Part) bool {
		return len(p.Cases) != 1 || !p.Cases[0].Guard.IsTrue() || len(p.Cases[0].Updates) > 0
	})
}

// addGuards compiles a player's protocol, and drops the options that it never allows.
func (p *program) addGuards(player *player) error {
	options, protocol := player.options, p.number(player.Protocol)
	p.out, player.options = &p.protocols, nil
	for _, o := range options {
		p.fix(player.Choices, o.values)
		if guard := p.term(protocol); guard != constant(0) {
			o.guard = p.node(guard)
			player.options = append(player.options, o)
		}
		if p.steps > maxCompileSteps {
			return ErrTooMany
		}
	}
	return nil
}

func (p *program) playersIn(parts []sourcePart, playerOf map[*ir.Var]int) []int {
	var players []int
	var visit func(number int32)
	visit = func(number int32) {
		src := &p.sources[number]
		if src.round == p.round {
			return
		}
		src.round = p.round
		if src.op == ir.OpVar {
			if player, isPlayers := playerOf[src.expr.Var]; isPlayers {
				players = append(players, player)
			}
		}
		for _, arg := range src.args {
			visit(arg)
		}
	}
	p.round++
	for _, part := range parts {
		for _, c := range part.cases {
			visit(c.guard)
			for _, u := range c.updates {
				visit(u.value)
			}
		}
	}
	slices.Sort(players)
	return slices.Compact(players)
}

// moveFor returns an event's move for an option of each of its players.
func (p *program) moveFor(index int, picked []int32) *move {
	key := binary.AppendUvarint(nil, uint64(index))
	for _, option := range picked {
		key = binary.AppendUvarint(key, uint64(option))
	}
	p.lock.Lock()
	defer p.lock.Unlock()
	if mv := p.moves[string(key)]; mv != nil {
		return mv
	}
	e := &p.events[index]
	row := make([]uint64, p.choices.Words)
	var choices []*ir.Var
	var values []int64
	for i, option := range picked {
		player := &p.players[e.players[i]]
		for word, bits := range player.options[option].row {
			row[word] |= bits
		}
		choices = append(choices, player.Choices...)
		values = append(values, player.options[option].values...)
	}
	p.fix(choices, values)
	mv := p.move(e.parts)
	mv.label = int32(len(p.eventOf))
	p.moves[string(key)], p.eventOf, p.chosen = mv, append(p.eventOf, e.source), append(p.chosen, row...)
	const moveSteps, moveBytes, nodeBytes = 200, 400, 96
	p.steps += moveSteps
	p.bytes += moveBytes + 16*int64(len(row)) + nodeBytes*int64(len(mv.nodes)+len(mv.parts))
	return mv
}

func (p *program) cost() (steps, bytes int64) {
	p.lock.Lock()
	defer p.lock.Unlock()
	return p.steps, p.bytes
}

func (p *program) labelEvents() []*ir.Event { return p.eventOf }

func (p *program) classes(agents []*ir.Agent) []int32 {
	words := p.choices.Words
	mask, row := make([]uint64, words), make([]uint64, words)
	for _, agent := range agents {
		for _, choice := range agent.Choices {
			f := p.choices.fields[choice.Index]
			mask[f.word] |= f.mask
		}
	}
	classes, classOf := newStateSet(words), make([]int32, len(p.eventOf))
	for label := range classOf {
		for i := range row {
			row[i] = p.chosen[label*words+i] & mask[i]
		}
		classOf[label] = classes.add(row, hashRow(row))
	}
	return classOf
}
