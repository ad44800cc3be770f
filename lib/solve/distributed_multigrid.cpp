// A V-cycle on MueLu's levels. Like the finest, each is kept as partial sums over the items that
// this rank's cells reach, so that moving between levels takes no message. MueLu's own cycle is in
// double precision, and would have to be set up again for each shift.

#include <algorithm>
#include <map>

#include "base/pack.hpp"
#include "solve/muelu.hpp"
#include "solve/sparse_matrix.hpp"

namespace dln::solve {
namespace {

/// A level this small costs less to solve on every rank than to exchange. An aggregate cannot span
/// ranks, so the size must grow with them.
int rows_to_replicate(const Communicator &ranks) {
  return std::max(400, 4 * ranks.size());
}

Diffusion gather_whole(const Communicator &ranks, const HostLevel &part, const Halo &halo,
                       int width) {
  struct Entry {
    Index row, column;
    double value;
  };
  const HostGraph &graph = part.stiffness.graph;
  const std::vector<Index> numbers(halo.global_numbers.begin(), halo.global_numbers.end());
  const auto rows = static_cast<Index>(halo.global_count);
  Diffusion whole{{}, {}, std::vector<double>(rows), std::vector<bool>(rows), nullptr, width};
  std::vector<Entry> own;
  for (Index row = 0; row < graph.rows(); ++row) {
    whole.mass[numbers[row]] = part.mass[row];
    for (Index entry = graph.starts[row]; entry < graph.starts[row + 1]; ++entry) {
      own.push_back({numbers[row], numbers[graph.columns[entry]], part.stiffness.values[entry]});
    }
  }
  ranks.sum(whole.mass.data(), rows);

  std::vector<std::map<Index, double>> sums(rows);
  for (const Entry &entry : ranks.gather(own)) sums[entry.row][entry.column] += entry.value;
  whole.graph.column_count = rows;
  for (const auto &row : sums) {
    for (const auto &[column, value] : row) {
      whole.graph.columns.push_back(column);
      whole.stiffness.push_back(value);
    }
    whole.graph.close_row();
  }
  return whole;
}

/// The last levels, whole on every rank. They cost one global sum.
class Replicated final : public Multigrid {
 public:
  Replicated(const Execution &execution, const HostLevel &part, const Halo &halo, int width)
      : execution_(execution),
        whole_(make_local_multigrid(execution, gather_whole(execution.ranks(), part, halo, width))),
        b_(execution, "dln::solve::replicated", halo.global_count * width),
        x_(b_.clone()),
        sums_(b_.size()),
        all_(b_.size()),
        own_(halo.owned.size() * width) {
    for (const std::int64_t number : halo.global_numbers) {
      for (int c = 0; c < width; ++c) places_.push_back(number * width + c);
    }
  }

  void set_shift(double shift) override { whole_->set_shift(shift); }

  void apply(Span<const float> b, Span<float> x) override {
    copy(b.data(), Location::device, own_.data(), Location::host);
    std::fill(sums_.begin(), sums_.end(), 0);
    for (std::size_t i = 0; i < own_.size(); ++i) sums_[places_[i]] = own_[i];
    execution_.ranks().sum(sums_.data(), count_of(sums_));
    std::copy(sums_.begin(), sums_.end(), all_.begin());

    b_.read_from(all_.data());
    whole_->apply(b_, x_);
    x_.write_to(all_.data());
    for (std::size_t i = 0; i < own_.size(); ++i) own_[i] = all_[places_[i]];
    copy(own_.data(), Location::host, x.data(), Location::device);
  }

 private:
  void copy(const float *from, Location from_location, float *to, Location to_location) const {
    if (own_.empty()) return;
    detail::copy_bytes(execution_, from, from_location, to, to_location,
                       own_.size() * sizeof(float));
  }

  const Execution &execution_;
  std::unique_ptr<Multigrid> whole_;
  Array<float> b_, x_;
  std::vector<double> sums_;
  std::vector<float> all_, own_;
  std::vector<std::size_t> places_;  ///< Where each of this rank's numbers is in the whole.
};

/// The kernels of one level. Right-hand sides and residuals are partial sums.
struct SharedSmoother {
  SharedSmoother(const Execution &where, const HostLevel &level, const Halo &sharing)
      : execution(where),
        halo(sharing),
        matrix(where, "dln::solve::level", level.stiffness.graph, level.stiffness.values),
        stiffness(matrix.values.clone()),
        mass(where, "dln::solve::level_mass", level.mass),
        owned(where, "dln::solve::owned", std::vector<float>(halo.owned.begin(), halo.owned.end())),
        inverse_sizes(owned.clone()) {}

  void set_shift(double shift) {
    const GraphView graph(matrix.graph);
    const auto shifted = view(matrix.values), plain = view(stiffness), sizes = view(inverse_sizes);
    const auto masses = view(mass);
    for_each(
        execution, "dln::solve::shift_level", count_of(sizes), Cost{20}, DLN_LAMBDA(Index row) {
          const Index diagonal = graph.find(row, row);
          shifted(diagonal) = plain(diagonal) + static_cast<float>(shift * masses(row));
          sizes(row) = 0;
          for (Index i = graph.starts(row); i < graph.starts(row + 1); ++i) {
            sizes(row) += fabsf(shifted(i));
          }
        });
    halo.sum(inverse_sizes.data(), 1);
    for_each(
        execution, "dln::solve::invert_sizes", count_of(sizes), Cost{4},
        DLN_LAMBDA(Index row) { sizes(row) = sizes(row) > 0 ? 1 / sizes(row) : 0; });
  }

