; A synthetic model, with its sections written out.
CONTROL
*LENGTH 3
LANDSCAPE
*THEME species
pine
AREAS
*A pine 9 4
*A pine 6 4
YIELDS
*Y pine
_AGE vol
10 300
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
_MAX wood 1.._LENGTH
*CONSTRAINTS
wood <= 1500 1.._LENGTH
