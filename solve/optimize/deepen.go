package optimize

import "greenup/solve/internal/pace"

// deepen goes on with a proof whose stages have ended, and reports whether more could be done. Prices alone leave nothing.
func (p *proof) deepen(pace.Budget, int) (more bool) { return false }
