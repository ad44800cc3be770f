// The channel of the 2D benchmarks, with the names that dln-flow expects.
length = 2.2;
centre = 0.2;
Include "channel.geo";

Physical Curve("inlet", 1) = {4};
Physical Curve("outlet", 2) = {2};
Physical Curve("walls", 3) = {1, 3};
Physical Curve("cylinder", 4) = {5:8};
Physical Surface("fluid", 5) = {1};
