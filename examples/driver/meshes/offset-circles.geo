// The unit disc less the disc of radius 0.1 at (0.5, 0). dln-flow refines this mesh twice.
DefineConstant[outer = 80, inner = 20];  // Edges on the circles: multiples of 4.

centres[] = {0, 0.5};
radii[] = {1, 0.1};
edges[] = {outer, inner};
For c In {0:1}
  base = 10 * c;
  Point(base + 5) = {centres[c], 0, 0};
  For i In {0:3}
    Point(base + 1 + i) = {centres[c] + radii[c] * Cos(i * Pi / 2), radii[c] * Sin(i * Pi / 2), 0};
  EndFor
  For i In {0:3}
    Circle(base + 1 + i) = {base + 1 + i, base + 5, base + 1 + (i + 1) % 4};
  EndFor
  Transfinite Curve{base + 1:base + 4} = edges[c] / 4 + 1;
  Curve Loop(1 + c) = {base + 1:base + 4};
EndFor
Plane Surface(1) = {1, 2};

Physical Curve("outer", 1) = {1:4};
Physical Curve("inner", 2) = {11:14};
Physical Surface("fluid", 3) = {1};

Mesh.Algorithm = 6;
Mesh.Smoothing = 5;
Mesh.ElementOrder = 2;
