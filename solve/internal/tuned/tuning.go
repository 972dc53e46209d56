package tuned

// These figures were chosen by benchmark. Money is in typical blocks' margins and
// volume in typical blocks' volumes, so none depends on a forest's units or size.
// Where a range is given, each attempt draws from it.

// The anneal.
const (
	leastHot, mostHot, cold = 0.015, 0.06, 0.003 // temperatures, in money
	// The stiffness of the limits on whole periods, as a multiple of the temperature.
	firstStiffness, leastLastStiffness, mostLastStiffness = 0.1, 1, 10

	// roomyPeriod is the number of blocks for each period below which an anneal starts
	// hotter: a small forest has to go further afield to meet its limits.
	roomyPeriod = 15
	// resumeChance is how often an anneal starts from the best plan, and not the guide's.
	resumeChance = 0.5
	// roundChance is how often the others start from the guide's roads, rounded at a threshold in this range.
	roundChance, leastBuilt, mostBuilt = 0.7, 0.3, 0.9
	// menuReach is the regret, in money, at which a period is drawn a quarter as often.
	menuReach = 0.1
	// firstViolationPrice is in money.
	firstViolationPrice = 0.3
)

// Recombining.
const (
	recombineChance    = 0.7
	recombineStiffness = 0.3 * cold
	recentResults      = 4 // taken from the library, besides the best plan
)

// Balancing.
const (
	balanceShare  = 0.4 // of an attempt's work
	balancePasses = 3
	// mostBalancing caps the work spent on balancing in one attempt, which does not
	// get harder as the forest grows.
	mostBalancing = 6_000_000

	balanceStiffness          = 0.01 // in money
	leastBreadth, mostBreadth = 64, 4000
	// leastMiss and mostMiss are the volume by which a period is expected to miss its limit.
	leastMiss, mostMiss = 0.015, 0.06
	// meanShift is how far, in volume, the mean aimed at may lie from the present one.
	meanShift = 0.02
	// giveShare is the part of the undecided options' spread that a limit counts on.
	giveShare = 0.3
	// staleGive is the share of a limit's give at which the beam is scored again.
	staleGive = 0.7
	// finalists is the number of the beam's plans that are tried for real.
	finalists = 24
)

// Banning and repairing.
const (
	firstBan, lastBan           = 0.1, 0.9 // the part of an anneal in which oversized cuts are banned
	leastOverfill, mostOverfill = 0.02, 0.15
	repairShare                 = 0.3 // of an attempt's work, and on top of it
	repairBans                  = 6   // looks for oversized cuts in one repair
)
