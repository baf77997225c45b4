\ The van workshop with more orders than its labor can fill.
Maximize
 profit: 2000 fancy + 1700 fine
Subject To
 capacity: fancy + fine <= 12
 labor: 25 fancy + 20 fine <= 280
 orders(fancy): fancy >= 10
 orders(fine): fine >= 2
End
