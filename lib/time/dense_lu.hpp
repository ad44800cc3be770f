#pragma once

#include <cstddef>
#include <vector>

namespace dln::time {

/// Gaussian elimination with scaled partial pivoting, for the small systems of the Newton solver.
class DenseLu {
 public:
  explicit DenseLu(std::size_t size = 0)
      : size_(size), entries_(size * size), row_scales_(size), pivots_(size) {}

  /// Column by column. Fill it, then factorise it in place.
  std::vector<double> &entries() { return entries_; }

  /// False if the matrix is singular.
  bool factorise();

  /// Overwrites the right-hand side with the solution.
  void solve(std::vector<double> &x) const;

 private:
  double *column(std::size_t j) { return entries_.data() + size_ * j; }
  const double *column(std::size_t j) const { return entries_.data() + size_ * j; }
  bool scale_rows();

  std::size_t size_;
  std::vector<double> entries_;
  std::vector<double> row_scales_;
  std::vector<std::size_t> pivots_;
};

}  // namespace dln::time
