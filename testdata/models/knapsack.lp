\ Which of five crates to load on a truck that carries 26 tonnes.
Maximize
 worth: 24 crate1 + 13 crate2 + 23 crate3 + 15 crate4 + 16 crate5
Subject To
 weight: 12 crate1 + 7 crate2 + 11 crate3 + 8 crate4 + 9 crate5 <= 26
Binary
 crate1 crate2 crate3 crate4 crate5
End
