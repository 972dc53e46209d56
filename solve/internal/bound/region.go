package bound

import (
	"slices"

	"greenup/solve/internal/flat"
	"greenup/solve/internal/pace"
)

const (
	// regionCells is the least blocks times periods that are worth handing to another thread.
	regionCells = 12_000
	mostRegions = 16
)

// A region is a run of blocks, with the legs that start among them, on which one thread works at a time.
// Their number does not depend on the threads, so neither does the order of any sum.
type region struct {
	blocks, legs extent
	cliques      []clique // those that start in it
	// inner has the rows whose variables are all the region's own, and border the others that were found from it.
	inner, border rows
	constant      float64   // what the inner rows add to the bound
	volumes       []float64 // of its tabled blocks in the last solution, by period
	lent          []float64 // the gains of those of its blocks that hang on an earlier region's leg

	rule  rule // being written
	sums  []float32
	ranks map[uint64]int // of the groups seen under a maximum opening
}

// An extent is the numbers from first up to end.
type extent struct{ first, end int }

func (e extent) has(i int) bool { return e.first <= i && i < e.end }

// cells returns the places of its blocks or legs in a list by period that starts at a given place.
func (e extent) cells(at, stride int) extent { return extent{at + e.first*stride, at + e.end*stride} }

func within[T any](list []T, e extent) []T { return list[e.first:e.end] }

// regionsFor returns the number of regions for a forest: a power of two, which threads share evenly.
func regionsFor(f *flat.Forest) int {
	count := 1
	for count < mostRegions && 2*count*regionCells <= f.N*f.Stride {
		count *= 2
	}
	return count
}

func newRegions(f *flat.Forest, count int) (regions []*region) {
	firstLeg := func(b int) int {
		l, _ := slices.BinarySearch(f.First[:len(f.Parent)], int32(b))
		return l
	}
	for i := range count {
		blocks := extent{f.N * i / count, f.N * (i + 1) / count}
		regions = append(regions, &region{
			blocks: blocks, legs: extent{firstLeg(blocks.first), firstLeg(blocks.end)},
			volumes: make([]float64, f.Stride, f.Stride+cacheLine), lent: make([]float64, f.Stride, f.Stride+cacheLine),
			ranks: map[uint64]int{},
		})
	}
	regions[count-1].legs.end = len(f.Parent)
	return regions
}

// cacheLine is spare room after a short list, which keeps two threads from writing to the same memory.
const cacheLine = 8

// holds reports whether all of a leg's branch lies in the region. The legs that no region holds are the trunk.
func (r *region) holds(f *flat.Forest, l int) bool {
	return l > 0 && int(f.End[l]) <= r.legs.end && int(f.First[f.End[l]]) <= r.blocks.end
}

// eachRegion does some work for every region, on the tree's threads.
func (t *tree) eachRegion(work func(*region)) { pace.Each(t.threads, t.regions, work) }

// owns reports whether all a rule's variables are a region's own.
func (t *tree) owns(r *region, u *rule) bool {
	cells := r.blocks.cells(0, t.Stride)
	if len(t.regions) == 1 {
		return true
	}
	if len(u.eases) > 0 || u.tie != always && !r.legs.has((int(u.tie)-t.legsAt)%(t.openAt-t.legsAt)/t.Stride) {
		return false
	}
	return !slices.ContainsFunc(u.cuts, func(v int32) bool { return !cells.has(int(v) % t.repeatsAt) })
}
