package pit

import (
	"fmt"
	"io"
	"slices"
)

// A Grid is a regular block model of X by Y by Z blocks, numbered x fastest, then
// y, then z upward. Each block lies under the three by three blocks above it.
type Grid struct{ X, Y, Z int }

// Read reads the blocks' values, one a line.
func (g Grid) Read(r io.Reader) ([]float64, error) {
	if err := g.validate(); err != nil {
		return nil, err
	}
	const trusted = 1 << 20 // beyond this, memory follows the file and not the grid's size
	values := make([]float64, 0, min(g.blocks(), trusted))
	err := each(r, func(line string) error {
		v, err := parseValue(line)
		values = append(values, v)
		return err
	})
	if err != nil {
		return nil, err
	}
	if len(values) != g.blocks() {
		return nil, fmt.Errorf("a grid of %d × %d × %d has %d blocks, but there are %d values",
			g.X, g.Y, g.Z, g.blocks(), len(values))
	}
	return values, nil
}

// ReadGrid reads a Grid's values, and lists the blocks above each block. A Mine
// that is given the Grid itself is solved in less time and memory.
func ReadGrid(r io.Reader, nx, ny, nz int) (values []float64, above [][]int32, err error) {
	g := Grid{nx, ny, nz}
	if values, err = g.Read(r); err != nil {
		return nil, nil, err
	}
	above = make([][]int32, len(values))
	spare := make([]int32, 0, g.precedences())
	for b := range nx * ny * (nz - 1) {
		list := g.above(spare, int32(b))
		above[b], spare = slices.Clip(list), list[len(list):]
	}
	return values, above, nil
}

func (g Grid) validate() error {
	if min(g.X, g.Y, g.Z) < 1 || float64(g.X)*float64(g.Y)*float64(g.Z) > maxBlocks {
		return fmt.Errorf("a grid of %d × %d × %d: there must be 1 to %d blocks", g.X, g.Y, g.Z, maxBlocks)
	}
	return nil
}

func (g Grid) blocks() int { return g.X * g.Y * g.Z }

func (g Grid) precedences() int { return (3*g.X - 2) * (3*g.Y - 2) * (g.Z - 1) }

// above lists the blocks above a block, in the memory of spare.
func (g Grid) above(spare []int32, block int32) []int32 {
	nx, ny := int32(g.X), int32(g.Y)
	over, list := block+nx*ny, spare[:0]
	if int(over) >= g.blocks() {
		return list
	}
	x, y := block%nx, block/nx%ny
	if 0 < x && x < nx-1 && 0 < y && y < ny-1 {
		south, north := over-nx, over+nx
		return append(list, south-1, south, south+1, over-1, over, over+1, north-1, north, north+1)
	}
	left, right := max(-1, -x), min(1, nx-1-x)
	for j := max(-1, -y); j <= min(1, ny-1-y); j++ {
		for i := left; i <= right; i++ {
			list = append(list, over+j*nx+i)
		}
	}
	return list
}
