package tuned

// These figures were chosen by benchmark. Money is in typical blocks' values, and a row's figure in
// what a typical block adds to it, so none depends on a forest's units or size.
// Where a range is given, each attempt draws from it.

// The anneal.
const (
	leastHot, mostHot, cold = 0.02, 0.07, 0.003 // temperatures, in money
	// leastChill and mostChill are the share of the temperature at which moves are judged in the end. The stiffness keeps to the whole.
	leastChill, mostChill = 0.12, 0.6
	// The stiffness of the rows, as a multiple of the temperature.
	firstStiffness, leastLastStiffness, mostLastStiffness = 0.1, 2, 15
	// totalStiffness is that of the rows' priced sum, as a multiple of a row's.
	totalStiffness = 8
	// priceShare is the part of a full step that the prices take after each batch.
	priceShare = 0.04

	// roomyPeriod is the number of blocks for each period below which an anneal starts
	// hotter: a small forest has to go further afield to meet its limits.
	roomyPeriod = 15
	// resumeChance is how often an anneal starts from the best plan, and not the guide's.
	resumeChance = 0.3
	// roundChance is how often the others start from the guide's roads, rounded at a threshold in this range.
	roundChance, leastBuilt, mostBuilt = 0.7, 0.3, 0.9
	// menuReach is the regret, in money, at which a regime is drawn a quarter as often.
	menuReach = 0.1
	// shortWindow is the number of periods that some moves keep within.
	shortWindow = 4
	// appraisals is the number of the menus' terms that may be appraised for each move tried.
	appraisals = 6
	// firstViolationPrice is in money.
	firstViolationPrice = 0.3
)

// How far inside its limit a row that must hold is aimed.
const (
	// A lane widens its inset after a near miss, and narrows it after a legal plan.
	firstInset, mostInset, insetUp, insetDown = 0.02, 0.15, 1.15, 0.8
	nearMiss                                  = 1
	// A row whose price, in money, is below cheapPrice is aimed up to cheapInset further in, as that costs little.
	cheapPrice, cheapInset = 0.03, 0.3
	// aimedInset is the part of the expected miss that the beam adds.
	aimedInset = 0.2
)

// Recombining.
const (
	recombineChance    = 0.7
	recombineStiffness = 0.3 * cold
	recentResults      = 4 // taken from the library, besides the best plan
	// recombineCrowd is the fewest blocks for each row at which balancing can make good what recombining upsets.
	recombineCrowd = 8
)

// Balancing.
const (
	balanceShare = 0.45 // of an attempt's work
	// More passes than the least are made only while none has given a legal plan.
	balancePasses, mostPasses = 3, 5
	// polishChance is how often an attempt only balances the best plan again.
	polishChance = 0.15
	// mostBalancing caps the work spent on balancing in one attempt, which does not
	// get harder as the forest grows.
	mostBalancing = 6_000_000
	// farMiss is the excess from which a plan is not worth going on with.
	farMiss = 0.5

	balanceStiffness = 0.01 // in money
	// mostQuota and mostOptions limit the pool, for each period and in all.
	mostQuota, mostOptions = 100, 2000
	// A move pays cutToll, in money, for each cut that it changes when the pool is chosen, and optionToll once in the beam.
	cutToll, optionToll = 0.005, 0.003
	// shuffle is the most by which a period's stake is multiplied when the stages are drawn.
	shuffle = 1.7

	// nodesForMove is the number of the beam's nodes that cost as much as a move.
	nodesForMove              = 10
	leastBreadth, mostBreadth = 64, 4000
	// mostTracked is the most figures that the beam follows, and mostTight the most of those in its outlook.
	mostTracked, mostTight = 100, 64
	// leastMiss and mostMiss are the amount by which a figure is expected to miss its limit.
	leastMiss, mostMiss = 0.01, 0.03
	// hardness is how much stiffer a limit that must hold is in the end.
	hardness = 5
	// wishRoom is added to the room of a wish, so that limits which must hold are tracked first.
	wishRoom = 3
	// slackHeat is the money that a tight figure is expected to lose by ending inside its limit.
	slackHeat = 0.01
	// meanShift is how far the mean aimed at may lie from the present one.
	meanShift = 0.02
	// giveShare is the part of the undecided options' spread that a limit counts on.
	giveShare = 0.15
	// staleGive is the share of a limit's give at which the beam is scored again.
	staleGive = 0.7
	// outlookLife is the number of options after which the outlook is worked out again.
	outlookLife = 25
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
