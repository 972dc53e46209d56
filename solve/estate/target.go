package estate

import "math"

// A Target limits one measure of the forest in each of its periods, or only reports it.
type Target struct {
	Name    string
	Measure Measure
	// Groups names the sets of blocks for which the target holds separately; nil is one group with no name.
	Groups []string
	// Member gives each block its group, or -1 if it does not count; nil puts all in the first.
	Member      []int32
	First, Last int

	// Min and Max multiply what Of names. Each is infinite where there is no limit.
	Min, Max float64
	Of       Basis
	// Stated are further limits, for what those cannot say. Their Target is not read.
	Stated []Row

	// A Wish may be missed, at the Penalty for each unit in each period.
	Wish    bool
	Penalty float64
	// Spread charges the penalty only on the worst miss of Min and the worst of Max, so that
	// with both at 1 of the mean it is charged on the largest period less the smallest.
	Spread bool
}

// Group returns the group in which a block counts, or -1.
func (t *Target) Group(block int) int {
	if t.Member == nil {
		return 0
	}
	return int(t.Member[block])
}

// Limits reports whether the target does more than report.
func (t *Target) Limits() bool {
	ranged := !(math.IsInf(t.Min, -1) && math.IsInf(t.Max, 1)) && t.First <= t.Last
	return (ranged || len(t.Stated) > 0) && (!t.Wish || t.Penalty > 0)
}

// Unevenness reports whether the target is a charge on the gap between periods. One
// that is charged on the worst of its stated rows is instead a part of the objective.
func (t *Target) Unevenness() bool { return t.Spread && t.Stated == nil }

// A Measure is an amount that each block adds to in each period.
type Measure struct {
	Standing  bool // what is left after the period's treatments, not what they remove
	Output    int
	Treatment int  // the one that counts toward what is removed, or None for all
	Ages      Ages // those that count: before treatment for what is removed, after it for what stands
}

// Cut returns the measure of all of an output that is removed.
func Cut(output int) Measure { return Measure{Output: output, Treatment: None, Ages: AnyAge()} }

// Counts reports whether a step, taken with that treatment or None, adds to the measure.
func (m Measure) Counts(treatment int, s *Step) bool {
	if m.Standing {
		return m.Ages.Hold(s.AgeAfter)
	}
	return treatment != None && (m.Treatment == None || m.Treatment == treatment) && m.Ages.Hold(s.Age)
}

// Ages is a range of years, with both its ends.
type Ages struct{ Min, Max float64 }

// AnyAge returns the range that is open at both ends.
func AnyAge() Ages { return Ages{math.Inf(-1), math.Inf(1)} }

// Hold reports whether an age is in the range, but for the rounding in a sum of years.
func (a Ages) Hold(age float64) bool { return a.Min-1e-9 <= age && age <= a.Max+1e-9 }

// A Basis is what a target's limits multiply.
type Basis string

// The bases. Each is defined in Rows.
const (
	Absolute   Basis = ""
	OfArea     Basis = "area"     // of the blocks that count
	OfToday    Basis = "today"    // the measure in period 1, were nothing treated
	OfPrevious Basis = "previous" // the value in the period before
	OfFirst    Basis = "first"    // the value in the target's first period
	OfMean     Basis = "mean"     // over the target's periods
)

// Bases lists the bases other than Absolute.
func Bases() []Basis { return []Basis{OfArea, OfToday, OfPrevious, OfFirst, OfMean} }

// A Row is one limit on one group's value in one period. It is all that Evaluate,
// the solvers and the exact model know of what a target asks.
type Row struct {
	Target, Group, Period int
	Upper                 bool // the value may be no more than the limit; otherwise no less
	// The limit is Fixed, plus Share of the mean of the group's values from period From to To, plus the Parts.
	Fixed, Share float64
	From, To     int // 0 where there is no such share
	Parts        []Part
	Weight       float64 // multiplies the penalty of a wish; in a spread it is 1
}

// Penalty returns what each unit by which a row is missed costs; it is infinite if the row must hold.
func (p *Problem) Penalty(r *Row) float64 {
	if t := &p.Targets[r.Target]; t.Wish {
		return t.Penalty * r.Weight
	}
	return math.Inf(1)
}

// A Side is the upper or the lower limits of one group of a target.
type Side struct {
	Target, Group int
	Upper         bool
}

// Side returns the one that the row is on. The rows of a spread share their side's penalty.
func (r *Row) Side() Side { return Side{r.Target, r.Group, r.Upper} }

// Rows returns the limits of all the targets, by target, group and period.
func (p *Problem) Rows() (rows []Row) {
	for i := range p.Targets {
		t := &p.Targets[i]
		for group, fixed := range p.fixedBases(t) {
			for period := t.First; period <= t.Last; period++ {
				from, to := 0, 0
				switch t.Of {
				case OfPrevious:
					from, to = period-1, period-1
				case OfFirst:
					from, to = t.First, t.First
				case OfMean:
					from, to = t.First, t.Last
				}
				if t.Of == OfPrevious && period == 1 || t.Of == OfFirst && period == t.First {
					continue
				}
				for side, factor := range []float64{t.Min, t.Max} {
					row := Row{
						Target: i,
						Group:  group,
						Period: period,
						Upper:  side == 1,
						Fixed:  factor * fixed,
						Weight: 1,
					}
					if from > 0 {
						row.Share, row.From, row.To = factor, from, to
					}
					if !math.IsInf(factor, 0) {
						rows = append(rows, row)
					}
				}
			}
		}
		for _, row := range t.Stated {
			row.Target = i
			rows = append(rows, row)
		}
	}
	return rows
}

// fixedBases returns, for each group, the part of a target's basis that no schedule changes.
func (p *Problem) fixedBases(t *Target) []float64 {
	bases, step := make([]float64, max(len(t.Groups), 1)), p.NewStep()
	for b := 0; b < len(p.Blocks) && (t.Of == OfArea || t.Of == OfToday); b++ {
		switch block, group := &p.Blocks[b], t.Group(b); {
		case group < 0:
		case t.Of == OfArea:
			bases[group] += block.Area
		default:
			for _, s := range append(block.Untreatable(), block.Treatable()) {
				if s.Growth.Step(s.Start, 1, None, step) && t.Measure.Counts(None, step) {
					bases[group] += s.Size * step.Standing[t.Measure.Output]
				}
			}
		}
	}
	for group := 0; group < len(bases) && t.Of == Absolute; group++ {
		bases[group] = 1
	}
	return bases
}

// limit returns the row's limit but for its parts, given its group's values by period.
func (r Row) limit(values []float64) float64 {
	if r.From == 0 {
		return r.Fixed
	}
	var sum float64
	for _, v := range values[r.From-1 : r.To] {
		sum += v
	}
	return r.Fixed + r.Share*sum/float64(r.To-r.From+1)
}
