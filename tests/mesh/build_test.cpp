#include "mesh/build.hpp"

#include <algorithm>
#include <random>

#include "dln/dln.h"
#include "mesh/locator.hpp"
#include "mesh/refine.hpp"
#include "mesh/support.hpp"

namespace dln::mesh {
namespace {

using namespace test;

RawMesh raw_mesh(int dimension, int order, std::vector<double> points, std::vector<Index> cells) {
  RawMesh raw;
  raw.dimension = dimension;
  raw.order = order;
  raw.points = std::move(points);
  raw.cells = std::move(cells);
  return raw;
}

RawMesh raw_copy(const Mesh &mesh, double scale = 1, double shift = 0) {
  RawMesh raw = raw_mesh(mesh.dimension, 2, mesh.points, mesh.cells);
  for (double &x : raw.points) x = scale * x + shift;
  return raw;
}

TEST(Grid, BoundariesLieOnTheirPlanesAndFaceOutwards) {
  const std::vector<Axis> axes = {{-1, 2, 3}, {0.1, 0.7, 2}, {5, 6, 4}};
  for (const int d : {2, 3}) {
    const Mesh mesh = make_grid({axes.begin(), axes.begin() + d});
    EXPECT_EQ(mesh.node_count(), d == 2 ? 7 * 5 : 7 * 5 * 9);
    EXPECT_NEAR(measure(mesh), 1.8, 1e-13);
    EXPECT_EQ(list_boundaries(mesh),
              d == 2 ? "1 left 2; 2 right 2; 3 bottom 3; 4 top 3; "
                     : "1 left 16; 2 right 16; 3 bottom 24; 4 top 24; 5 back 12; 6 front 12; ");
    for (int b = 0; b < 2 * d; ++b) {
      const auto facets = select_facets(mesh, text(b + 1));
      for (const Index node : nodes_on(mesh, facets)) {
        EXPECT_EQ(point_of(mesh, node)[b / 2], b % 2 == 0 ? axes[b / 2].low : axes[b / 2].high);
      }
      for (const Index facet : facets) {
        const auto at = [&](int i) { return point_of(mesh, mesh.node_of(mesh.facets[facet], i)); };
        const Point normal = cross(at(1) - at(0), d == 3 ? at(2) - at(0) : Point{0, 0, 1});
        EXPECT_EQ(normal[b / 2] > 0, b % 2 == 1);
      }
    }
  }
}

TEST(Grid, CutsFromLowerLeftToUpperRight) {
  const Mesh mesh = unit_grid(2, 1);
  const auto keys = node_keys(mesh);
  EXPECT_EQ(std::count(keys.begin(), keys.end(), edge_key(0, 3)), 1);
  EXPECT_TRUE(refuses([] { unit_grid(3, 1 << 30); }, "limit is 17000000", Fault::limit));
}

TEST(Build, UnitsOriginAndMirroringChangeNothing) {
  for (const int d : {2, 3}) {
    const Mesh mesh = curved_mesh(d);
    for (const auto &[scale, shift] : {std::pair{1e-5, 0.0}, {1e4, 0}, {1, 1e6}, {1e-5, 1}}) {
      RawMesh raw = raw_copy(mesh, scale, shift);
      EXPECT_EQ(build_mesh(raw).curved, mesh.curved);
      for (std::size_t i = 0; i < raw.points.size(); i += d) raw.points[i] *= -1;
      const Mesh mirrored = build_mesh(raw);
      EXPECT_EQ(mirrored.curved, mesh.curved);
      EXPECT_NEAR(measure(mirrored) / std::pow(scale, d), measure(mesh), 1e-8);
    }
  }
}

TEST(Build, RoundedMidpointsSnapButSlightCurvatureStays) {
  const Mesh mesh = make_grid({{M_PI, 4, 7}, {0, M_SQRT2, 7}});
  RawMesh printed = raw_copy(mesh), single = printed, bent = printed;
  for (double &x : printed.points) x = std::stod(text(x));  // Six digits.
  for (double &x : single.points) x = static_cast<float>(x);
  bent.points[2 * mesh.vertex_count + 1] -= 1e-8;
  EXPECT_EQ(build_mesh(printed).curved, mesh.curved);
  EXPECT_EQ(build_mesh(single).curved, mesh.curved);
  EXPECT_TRUE(build_mesh(bent).curved[0]);
}

TEST(Build, RefusesBadCellsByNumber) {
  const auto two_d = [](std::vector<Index> cells) {
    build_mesh(raw_mesh(2, 1, {0, 0, 1, 0, 0, 1, 2, 0, 0, -1, 1, 1}, std::move(cells)));
  };
  EXPECT_TRUE(refuses([&] { two_d({}); }, "no cells"));
  EXPECT_TRUE(refuses(
      [&] {
        two_d({0, 1, 2, 0, 1, 3});
      },
      "1 (counting from 0), at (0, 0), is deg"));
  EXPECT_TRUE(refuses([&] { two_d({0, 1, 2, 2, 1, 0}); }, "1 (counting from 0) repeats cell 0"));
  EXPECT_TRUE(refuses([&] { two_d({0, 1, 2, 0, 1, 5}); }, "overlap"));
  EXPECT_TRUE(refuses([&] { two_d({0, 1, 2, 0, 1, 4, 0, 1, 5}); }, "share a side"));

  const RawMesh flat = raw_mesh(3, 1, {0, 0, 0.3, 1, 0, 0.4, 0, 1, 0.5, 1, 1, 0.6}, {0, 1, 2, 3});
  EXPECT_TRUE(refuses([&] { build_mesh(flat); }, "no volume"));
  RawMesh misordered = raw_copy(unit_grid(2, 1));
  std::rotate(&misordered.cells[3], &misordered.cells[4], &misordered.cells[6]);
  EXPECT_TRUE(refuses([&] { build_mesh(misordered); }, "does not fit its neighbours"));
  EXPECT_EQ(make_grid({{0, 1, 2}, {0, 1e-7, 2}, {0, 1e-7, 2}}).cell_count(), 48);
}

TEST(Build, TheJacobianCheckAgreesWithDenseSampling) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> nudge(-1, 1);
  for (const int d : {2, 3}) {
    Mesh mesh = unit_grid(d, 1);
    mesh.curved[0] = true;
    const std::vector<double> straight = mesh.points;
    int valid = 0, inverted_away_from_vertices = 0;
    for (int trial = 0; trial < (d == 2 ? 4000 : 1500); ++trial) {
      for (std::size_t i = mesh.vertex_count * d; i < straight.size(); ++i) {
        mesh.points[i] = straight[i] + (d == 2 ? 0.5 : 0.25) * nudge(random);
      }
      const CellMap map(mesh, 0);
      const auto least_on_lattice = [&](int n) {
        double least = HUGE_VAL;
        for (int i = 0; i <= n; ++i) {
          for (int j = 0; i + j <= n; ++j) {
            for (int k = 0; k <= (d == 3 ? n - i - j : 0); ++k) {
              const Barycentric at{1.0 * (n - i - j - k) / n, 1.0 * i / n, 1.0 * j / n,
                                   1.0 * k / n};
              least = std::min(least, determinant(map.jacobian(at)));
            }
          }
        }
        return least;
      };
      const double at_vertices = least_on_lattice(1);
      const double least = at_vertices > 0 ? least_on_lattice(16) : at_vertices;
      if (least > 0 && least < 0.02) continue;  // Too close for the lattice to tell.
      EXPECT_EQ(map.is_valid(), least > 0);
      valid += least > 0;
      inverted_away_from_vertices += at_vertices > 0 && least < 0;
    }
    EXPECT_GT(valid, 0);
    EXPECT_GT(inverted_away_from_vertices, 0);
  }
}

TEST(Boundaries, AreSelectedByNameOrNumber) {
  Mesh mesh = unit_grid(2, 2);
  const auto rejected = [&](const char *boundary, const char *words) {
    return refuses([&] { select_facets(mesh, boundary); }, words, Fault::argument);
  };
  EXPECT_EQ(select_facets(mesh, "top"), select_facets(mesh, "4"));
  EXPECT_EQ(select_facets(mesh, "*").size(), 8U);
  EXPECT_TRUE(rejected("inlet", "1 \"left\", 2 \"right\", 3 \"bottom\", 4 \"top\""));
  rename_boundary(mesh, 3, "top");
  EXPECT_EQ(select_facets(mesh, "top").size(), 4U);
  rename_boundary(mesh, 3, "");
  EXPECT_TRUE(rejected("", "no boundary"));
  EXPECT_TRUE(refuses([&] { rename_boundary(mesh, 1, "2"); }, "other facets", Fault::argument));
  mesh.boundaries[0].name = "2";
  EXPECT_TRUE(rejected("2", "the number of one boundary and the name of another"));
}

TEST(Refine, KeepsShapeBoundariesAndCoarseNodes) {
  for (const int d : {2, 3}) {
    const Mesh coarse = curved_mesh(d), fine = refine(coarse, *make_single_rank());
    EXPECT_EQ(fine.cell_count(), coarse.cell_count() << d);
    EXPECT_NEAR(measure(fine), measure(coarse), 1e-12);
    EXPECT_EQ(fine.vertex_count, coarse.node_count());
    EXPECT_TRUE(std::equal(coarse.points.begin(), coarse.points.end(), fine.points.begin()));
    EXPECT_TRUE(std::equal(coarse.origins.begin(), coarse.origins.end(), fine.origins.begin()));
    EXPECT_EQ(fine.periodic_shifts, coarse.periodic_shifts);
    for (const Boundary &boundary : coarse.boundaries) {
      const auto facets = select_facets(fine, boundary.name);
      EXPECT_EQ(facets.size(), boundary.facets.size() << (d - 1));
      const auto old_nodes = nodes_on(coarse, boundary.facets);
      EXPECT_TRUE(std::equal(old_nodes.begin(), old_nodes.end(), nodes_on(fine, facets).begin()));
    }
  }
}

TEST(Refine, TetrahedraKeepTheirQuality) {
  Mesh mesh = build_mesh(raw_mesh(3, 1, {0, 0, 0, 1, 0, 0, 1, 1, 0, 1, 1, 1}, {0, 1, 2, 3}));
  for (int level = 1; level <= 4; ++level) mesh = refine(mesh, *make_single_rank());
  double longest = 0;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto at = [&](int i) { return point_of(mesh, mesh.cells[10 * cell + i]); };
    for (int e = 0; e < 6; ++e) {
      longest = std::max(longest, norm(at(edge_end(e, 0)) - at(edge_end(e, 1))));
    }
  }
  EXPECT_NEAR(longest, std::sqrt(3.0) / 16, 1e-14);
}

