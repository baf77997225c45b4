* The cheapest daily ration that meets three needs.
NAME          DIET
ROWS
 N  cost
 G  energy
 G  protein
 G  calcium
COLUMNS
    oats      cost               0.3   energy             110
    oats      protein              4   calcium              2
    milk      cost               0.9   energy             160
    milk      protein              8   calcium            285
    beans     cost               1.9   energy             260
    beans     protein             14   calcium             80
    bread     cost               0.5   energy             180
    bread     protein              4   calcium             20
RHS
    needs     energy            2000   protein             75
    needs     calcium            800
BOUNDS
 UP servings  oats                 4
 UP servings  milk                 8
 UP servings  beans                2
ENDATA
