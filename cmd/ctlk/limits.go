package main

import (
	"runtime/metrics"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/spf13/cobra"

	"ctlk/cmd/ctlk/internal/ulimit"
)

// limitFlags bound the work of a command.
type limitFlags struct {
	timeout duration
	memory  byteSize
}

func (l *limitFlags) addTo(command *cobra.Command) {
	command.Flags().Var(&l.timeout, "timeout", "stop after this long, as in 60s or 5m")
	command.Flags().Var(&l.memory, "max-memory",
		"stop at this much memory, as in 4GiB (default: 80% of the machine's or container's)")
}

const unlimited = 1 << 60

// maxMemory returns the flag, or else most of what there is. Either gives way to the limits of the process.
func (l *limitFlags) maxMemory() byteSize {
	if l.memory > 0 {
		return min(l.memory, processLimit())
	}
	available := uint64(unlimited)
	for _, source := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if bytes, err := source(); err == nil {
			available = min(available, bytes)
		}
	}
	return min(byteSize(available/5*4), processLimit())
}

// processLimit is what `ulimit` allows. It is found once, before the heap has grown.
var processLimit = sync.OnceValue(func() byteSize {
	room, limited := ulimit.Room()
	if !limited {
		return unlimited
	}
	return memoryInUse() + byteSize(room)
})

// memoryInUse is what the process has from the system and has not given back.
func memoryInUse() byteSize {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return byteSize(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
