NAME linear FREE
ROWS
 N cost
 G r22
 L r23
COLUMNS
 x27 cost 0.5 r22 1
 x27 r23 0.5
 x28 cost 1 r22 -1
 x28 r23 -1
 x29 cost 2 r23 -1
RHS
 RHS1 cost 0.20833333333333215 r22 0.5
BOUNDS
 LO BND1 x27 3.6666666666666665
 UP BND1 x27 4
 LO BND1 x28 2
 LO BND1 x29 -1
 UP BND1 x29 0.5
* lpkit:1 constant minus-rhs
* lpkit:trail version 1
* lpkit:trail model 5e06f2d657056f29 bytes 2817 crc be57281e
* lpkit:trail nFbbjhy3Ea2q07MXa22xFdm6xNrtsdaxpHjlvs/MxkmoQA4EAzH0EAWGgAQIcgEC
* lpkit:trail BAnA5IEfkK9xPqLLHxHkdebNrwb84qc1it2tteQne3a7SRarDg+LpzhDe3//2z/+
* lpkit:trail 8seQ/emf//o3EX0goZJQS2gktBI6Cb2ElYS1hA1CVSJUFUJVI1QNQtUiVB1C1SNU
* lpkit:trail K4RqjVBtEOoSoa4Q6hqhbhDqFqHuEOoeoV4h1GuEeoPQlAhNhdDUCE2D0LQITYfQ
* lpkit:trail 9AjNCqFZIzQbhLZEaCuEtkZoG4S2RWg7hLZHaFdERN/judjBGtJcc2svdlC2juYX
* lpkit:trail 2zSlPHVsqpp9Hltn2GEY4/WJPpmmZsu9Ob7UMrXPvoXz0SUFg01L0xzg1L2CPnMZ
* lpkit:trail ttDipc4L/r/X38zc7r0SXWjxsmX8aDmh6iPdpPbPk+Fih+FFTz/6ThZG7/tz+PIy
* lpkit:trail TPmlJFq4t466MQmvbFkfTaE0rTfsMFm8xEpiLbGR2ErsJPYSVxLXEjeIVYlYVYhV
* lpkit:trail jVg1iFWLWHWIVY9YrRCrNWK1QaxLxLpCrGvEukGsW8S6Q6x7xHqFWK8R6w1iUyI2
* lpkit:trail FWJTIzYNYtMiNh1i0yM2K8RmjdhsENsSsa0Q2xqxbRDbFrHtENsesV0htmvEdoPY
* lpkit:trail lYhdhdjViF2D2LWIXYfY9YjdCrFbI3YbxL5E7CvEvkbsG8S+JbrM0w/5DFs7u2EH
* lpkit:trail dZp7dZZSZWVSZ+rJTbNpftjBk7Lm6ibbFt6bt1kSivVSX505+snqbBHTqDXsyZaw
* lpkit:trail OrHhhKVuVHN6jQpgb3JIL7MO27kxJHUWb1q+DDPVmiz8DDJcTrlkmCe8MZgVlEok
* lpkit:trail xSRGc/3aKxXLOJ4kPg5m1U0TM68ikZ7L0ltdXcx8JlSfqKdUJrONpg1ORTuBXfKZ
* lpkit:trail p9OZjCjDt3xyukTKxD7IiMg6IkzCApYMCxHOmGBmiHAaWfFxlvoLwkGaYkKWSbYw
* lpkit:trail x8WBLAR7WZbti2FkIvsZ9kQIEJkfYhESZsmEmYWJWfbSEgnZDIkOm5c1wmLXp+bK
* lpkit:trail WphQtLCMTDJkdV6LJIxZS85M5s2jt7oXuiksbJyz4CmOJ4VO2hpbr6WBq9PHL2Rn
* lpkit:trail YE+1MIwkZdOtkVomYn4EMm72mHoT1Yl3kfRuEGyMbZh7b+SmK1RIHghakT8QrKCI
* lpkit:trail bnE6PLrP5PFYC1EW9bSxw+VPvXnlzFlGQjbDRKbJYQvONCdO0ZxpgcVCcya8dqgF
* lpkit:trail 096VK0eXRcSLK1dsVBLfVEd443VPvJe/eVOdFpNH/maiyVxqQbj21rADM67fsJUI
* lpkit:trail N24b+N6t4tgyZ/sdo27Z5u1/C/7QQtphC9y+o445+zHJ+bCDWFXeSax3SPDHTLrk
* lpkit:trail Uhlvn6hjQnHXcsC436tL2rDUE2XiTc0L9p72D/ZtC0/0yajz7MhnyuIT+lEqG3o9
* lpkit:trail ZUNuqhN1ckRylelHVtx03Qqb3jIShnhjvn9uWuUNX/33f5/ZHxOd2KlwaXR+Mjs9
* lpkit:trail IJMU0U/TBcIfK9P75NXxx7ahd8+sspnoAyPBn5hrKZ74qTJVlDrF/oPO1rVcy1/H
* lpkit:trail c+zN53ea00qm1HyqBb+/tvtFH5GcMX04MVgcXVXWZ+bztuZ8Wzk7ZnmsLm3+nVQD
* lpkit:trail OFd3oM5+V9xN23T8K83pjQT+JYjOyEhSS5p7+a1xKGht9xKWS2UmPGhMctSIaZ4W
* lpkit:trail +3vTUTtYbVhG1bHzdGAOS3a6pEMavoCu2amn14y3de+RE0sYH2tOebrb+VgLXL1m
* lpkit:trail qqBrkxLo4OTO8Nn/U+KfER2cvjMomA7OHloGSU5ocXKqT/U/nLZSkpwSLdN2Pgcd
* lpkit:trail PqzJj99I9DOZKuK55ofnP09XouY0KOgX6ej4uTr6ZTqe51rgvYeWScLZuRbM9HA6
* lpkit:trail 3nMePrdfHYvTd9XrcthCPrE0LfnXwxbZXZanesp6ne4x6SHRe3bDfA1iL95j2GLY
* lpkit:trail wn8zAA==
* lpkit:trail end
ENDATA
