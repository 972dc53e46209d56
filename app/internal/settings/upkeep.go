package settings

// The options for keeping roads open, and for choosing among them.
var (
	Upkeep = define(Option{Name: "upkeep", Label: "Upkeep per km and year", Stage: Posing, Default: "0", Max: much,
		Prepares: true,
		Help:     "`money` for each km and year of a leg with no upkeep field, in the periods when wood goes over it"})
	Reroute = define(Option{Name: "reroute", Label: "Choose the road tree", Kind: Switch, Stage: Solving,
		Default: "false", Prepares: true,
		Help: "choose among the roads' loops and proposed routes together with the schedule"})
)
