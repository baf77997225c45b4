\ Which depots to rent, and how much to ship from each, to meet a demand of 70.
Minimize
 cost: 100 rent_north + 60 rent_south + 150 rent_east + 2 north + 3 south + east
Subject To
 demand: north + south + east >= 70
 room_north: north - 50 rent_north <= 0
 room_south: south - 40 rent_south <= 0
 room_east: east - 30 rent_east <= 0
Binary
 rent_north rent_south rent_east
End
