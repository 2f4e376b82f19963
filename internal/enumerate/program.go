package enumerate

import (
	"encoding/binary"
	"errors"
	"slices"
	"sync"

	"ctlk/internal/ir"
)

// ErrTooMany says that a model has too many states, steps or choices to list.
var ErrTooMany = errors.New("there are too many states or steps to list")

// maxOptions bounds the combinations of one player's choices.
const maxOptions = 1 << 14

// A Label says how a step is taken.
type Label struct {
	Event *ir.Event
	// Options has a number for the choice of each of the System's agents. It is 0
	// for those whose choice does not matter to the event, or is left to nature.
	Options []int32
}

// A program is a System, compiled. The workers share it.
type program struct {
	system    *ir.System
	players   []player
	protocols code
	events    []event
	stutters  bool

	lock sync.Mutex // for the rest, since moves are specialised as they are met
	specializer
	moves  map[string]*move
	labels []Label
	bytes  int64
}

// A player is an agent whose choices are tried one by one.
type player struct {
	agent   int // in System.Agents
	options []option
}

type option struct {
	values []int64 // of the agent's choices
	guard  int32   // in program.protocols
}

type event struct {
	source  *ir.Event
	parts   []sourcePart
	players []int // those whose choices it reads
}

func compile(system *ir.System, layout *Layout) (*program, error) {
	p := &program{system: system, moves: map[string]*move{}}
	p.specializer = specializer{layout: layout, numbers: map[*ir.Expr]int32{}, fixed: map[*ir.Var]int64{}}
	playerOf := map[*ir.Var]int{}
	for i, agent := range system.Agents {
		if !isPlayer(agent) {
			continue
		}
		for _, choice := range agent.Choices {
			playerOf[choice] = len(p.players)
		}
		if err := p.addPlayer(i); err != nil {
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

func isPlayer(agent *ir.Agent) bool { return !agent.Protocol.IsTrue() || len(agent.Choices) == 1 }

// isIdle reports whether an event is always enabled, and changes nothing.
func isIdle(event *ir.Event) bool {
	return !slices.ContainsFunc(event.Parts, func(p ir.Part) bool {
		return len(p.Cases) != 1 || !p.Cases[0].Guard.IsTrue() || len(p.Cases[0].Updates) > 0
	})
}

func (p *program) addPlayer(index int) error {
	agent := p.system.Agents[index]
	combinations := [][]int64{nil}
	for _, choice := range agent.Choices {
		if choice.Type.Size() > maxOptions/int64(len(combinations)) {
			return ErrTooMany
		}
		var longer [][]int64
		for _, values := range combinations {
			for value := choice.Type.Lo; value <= choice.Type.Hi; value++ {
				longer = append(longer, append(slices.Clip(values), value))
			}
		}
		combinations = longer
	}
	added, protocol := player{agent: index}, p.number(agent.Protocol)
	p.out = &p.protocols
	for _, values := range combinations {
		p.fix(agent.Choices, values)
		if guard := p.term(protocol); guard != constant(0) {
			added.options = append(added.options, option{values, p.node(guard)})
		}
		if p.steps > maxPieceSteps {
			return ErrTooMany
		}
	}
	p.players = append(p.players, added)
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
	label := Label{Event: e.source, Options: make([]int32, len(p.system.Agents))}
	var choices []*ir.Var
	var values []int64
	for i, option := range picked {
		player := &p.players[e.players[i]]
		label.Options[player.agent] = option
		choices = append(choices, p.system.Agents[player.agent].Choices...)
		values = append(values, player.options[option].values...)
	}
	p.fix(choices, values)
	mv := p.move(e.parts)
	mv.label = int32(len(p.labels))
	p.moves[string(key)], p.labels = mv, append(p.labels, label)
	const moveSteps, moveBytes, nodeBytes = 200, 400, 96
	p.steps += moveSteps
	p.bytes += moveBytes + nodeBytes*int64(len(mv.nodes)+len(mv.parts))
	return mv
}

// work is the steps spent on specialising so far.
func (p *program) work() int64 {
	p.lock.Lock()
	defer p.lock.Unlock()
	return p.steps
}
