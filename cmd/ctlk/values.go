package main

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A duration is a flag that also takes plain seconds.
type duration time.Duration

func (d *duration) Type() string { return "time" }

func (d *duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(text string) error {
	parsed, err := time.ParseDuration(text)
	if err != nil {
		parsed, err = time.ParseDuration(text + "s")
	}
	if err != nil || parsed < 0 {
		return errors.New("expected a time such as 60s or 5m")
	}
	*d = duration(parsed)
	return nil
}

// A byteSize is a flag such as 4GiB or 500MB.
type byteSize int64

func (b *byteSize) Type() string { return "size" }

func (b *byteSize) String() string {
	if *b == 0 {
		return ""
	}
	return fmt.Sprintf("%.0f MiB", math.Ceil(float64(*b)/(1<<20)))
}

func (b *byteSize) Set(text string) error {
	match := regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?:([kmgt])(i?b)?|b)?$`).FindStringSubmatch(strings.ToLower(text))
	if match == nil {
		return errors.New("expected a size such as 4GiB or 500MB")
	}
	size, _ := strconv.ParseFloat(match[1], 64) // the pattern has checked it
	base := 1024.0
	if match[3] == "b" {
		base = 1000
	}
	if match[2] != "" {
		size *= math.Pow(base, float64(1+strings.Index("kmgt", match[2])))
	}
	if size < 1<<20 {
		return errors.New("expected at least 1MiB; a size needs a unit, as in 4GiB")
	}
	*b = byteSize(min(size, unlimited))
	return nil
}

// An ordinal is a flag that counts from 1. It is 0 until it is set.
type ordinal int

func (o *ordinal) Type() string { return "number" }

func (o *ordinal) String() string { return strconv.Itoa(int(*o)) }

func (o *ordinal) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return errors.New("expected a whole number, 1 or more")
	}
	*o = ordinal(n)
	return nil
}

// strategies is the flag that says what an agent's strategy may depend on.
type strategies struct{ uniform bool }

func (s *strategies) Type() string { return "kind" }

func (s *strategies) String() string {
	if s.uniform {
		return "uniform"
	}
	return "full"
}

func (s *strategies) Set(text string) error {
	if text != "full" && text != "uniform" {
		return errors.New("expected full or uniform")
	}
	s.uniform = text == "uniform"
	return nil
}
