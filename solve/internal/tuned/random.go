package tuned

import (
	"math"
	"math/bits"
)

// random is a small generator that the compiler inlines, which math/rand's are not.
type random uint64

func (r *random) next() uint64 {
	*r += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return high ^ low
}

// below returns a whole number from 0 to n-1.
func (r *random) below(n int) int {
	high, _ := bits.Mul64(r.next(), uint64(n))
	return int(high)
}

// unit returns a number from 0 up to 1.
func (r *random) unit() float64 { return float64(r.next()>>11) / (1 << 53) }

// between returns a number from low to high, evenly on a logarithmic scale.
func (r *random) between(low, high float64) float64 { return geometric(low, high, r.unit()) }

// exponential returns a number with the exponential distribution of mean 1.
func (r *random) exponential() float64 { return exponentials[r.next()%uint64(len(exponentials))] }

var exponentials = func() (table [1024]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()

// geometric returns the point that far along, from 0 to 1, between two positive numbers.
func geometric(from, to, along float64) float64 { return from * math.Pow(to/from, along) }
