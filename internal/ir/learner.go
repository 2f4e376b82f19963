package ir

// A Learner finds the variables and steps of a model whose text does not declare their types.
// Package learn drives it.
type Learner interface {
	// Start begins to learn the model, for some of the specs that were read with it.
	Start(specs []*Spec) error
}
