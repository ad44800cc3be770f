// The source of the 2D seeds: a plate with a round hole, periodic in x. For example:
//   gmsh -2 -order 2 -format msh22 -bin plate.geo -o gmsh/plate-22-binary.msh
Point(1) = {0, 0, 0, 2}; Point(2) = {2, 0, 0, 2}; Point(3) = {2, 2, 0, 2}; Point(4) = {0, 2, 0, 2};
Point(5) = {1, 1, 0, 2}; Point(6) = {1.25, 1, 0, 2}; Point(7) = {0.75, 1, 0, 2};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {1, 4};
Circle(5) = {6, 5, 7}; Circle(6) = {7, 5, 6};
Curve Loop(1) = {1, 2, 3, -4}; Curve Loop(2) = {5, 6};
Plane Surface(1) = {1, 2};
Transfinite Curve{1:4} = 3; Transfinite Curve{5, 6} = 4;
Periodic Curve{2} = {4} Translate{2, 0, 0};
Physical Curve("walls", 1) = {1, 3};
Physical Curve("left", 2) = {4};
Physical Curve("right", 3) = {2};
Physical Curve("hole", 4) = {5, 6};
Physical Curve("solid", 5) = {1, 3, 5, 6};
Physical Surface("fluid", 1) = {1};
Physical Surface("everything", 2) = {1};
