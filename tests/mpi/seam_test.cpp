// Sums, halos and multigrid on three real ranks.

#include <cmath>
#include <cstdlib>
#include <limits>
#include <map>

#include "base/array.hpp"
#include "base/sharing.hpp"
#include "solve/multigrid.hpp"
#include "world.hpp"

namespace dln::test {
namespace {

class Seam : public testing::Test {
 protected:
  Seam() {
    execution.communicator = make_mpi_communicator(execution, MPI_Comm_c2f(MPI_COMM_WORLD));
  }
  const Communicator &ranks() const { return execution.ranks(); }

  Execution execution;
  const int rank = rank_in();
};

TEST_F(Seam, ReductionsAreTheSameEverywhereAndCounted) {
  EXPECT_TRUE(same_everywhere(ranks().sum(rank == 1 ? 1 : 1e-16)));
  EXPECT_EQ(ranks().sum(rank + 1), 6);
  EXPECT_EQ(ranks().max(-1.5 - rank), -1.5);
  EXPECT_EQ(ranks().max(rank - 1.5), 0.5);
  for (int culprit = 0; culprit < 3; ++culprit) {
    EXPECT_TRUE(std::isnan(ranks().max(rank == culprit ? -std::nan("") : HUGE_VAL)));
  }
  EXPECT_EQ(ranks().traffic.reductions, 7);
  EXPECT_EQ(ranks().gather(std::vector<int>(rank, rank)), (std::vector{1, 2, 2}));
}

/// Item i is on the ranks whose bits are set in i % 8.
bool holds(int rank, int item) {
  return (item >> rank & 1) != 0;
}

template <class Real>
void check_exchanges(const Execution &execution, const Halo &halo, const std::vector<int> &items,
                     int width) {
  const auto value_on = [](int rank, int item, int c) {
    return Real(1) / Real(3 + rank + item + c);
  };
  std::vector<Real> own, totals, owners, accumulated;
  for (const int item : items) {
    const int owner = holds(0, item) ? 0 : holds(1, item) ? 1 : 2;
    for (int c = 0; c < width; ++c) {
      Real total = 0;
      for (int rank = 0; rank < 3; ++rank) total += holds(rank, item) ? value_on(rank, item, c) : 0;
      own.push_back(value_on(rank_in(), item, c));
      totals.push_back(total);
      owners.push_back(value_on(owner, item, c));
      accumulated.push_back(owner == rank_in() ? total : 0);
    }
  }
  const auto after = [&](void (Halo::*exchange)(Real *, int) const) {
    Array<Real> data(execution, "data", own);
    (halo.*exchange)(data.data(), width);
    return data.to_host();
  };
  EXPECT_EQ(after(&Halo::sum), totals);
  EXPECT_EQ(after(&Halo::accumulate), accumulated);
  EXPECT_EQ(after(&Halo::distribute), owners);
}

TEST_F(Seam, HalosAddInRankOrderWhateverTheKeys) {
  std::vector<int> items;
  std::vector<Key> keys;
  for (int i = 0; i < 800; ++i) {
    const int item = (i * 7 + 31 * rank) % 800;
    if (!holds(rank, item)) continue;
    items.push_back(item);
    keys.push_back(item % 3 == 0 ? item : std::numeric_limits<Key>::max() - (Key{item - 1} << 52));
  }
  const auto halo = ranks().make_halo(keys);
  const auto exchanges = ranks().traffic.halo_exchanges;
  for (const int width : {1, 12, 3}) {
    check_exchanges<float>(execution, *halo, items, width);
    check_exchanges<double>(execution, *halo, items, width);
  }
  EXPECT_EQ(ranks().traffic.halo_exchanges - exchanges, 18);

  EXPECT_EQ(halo->global_count, 700);
  std::vector<int> owned;
  for (const Index i : positions_of(halo->owned)) owned.push_back(items[i]);
  const std::vector<int> by_number = ranks().gather(owned);
  for (std::size_t i = 0; i < items.size(); ++i) {
    EXPECT_EQ(by_number.at(halo->global_numbers[i]), items[i]);
  }
}

TEST_F(Seam, HalosMayBeEmpty) {
  EXPECT_EQ(ranks().make_halo({})->global_count, 0);
  const auto halo = ranks().make_halo(std::vector<Key>(rank == 0 ? 0 : 1, 5));
  std::vector<double> values(halo->owned.size(), rank);
  sum_shared(execution, *halo, values, 1);
  EXPECT_EQ(values, std::vector<double>(rank == 0 ? 0 : 1, 3));
}

/// The five-point Laplacian on a square, of which each rank has a strip of cells.
struct Strip {
  Strip(const Execution &execution, int cells, int width, int fixed_columns) {
    const int first = cells * rank_in() / 3, rows = cells * (rank_in() + 1) / 3 - first;
    const int side = cells + 1, points = (rows + 1) * side;
    std::vector<std::map<Index, double>> entries(points);
    matrix.mass.resize(points);
    for (int cell = 0; cell < rows * cells; ++cell) {
      const int corner = cell / cells * side + cell % cells;
      const int ring[] = {corner, corner + 1, corner + side + 1, corner + side, corner};
      for (int i = 0; i < 4; ++i) {
        for (const auto &[a, b] : {std::pair(ring[i], ring[i + 1]), {ring[i + 1], ring[i]}}) {
          entries[a][a] += 0.5;
          entries[a][b] -= 0.5;
        }
        matrix.mass[ring[i]] += 0.25 / (cells * cells);
      }
    }
    for (int point = 0; point < points; ++point) {
      for (const auto &[column, value] : entries[point]) {
        matrix.graph.columns.push_back(column);
        matrix.stiffness.push_back(value);
      }
      matrix.graph.close_row();
      matrix.fixed.push_back(point % side < fixed_columns);
      keys.push_back(first * side + point);
    }
    halo = execution.ranks().make_halo(keys);
    matrix.graph.column_count = points;
    matrix.halo = halo.get();
    matrix.width = width;
  }

