// The plane of Schaefer and Turek's channel, round a cylinder of radius 0.05 at (centre, 0.2).
// The file that includes this one sets:
//   length, centre      the geometry
//   around              edges on the cylinder, a multiple of 4
//   rings, first, growth  rings of points for the boundary layer: how many, the gap to the first,
//                       and the ratio of each gap to the one before
//   near, spread        the size of cells at the last ring, and its growth with distance
//   wake, wake_spread   the size of cells behind the cylinder, and its growth downstream
//   wake_width          the half-width of that region
//   far                 the largest size
height = 0.41;
radius = 0.05;

Point(1) = {0, 0, 0};
Point(2) = {length, 0, 0};
Point(3) = {length, height, 0};
Point(4) = {0, height, 0};
Point(5) = {centre, 0.2, 0};
Point(6) = {centre + radius, 0.2, 0};
Point(7) = {centre, 0.2 + radius, 0};
Point(8) = {centre - radius, 0.2, 0};
Point(9) = {centre, 0.2 - radius, 0};
For i In {0:3}
  Line(1 + i) = {1 + i, 1 + (i + 1) % 4};
  Circle(5 + i) = {6 + i, 5, 6 + (i + 1) % 4};
EndFor
Transfinite Curve{5:8} = around / 4 + 1;
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};

// Staggered rings are symmetric about the stream, which the small lift is sensitive to. As points
// and not curves, they leave every cell straight but those on the cylinder.
reach = radius;
For ring In {1:rings}
  reach += first * growth^(ring - 1);
  For i In {1:around}
    angle = 2 * Pi * (i + ring / 2) / around;
    point = newp;
    Point(point) = {centre + reach * Cos(angle), 0.2 + reach * Sin(angle), 0};
    Point{point} In Surface{1};
  EndFor
EndFor

Field[1] = MathEval;
Field[1].F = Sprintf("%g + %g * abs(sqrt((x - %g)^2 + (y - 0.2)^2) - %g)",
                     near, spread, centre, reach);
Field[2] = MathEval;
Field[2].F = Sprintf(StrCat("%g + %g * max(x - %g, 0) + ",
                            "%g * (max(%g - x, 0) + max(abs(y - 0.2) - %g, 0))"),
                     wake, wake_spread, centre + 0.2, spread, centre, wake_width);
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;

Mesh.MeshSizeMax = far;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.Algorithm = 6;
Mesh.Smoothing = 5;
Mesh.ElementOrder = 2;
