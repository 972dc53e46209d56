package settings

import "math"

// All lists the options in the order of the help.
var All []*Option

func define(o Option) *Option {
	All = append(All, &o)
	return &o
}

func number(name, label, standard string, most float64, help string) *Option {
	return define(Option{
		Name:     name,
		Label:    label,
		Default:  standard,
		Max:      most,
		Help:     help,
		Stage:    Posing,
		CanBeOff: standard == off,
	})
}

func metres(name, label, standard, feet, help string) *Option {
	return define(Option{Name: name, Label: label, Default: standard, InUS: feet, Max: 1e4, Help: help})
}

// The options.
var (
	Periods = define(Option{
		Name:    "periods",
		Label:   "Periods",
		Kind:    Whole,
		Stage:   Posing,
		Default: "6",
		Min:     1,
		Max:     100,
		Help:    "`number` of periods in the horizon",
	})
	PeriodYears = define(Option{
		Name:    "period-years",
		Label:   "Years a period",
		Stage:   Posing,
		Default: "10",
		Min:     0.01,
		Max:     1000,
		Help:    "`years` in a period",
	})
	DiscountRate = number("discount-rate", "Discount rate", "0.04", 1, "`share` a year, so 0.04 is 4%")
	Greenup      = define(Option{
		Name:    "greenup",
		Label:   "Green-up (periods)",
		Kind:    Whole,
		Stage:   Posing,
		Default: "2",
		Max:     100,
		Help:    "neighbours are cut at least this many `periods` apart; 0 turns the rule off",
	})
	MaxViolations = define(Option{
		Name:    "max-violations",
		Label:   "Violations allowed",
		Kind:    Whole,
		Stage:   Posing,
		Default: "0",
		Max:     1e9,
		Help:    "`pairs` of neighbours allowed to break green-up",
	})
	MaxOpening = number("max-opening", "Max. opening (ha)", off, much,
		"largest opening in `hectares`; replaces the pairwise rule")
	FlowTolerance = define(Option{
		Name:     "flow-tolerance",
		Label:    "Flow tolerance",
		Stage:    Posing,
		Default:  "0.10",
		Max:      1,
		CanBeOff: true,
		Help:     "each period's volume lies within this `share` of the mean or target, so 0.10 is 10%; or off",
	})
	FlowTarget   = number("flow-target", "Flow target (m³)", off, much, "licensed `m³` a period, in place of the mean")
	UnevenWeight = number("uneven-weight", "Unevenness weight", "0", much,
		"`money` charged for each m³ between the largest and smallest period")
	MinAge   = number("min-age", "Minimum age", "0", 1e4, "least age, in `years`, at which a block may be cut")
	OldShare = number("old-share", "Old-forest share", off, 1,
		"least `share` of the area that is old in every period, so 0.2 is 20%")
	OldAge = number("old-age", "Old from age", "140", 1e4, "age, in `years`, from which forest counts as old")

	Treatments = define(Option{Name: "treatments", Label: "Treatments", Kind: Table, Stage: Posing, Estate: true,
		Help: "CSV or .xlsx `file` of treatments, such as thinning and clear-cutting"})
	Rotations = define(Option{
		Name:    "rotations",
		Label:   "Cut more than once",
		Kind:    Switch,
		Stage:   Posing,
		Default: "false",
		Estate:  true,
		Help:    "a block grows back on its curve and may be cut again; needs no table of treatments",
	})
	Targets = define(Option{Name: "targets", Label: "Targets", Kind: Table, Stage: Posing, Estate: true,
		Help: "CSV or .xlsx `file` of targets, such as an ending inventory or old forest by zone"})
	Maximise = define(Option{Name: "maximise", Label: "Maximise", Kind: Text, Stage: Posing, Estate: true,
		Help: "maximise the total of this `output` removed, such as volume, " +
			"in place of net income or a model's own objective"})
	OutputPrice = define(Option{Name: "output-price", Label: "Output prices", Kind: List, Stage: Posing, Estate: true,
		Help: "money for each unit removed of another column of the yield table, as `NAME=MONEY`; repeatable"})

	Scenario = define(Option{Name: "scenario", Label: "Scenario", Kind: Text, Prepares: true,
		Help: "`name` of one of a Woodstock or Patchworks model's scenarios"})
	Schedule = define(Option{Name: "schedule", Label: "Schedule to replay", Kind: File, Prepares: true,
		Help: "a model's own schedule `file` to replay: a Woodstock .seq, or a Patchworks schedule.csv"})

	Yields = define(Option{
		Name:  "yields",
		Label: "Yield table",
		Kind:  File,
		Help:  "CSV or .xlsx `file` of curve, age and m³/ha",
	})
	Price       = number("price", "Price per m³", "", much, "`money` for each m³, with --yields")
	LoggingCost = number("logging-cost", "Logging per m³", "0", much, "`money` to log each m³, with --yields")
	RoadCost    = define(Option{
		Name:    "road-cost",
		Label:   "Road cost per km",
		Default: "20000",
		InUS:    "32186.88",
		Max:     much,
		Help:    "`money` for each km of a leg that has no cost field",
	})
	HaulCost = number("haul-cost", "Haul per m³ and km", "0", much,
		"`money` for each m³ and km to the mill along the road tree")

	Where = define(Option{Name: "where", Label: "Forest is where", Kind: List, Prepares: true,
		Help: "only the polygons that this `filter` selects are forest; repeatable, and all must hold"})
	Reserve = define(Option{Name: "reserve", Label: "Reserve where", Kind: List, Stage: Posing, Prepares: true,
		Help: "the blocks that this `filter` selects are never treated; repeatable"})
	Reserves = define(Option{Name: "reserves", Label: "Reserve layers", Kind: Files, Prepares: true,
		Help: "`file` of polygons, or of lines and points with --buffer; " +
			"the share of a block that they cover stands; repeatable"})
	Buffer = define(Option{Name: "buffer", Label: "Buffer (m)", Kind: List, Prepares: true,
		Help: "`metres` on each side of the lines and points of --reserves; give one for all, or one for each file"})
	CurveRules = define(Option{Name: "curve-rules", Label: "Curve rules", Kind: Table, Prepares: true,
		Help: "CSV or .xlsx `file` of where and curve; the first row that fits gives a block its curve"})
	MaxBlock = define(Option{
		Name:     "max-block",
		Label:    "Split over (ha)",
		Default:  off,
		CanBeOff: true,
		Min:      0.01,
		Max:      much,
		Prepares: true,
		Help:     "stands of more `hectares` than this are split into compact pieces",
	})
	Context = define(Option{Name: "context", Label: "Only drawn", Kind: Files, Stage: Drawing, Prepares: true,
		Help: "`file` of features that are only drawn; repeatable"})
	BaseYear = define(Option{Name: "base-year", Label: "Base year", Kind: Whole, Min: 1800, Max: 3000, Prepares: true,
		Help: "period 1's calendar `year`; with it, an established field gives the age"})
	Units = define(Option{
		Name:     "units",
		Label:    "Units",
		Kind:     Choice,
		Default:  "metric",
		Choices:  []string{"metric", "us"},
		Prepares: true,
		Help:     "`system` of units: metric, or us for acres, feet and miles in the place of hectares, metres and km",
	})
	VolumeUnit = define(Option{Name: "volume-unit", Label: "Volume unit", Kind: Text, Prepares: true,
		Help: "`name` of the yield table's unit of volume, such as MBF, in the place of m³"})

	Field = define(Option{
		Name: "field",
		Kind: List,
		Help: "the column that holds a field, as `NAME=COLUMN`; repeatable",
	})
	Attributes = define(Option{
		Name:  "attributes",
		Label: "Attribute table",
		Kind:  File,
		Help:  "CSV, .xlsx, .dbf or GeoPackage `file` of block attributes, joined by id",
	})
	Layer = define(Option{
		Name:  "layer",
		Label: "Layers",
		Kind:  List,
		Help:  "`name` of a layer to read from a file that holds several; repeatable",
	})
	CRS = define(Option{
		Name:  "crs",
		Label: "CRS, if none is given",
		Kind:  Text,
		Help:  "EPSG or Esri `code`, or .prj file, for layers that declare no usable CRS",
	})
	Snap      = metres("snap", "Snap (m)", "0.5", "1.64", "`metres` of gap still counted as touching; 0 for exact")
	MinBorder = metres("min-border", "Least border (m)", "0", "", "`metres` of border that neighbours must share")
	Within    = metres("within", "Neighbours within (m)", "0", "",
		"blocks this many `metres` apart or less are neighbours too")
	Corners = define(Option{
		Name:    "corners",
		Label:   "Corners count",
		Kind:    Switch,
		Default: "false",
		Help:    "blocks that touch at a corner are neighbours too",
	})
	Neighbours = define(Option{
		Name:  "neighbours",
		Label: "Neighbour table",
		Kind:  File,
		Help:  "CSV `file` of pairs or lists of block ids, in place of the geometry's",
	})
	Mill = define(Option{
		Name:  "mill",
		Label: "Mill at X,Y",
		Kind:  List,
		Help:  "a mill at `X,Y` in the blocks' coordinates; repeatable",
	})
	RoadSnap = metres("road-snap", "Road snap (m)", "10", "32.8",
		"`metres` across which a road's end is joined to another road")
	Propose = define(Option{
		Name:    "propose-roads",
		Label:   "Propose roads",
		Kind:    Switch,
		Default: "false",
		Help:    "lay a tree of proposed roads from the mill over the blocks",
	})

	Method = define(Option{
		Name:    "method",
		Label:   "Method",
		Kind:    Choice,
		Stage:   Solving,
		Default: "tuned",
		Choices: []string{"tuned", "tabu", "thesis"},
		Help:    "search `method`: tuned, which mixes tabu search and annealing; tabu alone; or thesis",
	})
	Time = define(Option{
		Name:    "time",
		Label:   "Time limit",
		Kind:    Duration,
		Stage:   Solving,
		Default: "10s",
		Help:    "`duration` of search and bound together",
	})
	Iterations = define(Option{Name: "iterations", Label: "Iterations", Kind: Whole, Stage: Solving, Min: 1, Max: much,
		Help: "stop after this `number` of iterations; without --time, the run repeats exactly"})
	Gap = define(Option{Name: "gap", Label: "Stop at a gap of", Stage: Solving, Max: 1, Prepares: true,
		Help: "stop as soon as the plan is proved within this `share` of the best, as 1% or 0.01"})
	Seed = define(Option{
		Name:    "seed",
		Label:   "Seed",
		Kind:    Whole,
		Stage:   Solving,
		Default: "1",
		Max:     math.MaxInt64,
		Help:    "`number` that seeds the random choices",
	})
	Threads = define(Option{
		Name:  "threads",
		Label: "Threads",
		Kind:  Whole,
		Stage: Solving,
		Max:   1e4,
		Help:  "`number` of cores to use (default all)",
	})
)
