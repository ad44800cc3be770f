#pragma once

#include "base/pack.hpp"
#include "solve/saddle_system.hpp"

namespace dln::solve {

/// What a kernel sees of a SaddleSystem, in one precision.
template <int D, class Real>
class SaddleRows {
 public:
  static constexpr int stride = stride_for<D>;
  using Node = Pack<Real, stride>;
  using Values = View<const Real>;

  explicit SaddleRows(const SaddleSystem &system)
      : momentum_(system.momentum.graph),
        gradient_(system.gradient.graph),
        divergence_(system.divergence.graph),
        momentum_values_(values_of(system.momentum)),
        gradient_values_(values_of(system.gradient)),
        divergence_values_(values_of(system.divergence)),
        grad_div_(view(system.grad_div)),
        gamma_(static_cast<Real>(system.scales().grad_div)),
        pressure_start_(system.layout.velocity_size()) {}

  DLN_INLINE Index pressure_entry(Index vertex) const { return pressure_start_ + vertex; }

  /// (A + gamma D) u
  DLN_INLINE Node velocity_terms(Index node, const Values &x) const {
    Node sum = row_product<Node>(momentum_, momentum_values_, node, x);
    if (gamma_ == 0) return sum;
    for (std::size_t entry = momentum_.starts(node), end = momentum_.starts(node + 1); entry < end;
         ++entry) {
      for (int c = 0; c < D; ++c) {
        sum += gamma_ * x(momentum_.columns(entry) * stride + c) *
               Node::load(grad_div_, entry * D + c);
      }
    }
    return sum;
  }

  /// G p
  DLN_INLINE Node pressure_term(Index node, const Values &x) const {
    Node sum;
    const std::size_t first = pressure_start_;
    for (Index entry = gradient_.starts(node), end = gradient_.starts(node + 1); entry < end;
         ++entry) {
      sum += x(first + gradient_.columns(entry)) * Node::load(gradient_values_, entry);
    }
    return sum;
  }

  DLN_INLINE Node momentum(Index node, const Values &x) const {
    return velocity_terms(node, x) + pressure_term(node, x);
  }

  DLN_INLINE Real continuity(Index vertex, const Values &x) const {
    Node even, odd;
    Index entry = divergence_.starts(vertex);
    const Index end = divergence_.starts(vertex + 1);
    for (; entry + 1 < end; entry += 2) {
      even += divergence_term(entry, x);
      odd += divergence_term(entry + 1, x);
    }
    if (entry < end) even += divergence_term(entry, x);
    return (even + odd).sum();
  }

 private:
  static Values values_of(const Block &block) {
    if constexpr (std::is_same_v<Real, float>) {
      return view(block.rounded);
    } else {
      return view(block.exact);
    }
  }

  DLN_INLINE Node divergence_term(Index entry, const Values &x) const {
    return Node::load(divergence_values_, entry) * Node::load(x, divergence_.columns(entry));
  }

  GraphView momentum_, gradient_, divergence_;
  Values momentum_values_, gradient_values_, divergence_values_;
  View<const double> grad_div_;
  Real gamma_;
  Index pressure_start_;
};

constexpr Cost row_cost{60};

}  // namespace dln::solve
