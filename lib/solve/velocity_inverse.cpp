#include "solve/velocity_inverse.hpp"

#include "base/pack.hpp"
#include "base/sharing.hpp"
#include "base/sparse_ops.hpp"
#include "solve/hierarchy.hpp"

namespace dln::solve {
namespace {

/// result = factor * the linear function with these values at the vertices, or 0 at a fixed node.
template <int D>
void interpolate(const SaddleSystem &system, View<const Index> parents, float factor,
                 View<const float> linear, View<float> result) {
  using Node = Pack<float, stride_for<D>>;
  const auto weights = view(system.weights);
  for_each(
      system.execution, "dln::solve::interpolate", system.layout.nodes, Cost{8},
      DLN_LAMBDA(Index node) {
        const Node sum =
            Node::load(linear, parents(2 * node)) + Node::load(linear, parents(2 * node + 1));
        (weights(node) == 0 ? Node{} : factor / 2 * sum).store(result, node);
      });
}

void add(const Execution &execution, View<const float> term, View<float> sum) {
  for_each(
      execution, "dln::solve::add", count_of(term), Cost{1},
      DLN_LAMBDA(Index i) { sum(i) += term(i); });
}

}  // namespace

VelocityInverse::VelocityInverse(SaddleSystem &system, const LinearLevel &linear)
    : VelocityInverse(system, linear, system.momentum.graph.to_host(),
                      shared_items(system.execution, *system.layout.node_halo)) {}

VelocityInverse::VelocityInverse(SaddleSystem &system, const LinearLevel &linear,
                                 const HostGraph &pattern, const std::vector<bool> &shared)
    : system_(system),
      linear_(linear),
      ilu_(system.execution, pattern, system.constraints.fixed, shared),
      pressure_force_(system.execution, "dln::solve::pressure_force",
                      system.layout.velocity_size()) {
  if (system.execution.ranks().size() > 1) find_shared_entries(pattern, shared);
}

void VelocityInverse::find_shared_entries(const HostGraph &pattern,
                                          const std::vector<bool> &shared) {
  const Execution &execution = system_.execution;
  const Halo &halo = *system_.layout.node_halo;
  std::vector<Index> entries;
  std::vector<Key> keys;
  for (Index row = 0; row < pattern.rows(); ++row) {
    for (Index entry = pattern.starts[row]; entry < pattern.starts[row + 1] && shared[row];
         ++entry) {
      const Index column = pattern.columns[entry];
      if (!shared[column]) continue;
      entries.push_back(entry);
      keys.push_back(halo.global_numbers[row] * halo.global_count + halo.global_numbers[column]);
    }
  }
  entry_halo_ = execution.ranks().make_halo(keys);
  shared_entries_ = {execution, "dln::solve::shared_entries", entries};
  partial_values_ = {execution, "dln::solve::shared_values", entries.size()};
  complete_values_ = partial_values_.clone();
}

void VelocityInverse::factor(bool strong_convection, Span<float> scratch) {
  if (!entry_halo_) return factor_stably(strong_convection, scratch);
  // The few shared entries are completed in place and then put back, which saves copying the rest.
  const Items<double> matrix{system_.momentum.values, 1};
  gather(system_.execution, shared_entries_, 1, {matrix.values, 1}, {partial_values_, 1});
  complete_values_.assign(partial_values_);
  entry_halo_->sum(complete_values_.data(), 1);
  scatter(system_.execution, shared_entries_, 1, {complete_values_, 1}, 0, matrix);
  factor_stably(strong_convection, scratch);
  scatter(system_.execution, shared_entries_, 1, {partial_values_, 1}, 0, matrix);
}

void VelocityInverse::factor_stably(bool strong_convection, Span<float> scratch) {
  constexpr double tolerable_growth = 100;
  const Vector &matrix = system_.momentum.values;
  for (const float dominance : {0.0F, 0.1F, 0.2F, 0.4F, 1.0F}) {
    ilu_.factor(matrix, dominance);
    if (!strong_convection || ilu_.growth(matrix, scratch) <= tolerable_growth) return;
  }
}

std::unique_ptr<Multigrid> VelocityInverse::build_coarse_level() {
  const Execution &execution = system_.execution;
  const Layout &layout = system_.layout;
  Diffusion matrix{linear_.graph->to_host(),           linear_.stiffness,  linear_.volumes,
                   std::vector<bool>(layout.vertices), layout.vertex_halo, layout.stride()};
  HostMatrix means;
  means.graph.column_count = layout.vertices;
  std::vector<Index> parents;
  for (Index node = 0; node < layout.nodes; ++node) {
    const auto [first, second] = linear_.parents[node];
    parents.insert(parents.end(), {first, second});
    if (!system_.constraints.fixed[node]) {
      means.graph.columns.push_back(first);
      if (second != first) means.graph.columns.push_back(second);
      means.values.resize(means.graph.entries(), second == first ? 1 : 0.5);
    } else if (second == first) {
      matrix.fixed[first] = true;
    }
    means.graph.close_row();
  }
  parents_ = {execution, "dln::solve::parents", parents};
  const HostMatrix sums = transposed(means);
  restriction_ = {execution, sums.graph, sums.values};

  coarse_b_ = {execution, "dln::solve::coarse_velocity",
               std::size_t{1} * layout.vertices * layout.stride()};
  coarse_x_ = coarse_b_.clone();
  correction_ = {execution, "dln::solve::coarse_correction",
                 std::size_t{1} * layout.velocity_size()};
  return make_multigrid(execution, matrix);
}

void VelocityInverse::set_coarse_shift(double shift) {
  if (shift > 0 && shift != coarse_shift_) {
    const Communicator &ranks = system_.execution.ranks();
    std::unique_ptr<Multigrid> built;
    if (!coarse_) ranks.agree_throughout([&] { built = build_coarse_level(); });
    if (built) coarse_ = std::move(built);
    coarse_shift_ = 0;  // Unknown, if the next line fails.
    ranks.agree_throughout([&] { coarse_->set_shift(shift); });
  }
  coarse_shift_ = shift;
}

void VelocityInverse::apply(Span<const float> residual, Span<float> result) {
  const Layout &layout = system_.layout;
  const int width = layout.stride();
  const Span<float> velocity = layout.velocity(result);
  system_.subtract_gradient(residual, result, pressure_force_);
  system_.project(velocity);  // A slip wall takes the normal force.
  if (coarse_shift_ > 0) {
    restriction_.multiply(width, 1, velocity, 0, coarse_b_);
    layout.vertex_halo->accumulate(coarse_b_.data(), width);
    coarse_->apply(coarse_b_, coarse_x_);
    DLN_BY_DIMENSION(layout.dimension, interpolate, system_, view(parents_),
                     static_cast<float>(1 / system_.scales().viscosity), view(coarse_x_),
                     view(correction_));
    system_.project(correction_.span());
    system_.rounded.momentum.multiply(width, -1, correction_, 1, velocity);
    system_.project(velocity);
  }
  ilu_.solve(velocity, width, layout.node_halo);
  if (coarse_shift_ > 0) add(system_.execution, view(correction_), view(velocity));
  system_.project(velocity);
}

}  // namespace dln::solve
