// Re 20 in a square duct: the plane mesh, extruded in layers that thin towards the side walls.
// channel.geo explains the parameters.
DefineConstant[around = 24, rings = 2, first = 0.007, growth = 1.5, near = 0.022, spread = 0.4,
               wake = 0.05, wake_spread = 0.15, wake_width = 0.05, far = 0.13,
               layers = 8, grading = 0.6];
length = 2.5;
centre = 0.5;
Include "channel.geo";

For i In {1:layers}
  counts[i - 1] = 1;
  tops[i - 1] = i / layers - grading * Sin(2 * Pi * i / layers) / (2 * Pi);
EndFor
tops[layers - 1] = 1;
// The far face, the volume, then a face for each of the curves 1 to 8.
made[] = Extrude {0, 0, height} { Surface{1}; Layers{counts[], tops[]}; };

Physical Surface("inlet", 1) = {made[5]};
Physical Surface("outlet", 2) = {made[3]};
Physical Surface("walls", 3) = {1, made[0], made[2], made[4]};
Physical Surface("cylinder", 4) = {made[{6:9}]};
Physical Volume("fluid", 5) = {made[1]};
