Positive Variables corn, wheat;
Variable profit;
Equations margin, land;

margin..  profit =E= 109*corn + 90*wheat;
land..    corn =L= 100 - wheat;
corn.up = 60;

Model farm / all /;
Solve farm using LP maximizing profit;