TEST(Locator, InvertsTheMapOfEveryCell) {
  std::mt19937 random(2);
  std::exponential_distribution<double> weight;
  RawMesh graded = raw_copy(unit_grid(2, 12));
  for (double &x : graded.points) x = std::exp(12 * x);
  for (const Mesh &mesh : {curved_mesh(2), curved_mesh(3), unit_grid(3, 3), build_mesh(graded),
                           build_mesh(raw_copy(curved_mesh(2), 1e-5, 1e-2))}) {
    const Locator locator(mesh);
    for (Index sample = 0; sample < 10 * mesh.cell_count(); ++sample) {
      Barycentric at{};
      for (int i = 0; i <= mesh.dimension; ++i) at[i] = weight(random);
      const double sum = at[0] + at[1] + at[2] + at[3];
      for (double &share : at) share /= sum;
      const CellMap map(mesh, sample / 10);
      const Place place =
          locator.find((map.origin() + map.offset(at)).data()).value_or(Place{-1, {}, 0});
      ASSERT_EQ(place.cell, sample / 10);
      for (int i = 0; i < 4; ++i) EXPECT_NEAR(place.barycentric[i], at[i], 1e-10);
    }
  }
}

TEST(Locator, AllowsPointsJustOutside) {
  const Mesh mesh = unit_grid(2, 10), plate = curved_mesh(2);
  const Locator locator(mesh);
  EXPECT_NEAR(locator.find(Point{1.004, 0.55}.data()).value_or(Place{}).outside, 0.04, 1e-12);
  EXPECT_FALSE(locator.find(Point{1.006, 0.55}.data()));
  EXPECT_FALSE(locator.find(Point{NAN, 0.5}.data()));
  EXPECT_FALSE(Locator(plate).find(Point{1, 1}.data()));
}

