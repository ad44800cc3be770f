// The plane of Schaefer and Turek's channel, round a cylinder of radius 0.05 at (centre, 0.2).
//
// The lift comes from the channel being 0.01 wider above the cylinder than below. Any asymmetry of
// the mesh adds to that, and starts the shedding early. So a band round the axis is meshed as two
// mirror images, and layers of flat cells join it to the walls.
//
// The file that includes this one sets:
//   length, centre        the geometry
//   around                edges on the cylinder, a multiple of 4
//   stretch               how much longer they are on top than at the front and the back, where
//                         the pressure drop is read; above 1
//   rings, first, growth  rings of points for the boundary layer: how many, the gap to the first,
//                         and the ratio of each gap to the one before
//   near, spread          the size of cells at the last ring, and its growth with distance
//   wake, wake_spread     the size of cells behind the cylinder, and its growth downstream
//   wake_width            the half-width of that region
//   far                   the largest size
//   band, wall_layers     the band's half-width, and the layers between it and each wall
height = 0.41;
radius = 0.05;
axis = 0.2;

quarter = around / 4;
ratio = stretch^(1 / quarter);
reach[0] = radius;
For ring In {1:rings}
  reach[ring] = reach[ring - 1] + first * growth^(ring - 1);
EndFor

// The axis, in two chains that lead away from the cylinder through every ring.
Point(1) = {centre, axis, 0};
For ring In {0:rings}
  Point(100 + ring) = {centre - reach[ring], axis, 0};
  Point(200 + ring) = {centre + reach[ring], axis, 0};
EndFor
Point(101 + rings) = {0, axis, 0};
Point(201 + rings) = {length, axis, 0};
For ring In {0:rings}
  Line(100 + ring) = {100 + ring, 101 + ring};
  Line(200 + ring) = {200 + ring, 201 + ring};
EndFor

For half In {1:2}
  side = 2 * half - 3;  // -1 below the axis, and 1 above.
  base = 10 * half;
  Point(base + 1) = {0, axis + side * band, 0};
  Point(base + 2) = {length, axis + side * band, 0};
  Point(base + 3) = {centre, axis + side * radius, 0};
  Line(base + 1) = {101 + rings, base + 1};
  Line(base + 2) = {base + 1, base + 2};
  Line(base + 3) = {base + 2, 201 + rings};
  Circle(base + 4) = {200, 1, base + 3};
  Circle(base + 5) = {100, 1, base + 3};
  Transfinite Curve{base + 4, base + 5} = quarter + 1 Using Progression ratio;
  Curve Loop(half) = {100:100 + rings, base + 1:base + 3, -(200 + rings):-200, base + 4,
                      -(base + 5)};
  Plane Surface(half) = {half};

  // As points and not curves, the rings leave every cell straight but those on the cylinder.
  For ring In {1:rings}
    For i In {1:around / 2 - 1 + ring % 2}
      place = i - (ring % 2) / 2 - quarter;  // In edges from the top; odd rings are staggered.
      from_top = Pi / 2 * (stretch - ratio^(quarter - Fabs(place))) / (stretch - 1);
      angle = Pi / 2 + ((place > 0) ? from_top : -from_top);
      point = newp;
      Point(point) = {centre + reach[ring] * Cos(angle), axis + side * reach[ring] * Sin(angle), 0};
      Point{point} In Surface{half};
    EndFor
  EndFor
EndFor
Periodic Surface{2} = {1} Rotate {{1, 0, 0}, {0, axis, 0}, Pi};

For i In {1:wall_layers}
  one_each[i - 1] = 1;
  depths[i - 1] = 1 - (1 - i / wall_layers)^1.3;
EndFor
Extrude {0, band - axis, 0} { Curve{12}; Layers{one_each[], depths[]}; }
Extrude {0, height - axis - band, 0} { Curve{22}; Layers{one_each[], depths[]}; }

Field[1] = MathEval;
Field[1].F = Sprintf("%g + %g * abs(sqrt((x - %g)^2 + (y - %g)^2) - %g)",
                     near, spread, centre, axis, reach[rings]);
Field[2] = MathEval;
Field[2].F = Sprintf(StrCat("%g + %g * max(x - %g, 0) + ",
                            "%g * (max(%g - x, 0) + max(abs(y - %g) - %g, 0))"),
                     wake, wake_spread, centre + 0.2, spread, centre, axis, wake_width);
Field[3] = Min;
Field[3].FieldsList = {1, 2};
Background Field = 3;

Mesh.MeshSizeMax = far;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.Algorithm = 6;
Mesh.Smoothing = 5;
Mesh.ElementOrder = 2;

e = 1e-6;  // The margin of the boxes that pick boundaries.
