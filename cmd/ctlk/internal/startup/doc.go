// Package startup puts the start of Go's heap on huge pages. Importing it is enough.
//
// On a virtual machine, the first touch of small pages can take most of a run that lasts a
// tenth of a second. This package imports little, so that it is initialised before most others.
package startup
