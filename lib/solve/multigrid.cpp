#include "solve/multigrid.hpp"

#include "base/pack.hpp"
#include "solve/smoothed_level.hpp"

namespace dln::solve {
namespace {

template <int Width>
void multiply_dense(const Array<float> &symmetric, Index size, View<const float> b, View<float> x) {
  using Item = Pack<float, Width>;
  const auto entries = view(symmetric);
  for_each(
      symmetric.execution(), "dln::solve::coarsest", size, Cost{1}, DLN_LAMBDA(Index row) {
        Item sum;
        for (Index j = 0; j < size; ++j) sum += entries(row * size + j) * Item::load(b, j);
        sum.store(x, row);
      });
}

class DenseLevel final : public Multigrid {
 public:
  DenseLevel(const Execution &execution, HostLevel level, int width)
      : level_(std::move(level)),
        width_(width),
        inverse_(execution, "dln::solve::coarsest", invert(level_, 0)) {}

  void set_shift(double shift) override { inverse_.read_from(invert(level_, shift).data()); }

  void apply(Span<const float> b, Span<float> x) override {
    DLN_BY_WIDTH(width_, multiply_dense, inverse_, count_of(level_.mass), view(b), view(x));
  }

 private:
  HostLevel level_;
  int width_;
  Array<float> inverse_;
};

}  // namespace

std::unique_ptr<Multigrid> make_local_multigrid(const Execution &execution,
                                                const Diffusion &matrix) {
  std::vector<HostLevel> levels = build_hierarchy(matrix);
  std::unique_ptr<Multigrid> cycle =
      std::make_unique<DenseLevel>(execution, std::move(levels.back()), matrix.width);
  for (levels.pop_back(); !levels.empty(); levels.pop_back())
    cycle = make_smoothed_level(execution, levels.back(), nullptr, matrix.width,
                                {nullptr, std::move(cycle)});
  return cycle;
}

}  // namespace dln::solve
