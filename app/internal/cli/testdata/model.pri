; A synthetic model, with its sections written out.
CONTROL
*LENGTH 3
LANDSCAPE
*THEME species
pine
AREAS
*A pine 4 100
YIELDS
*Y pine
_AGE vol
100 1000
ACTIONS
*ACTION cut Y
*OPERABLE cut
pine _AGE >= 2
TRANSITIONS
*CASE cut
*SOURCE pine
*TARGET pine 100
OUTPUTS
*OUTPUT wood
*SOURCE cut vol
OPTIMIZE
*OBJECTIVE
_MAXMIN wood 1.._LENGTH
