\ A bakery's day, with the slips that check looks for.
Maximize
 profit: 3 sell_bread + 5 sell_cakes - 0.4 buy_flour
Subject To
 bread: sell_bread - bake_bread <= 0
 cakes: sell_cakes - bake_cakes <= 0
 flour: 0.5 bake_bread + 0.3 bake_cakes - buy_flour <= 0
 oven: bake_bread + 2 bake_caeks <= 400
 rent: bake_cakes - 1000000 second_oven <= 50
 orders: sell_bread + sell_cakes >= 600
Bounds
 sell_bread <= 300
 sell_cakes <= 200
 bake_cakes <= 250
Binary
 second_oven
End
