package ir

// A Model is a System with the name of its file. Package lang defines its Model
// over this type, which hides the methods; kripke and ctlk convert it back.
type Model struct {
	name   string
	system *System
}

// NewModel names a System.
func NewModel(name string, system *System) *Model { return &Model{name, system} }

// Name is what messages call the model.
func (m *Model) Name() string { return m.name }

// System returns the model as it was read, with the specs that were asked for.
func (m *Model) System() *System { return m.system }