  /// This rank's share of the product.
  std::vector<float> times(double shift, const std::vector<float> &x) const {
    std::vector<float> result(x.size());
    for (Index i = 0; i < count_of(x); ++i) {
      const Index row = i / matrix.width;
      double sum = shift * matrix.mass[row] * x[i];
      for (Index j = matrix.graph.starts[row]; j < matrix.graph.starts[row + 1]; ++j) {
        sum += matrix.stiffness[j] * x[matrix.graph.columns[j] * matrix.width + i % matrix.width];
      }
      result[i] = static_cast<float>(sum);
    }
    return result;
  }

  /// Rough and smooth at once.
  std::vector<float> sample() const {
    std::vector<float> x;
    for (std::size_t row = 0; row < keys.size(); ++row) {
      const double place = keys[row];
      for (int c = 1; c <= matrix.width; ++c) {
        const double value = std::sin(place * place * c) + 50 * std::cos(place * c / 2000);
        x.push_back(matrix.fixed[row] ? 0 : static_cast<float>(value));
      }
    }
    return x;
  }

  solve::Diffusion matrix{};
  std::vector<Key> keys;
  std::unique_ptr<Halo> halo;
};

std::vector<float> cycle(const Execution &execution, const Strip &strip, solve::Multigrid &solver,
                         const std::vector<float> &partial_sums) {
  Array<float> b(execution, "b", partial_sums), x = b.clone();
  strip.halo->accumulate(b.data(), strip.matrix.width);
  solver.apply(b, x);
  return x.to_host();
}

/// The mean factor by which a cycle shrinks the error, in the energy norm.
double convergence_factor(const Execution &execution, const Strip &strip, double shift) {
  const auto solver = solve::make_multigrid(execution, strip.matrix);
  solver->set_shift(shift);
  std::vector<float> error = strip.sample();
  const auto energy = [&] {
    const std::vector<float> image = strip.times(shift, error);
    double sum = 0;
    for (std::size_t i = 0; i < error.size(); ++i) sum += double{error[i]} * image[i];
    return execution.ranks().sum(sum);
  };
  const double first = energy();
  constexpr int cycles = 5;
  for (int i = 0; i < cycles; ++i) {
    const auto correction = cycle(execution, strip, *solver, strip.times(shift, error));
    for (std::size_t j = 0; j < error.size(); ++j) error[j] -= correction[j];
  }
  return std::pow(std::abs(energy() / first), 0.5 / cycles);
}

TEST_F(Seam, MultigridConvergesWhetherSingularShiftedOrFixed) {
  for (const int cells : {6, 90}) {  // No level from MueLu, and several.
    EXPECT_LT(convergence_factor(execution, {execution, cells, 1, 0}, 0), 0.4);
    EXPECT_LT(convergence_factor(execution, {execution, cells, 2, 0}, 100), 0.4);
    EXPECT_LT(convergence_factor(execution, {execution, cells, 4, 1}, 0), 0.4);
  }
}

TEST_F(Seam, MultigridLeavesFixedRowsAtZeroEvenIfAllAre) {
  for (const int fixed_columns : {1, 40, 41}) {
    const Strip strip(execution, 40, 1, fixed_columns);
    const auto x = cycle(execution, strip, *solve::make_multigrid(execution, strip.matrix),
                         std::vector<float>(strip.keys.size(), 1));
    for (std::size_t i = 0; i < x.size(); ++i) {
      EXPECT_TRUE(strip.matrix.fixed[i] ? x[i] == 0 : x[i] > 0) << i << ": " << x[i];
    }
  }
}

TEST_F(Seam, MultigridForgetsEarlierShiftsAndLeavesNoTrace) {
  const Strip strip(execution, 40, 2, 1);
  std::srand(7);
  const int next_random = std::rand();
  std::srand(7);
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  const auto used = solve::make_multigrid(execution, strip.matrix);
  const auto fresh = solve::make_multigrid(execution, strip.matrix);
  EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
  EXPECT_EQ(std::rand(), next_random);

  used->set_shift(1e6);
  cycle(execution, strip, *used, strip.sample());
  used->set_shift(8);
  fresh->set_shift(8);
  EXPECT_EQ(cycle(execution, strip, *used, strip.sample()),
            cycle(execution, strip, *fresh, strip.sample()));
}

}  // namespace
}  // namespace dln::test
