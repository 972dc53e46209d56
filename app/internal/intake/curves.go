package intake

import (
	"cmp"
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"greenup/app/internal/export/saved"
	"greenup/app/internal/settings"
	"greenup/app/internal/units"
	"greenup/geo/table"
)

// Yields are the curves of a yield table, by the Key of their names, for each unit of the plan's area.
type Yields struct {
	Source string // in a sentence
	Volume map[string]table.Curve
	Others []saved.Output
	// Unread says, by its folded name, why each further column is no output.
	Unread map[string]error

	ageHeading string
	unit       yieldUnit
}

// Names returns the curves' names in order.
func (y *Yields) Names() []string { return slices.Sorted(maps.Keys(y.Volume)) }

// readCurves takes the yield table's curves, or else those that an export carries.
func (f *Forest) readCurves(context.Context) error {
	if !f.Settings.Has(settings.Yields) {
		if m := f.Sources.Member; m != nil && m.Curves != nil {
			f.Yields = &Yields{Source: "the saved yield table", Volume: m.Curves, Others: m.Outputs}
		}
		return nil
	}
	path := f.Settings[settings.Yields]
	read, err := table.ReadYields(path, f.Settings.Columns()["yield"])
	if read != nil {
		f.hear(read.Remarks)
	}
	if err != nil {
		return err
	}
	y := &Yields{
		Source:     path,
		Volume:     read.Volume,
		Unread:     map[string]error{},
		ageHeading: read.AgeHeading,
		unit:       statedUnit(read.Captions),
	}
	all := []map[string]table.Curve{y.Volume}
	for _, o := range read.Others {
		if o.Err != nil {
			y.Unread[table.Fold(o.Name)] = o.Err
		} else {
			y.Others, all = append(y.Others, saved.Output{Name: o.Name, Curves: o.Curves}), append(all, o.Curves)
		}
	}
	for i := 0; i < len(all) && y.unit.hectares != 0; i++ {
		for _, curve := range all[i] {
			for p := range curve {
				curve[p][1] *= f.Units.Hectares() / y.unit.hectares
			}
		}
	}
	if f.Yields = y; y.unit.volume != "m³" {
		f.Units.VolumeName = cmp.Or(f.Units.VolumeName, y.unit.volume)
	}
	return nil
}

// A yieldUnit is what a table says its volumes are in. Either part is zero if it does not say.
type yieldUnit struct {
	caption  string
	volume   string
	hectares float64
}

// volumeWords find the units of volume, the longer first, in a caption whose words are parted by spaces.
var volumeWords = []struct {
	name  string
	words *regexp.Regexp
}{
	{"MBF", regexp.MustCompile(`\b(mbf|mfbm|(thousand|1 ?000) (bf|b(oar)?d ?f(ee|oo)?t))\b`)},
	{"board feet", regexp.MustCompile(`\b(bf|fbm|b(oar)?d ?f(ee|oo)?t)\b`)},
	{"CCF", regexp.MustCompile(`\b(ccf|cunits?)\b`)},
	{"MCF", regexp.MustCompile(`\bmcf\b`)},
	{"ft³", regexp.MustCompile(`\b(cf|ft ?3|cu(bic)? ?f(ee|oo)?t)\b`)},
	{"cords", regexp.MustCompile(`\b(cords?|cds)\b`)},
	{"tonnes", regexp.MustCompile(`\b(tonnes?|t ha)\b`)},
	{"tons", regexp.MustCompile(`\btons?\b`)},
	{"m³", regexp.MustCompile(`\bm ?3|cubic met`)},
}

var (
	notWord             = regexp.MustCompile(`[^\pL\d]+`)
	perAcre, perHectare = regexp.MustCompile(`\b(ac|acres?)\b`), regexp.MustCompile(`\b(ha|hectares?)\b`)
)

// statedUnit returns that of the last caption to state one, as a column's heading counts
// for more than the title above it.
func statedUnit(captions []string) (u yieldUnit) {
	for _, caption := range captions {
		plain := notWord.ReplaceAllString(strings.ToLower(norm.NFKC.String(caption)), " ")
		for _, v := range volumeWords {
			if v.words.MatchString(plain) {
				u.volume, u.caption = v.name, caption
				break
			}
		}
		if perHectare.MatchString(plain) {
			u.hectares, u.caption = 1, caption
		} else if perAcre.MatchString(plain) && (u.caption == caption || speaksOfYield(plain, caption)) {
			u.hectares, u.caption = units.Acre, caption
		}
	}
	return u
}

// speaksOfYield tells a caption that gives a rate from one that only mentions acres.
func speaksOfYield(plain, caption string) bool {
	return strings.Contains(plain, "per ac") || strings.Contains(plain, "vol") || strings.Contains(caption, "/")
}
