#include "solve/velocity_inverse.hpp"

#include "base/sharing.hpp"
#include "base/sparse_ops.hpp"
#include "solve/saddle_rows.hpp"

namespace dln::solve {
namespace {

/// velocity = the unweighted residual - G p, where both halves belong to `result`.
template <int D>
void subtract_gradient(const SaddleSystem &system, View<const float> residual, View<float> result) {
  using Rows = SaddleRows<D, float>;
  using Node = typename Rows::Node;
  const Rows rows(system);
  const auto weights = view(system.weights);
  const View<const float> pressure = result;
  for_each(
      system.execution, "dln::solve::subtract_gradient", system.layout.nodes, row_cost,
      DLN_LAMBDA(Index node) {
        const float weight = weights(node);
        (weight == 0 ? Node{}
                     : 1 / weight * Node::load(residual, node) - rows.pressure_term(node, pressure))
            .store(result, node);
      });
}

void add(const Execution &execution, View<const float> term, View<float> sum) {
  for_each(
      execution, "dln::solve::add", count_of(term), Cost{1},
      DLN_LAMBDA(Index i) { sum(i) += term(i); });
}

void overwrite(const Execution &execution, View<const Index> entries, View<const double> values,
               View<float> matrix) {
  for_each(
      execution, "dln::solve::shared_entries", count_of(entries), Cost{1},
      DLN_LAMBDA(Index i) { matrix(entries(i)) = static_cast<float>(values(i)); });
}

}  // namespace

VelocityInverse::VelocityInverse(const SaddleSystem &system, const LinearLevel &linear)
    : VelocityInverse(system, linear, system.momentum.graph.to_host()) {}

VelocityInverse::VelocityInverse(const SaddleSystem &system, const LinearLevel &linear,
                                 const HostGraph &pattern)
    : system_(system), linear_(linear), ilu_(system.execution, pattern, system.constraints.fixed) {
  if (system.execution.ranks().size() > 1) find_shared_entries(pattern);
}

void VelocityInverse::find_shared_entries(const HostGraph &pattern) {
  const Execution &execution = system_.execution;
  const Halo &halo = *system_.layout.node_halo;
  const std::vector<bool> shared = shared_items(execution, halo);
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
  shared_values_ = {execution, "dln::solve::shared_values", entries.size()};
  completed_ = system_.momentum.rounded.clone();
}

const Array<float> &VelocityInverse::complete_matrix() {
  if (!entry_halo_) return system_.momentum.rounded;
  gather(system_.execution, shared_entries_, 1, {system_.momentum.exact, 1}, {shared_values_, 1});
  entry_halo_->sum(shared_values_.data(), 1);
  completed_.assign(system_.momentum.rounded);
  overwrite(system_.execution, view(shared_entries_), view(shared_values_), view(completed_));
  return completed_;
}

void VelocityInverse::factor(bool strong_convection, Span<float> scratch) {
  constexpr double tolerable_growth = 100;
  const Array<float> &matrix = complete_matrix();
  for (const float dominance : {0.0F, 0.1F, 0.2F, 0.4F, 1.0F}) {
    ilu_.factor(matrix, dominance);
    if (!strong_convection || ilu_.growth(matrix, scratch) <= tolerable_growth) return;
  }
}

void VelocityInverse::build_coarse_level() {
  const Execution &execution = system_.execution;
  const Layout &layout = system_.layout;
  Diffusion matrix{linear_.graph->to_host(),           linear_.stiffness,  linear_.volumes,
                   std::vector<bool>(layout.vertices), layout.vertex_halo, layout.stride()};
  HostGraph means;
  means.column_count = layout.vertices;
  std::vector<double> shares;
  for (Index node = 0; node < layout.nodes; ++node) {
    const auto [first, second] = linear_.parents[node];
    if (!system_.constraints.fixed[node]) {
      means.columns.push_back(first);
      if (second != first) means.columns.push_back(second);
      shares.resize(means.entries(), second == first ? 1 : 0.5);
    } else if (second == first) {
      matrix.fixed[first] = true;
    }
    means.close_row();
  }
  prolongation_ = {execution, "dln::solve::to_quadratic", means, shares};

  std::vector<Index> sources;
  const HostGraph sums = transpose(means, &sources);
  std::vector<double> transposed_shares(shares.size());
  for (Index i = 0; i < sums.entries(); ++i) transposed_shares[i] = shares[sources[i]];
  restriction_ = {execution, "dln::solve::to_linear", sums, transposed_shares};

  coarse_b_ = {execution, "dln::solve::coarse_velocity",
               std::size_t{1} * layout.vertices * layout.stride()};
  coarse_x_ = coarse_b_.clone();
  correction_ = {execution, "dln::solve::coarse_correction",
                 std::size_t{1} * layout.velocity_size()};
  coarse_ = make_multigrid(execution, matrix);
}

void VelocityInverse::set_coarse_shift(double shift) {
  if (shift > 0 && shift != coarse_shift_) {
    if (!coarse_) build_coarse_level();
    coarse_->set_shift(shift);
  }
  coarse_shift_ = shift;
}

void VelocityInverse::apply(Span<const float> residual, Span<float> result) {
  const Layout &layout = system_.layout;
  const int width = layout.stride();
  const Span<float> velocity = layout.velocity(result);
  DLN_BY_DIMENSION(layout.dimension, subtract_gradient, system_, view(residual), view(result));
  system_.project(velocity);  // A slip wall takes the normal force.
  if (coarse_shift_ > 0) {
    restriction_.multiply(width, velocity, 0, coarse_b_);
    layout.vertex_halo->accumulate(coarse_b_.data(), width);
    coarse_->apply(coarse_b_, coarse_x_);
    multiply(prolongation_.graph, prolongation_.values, width,
             static_cast<float>(1 / system_.scales().viscosity), coarse_x_, 0, correction_);
    system_.project(correction_.span());
    multiply(system_.momentum.graph, system_.momentum.rounded, width, -1, correction_, 1, velocity);
    system_.project(velocity);
  }
  layout.node_halo->sum(velocity.data(), width);
  ilu_.solve(velocity, width);
  if (coarse_shift_ > 0) add(system_.execution, view(correction_), view(velocity));
  layout.node_halo->distribute(velocity.data(), width);
  system_.project(velocity);
}

}  // namespace dln::solve
