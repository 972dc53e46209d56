package scenery

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/paulmach/orb"

	"greenup/canvas"
)

// A tileServer gives tiles up to zoom 15, each of one colour that tells which it is.
type tileServer struct {
	*httptest.Server
	asked atomic.Int32
	gate  sync.RWMutex // holds back those of zoom 15
}

func colourOf(zoom, x, y int) color.RGBA {
	return color.RGBA{uint8(10 * zoom), uint8(x), uint8(y), 255}
}

func serve(t *testing.T, handler http.HandlerFunc) *tileServer {
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, t.TempDir())
	}
	s := &tileServer{}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var zoom, x, y int
		s.asked.Add(1)
		switch _, err := fmt.Sscanf(r.URL.Path, "/%d/%d/%d.png", &zoom, &x, &y); {
		case handler != nil:
			handler(w, r)
		case err != nil || !strings.HasPrefix(r.UserAgent(), "Greenup") || r.FormValue("key") != "secret":
			w.WriteHeader(http.StatusForbidden)
		case zoom > 15:
			http.NotFound(w, r)
		default:
			if zoom == 15 {
				s.gate.RLock()
				defer s.gate.RUnlock()
			}
			img := image.NewRGBA(image.Rect(0, 0, side, side))
			draw.Draw(img, img.Rect, image.NewUniform(colourOf(zoom, x, y)), image.Point{}, draw.Src)
			_ = png.Encode(w, img)
		}
	}))
	t.Cleanup(func() {
		s.Close()
		allowed.Clear()
	})
	return s
}

func (s *tileServer) open(t *testing.T, allow bool) *Imagery {
	imagery, err := OpenImagery(s.URL+"/{z}/{x}/{y}.png?key=secret", utm(500000, 5000000, 100))
	if err != nil {
		t.Fatal(err)
	}
	if allow {
		Allow(imagery.Host)
	}
	return imagery
}

var atZoom15 = canvas.Viewport{Centre: orb.Point{500000, 5000000}, Resolution: 3.4, Width: 200, Height: 200}

// middleAt returns the colour of the tile at 123° W, 45.1535° N, which is the middle of that viewport.
func middleAt(zoom int) color.RGBA {
	tiles := math.Exp2(float64(zoom))
	return colourOf(zoom, int(tiles*57/360), int(tiles*(1-math.Asinh(math.Tan(45.1535*math.Pi/180))/math.Pi)/2))
}

func TestAServerIsLeftAloneUntilItIsAllowed(t *testing.T) {
	s := serve(t, nil)
	if got := painted(s.open(t, false).Picture, atZoom15).RGBAAt(100, 100); got.A != 0 || s.asked.Load() != 0 {
		t.Errorf("painted %v after %d requests", got, s.asked.Load())
	}
}

func TestTilesAreKeptOnDiskAndPatchedBeyondTheLastZoom(t *testing.T) {
	s := serve(t, nil)
	imagery, near := s.open(t, true), atZoom15.Zoom(8, 100, 100)
	for _, v := range []canvas.Viewport{atZoom15, near} {
		if got := painted(imagery.Picture, v).RGBAAt(100, 100); got != middleAt(15) || imagery.Trouble() != nil {
			t.Errorf("at %g m: %v, want %v (%v)", v.Resolution, got, middleAt(15), imagery.Trouble())
		}
	}
	asked := s.asked.Load()
	if got := painted(s.open(t, true).Picture, atZoom15).RGBAAt(100, 100); got != middleAt(15) || s.asked.Load() != asked {
		t.Errorf("opened again: %v, after %d more requests", got, s.asked.Load()-asked)
	}
	s.Close()
	offline := s.open(t, true)
	got := painted(offline.Picture, near).RGBAAt(100, 100)
	if said := fmt.Sprint(offline.Trouble()); got != middleAt(15) || !strings.Contains(said, offline.Host) || strings.Contains(said, "secret") {
		t.Errorf("offline: %v, and %q", got, said)
	}
}

func TestACoarseTileStandsInWhileTheServerIsSlow(t *testing.T) {
	s := serve(t, nil)
	picture, better := s.open(t, true).Picture, make(chan bool, 1000)
	await := func(want color.RGBA, final bool) {
		for {
			img := image.NewRGBA(image.Rect(0, 0, 200, 200))
			if picture.Paint(img, atZoom15, func() { better <- true }) == final && img.RGBAAt(100, 100) == want {
				return
			}
			select {
			case <-better:
			case <-time.After(time.Minute):
				t.Errorf("it stays at %v, want %v", img.RGBAAt(100, 100), want)
				return
			}
		}
	}
	s.gate.Lock()
	await(middleAt(13), false)
	s.gate.Unlock()
	await(middleAt(15), true)
}

func TestAServersFaultsAreNamedWithoutItsKey(t *testing.T) {
	elsewhere := serve(t, nil)
	for want, handler := range map[string]http.HandlerFunc{
		"429 Too Many": func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusTooManyRequests) },
		"not a PNG":    func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html>Sign in") },
		"limit of 2,048": func(w http.ResponseWriter, _ *http.Request) {
			_ = png.Encode(w, image.NewGray(image.Rect(0, 0, 3000, 1)))
		},
		"at any zoom":    http.NotFound,
		"is not allowed": http.RedirectHandler(elsewhere.URL+"/1/0/0.png?key=secret", http.StatusFound).ServeHTTP,
	} {
		s := serve(t, handler)
		imagery := s.open(t, true)
		painted(imagery.Picture, atZoom15)
		if said := fmt.Sprint(imagery.Trouble()); !strings.Contains(said, want) || strings.Contains(said, "secret") || s.asked.Load() > 30 {
			t.Errorf("%q after %d requests, want %q", said, s.asked.Load(), want)
		}
	}
	if elsewhere.asked.Load() > 0 {
		t.Error("a redirect was followed to a server that is not allowed")
	}
}

func TestTheOldestTilesArePruned(t *testing.T) {
	folder := t.TempDir()
	for age, name := range []string{"b", "c", "a"} {
		path, when := filepath.Join(folder, name), time.Now().Add(-time.Duration(age)*time.Hour)
		if os.WriteFile(path, make([]byte, 100), 0o600) != nil || os.Chtimes(path, when, when) != nil {
			t.Fatal("cannot write", path)
		}
	}
	prune(folder, 250)
	if left, _ := os.ReadDir(folder); fmt.Sprint(left) != "[- b - c]" {
		t.Errorf("left %v", left)
	}
}

func TestAPageThatIsNoTileIsNotKept(t *testing.T) {
	s := serve(t, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html>Sign in") })
	for range 2 {
		before := s.asked.Load()
		if painted(s.open(t, true).Picture, atZoom15); s.asked.Load() == before {
			t.Error("the server was not asked again")
		}
	}
}
