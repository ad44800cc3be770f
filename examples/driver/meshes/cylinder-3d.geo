// Re 20 in a square duct: the plane mesh, extruded in layers that thin towards the side walls.
// channel.geo explains the parameters.
DefineConstant[around = 24, stretch = 2, rings = 2, first = 0.005, growth = 1.8,
               near = 0.024, spread = 0.5, wake = 0.06, wake_spread = 0.2, wake_width = 0.05,
               far = 0.2, band = 0.16, wall_layers = 1, layers = 10, grading = 0.5];
length = 2.5;
centre = 0.5;
Include "channel.geo";

For i In {1:layers}
  counts[i - 1] = 1;
  tops[i - 1] = i / layers - grading * Sin(2 * Pi * i / layers) / (2 * Pi);
EndFor
tops[layers - 1] = 1;
Extrude {0, 0, height} { Surface{:}; Layers{counts[], tops[]}; }

Physical Surface("inlet", 1) = Surface In BoundingBox {-e, -1, -1, e, 1, 1};
Physical Surface("outlet", 2) = Surface In BoundingBox {length - e, -1, -1, length + e, 1, 1};
Physical Surface("walls", 3) = {Surface In BoundingBox {-1, -e, -1, 3, e, 1},
                                Surface In BoundingBox {-1, height - e, -1, 3, height + e, 1},
                                Surface In BoundingBox {-1, -1, -e, 3, 1, e},
                                Surface In BoundingBox {-1, -1, height - e, 3, 1, height + e}};
Physical Surface("cylinder", 4) = Surface In BoundingBox {
  centre - radius - e, axis - radius - e, -1, centre + radius + e, axis + radius + e, 1};
Physical Volume("fluid", 5) = Volume{:};
