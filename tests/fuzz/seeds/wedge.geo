// The source of the 3D seeds: a quarter of a cylinder, periodic in z. For example:
//   gmsh -3 -order 2 -format msh41 wedge.geo -o gmsh/wedge-41.msh
Point(1) = {0, 0, 0, 2}; Point(2) = {1, 0, 0, 2}; Point(3) = {0, 1, 0, 2};
Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Line(3) = {3, 1};
Curve Loop(1) = {1, 2, 3};
Plane Surface(1) = {1};
made[] = Extrude{0, 0, 1} { Surface{1}; };
Periodic Surface{made[0]} = {1} Translate{0, 0, 1};
Physical Surface("base", 1) = {1};
Physical Surface("lid", 2) = {made[0]};
Physical Surface("arc", 3) = {made[3]};
Physical Volume("fluid", 1) = {made[1]};
