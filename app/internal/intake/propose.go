package intake

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"

	"greenup/app/internal/settings"
	"greenup/internal/geo/roadnet"
	"greenup/internal/words"
	"greenup/solve"
)

// proposeRoads lays straight legs between the blocks' centres where nothing is known of the ground, and there are no
// roads yet. Otherwise it routes links to the pieces of road, and then roads into the blocks.
func (f *Forest) proposeRoads(ctx context.Context) (err error) {
	r, set := &f.Roads, f.Settings
	if !set.On(settings.Propose) {
		return nil
	}
	if len(f.mills) == 0 && len(r.lines) == 0 {
		return fmt.Errorf("proposed roads need a mill to start from; %w", ErrNoMill)
	}
	f.doubtProposal()
	if len(r.lines) == 0 && !set.Has(settings.Terrain) && !set.Has(settings.Avoid) && !set.Has(settings.Streams) {
		r.origin = func(_ int, metres float64) string {
			length := f.Units.Distance(metres)
			return fmt.Sprintf("The roads are proposed, with no regard to terrain: %s at %s.", length, f.roadRate())
		}
		r.graph, err = roadnet.Straight(ctx, f.shapes, f.mills, f.costOf(1))
		return err
	}
	r.routed, r.altered, r.keeping = true, true, f.keeping()
	for b, named := range r.named {
		if !named {
			r.graph.Blocks[b] = roadnet.Unreachable
		}
	}
	if len(r.lines) == 0 {
		r.origin = func(int, float64) string {
			return "No road is proposed, as no block that needs one can be reached."
		}
	}
	wanted := f.shapesIf(func(b int) bool { return !r.named[b] && !r.keeping[b] })
	done, err := f.remember(set, wanted, func() (routing, error) { return f.route(ctx, wanted) })
	if err != nil {
		return err
	}
	r.graph = done.graph.Clone()
	return f.reportRouting(done)
}

func (f *Forest) doubtProposal() {
	for _, pair := range [][2]*settings.Option{
		{settings.MaxGrade, settings.Terrain}, {settings.GradeCost, settings.Terrain},
		{settings.CrossingCost, settings.Streams}, {settings.Streams, settings.CrossingCost},
	} {
		if f.Settings.Uses(pair[0]) && !f.Settings.Uses(pair[1]) {
			f.warnf("--%s changes no road without --%s.", pair[0].Name, pair[1].Name)
		}
	}
}

// keeping tells which blocks the data or --reserve keep standing. What is wrong with those is said when they are posed.
func (f *Forest) keeping() []bool {
	unroaded, n := *f, len(f.shapes)
	unroaded.Roads.blockLeg = slices.Repeat([]int{solve.NoLeg}, n)
	r := standReader{reader: reader{group: &f.blocks}, forest: &unroaded, set: f.Settings}
	r.harvestable, r.share = r.field("harvestable"), r.field(shareField)
	r.withheld, r.covered = make([]float64, n), make([]float64, n)
	filters, _, _ := r.reserveFilters()
	keeping := make([]bool, n)
	for b := range keeping {
		var s Stand
		r.readRestrictions(b, &s)
		keeping[b] = s.Reserved || slices.ContainsFunc(filters, func(c claim) bool { return c.share(b) == 1 })
	}
	return keeping
}

// A routing is what was laid over the ground, or could be.
type routing struct {
	graph  *roadnet.Graph
	links  []roadnet.Link
	closed []orb.Point // the mills at which no road can start
}

func (f *Forest) route(ctx context.Context, blocks []orb.MultiPolygon) (done routing, err error) {
	tell := func(step string) func(float64) {
		last := -1.0
		return func(done float64) { // as this outlasts all the other steps, it has the whole bar
			if done >= last+0.002 {
				last = done
				f.report(step, 0.95*done)
			}
		}
	}
	ground, err := f.wholeGround(ctx, f.Settings)
	if err != nil {
		return done, err
	}
	done.graph, done.closed = f.Roads.graph.Clone(), slices.DeleteFunc(slices.Clone(f.mills), ground.Open)
	if done.links, err = done.graph.Links(ctx, ground, tell("Joining roads")); err != nil {
		return done, err
	}
	done.graph.Join(done.links)
	return done, done.graph.Extend(ctx, ground, blocks, tell("Routing roads"))
}

func (f *Forest) reportRouting(done routing) error {
	var where []string
	if f.Settings.Has(settings.Terrain) {
		where = append(where, "where "+f.Settings.Path(settings.Terrain)+" has no elevation")
	}
	if f.Settings.Has(settings.Avoid) {
		where = append(where, "in avoided ground")
	}
	for _, mill := range done.closed {
		text := fmt.Sprintf("no new road can start at the mill at %s, which lies %s",
			f.Coordinates(mill), strings.Join(where, " or "))
		if len(f.Roads.lines) == 0 && len(done.closed) == len(f.mills) {
			return errors.New(text + "; place a mill where the road out of the forest begins, or give that road")
		}
		if len(f.Roads.lines) == 0 || len(f.Roads.graph.Pieces()) > 0 {
			f.warn(Warning{Text: words.Capital(text) + ".", At: []orb.Point{mill}})
		}
	}
	var at []orb.Point
	var metres, cost float64
	for _, l := range done.links {
		at, metres, cost = append(at, l.Path[0]), metres+planar.Length(l.Path), cost+l.Cost
	}
	if len(at) > 0 {
		f.warn(Warning{At: at, Text: fmt.Sprintf("Proposed links join %s of road that reached no mill: %s.",
			words.Count(len(at), "piece"), f.lengthAndCost(metres, cost))})
	}
	return nil
}
