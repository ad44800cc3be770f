// The channel of the 2D benchmarks, with the names that dln-flow expects.
length = 2.2;
centre = 0.2;
Include "channel.geo";

Physical Curve("inlet", 1) = Curve In BoundingBox {-e, -1, -1, e, 1, 1};
Physical Curve("outlet", 2) = Curve In BoundingBox {length - e, -1, -1, length + e, 1, 1};
Physical Curve("walls", 3) = {Curve In BoundingBox {-1, -e, -1, 3, e, 1},
                              Curve In BoundingBox {-1, height - e, -1, 3, height + e, 1}};
Physical Curve("cylinder", 4) = {14, 15, 24, 25};
Physical Surface("fluid", 5) = Surface{:};
