package main

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"runtime/metrics"
	"strconv"
	"strings"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/spf13/cobra"
)

// limitFlags bound the work of a command.
type limitFlags struct {
	timeout duration
	memory  byteSize
}

func (l *limitFlags) addTo(command *cobra.Command) {
	command.Flags().Var(&l.timeout, "timeout", "stop after this long, as in 60s or 5m")
	command.Flags().Var(&l.memory, "max-memory", "stop at this much memory, as in 4GiB (default: 80% of the machine's or container's)")
}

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
	if *d = duration(parsed); err != nil || parsed < 0 {
		return errors.New("expected a time such as 60s or 5m")
	}
	return nil
}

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
	if base := 1024.0; match[2] != "" {
		if match[3] == "b" {
			base = 1000
		}
		size *= math.Pow(base, float64(1+strings.Index("kmgt", match[2])))
	}
	if *b = byteSize(min(size, 1<<60)); *b < 1<<20 {
		return errors.New("expected at least 1MiB; a size needs a unit, as in 4GiB")
	}
	return nil
}

// maxMemory returns the flag, or else most of what there is.
func (l *limitFlags) maxMemory() byteSize {
	if l.memory > 0 {
		return l.memory
	}
	available := uint64(1 << 60)
	for _, source := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if bytes, err := source(); err == nil {
			available = min(available, bytes)
		}
	}
	return byteSize(available / 5 * 4)
}

// memoryInUse is what the process has from the system and has not given back.
func memoryInUse() byteSize {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return byteSize(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
