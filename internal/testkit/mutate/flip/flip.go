// Package flip is compiled into the copy of the program that holds the mutants. It switches on those that are
// numbered in FLIP_ON, and adds to the file FLIP_TRACE the number of each one that is reached.
package flip

import (
	"fmt"
	"os"
	"runtime/metrics"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

// Most is the number of mutants that one copy can hold.
const Most = 1 << 16

const mostMemory = 3 << 30

var (
	on      [Most]bool
	reached [Most]atomic.Bool
	trace   *os.File
)

func init() {
	for word := range strings.FieldsSeq(os.Getenv("FLIP_ON")) {
		if id, err := strconv.Atoi(word); err == nil {
			on[id] = true
		}
	}
	trace, _ = os.OpenFile(os.Getenv("FLIP_TRACE"), os.O_WRONLY|os.O_APPEND, 0)
	go watchMemory()
}

// watchMemory ends a mutant that would fill the machine's memory.
func watchMemory() {
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	for range time.Tick(100 * time.Millisecond) {
		if metrics.Read(heap); heap[0].Value.Uint64() > mostMemory {
			panic("out of memory")
		}
	}
}

// On reports whether a mutant is switched on.
func On(id int) bool {
	if !reached[id].Load() && !reached[id].Swap(true) {
		fmt.Fprintln(trace, id)
	}
	return on[id]
}

// Not returns a truth, or its opposite under the mutant.
func Not(id int, truth bool) bool { return truth != On(id) }

type number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr |
		~float32 | ~float64 | ~complex64 | ~complex128
}

// Add returns a + b, or a - b under the mutant.
func Add[T number](id int, a, b T) T {
	if On(id) {
		return a - b
	}
	return a + b
}

// Subtract returns a - b, or a + b under the mutant.
func Subtract[T number](id int, a, b T) T {
	if On(id) {
		return a + b
	}
	return a - b
}

// Multiply returns a * b, or a / b under the mutant.
func Multiply[T number](id int, a, b T) T {
	if On(id) {
		return a / b
	}
	return a * b
}

// Divide returns a / b, or a * b under the mutant.
func Divide[T number](id int, a, b T) T {
	if On(id) {
		return a * b
	}
	return a / b
}
