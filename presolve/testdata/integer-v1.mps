NAME integer FREE
ROWS
 N cost
 L r1
 G r2
 L r7
COLUMNS
 x1 cost 4 r1 1
 x1 r2 1
 MARK 'MARKER' 'INTORG'
 x2 cost -0.5 r1 1
 MARK 'MARKER' 'INTEND'
 x5 cost 0.5 r1 -0.75
 MARK 'MARKER' 'INTORG'
 x6 cost -1.5 r1 -0.75
 x6 r2 -0.75
 x14 cost 2.6666666666666665 r7 -1
 MARK 'MARKER' 'INTEND'
 x18 cost -0.08333333333333333 r7 0.75
RHS
 RHS1 cost 7 r1 0.75
 RHS1 r2 -0.5
RANGES
 RNG1 r2 0.75
BOUNDS
 UP BND1 x1 1
 LO BND1 x2 0
 UP BND1 x2 1
 UP BND1 x5 3
 LO BND1 x6 0
 UP BND1 x6 1
 LO BND1 x14 0
 UP BND1 x14 1
 UP BND1 x18 1.3333333333333348
* lpkit:1 constant minus-rhs
* lpkit:trail version 1
* lpkit:trail model fe2827818956005c bytes 694 crc 473833e9
* lpkit:trail VFE7TiQxEK165e5pBnbWveFGfYTx/Mk6WWkPsdkKIRKQDIGPQzyXcMXkiLT7JKBy
* lpkit:trail w4ywrPLzc7n8Xplmd/dPN7c30f1/eHwiokvEgLhCXCNuELeIO8Q94gHxWmJYSgyB
* lpkit:trail zuN9lDyIIeVPYNQ4UV69rfT+meJ1WbajaPgCf7/AHwO6nFLyKL3tfyEFpBXSGmmD
* lpkit:trail tEXaIe2RDkjXksJSUgiSwkpSWEsKG0lhKynsJIW9pHA4CT2NPo+iXNRqWxTmwTwY
* lpkit:trail 7Qs5+dCO7IQnJYbI3BRwDpb1jdZW29NF9SVjaod6AoGZHQuTEMAAOSYmFhDQOFcB
* lpkit:trail cDMHyAyORdjBpA2inWm24kWf+t5Ir6xeO4Od6SxxcqXtCebyR731E/buvCbU8M2C
* lpkit:trail rqyih9fOmUagV2anTGLPKjMpo6KqakqjsMiD2DFdFItEl2zmuNaOPIh4kUepLn7a
* lpkit:trail R+dB5HceBdrWPa60hfr54kepO5/XZmsUmk1drYl6auomv7wdX4+vx39E3Jtp81aX
* lpkit:trail eJ7P8jEA
* lpkit:trail end
ENDATA
