#include "fem/momentum.hpp"

#include <cstring>

#include "base/pack.hpp"
#include "fem/cells.hpp"

namespace dln::fem {
namespace {

using Lanes = Pack<double, 4>;

/// The tensor has one cell matrix for each term: mass, pairs of reference axes, then w's entries.
template <int D>
struct Terms {
  static constexpr int entries = cell_nodes<D> * cell_nodes<D>;
  static constexpr int packs = entries / 4;
  static constexpr int steady = 1 + D * (D + 1) / 2;
  static constexpr int all = steady + cell_nodes<D> * D;
};

template <int D>
std::vector<double> reference_tensor() {
  constexpr int n = cell_nodes<D>;
  std::vector<double> tensor(Terms<D>::all * Terms<D>::entries);
  const Rule rule = rule_for(D, 5);
  for (int q = 0; q < rule.count; ++q) {
    const Point<D> at(rule.points[q], reference_frame<D>(), rule.weights[q]);
    for (int entry = 0; entry < Terms<D>::entries; ++entry) {
      const int i = entry / n, j = entry % n;
      int term = 0;
      const auto add = [&](double integrand) {
        tensor[term++ * Terms<D>::entries + entry] += at.weight * integrand;
      };
      add(at.values[i] * at.values[j]);
      for (int a = 0; a < D; ++a) {
        for (int b = 0; b <= a; ++b) {
          add(at.gradients[i][a] * at.gradients[j][b] +
              (a == b ? 0 : at.gradients[i][b] * at.gradients[j][a]));
        }
      }
      for (int k = 0; k < n; ++k) {
        for (int a = 0; a < D; ++a) {
          add(at.values[i] *
              (at.values[k] * at.gradients[j][a] + at.gradients[k][a] * at.values[j] / 2));
        }
      }
    }
  }
  return tensor;
}

template <int D>
struct MomentumKernel {
  static constexpr int n = cell_nodes<D>;
  Cells<D> cells;
  Rule curved_rule;
  double mass, viscosity;
  View<const double> tensor, w;
  View<const Index> starts;
  View<const std::uint16_t> entries;
  View<double> values;

  DLN_INLINE void operator()(Index cell) const {
    double nodal[n][D] = {};
    if (w.size() > 0) cells.gather(cell, w, nodal);
    double local[n * n];
    cells.is_curved(cell) ? integrate(cell, nodal, local) : contract(cell, nodal, local);
    const std::size_t first = std::size_t{n * n} * cell;
    for (int i = 0; i < n; ++i) {
      const Index start = starts(cells.node(cell, i));
      DLN_UNROLL
      for (int j = 0; j < n; ++j) values(start + entries(first + i * n + j)) += local[i * n + j];
    }
  }

  DLN_INLINE void contract(Index cell, const double (*nodal)[D], double *local) const {
    const Frame<D> frame = cells.central_frame(cell);
    const auto *axes = frame.gradients + 1;
    double factors[Terms<D>::all];
    int count = 0;
    factors[count++] = mass;
    for (int a = 0; a < D; ++a) {
      for (int b = 0; b <= a; ++b) factors[count++] = viscosity * dot<D>(axes[a], axes[b]);
    }
    for (int k = 0; k < n; ++k) {
      for (int a = 0; a < D; ++a) factors[count++] = dot<D>(nodal[k], axes[a]);
    }
    if (w.size() == 0) count = Terms<D>::steady;

    Lanes sums[Terms<D>::packs];
    for (int term = 0; term < count; ++term) {
      DLN_UNROLL
      for (int p = 0; p < Terms<D>::packs; ++p) {
        sums[p] += factors[term] * Lanes::load(tensor, term * Terms<D>::packs + p);
      }
    }
    DLN_UNROLL
    for (int p = 0; p < Terms<D>::packs; ++p) {
      const Lanes scaled = frame.determinant * sums[p];
      memcpy(local + 4 * p, &scaled.lanes, sizeof scaled.lanes);
    }
  }

  KOKKOS_FUNCTION __attribute__((noinline)) void integrate(Index cell, const double (*nodal)[D],
                                                           double *local) const {
    for (int entry = 0; entry < n * n; ++entry) local[entry] = 0;
    for (int q = 0; q < curved_rule.count; ++q) {
      const Point<D> at = cells.point(cell, curved_rule, q);
      double velocity[D], reaction = mass;
      for (int a = 0; a < D; ++a) {
        velocity[a] = at.value(nodal, a);
        reaction += at.derivative(nodal, a, a) / 2;
      }
      double trial[D + 1][n];  // What multiplies each derivative of v, and then v.
      for (int j = 0; j < n; ++j) {
        for (int a = 0; a < D; ++a) trial[a][j] = at.weight * viscosity * at.gradients[j][a];
        trial[D][j] = at.weight * (reaction * at.values[j] + dot<D>(velocity, at.gradients[j]));
      }
      for (int i = 0; i < n; ++i) {
        for (int j = 0; j < n; ++j) {
          double sum = at.values[i] * trial[D][j];
          for (int a = 0; a < D; ++a) sum += at.gradients[i][a] * trial[a][j];
          local[i * n + j] += sum;
        }
      }
    }
  }
};

template <int D>
void assemble_momentum(const Space &space, const Vector &tensor, double mass, double viscosity,
                       Span<const double> w, Vector &values) {
  // Degree 6 integrates convection exactly on curved triangles, which keeps it energy-neutral.
  static const Rule curved_rule = rule_for(D, 6);
  for_each(
      space.execution, "dln::fem::momentum", space.schedule,
      MomentumKernel<D>{Cells<D>(space), curved_rule, mass, viscosity, view(tensor), view(w),
                        view(space.node_to_node.starts), view(space.cell_entries), view(values)});
}

template <int D>
void add_pressure_convection(const Space &space, View<const double> w, View<float> values) {
  const Cells<D> cells(space);
  const GraphView graph(space.vertex_to_vertex);
  for_each(
      space.execution, "dln::fem::pressure_convection", space.schedule, DLN_LAMBDA(Index cell) {
        const Frame<D> frame = cells.central_frame(cell);
        const double share = frame.determinant * reference_volume<D> / (D + 1) / cell_edges<D>;
        double transport[D] = {};
        for (int i = D + 1; i < cell_nodes<D>; ++i) {
          for (int a = 0; a < D; ++a)
            transport[a] += share * w(cells.node(cell, i) * stride_for<D> + a);
        }
        for (int i = 0; i <= D; ++i) {
          const auto value = static_cast<float>(dot<D>(transport, frame.gradients[i]));
          const Index row = cells.vertex(cell, i);
          for (int j = 0; j <= D; ++j) values(graph.find(row, cells.vertex(cell, j))) -= value;
        }
      });
}

}  // namespace

MomentumAssembler::MomentumAssembler(const Space &space)
    : space_(space),
      tensor_(space.execution, "dln::fem::tensor",
              space.dimension == 2 ? reference_tensor<2>() : reference_tensor<3>()) {}

void MomentumAssembler::assemble(double mass, double viscosity, Span<const double> w,
                                 Vector &values) const {
  values.zero();
  DLN_BY_DIMENSION(space_.dimension, assemble_momentum, space_, tensor_, mass, viscosity, w,
                   values);
}

void assemble_pressure_convection(const Space &space, Span<const double> w, Array<float> &values) {
  values.zero();
  DLN_BY_DIMENSION(space.dimension, add_pressure_convection, space, view(w), view(values));
}

}  // namespace dln::fem
