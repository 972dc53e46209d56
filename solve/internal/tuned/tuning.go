package tuned

import "math"

// These figures were chosen by benchmark. Money is in typical blocks' values, and a row's figure in
// what a typical block adds to it, so none depends on a forest's units or size.
// Where a range is given, each attempt draws from it.

// A temper holds the figures that depend on how hard the rows are to meet together.
type temper struct {
	// The chances that an attempt walks from the best plan and not the guide's, that it
	// recombines, and that it does nothing but balance the best plan again.
	resume, recombine, polish float64
	// leastChill and mostChill are the share of the temperature at which moves are judged in the end.
	// The stiffness keeps to the whole.
	leastChill, mostChill float64
	// windowed says that half the moves leave some periods alone.
	windowed bool
	// totalStiffness is that of the rows' priced sum, as a multiple of a row's.
	totalStiffness float64
	// A row that must hold is at first aimed so far inside its limit, and a cheap one by up to so much more.
	firstInset, cheapInset float64

	// crowded is the number of blocks past which balancing takes less of the work, as
	// each row has more to meet it with.
	crowded float64
	// patience is the money by which a plan may be below the best and still be balanced again.
	patience float64
	// draws multiplies the moves tried for the pool, and nodes is the number that the beam gets for each move of work.
	draws, nodes int
	// A move pays cutToll, in money, for each cut that it changes when the pool is chosen,
	// and optionToll once in the beam.
	cutToll, optionToll float64
	// leastMiss and mostMiss are the amount by which a figure is expected to miss its limit.
	leastMiss, mostMiss float64
	// mostTight is the most figures in the beam's outlook.
	mostTight int
	// hardness is how much stiffer a limit that must hold is in the end.
	hardness float64
	// giveShare is the part of the undecided options' spread that a limit counts on.
	giveShare float64
}

var (
	// loose is for forests in which a move touches few rows, and each row has many blocks to meet it with.
	loose = temper{
		resume:     0.5,
		recombine:  0.7,
		polish:     0.3,
		leastChill: 1,
		mostChill:  1,
		crowded:    math.Inf(1),
		patience:   100,
		draws:      1,
		nodes:      1,
		leastMiss:  0.015,
		mostMiss:   0.06,
		hardness:   1,
		giveShare:  0.6,
	}
	// tangled is for the others, where balancing is most of the task and cannot make good what recombining upsets.
	tangled = temper{
		windowed:       true,
		resume:         0.3,
		polish:         0.1,
		leastChill:     0.12,
		mostChill:      0.6,
		totalStiffness: 8,
		firstInset:     0.02,
		cheapInset:     0.3,
		crowded:        1500,
		patience:       1,
		draws:          2,
		nodes:          10,
		cutToll:        0.005,
		optionToll:     0.003,
		leastMiss:      0.01,
		mostMiss:       0.03,
		mostTight:      64,
		hardness:       5,
		giveShare:      0.3,
	}
)

// A forest is tangled if a block has more regimes than one cut would give it, or if it has more
// than so many rows for each period.
const looseRows = 5

// mostCrowding is the most times crowded that a forest counts as, in the stiffness of its wishes.
const mostCrowding = 8

