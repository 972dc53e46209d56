package rulebook

import "testing"

func TestARowIsDescribedInASentence(t *testing.T) {
	type cells = map[string]string
	for _, c := range []struct {
		form  *Form
		cells cells
		want  string
	}{
		{Targets, cells{"measure": "cut:sawlog"}, "The sawlog cut is only reported."},
		{
			Targets, cells{"measure": "standing:volume", "periods": "last", "min": "70%", "of": "today"},
			"The volume standing must be at least 70% of today's in the last period.",
		},
		{
			Targets, cells{"measure": "standing:area", "per": "zone", "max_age": "19", "max": "25%", "of": "area", "penalty": "9"},
			"The area standing in stands aged up to 19, in each zone, should be at most 25% of the area in every period. Each unit missed costs 9.",
		},
		{
			Treatments, cells{"treatment": "thin", "min_age": "30", "removes": "30%", "becomes": "b", "age_after": "keep", "wait": "20"},
			"Takes 30% of the timber from stands aged 30 or more. They then grow on b from the same age, and rest for 20 years.",
		},
	} {
		if got := c.form.Describe(Row{Cells: c.cells}); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}
