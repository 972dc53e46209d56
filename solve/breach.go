package solve

// A Rule is one kind of restriction on a schedule.
type Rule int

// The rules, with what a Breach of each holds.
const (
	RuleLock      Rule = iota + 1 // Blocks: the block; Period: the one it has
	RuleReserved                  // as RuleLock
	RulePeriods                   // as RuleLock
	RuleMinAge                    // as RuleLock; Actual and Limit in years
	RuleGreenup                   // Actual and Limit in pairs; see Evaluation.Violations
	RuleOpening                   // Blocks: the opening; Period; Actual and Limit in hectares
	RuleFlow                      // Period; Actual and Limit (the edge crossed) in m³
	RuleOldForest                 // Period; Actual and Limit as shares of the area
	RuleTreatment                 // in an estate, a treatment that does not fit: as RuleLock
	RuleTarget                    // in an estate: Period; Actual and Limit in the target's unit
)

// A Breach is one place where a schedule breaks a rule.
type Breach struct {
	Rule          Rule
	Period        int
	Blocks        []int
	Actual, Limit float64
}

// exceeds reports whether a is above b by more than the rounding of a sum.
func exceeds(a, b float64) bool { return a > b+1e-9*max(a, b) }
