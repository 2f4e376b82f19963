package enumerate

import (
	"encoding/binary"
	"slices"
	"sync"
)

// shapeLabels numbers the joint choices in a state without a look at what they are. A state's shape
// is how many options each player has there, in two bytes each. All states of a shape share a run of labels.
type shapeLabels struct {
	lock   sync.Mutex
	shapes []string
	firsts map[string]int32
	total  int32
}

// first returns the first of a shape's labels, given how many joint choices it has.
func (l *shapeLabels) first(shape string, count int) int32 {
	l.lock.Lock()
	defer l.lock.Unlock()
	if l.firsts == nil {
		l.firsts = map[string]int32{}
	}
	if _, known := l.firsts[shape]; !known {
		l.shapes, l.firsts[shape] = append(l.shapes, shape), l.total
		l.total += int32(count)
	}
	return l.firsts[shape]
}

func (l *shapeLabels) count() int32 {
	l.lock.Lock()
	defer l.lock.Unlock()
	return l.total
}

// classes gives the same number to the labels of a shape in which the members choose alike.
// The first player's option changes least often.
func (l *shapeLabels) classes(isMember []bool) []int32 {
	classOf := make([]int32, 0, l.total)
	for _, shape := range l.shapes {
		start, classes := len(classOf), int32(1)
		classOf = append(classOf, 0)
		for player, member := range slices.Backward(isMember) {
			options, later := int32(binary.LittleEndian.Uint16([]byte(shape[2*player:][:2]))), classOf[start:]
			stride := int32(0)
			if member {
				stride, classes = classes, classes*options
			}
			for option := int32(1); option < options; option++ {
				for _, class := range later {
					classOf = append(classOf, class+option*stride)
				}
			}
		}
	}
	return classOf
}
