package settings

// A Kind is the form that an option's value takes.
type Kind int

// The kinds. A List holds one value a line, and Files one path.
// A Table holds a file's path, or else the rows themselves.
const (
	Number Kind = iota
	Whole
	Switch
	Duration
	Choice
	Text
	File
	List
	Files
	Table
)

// A Stage is the first step that must be done again when an option changes.
type Stage int

// The stages.
const (
	Reading Stage = iota // features, fields, neighbours and the road tree
	Posing               // values and rules
	Solving
	Drawing // only the map changes
)

// An Option is one setting. The flags, the window, exports and project files all share these.
type Option struct {
	Name     string // the flag, and the key in saved files
	Label    string // in the window
	Help     string
	Kind     Kind
	Stage    Stage
	Default  string // "" for none
	InUS     string // the same default in US units, where that differs
	Min, Max float64
	CanBeOff bool
	Choices  []string
	// Saved files hold the options that make an estate, and those that prepare the data, only from format 2 on.
	Estate, Prepares bool
}

// Repeats reports whether the option holds one value a line.
func (o *Option) Repeats() bool { return o.Kind == List || o.Kind == Files }

const (
	off  = "off"
	much = 1e12
)