TEST(MeshApi, TakesArraysAndGivesThemBack) {
  dln_context *context = nullptr;
  ASSERT_EQ(dln_context_create(&context), DLN_OK);
  dln_mesh *mesh = nullptr;
  std::vector<double> points = {9, 9, 0, 0, 1, 0, 0, 1};
  std::vector<int64_t> cells = {1, 3, 2}, facets = {2, 1};
  const int32_t tag = 7;
  const auto create = [&](int64_t n_cells = 3) {
    return dln_mesh_create_from_arrays(context, 2, 1, 8, points.data(), n_cells, cells.data(), 2,
                                       facets.data(), 1, &tag, &mesh);
  };
  EXPECT_EQ(create(1), DLN_ERROR_ARGUMENT);
  EXPECT_EQ(create(3'000'000'000'000), DLN_ERROR_LIMIT);
  cells[0] = 4;
  EXPECT_EQ(create(), DLN_ERROR_ARGUMENT);
  cells[0] = 0;
  EXPECT_EQ(create(), DLN_ERROR_MESH);  // The facet is no longer a side.
  cells[0] = 1;
  points[0] = NAN;
  EXPECT_EQ(create(), DLN_ERROR_ARGUMENT);
  points[0] = 9;
  EXPECT_EQ(dln_mesh_create_rectangle(context, 1, 0, 0, 1, 2, 2, &mesh), DLN_ERROR_ARGUMENT);
  EXPECT_EQ(dln_mesh_create_from_file(context, "no-such.msh", &mesh), DLN_ERROR_IO);
  EXPECT_EQ(dln_context_set_threads(context, 1), DLN_OK);
  ASSERT_EQ(create(), DLN_OK);
  EXPECT_EQ(dln_context_set_threads(context, 1), DLN_ERROR_STATE);
  dln_context_destroy(context);

  std::vector<int64_t> origins(6), nodes(3);
  EXPECT_EQ(dln_mesh_get_node_origins(mesh, 5, origins.data()), DLN_ERROR_ARGUMENT);
  EXPECT_EQ(dln_mesh_get_node_origins(mesh, 6, origins.data()), DLN_OK);
  EXPECT_EQ(origins, (std::vector<int64_t>{1, 2, 3, -1, -1, -1}));
  EXPECT_EQ(dln_mesh_set_boundary_name(mesh, 7, "floor"), DLN_OK);
  EXPECT_EQ(dln_mesh_get_boundary_nodes(mesh, "floor", 3, nodes.data()), DLN_OK);
  EXPECT_EQ(nodes, (std::vector<int64_t>{0, 1, 3}));

  dln_mesh *fine = nullptr;
  ASSERT_EQ(dln_mesh_create_refined(mesh, &fine), DLN_OK);
  int64_t count = 0;
  EXPECT_EQ(dln_mesh_count_boundary_nodes(fine, "untagged", &count), DLN_OK);
  EXPECT_EQ(count, 9);
  EXPECT_EQ(dln_mesh_get_count(fine, DLN_MESH_GLOBAL_CELLS, &count), DLN_OK);
  EXPECT_EQ(count, 4);
  dln_mesh_destroy(mesh);
  dln_mesh_destroy(fine);
}

}  // namespace
}  // namespace dln::mesh
