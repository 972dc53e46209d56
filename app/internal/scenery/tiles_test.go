package scenery

import (
	"bytes"
	"database/sql"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/paulmach/orb"

	"greenup/canvas"
	"greenup/internal/testkit/testenv"
)

func TestHalvingTakesTheMeanOfFour(t *testing.T) {
	img, random := image.NewRGBA(image.Rect(0, 0, 7, 5)), rand.New(rand.NewPCG(1, 2))
	for i := range img.Pix {
		img.Pix[i] = uint8(random.Uint32())
	}
	half := halve(img)
	for i, got := range half.Pix {
		x, y, sum := i/4%4, i/16, 0.0
		for _, d := range []image.Point{{0, 0}, {1, 0}, {0, 1}, {1, 1}} {
			sum += float64(img.Pix[img.PixOffset(min(2*x+d.X, 6), min(2*y+d.Y, 4))+i%4])
		}
		if float64(got) != math.Round(sum/4) || half.Rect.Max != image.Pt(4, 3) {
			t.Fatalf("pixel %d, %d of %v has %d, want %g", x, y, half.Rect, got, sum/4)
		}
	}
}

// gradient is a picture of 1,024 cells of 2 m each way, whose red rises to the east and green to the south.
func gradient(has func(address) bool, patched int) *Picture {
	same := func(p orb.Point) orb.Point { return orb.Point{p[0] / 2, -p[1] / 2} }
	return newPicture(Plane{Metres: 1}.tie(nil, same, nil, image.Rect(0, 0, 1024, 1024)), source{
		quick: func(int) bool { return true }, patched: patched,
		fetch: func(a address) (*image.RGBA, error) {
			if !has(a) {
				return nil, nil
			}
			img := image.NewRGBA(image.Rect(0, 0, side, side))
			for i := range side * side {
				at := a.area().Min.Add(image.Pt(i%side, i/side)).Mul(1 << a.level)
				img.SetRGBA(i%side, i/side, color.RGBA{uint8(at.X / 4), uint8(at.Y / 4), uint8(a.level), 255})
			}
			return img, nil
		},
	})
}

func TestOtherLevelsStandInForTilesThatAreNotAtHand(t *testing.T) {
	all := func(address) bool { return true }
	shows := func(img *image.RGBA, v canvas.Viewport, level uint8) {
		t.Helper()
		for i := 0; i < v.Width*v.Height; i += 97 {
			p, got := v.ToGround(float64(i%v.Width), float64(i/v.Width)), img.RGBAAt(i%v.Width, i/v.Width)
			if math.Hypot(float64(got.R)-p[0]/8, float64(got.G)+p[1]/8) > 2.5 || got.B != level {
				t.Fatalf("%v is %v, want level %d", p, got, level)
			}
		}
	}
	at := func(resolution float64) canvas.Viewport {
		return canvas.Viewport{Centre: orb.Point{1300, -1100}, Resolution: resolution,
			Width: int(1000 / max(resolution, 2)), Height: 90}
	}
	for resolution, level := range map[float64]uint8{0.5: 0, 2.8: 0, 3.2: 1, 5.6: 1, 6.4: 2, 16: 2} {
		shows(painted(gradient(all, 0), at(resolution)), at(resolution), level)
	}
	shows(painted(gradient(func(a address) bool { return a.level == 2 }, 2), at(2)), at(2), 2)
	for before, level := range map[float64]uint8{8: 2, 2: 0} { // with no workers, nothing more comes
		p, img, wide := gradient(all, 0), image.NewRGBA(image.Rect(0, 0, 250, 90)), at(before)
		wide.Height = 300
		if painted(p, wide); p.Paint(img, at(4), func() {}) {
			t.Error("a rough painting is final")
		}
		shows(img, at(4), level)
	}
}

// Each tile of the file is one colour, which tells its column and its row from the north.
func TestAnMBTilesFileGivesEveryZoomFromThoseThatItHas(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.mbtiles")
	db, err := sql.Open("sqlite", path)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	_, err = db.Exec(`CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)`)
	for _, at := range []address{{4, 2, 5}, {4, 3, 5}, {4, 2, 6}, {4, 1, 4}, {5, 4, 10}} { // by zoom, and not level
		img, data := image.NewRGBA(image.Rect(0, 0, 8, 8)), bytes.Buffer{}
		draw.Draw(img, img.Rect, image.NewUniform(color.RGBA{uint8(at.x), uint8(at.y), 0, 255}), image.Point{},
			draw.Src)
		encoded := png.Encode(&data, img)
		_, stored := db.Exec(`INSERT INTO tiles VALUES (?, ?, ?, ?)`, at.level, at.x, 1<<at.level-1-at.y, data.Bytes())
		err = errors.Join(err, encoded, stored)
	}
	imagery, opened := OpenImagery(path, utm(summit[0], summit[1], 100))
	if err != nil || opened != nil || imagery.bounds != image.Rect(512, 2048, 2048, 3584) {
		t.Fatal(err, opened)
	}
	for a, want := range map[address]string{
		{0, 4, 10}: "4,10 4,10 4,10 4,10 ", {0, 7, 11}: "3,5 3,5 3,5 3,5 ", {1, 2, 6}: "2,6 2,6 2,6 2,6 ",
		{2, 1, 2}: "0,0 0,0 2,5 3,5 ", {2, 0, 2}: "0,0 1,4 0,0 0,0 ", {2, 1, 3}: "2,6 0,0 0,0 0,0 ",
	} {
		got := ""
		for i := range 4 {
			c := imagery.load(a).RGBAAt(64+128*(i%2), 64+128*(i/2))
			got += fmt.Sprintf("%d,%d ", c.R, c.G)
		}
		testenv.Prints(t, got, want)
	}
}

func TestAPictureIsSolidUpToItsEdges(t *testing.T) {
	v := canvas.Viewport{Resolution: 0.1, Width: 40, Height: 40}
	for _, corner := range []orb.Point{{0, 0}, {2048, -2048}} {
		v.Centre = corner
		img, solid := painted(gradient(func(address) bool { return true }, 0), v), 0
		for i := 3; i < len(img.Pix); i += 4 {
			solid += int(img.Pix[i]) / 254
		}
		testenv.Prints(t, solid, "400")
	}
}
