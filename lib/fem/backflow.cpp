#include "fem/backflow.hpp"

#include "base/kernel.hpp"
#include "fem/surface.hpp"

namespace dln::fem {

Backflow::Backflow(const Space &space, const std::vector<Index> &facets) : space_(space) {
  const int width = facet_node_count(space);
  std::vector<Index> nodes;
  std::vector<double> shapes, area_normals;
  for (const Index position : facets) {
    const mesh::Facet &facet = space.mesh->facets[position];
    for (int i = 0; i < width; ++i) {
      nodes.push_back(space.numbering.node_of_point[space.mesh->node_of(facet, i)]);
    }
    shapes.clear();
    for (const SurfacePoint &point : surface_points(space, facet)) {
      shapes.insert(shapes.end(), point.facet_values.begin(), point.facet_values.begin() + width);
      for (int a = 0; a < space.dimension; ++a)
        area_normals.push_back(point.area * point.normal[a]);
    }
  }
  points_ = count_of(shapes) / width;
  nodes_ = {space.execution, "dln::fem::backflow_nodes", nodes};
  shapes_ = {space.execution, "dln::fem::backflow_shapes", shapes};
  area_normals_ = {space.execution, "dln::fem::backflow_normals", area_normals};
  schedule_ = Schedule(space.execution, graph_of_table(nodes, width, space.nodes()));
}

void Backflow::add(double factor, Span<const double> w, Vector &matrix) const {
  const int width = facet_node_count(space_), dimension = space_.dimension, stride = space_.stride;
  const int points = points_;
  const auto nodes = view(nodes_);
  const auto shapes = view(shapes_), area_normals = view(area_normals_), velocity = view(w);
  const auto values = view(matrix);
  const GraphView graph(space_.node_to_node);
  for_each(
      space_.execution, "dln::fem::backflow", schedule_, DLN_LAMBDA(Index facet) {
        for (int q = 0; q < points; ++q) {
          double flux = 0;
          for (int i = 0; i < width; ++i) {
            for (int a = 0; a < dimension; ++a) {
              flux += shapes(q * width + i) * velocity(nodes(facet * width + i) * stride + a) *
                      area_normals((facet * points + q) * dimension + a);
            }
          }
          if (flux >= 0) continue;
          for (int i = 0; i < width; ++i) {
            for (int j = 0; j < width; ++j) {
              values(graph.find(nodes(facet * width + i), nodes(facet * width + j))) -=
                  factor / 2 * flux * shapes(q * width + i) * shapes(q * width + j);
            }
          }
        }
      });
}

}  // namespace dln::fem
