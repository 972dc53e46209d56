package scenery

import (
	"database/sql"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paulmach/orb"

	"greenup/canvas"
)

func writePNG(t *testing.T, path string, img image.Image) {
	file, err := os.Create(path)
	if err != nil || png.Encode(file, img) != nil || file.Close() != nil {
		t.Fatal("cannot write", path, err)
	}
}

// photograph writes a synthetic image of 900 by 700 cells in degrees, near 500000, 5000000 of the plane.
func photograph(t *testing.T) string {
	img := image.NewRGBA(image.Rect(0, 0, 900, 700))
	for i := range 900 * 700 {
		x, y := float64(i%900), float64(i/900)
		img.SetRGBA(i%900, i/900, color.RGBA{uint8(128 + 120*math.Sin(x/14)), uint8(128 + 120*math.Sin(y/11)), uint8(x / 4), 255})
	}
	path := filepath.Join(t.TempDir(), "photo.tif")
	writePNG(t, path+".png", img)
	gdal(t, "gdal_translate", append(strings.Fields("-a_srs EPSG:4326 -a_ullr -123.01 45.16 -122.99 45.148"), path+".png", path)...)
	return path
}

func painted(p *Picture, v canvas.Viewport) *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, v.Width, v.Height))
	p.Paint(img, v, nil)
	return img
}

func meanDifference(a, b []uint8) (mean float64) {
	for i := range a {
		mean += math.Abs(float64(a[i])-float64(b[i])) / float64(len(a))
	}
	return mean
}

func TestImageryIsWarpedAsGDALWarpsIt(t *testing.T) {
	photo, folder := photograph(t), t.TempDir()
	sources := []string{photo}
	for _, format := range []string{"PNG", "WEBP"} {
		sources = append(sources, filepath.Join(folder, format+".mbtiles"))
		gdal(t, "gdal_translate", "-co", "TILE_FORMAT="+format, "-co", "QUALITY=95", photo, sources[len(sources)-1])
	}
	for i, v := range []canvas.Viewport{
		{Centre: orb.Point{500100, 5000100}, Resolution: 0.7, Width: 300, Height: 270},
		{Centre: orb.Point{500000, 5000000}, Resolution: 4, Width: 290, Height: 200},
		{Centre: orb.Point{500500, 5000400}, Resolution: 7, Width: 300, Height: 270}, // with the image's edges
	} {
		low, high, raw := v.ToGround(0, float64(v.Height)), v.ToGround(float64(v.Width), 0), filepath.Join(folder, fmt.Sprint(i))
		gdal(t, "gdalwarp", append(strings.Fields(fmt.Sprintf(
			"-t_srs EPSG:32610 -te %f %f %f %f -ts %d %d -r bilinear -dstalpha -of ENVI -co INTERLEAVE=BIP",
			low[0], low[1], high[0], high[1], v.Width, v.Height)), photo, raw)...)
		want, _ := os.ReadFile(raw)
		for _, source := range sources {
			imagery, err := OpenImagery(source, utm(500000, 5000000, 100))
			if err != nil {
				t.Fatal(err)
			}
			allowed := map[bool]float64{true: 1.2, false: 3}[source == photo] // tiles have been warped once before
			if off := meanDifference(want, painted(imagery.Picture, v).Pix); !(off < allowed) || len(want) == 0 {
				t.Errorf("%s at %g m a pixel differs by %.2f", filepath.Base(source), v.Resolution, off)
			}
		}
	}
}

func TestMBTilesGiveAPlainCreditOrARefusal(t *testing.T) {
	path := filepath.Join(t.TempDir(), "photo.mbtiles")
	gdal(t, "gdal_translate", "-outsize", "100", "100", photograph(t), path)
	db, err := sql.Open("sqlite", path)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	for _, c := range [][2]string{
		{`INSERT INTO metadata VALUES ('attribution', '<a href="x">&copy; A &amp; B</a>')`, "© A & B"},
		{`UPDATE tiles SET tile_data = x'1f8b0800'`, "vector tiles are not drawn"},
		{`DELETE FROM tiles`, "it has no tiles"},
		{`DROP TABLE tiles`, "not a whole MBTiles file"},
	} {
		if _, err := db.Exec(c[0]); err != nil {
			t.Fatal(err)
		}
		if imagery, err := OpenImagery(path, utm(500000, 5000000, 100)); err == nil && imagery.Credit != c[1] || err != nil && !strings.Contains(err.Error(), c[1]) {
			t.Errorf("after %s: %+v, %v", c[0], imagery, err)
		}
	}
}

func TestAPanThatCannotWaitEndsAsOneThatCan(t *testing.T) {
	imagery, err := OpenImagery(photograph(t), utm(500000, 5000000, 100))
	if err != nil {
		t.Fatal(err)
	}
	v, better := canvas.Viewport{Centre: orb.Point{500000, 5000000}, Resolution: 2, Width: 300, Height: 200}, make(chan bool, 1000)
	for _, v := range []canvas.Viewport{v, v.Pan(37, -11), v.Pan(-300, 150), v.Zoom(0.25, 150, 100), v} {
		img := image.NewRGBA(image.Rect(0, 0, v.Width, v.Height))
		for !imagery.Paint(img, v, func() { better <- true }) {
			clear(img.Pix)
			<-better
		}
		if off := meanDifference(img.Pix, painted(imagery.Picture, v).Pix); off > 0.1 {
			t.Errorf("%+v differs by %.2f", v, off)
		}
	}
}

// cone is 400 m high, at 500400, 5000400, and falls by 1 in 2.
func cone(x, y int) float64 { return 400 - 10*math.Hypot(float64(x)-19.5, float64(y)-19.5) }

func TestReliefIsLitFromTheNorthWestWhicheverWayItsRowsRun(t *testing.T) {
	v := canvas.Viewport{Centre: orb.Point{500400, 5000400}, Resolution: 4, Width: 100, Height: 100}
	for _, corners := range []string{"", "-a_ullr 500800 5000000 500000 5000800"} {
		terrain, err := OpenTerrain(ground(t, cone, "-a_srs EPSG:32610 "+corners), "", utm(500400, 5000400, 300))
		if err != nil {
			t.Fatal(err)
		}
		img := painted(terrain.Relief(false), v)
		lit, side, shaded := img.RGBAAt(20, 20).G, img.RGBAAt(80, 20).G, img.RGBAAt(80, 80).G
		if lit < side+15 || side < shaded+15 {
			t.Errorf("%q: north-west %d, north-east %d, south-east %d", corners, lit, side, shaded)
		}
	}
}

func TestAConesContoursAreClosedCircles(t *testing.T) {
	f := field{width: 40, step: 1}
	for i := range 40 * 40 {
		f.heights = append(f.heights, float32(cone(i%40, i/40)))
	}
	closed, open := 0, 0
	for _, line := range f.contours(50) {
		for _, p := range line {
			if height := 400 - 10*math.Hypot(p[0]-19.5, p[1]-19.5); math.Abs(math.Remainder(height, 50)) > 0.3 {
				t.Fatalf("%v is %g m high", p, height)
			}
		}
		if line[0] == line[len(line)-1] {
			closed++
		} else {
			open++
		}
	}
	if closed != 3 || open != 8 { // those of 200 and 150 m cross each corner
		t.Errorf("%d closed and %d open, want 3 and 8", closed, open)
	}
}
