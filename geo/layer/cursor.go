package layer

import (
	"encoding/binary"
	"errors"
	"math"
	"strconv"
)

var errDamaged = errors.New("it is damaged: it is shorter than its own counts say")

// A cursor reads binary data from the front. It keeps the first error, and gives zeros after one.
type cursor struct {
	data []byte
	big  bool // numbers have their largest byte first
	err  error
}

func (c *cursor) fail(err error) {
	if c.data = nil; c.err == nil {
		c.err = err
	}
}

func (c *cursor) take(size int) (taken []byte) {
	if size < 0 || size > len(c.data) {
		c.fail(errDamaged)
		return nil
	}
	taken, c.data = c.data[:size], c.data[size:]
	return taken
}

// bits reads an unsigned number of so many bytes.
func (c *cursor) bits(size int) (v uint64) {
	for i, b := range c.take(size) {
		if c.big {
			v = v<<8 | uint64(b)
		} else {
			v |= uint64(b) << (8 * i)
		}
	}
	return v
}

// whole is bits for a count or a code.
func (c *cursor) whole(size int) int { return int(min(c.bits(size), math.MaxInt32)) }

// signed reads a number of so many bytes in two's complement.
func (c *cursor) signed(size int) int64 { return int64(c.bits(size)) << (64 - 8*size) >> (64 - 8*size) }

func (c *cursor) float() float64 { return math.Float64frombits(c.bits(8)) }

// uvarint reads a number written seven bits at a time.
func (c *cursor) uvarint() uint64 {
	v, size := binary.Uvarint(c.data)
	if size <= 0 {
		c.fail(errDamaged)
		return 0
	}
	c.data = c.data[size:]
	return v
}

// fits returns a count if what is left can hold that many items of a size, and otherwise 0.
func (c *cursor) fits(count uint64, size int) int {
	if count > uint64(len(c.data)/size) {
		c.fail(errDamaged)
		return 0
	}
	return int(count)
}

// single reads a number of four bytes as the shortest decimal that stands for it.
func (c *cursor) single() Value {
	v, _ := strconv.ParseFloat(strconv.FormatFloat(float64(math.Float32frombits(uint32(c.bits(4)))), 'g', -1, 32), 64)
	return Number(v)
}
