* One plant, with two objectives and the demand of two seasons.
NAME          SEASONS
ROWS
 N  cost
 N  smoke
 G  demand
COLUMNS
    old kiln  cost                 3   smoke                5
    old kiln  demand               1
    new kiln  cost                 4   smoke                1
    new kiln  demand               1
RHS
    summer    demand              40
    winter    demand              25
BOUNDS
 UP capacity  old kiln            30
ENDATA
