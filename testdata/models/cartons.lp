\ Eggs come in cartons of 6 or 12, and the order is for exactly 100.
Minimize
 cost: 2 small + 3 large
Subject To
 order: 6 small + 12 large = 100
General
 small large
End
