// A V-cycle on MueLu's levels. Like the finest, each is kept as partial sums over the items that
// this rank's cells reach, so that moving between levels takes no message. MueLu's own cycle is in
// double precision, and would have to be set up again for each shift.

#include <algorithm>
#include <map>

#include "solve/muelu.hpp"
#include "solve/smoothed_level.hpp"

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

std::unique_ptr<Multigrid> make_levels(const Execution &execution, HostLevel level,
                                       const Halo &halo, int width,
                                       std::vector<Prolongation> &steps, std::size_t depth) {
  execution.log(LogLevel::debug, "multigrid level ", depth, " has ", halo.global_count, " rows, ",
                level.mass.size(), " of them on this rank with ", level.stiffness.values.size(),
                " entries");
  if (depth == steps.size()) return std::make_unique<Replicated>(execution, level, halo, width);
  Coarser coarser{execution.ranks().make_halo(steps[depth].coarse_keys), nullptr};
  coarser.cycle = make_levels(execution, galerkin_level(level, std::move(steps[depth].matrix)),
                              *coarser.halo, width, steps, depth + 1);
  return make_smoothed_level(execution, level, &halo, width, std::move(coarser));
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
