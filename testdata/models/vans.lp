\ A workshop's weekly mix of two van conversions.
Maximize
 profit: 2000 fancy + 1700 fine
Subject To
 capacity: fancy + fine <= 12
 labor: 25 fancy + 20 fine <= 280
End