// Both walks.
const (
	leastHot, mostHot, cold = 0.02, 0.07, 0.003 // heats, in money
	// The stiffness of the rows, as a multiple of the heat.
	firstStiffness, leastLastStiffness, mostLastStiffness = 0.1, 2, 15
	// priceShare is the part of a full step that the prices take after each batch. Above
	// quickBlocks it is less, as the prices would run far ahead of the blocks that answer to them.
	priceShare, quickBlocks = 0.04, 2000

	// roomyPeriod is the number of blocks of equal size for each period below which a walk starts
	// hotter: a small forest has to go further afield to meet its limits.
	roomyPeriod = 15
	// meltingSweeps is the moves for each block from which a walk starts at full heat,
	// although its guide is a whole plan.
	meltingSweeps = 4000
	// Beyond mostLumpiness a period holds so few blocks that balancing cannot mend it.
	// The walk then ends stiffer, up to so many times.
	mostLumpiness, mostStiffer = 8, 600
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

// The tabu search.
const (
	// The least tenure is a share of the blocks that can move. A block's last so many departures are remembered.
	tenureShare, departures = 0.1, 4
	listLength              = 12
	// An iteration at first tries the root of the number of blocks in new moves, within these limits,
	// and in the end so many times that.
	leastScan, mostScan, scanGrowth = 12, 32, 8
	// The rows are so much stiffer than in an anneal. That swings up and down by a factor, so many times in a walk.
	tabuStiffness, swing, swings = 1.5, 2, 4
	// After so many moves have been tried for each block, the counts of their moves fade to a share.
	fadeSweeps, fadedShare = 8, 0.85
	// hair is the money that is put down to rounding.
	hair = 1e-9
)

// Packing.
const (
	// packedLumpiness is that beyond which an ever larger share of the attempts pack.
	packedLumpiness = 3
	// A packer makes so many moves in the time of another walk's one, from this heat.
	packMoves, packHot = 16, 0.05
	// Balancing adds little to a packing, so it only follows one that is within this money of the best plan.
	packPatience = 0.05
	// exchangeShare of its moves are exchanges. Blocks within so many places by size are of like size.
	exchangeShare, likeSizes = 0.6, 20
	// The weights are changed so many times in a walk, and after every so many of those the blocks are ranked by size.
	weighings, weighingsARank = 2000, 16
	// A weight is the money for a miss of one typical block. Those of a mean and of violations rise and fall quickly.
	firstWeight, leastWeight, mostWeight = 0.6, 0.06, 600
	weightRise, weightFall, quickWeight  = 1.05, 0.998, 1.02
	// A mean's level is as wide as this part of a typical block adds to it.
	levelWidth = 0.3
	// It lies off the mean of the plan that the walk starts from, by up to a share in this range; and less far below.
	leastLevelShift, mostLevelShift, lowerShifts = 0.005, 0.04, 0.8
	// boundLevelChance is how often it is drawn from below the level of the highest bound instead.
	boundLevelChance = 0.25
)

// How far inside its limit a row that must hold is aimed.
const (
	// A lane starts at so many times the first inset, widens that until it has a legal plan, and from then on draws it.
	waryInsets              = 2.5
	insetUp, mostInset      = 1.5, 0.15
	leastInsets, mostInsets = 0.4, 2
	// Until it has one, a row with more blocks than waryCrowd is aimed further in, in proportion.
	waryCrowd = 30
	// A row whose price, in money, is below cheapPrice is aimed further in, as that costs little.
	cheapPrice = 0.03
	// aimedInset is the part of the expected miss that the beam adds.
	aimedInset = 0.2
)

// Recombining.
const (
	recombineStiffness = 0.3 * cold
	recentResults      = 4 // taken from the library, besides the best plan
)

// Balancing.
const (
	balanceShare = 0.45 // of an attempt's work
	// More passes than the least are made only for a near miss, until so many in a row bring it no nearer.
	balancePasses, mostPasses, idlePasses = 3, 12, 3
	// A plan's hope is its objective less missPrice, in money, times the root of its excess.
	// It fades with each pass that fails.
	missPrice, fading = 3, 0.1
	// mostBalancing caps the work spent on balancing in one attempt, which does not
	// get harder as the forest grows.
	mostBalancing = 6_000_000
	// farMiss is the excess from which a plan is not worth going on with.
	farMiss = 0.5

	balanceStiffness = 0.01 // in money
	// mostQuota and mostOptions limit the pool, for each period and in all.
	mostQuota, mostOptions = 100, 2000
	// Below that, each period has one option for so much work in a pass, and at least leastQuota.
	workAnOption, leastQuota = 100, 30
	// shuffle is the most by which a period's stake is multiplied when the stages are drawn.
	shuffle = 1.7

	leastBreadth, mostBreadth = 64, 4000
	// A later round must hit the limits more closely to be of use.
	// So every so many add to the least breadth, up to so many times.
	widenRounds, mostWidening = 2, 8
	// mostTracked is the most figures that the beam follows.
	mostTracked = 100
	// wishRoom is added to the room of a wish, so that limits which must hold are tracked first.
	wishRoom = 3
	// slackHeat is the money that a tight figure is expected to lose by ending inside its limit.
	slackHeat = 0.01
	// meanShift is how far the mean aimed at may lie from the present one.
	meanShift = 0.02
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
