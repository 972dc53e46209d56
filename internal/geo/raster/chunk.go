package raster

import (
	"fmt"
	"sync"

	"greenup/internal/recent"
)

type chunkKey struct {
	grid  *grid
	chunk int
}

// decoded holds the chunks that were used last, of all rasters together. Each is decoded
// by the first to ask for it, while any others wait.
var decoded = struct {
	sync.Mutex
	*recent.Cache[chunkKey, func() ([]byte, error)]
}{Cache: recent.New[chunkKey, func() ([]byte, error)](64 << 20)}

// chunk returns a chunk's samples, which must not be changed.
func (g *grid) chunk(i int) ([]byte, error) {
	decoded.Lock()
	samples, ok := decoded.Get(chunkKey{g, i})
	if !ok {
		samples = sync.OnceValues(func() ([]byte, error) { return g.decode(i) })
		decoded.Put(chunkKey{g, i}, samples, g.chunkWidth*g.chunkHeight*g.chunkBands*g.sampleBytes())
	}
	decoded.Unlock()
	return samples()
}

func (g *grid) decode(i int) ([]byte, error) {
	data := make([]byte, g.rowBytes()*g.rowsIn(i))
	// No codec makes a chunk more than a few times larger.
	packed, err := g.file.read(g.offsets.at(i), min(g.sizes.at(i), uint64(4*g.rowBytes()*g.chunkHeight+1<<16)))
	if err != nil {
		return nil, err
	}
	if err := codecs[g.compression].expand(g, data, packed); err != nil {
		return nil, fmt.Errorf("it is damaged: %s cannot be decoded (%w)", g.describe(i), err)
	}
	var spare []byte
	for rest := data; len(rest) > 0 && g.predictor > 1; rest = rest[g.rowBytes():] {
		if row := rest[:g.rowBytes()]; g.predictor == 2 {
			g.addUp(row, g.sampleBytes())
		} else {
			g.addUp(row, 1)
			spare = append(spare[:0], row...)
			interleave(row, spare, g.sampleBytes())
		}
	}
	if g.bits < 8 {
		return g.widen(data), nil
	}
	return data, nil
}

// addUp turns the differences along a row, each of so many bytes, back into samples.
func (g *grid) addUp(row []byte, size int) {
	back, order := size*g.chunkBands, g.order
	if size == 1 {
		for first := range min(back, len(row)) {
			for i, sum := first, byte(0); i < len(row); i += back {
				sum += row[i]
				row[i] = sum
			}
		}
		return
	}
	for i := back; i < len(row); i += size {
		switch size {
		case 2:
			order.PutUint16(row[i:], order.Uint16(row[i:])+order.Uint16(row[i-back:]))
		case 4:
			order.PutUint32(row[i:], order.Uint32(row[i:])+order.Uint32(row[i-back:]))
		default:
			order.PutUint64(row[i:], order.Uint64(row[i:])+order.Uint64(row[i-back:]))
		}
	}
}

// interleave puts together samples that are stored as all their first bytes, then all their second, and so on.
func interleave(row, apart []byte, size int) {
	count := len(row) / size
	for place := range size {
		for i, b := range apart[place*count:][:count] {
			row[i*size+place] = b
		}
	}
}

// widen gives a byte each to samples of fewer bits.
func (g *grid) widen(packed []byte) []byte {
	samples := g.chunkWidth * g.chunkBands
	wide := make([]byte, 0, len(packed)/g.rowBytes()*samples)
	for ; len(packed) > 0; packed = packed[g.rowBytes():] {
		for bit := 0; bit < samples*g.bits; bit += g.bits {
			wide = append(wide, packed[bit/8]<<(bit%8)>>(8-g.bits))
		}
	}
	return wide
}
