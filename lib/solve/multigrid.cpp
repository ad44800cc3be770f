#include "solve/multigrid.hpp"

#include "base/pack.hpp"
#include "solve/hierarchy.hpp"
#include "solve/sparse_matrix.hpp"

namespace dln::solve {
namespace {

constexpr Cost sweep_cost{20};

struct Level {
  Level(const Execution &execution, const HostLevel &host, int width)
      : matrix(execution, "dln::solve::level", host.stiffness.graph, host.stiffness.values),
        prolongation(execution, "dln::solve::prolongation", host.prolongation.graph,
                     host.prolongation.values),
        restriction(execution, "dln::solve::restriction", host.restriction.graph,
                    host.restriction.values),
        stiffness(matrix.values.clone()),
        mass(execution, "dln::solve::level_mass", host.mass),
        inverse_sizes(execution, "dln::solve::level_sizes", host.mass.size()),
        b(execution, "dln::solve::level_b", host.mass.size() * width),
        x(b.clone()),
        scratch(b.clone()) {}

  SparseMatrix matrix, prolongation, restriction;
  Array<float> stiffness;
  Vector mass;
  Array<float> inverse_sizes;  ///< One over each row's absolute sum.
  Array<float> b, x, scratch;
};

void shift_level(const Execution &execution, Level &level, double shift) {
  const GraphView graph(level.matrix.graph);
  const auto values = view(level.matrix.values), stiffness = view(level.stiffness),
             inverse_sizes = view(level.inverse_sizes);
  const auto mass = view(level.mass);
  for_each(
      execution, "dln::solve::shift_level", count_of(mass), sweep_cost, DLN_LAMBDA(Index row) {
        float size = 0;
        for (Index entry = graph.starts(row); entry < graph.starts(row + 1); ++entry) {
          const double added = graph.columns(entry) == row ? shift * mass(row) : 0;
          values(entry) = stiffness(entry) + static_cast<float>(added);
          size += fabsf(values(entry));
        }
        inverse_sizes(row) = size > 0 ? 1 / size : 0;
      });
}

/// The kernels of one level.
template <int Width>
struct Smoother {
  using Item = Pack<float, Width>;
  const Execution &execution;
  const Level &level;
  View<const float> right_side;

  void sweep_from_zero(float damping, View<float> result) const {
    const auto b = right_side, inverse_sizes = view(level.inverse_sizes);
    for_each(
        execution, "dln::solve::first_sweep", count_of(inverse_sizes), Cost{Width},
        DLN_LAMBDA(Index row) {
          (damping * inverse_sizes(row) * Item::load(b, row)).store(result, row);
        });
  }

  /// With a damping of 0 the result is the residual.
  void sweep(float damping, View<const float> x, View<float> result) const {
    const GraphView graph(level.matrix.graph);
    const auto b = right_side, values = view(level.matrix.values),
               inverse_sizes = view(level.inverse_sizes);
    for_each(
        execution, "dln::solve::sweep", count_of(inverse_sizes), sweep_cost, DLN_LAMBDA(Index row) {
          const Item residual = Item::load(b, row) - row_product<Item>(graph, values, row, x);
          (damping == 0 ? residual : Item::load(x, row) + damping * inverse_sizes(row) * residual)
              .store(result, row);
        });
  }

  void multiply_dense(View<const float> inverse, View<float> result) const {
    const auto b = right_side;
    const Index size = count_of(level.mass);
    for_each(
        execution, "dln::solve::coarsest", size, Cost{1}, DLN_LAMBDA(Index row) {
          Item sum;
          for (Index j = 0; j < size; ++j) sum += inverse(row * size + j) * Item::load(b, j);
          sum.store(result, row);
        });
  }
};

template <int Width>
class LocalMultigrid final : public Multigrid {
 public:
  LocalMultigrid(const Execution &execution, std::vector<HostLevel> hierarchy)
      : execution_(execution),
        coarsest_(hierarchy.back()),
        inverse_(execution, "dln::solve::coarsest", coarsest_.mass.size() * coarsest_.mass.size()) {
    for (const HostLevel &level : hierarchy) levels_.emplace_back(execution, level, Width);
    set_shift(0);
  }

  void set_shift(double shift) final {
    for (Level &level : levels_) shift_level(execution_, level, shift);
    inverse_.read_from(invert(coarsest_, shift).data());
  }

  void apply(Span<const float> b, Span<float> x) override { cycle(0, b, x); }

 private:
  void cycle(std::size_t depth, Span<const float> b, Span<float> x) {
    Level &level = levels_[depth];
    const Smoother<Width> smoother{execution_, level, view(b)};
    if (depth + 1 == levels_.size()) return smoother.multiply_dense(view(inverse_), view(x));

    Level &coarse = levels_[depth + 1];
    const auto scratch = view(level.scratch);
    smoother.sweep_from_zero(light_damping, scratch);
    smoother.sweep(heavy_damping, scratch, view(x));
    smoother.sweep(0, view(x), scratch);
    level.restriction.multiply(Width, level.scratch, 0, coarse.b);
    cycle(depth + 1, coarse.b, coarse.x);
    level.prolongation.multiply(Width, coarse.x, 1, x);
    smoother.sweep(light_damping, view(x), scratch);
    smoother.sweep(heavy_damping, scratch, view(x));
  }

  const Execution &execution_;
  std::vector<Level> levels_;
  HostLevel coarsest_;
  Array<float> inverse_;
};

}  // namespace

std::unique_ptr<Multigrid> make_local_multigrid(const Execution &execution,
                                                const Diffusion &matrix) {
  auto hierarchy = build_hierarchy(matrix);
  if (matrix.width == 1)
    return std::make_unique<LocalMultigrid<1>>(execution, std::move(hierarchy));
  if (matrix.width == 2)
    return std::make_unique<LocalMultigrid<2>>(execution, std::move(hierarchy));
  return std::make_unique<LocalMultigrid<4>>(execution, std::move(hierarchy));
}

}  // namespace dln::solve
