package enumerate

import (
	"slices"

	"ctlk/internal/ir"
)

// maxOptions bounds the combinations of one player's choices.
const maxOptions = 1 << 14

// A roster has the agents whose choices are tried one by one. Nature makes all other choices.
type roster struct {
	players []player
	choices *Layout
}

type player struct {
	*ir.Agent
	options []option
}

// An option is a value for each of a player's choices.
type option struct {
	values []int64
	row    []uint64 // the same, in roster.choices
	guard  int32    // where the compiled protocols say whether it is allowed
}

func isPlayer(agent *ir.Agent) bool { return !agent.Protocol.IsTrue() || len(agent.Choices) == 1 }

func newRoster(system *ir.System) (*roster, error) {
	r := &roster{choices: NewLayout(system.Choices)}
	for _, agent := range system.Agents {
		if !isPlayer(agent) {
			continue
		}
		options := []option{{row: make([]uint64, r.choices.Words)}}
		for _, choice := range agent.Choices {
			if choice.Type.Size() > maxOptions/int64(len(options)) {
				return nil, ErrTooMany
			}
			options = r.extended(options, choice)
		}
		r.players = append(r.players, player{agent, options})
	}
	return r, nil
}

func (r *roster) extended(options []option, choice *ir.Var) (longer []option) {
	for _, o := range options {
		for value := choice.Type.Lo; value <= choice.Type.Hi; value++ {
			row := slices.Clone(o.row)
			r.choices.fields[choice.Index].pattern(value).write(row)
			longer = append(longer, option{values: append(slices.Clip(o.values), value), row: row})
		}
	}
	return longer
}

// leavesNothingToNature reports whether the players make all of a System's choices.
func (r *roster) leavesNothingToNature(system *ir.System) bool {
	owned := 0
	for _, p := range r.players {
		owned += len(p.Choices)
	}
	return owned == len(system.Choices)
}

// A menu is the options that the protocols allow each player, by number.
type menu struct {
	allowed [][]int32 // in the state at hand
	offered [][]bool  // in any state so far in which every player could act
}

func (r *roster) newMenu() menu {
	m := menu{allowed: make([][]int32, len(r.players))}
	for _, p := range r.players {
		m.offered = append(m.offered, make([]bool, len(p.options)))
	}
	return m
}

// offer notes the options of a state in which every player can act.
func (m *menu) offer() {
	for i, allowed := range m.allowed {
		offered := m.offered[i]
		for _, option := range allowed {
			offered[option] = true
		}
	}
}

// jointChoices counts the combinations of what some players are allowed, up to just past a limit.
func (m *menu) jointChoices(players []int, limit int) int {
	count := 1
	for _, player := range players {
		count = min(count*len(m.allowed[player]), limit+1)
	}
	return count
}
