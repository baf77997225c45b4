Maximize
 profit: + 2000 fancy + 1700 fine
Subject To
 capacity: + 1 fancy + 1 fine <= 12
 labor: + 25 fancy + 20 fine <= 280
\ lpkit:trail version 1
\ lpkit:trail model c9f4db2d3249f61b bytes 117 crc 99849ac7
\ lpkit:trail AHUAiv8HdmFucy5scAAGcHJvZml0BgEAAghjYXBhY2l0eQVsYWJvcgoC/+EDwFAA
\ lpkit:trail AAAA/+EDwOKBBAAAAAACBWZhbmN5BGZpbmUGAMC+ggLAtMIEAP/gAwAA/+ADAAIA
\ lpkit:trail AgIBAr/gA8Byv+ADwGgAAAABAAIAAgIAAgADAA==
\ lpkit:trail end
End