  /// A Jacobi sweep. An empty `x` is 0, and with a damping of 0 the result is the residual.
  template <int Width>
  void sweep(float damping, View<const float> b, View<const float> x, View<float> result) const {
    using Item = Pack<float, Width>;
    const GraphView graph(matrix.graph);
    const auto values = view(matrix.values), scales = view(inverse_sizes), once = view(owned);
    if (x.size() == 0) {
      for_each(
          execution, "dln::solve::first_sweep", count_of(scales), Cost{Width},
          DLN_LAMBDA(Index i) { (damping * scales(i) * Item::load(b, i)).store(result, i); });
    } else {
      for_each(
          execution, "dln::solve::sweep", count_of(scales), Cost{20}, DLN_LAMBDA(Index i) {
            Item item = Item::load(b, i) - row_product<Item>(graph, values, i, x);
            if (damping != 0) item = once(i) * Item::load(x, i) + damping * scales(i) * item;
            item.store(result, i);
          });
    }
    if (damping != 0) halo.sum(result.data(), Width);
  }

  const Execution &execution;
  const Halo &halo;
  SparseMatrix matrix;
  Array<float> stiffness;
  Vector mass;
  Array<float> owned;          ///< 1 or 0, so that a sum over ranks counts the old value once.
  Array<float> inverse_sizes;  ///< One over a bound on each row's absolute sum.
};

/// One level, and all below it.
class SharedLevel final : public Multigrid {
 public:
  SharedLevel(const Execution &execution, const HostLevel &level, const Halo &halo, int width,
              std::unique_ptr<Halo> coarse_halo, std::unique_ptr<Multigrid> coarse)
      : width_(width),
        smoother_(execution, level, halo),
        prolongation_(execution, "dln::solve::prolongation", level.prolongation.graph,
                      level.prolongation.values),
        restriction_(execution, "dln::solve::restriction", level.restriction.graph,
                     level.restriction.values),
        scratch_(execution, "dln::solve::level_scratch", level.mass.size() * width),
        coarse_b_(execution, "dln::solve::level_b", coarse_halo->owned.size() * width),
        coarse_x_(coarse_b_.clone()),
        coarse_halo_(std::move(coarse_halo)),
        coarse_(std::move(coarse)) {
    smoother_.set_shift(0);
  }

  void set_shift(double shift) override {
    smoother_.set_shift(shift);
    coarse_->set_shift(shift);
  }

  void apply(Span<const float> b, Span<float> x) override {
    const auto kernel = width_ == 1   ? &SharedSmoother::sweep<1>
                        : width_ == 2 ? &SharedSmoother::sweep<2>
                                      : &SharedSmoother::sweep<4>;
    const auto sweep = [&](float damping, Span<const float> from, Span<float> to) {
      (smoother_.*kernel)(damping, view(b), view(from), view(to));
    };
    sweep(light_damping, {}, scratch_);
    sweep(heavy_damping, scratch_, x);
    sweep(0, x, scratch_);
    restriction_.multiply(width_, scratch_, 0, coarse_b_);
    coarse_->apply(coarse_b_, coarse_x_);
    prolongation_.multiply(width_, coarse_x_, 1, x);
    sweep(light_damping, x, scratch_);
    sweep(heavy_damping, scratch_, x);
  }

 private:
  int width_;
  SharedSmoother smoother_;
  SparseMatrix prolongation_, restriction_;
  Array<float> scratch_, coarse_b_, coarse_x_;
  std::unique_ptr<Halo> coarse_halo_;
  std::unique_ptr<Multigrid> coarse_;
};

std::unique_ptr<Multigrid> make_levels(const Execution &execution, HostLevel level,
                                       const Halo &halo, int width,
                                       std::vector<Prolongation> &steps, std::size_t depth) {
  execution.log(LogLevel::debug, "multigrid level ", depth, " has ", halo.global_count, " rows, ",
                level.mass.size(), " of them on this rank with ", level.stiffness.values.size(),
                " entries");
  if (depth == steps.size()) return std::make_unique<Replicated>(execution, level, halo, width);
  auto coarse_halo = execution.ranks().make_halo(steps[depth].coarse_keys);
  auto coarse = make_levels(execution, galerkin_level(level, std::move(steps[depth].matrix)),
                            *coarse_halo, width, steps, depth + 1);
  return std::make_unique<SharedLevel>(execution, level, halo, width, std::move(coarse_halo),
                                       std::move(coarse));
}

}  // namespace

std::unique_ptr<Multigrid> make_distributed_multigrid(const Execution &execution,
                                                      const Diffusion &matrix) {
  const Communicator &ranks = execution.ranks();
  HostLevel finest = finest_level(matrix);
  auto steps =
      aggregate_with_muelu(ranks, finest.stiffness, *matrix.halo, rows_to_replicate(ranks));
  return make_levels(execution, std::move(finest), *matrix.halo, matrix.width, steps, 0);
}

}  // namespace dln::solve
