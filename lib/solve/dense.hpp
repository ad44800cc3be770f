#pragma once

#include <cmath>

namespace dln::solve {

/// Cholesky factors of a small, symmetric, semidefinite matrix. An unknown whose pivot falls below
/// `least_share` of its diagonal depends on the earlier ones, and gets 0 in a solve.
class Cholesky {
 public:
  /// Reads the lower triangle of `matrix`, which is size x size, row by row, and factors in place.
  Cholesky(double *matrix, int size, double least_share) : factors_(matrix), size_(size) {
    for (int i = 0; i < size; ++i) {
      double *row = matrix + i * size;
      const double diagonal = row[i];
      for (int j = 0; j <= i; ++j) {
        for (int k = 0; k < j; ++k) row[j] -= row[k] * at(j, k);
        if (j < i) row[j] *= at(j, j);
      }
      row[i] = row[i] > least_share * diagonal ? 1 / std::sqrt(row[i]) : 0;
    }
  }

  void solve(double *x) const {
    for (int i = 0; i < size_; ++i) {
      for (int j = 0; j < i; ++j) x[i] -= at(i, j) * x[j];
      x[i] *= at(i, i);
    }
    for (int i = size_ - 1; i >= 0; --i) {
      x[i] *= at(i, i);
      for (int j = 0; j < i; ++j) x[j] -= at(i, j) * x[i];
    }
  }

 private:
  /// The diagonal holds inverse pivots.
  double at(int i, int j) const { return factors_[i * size_ + j]; }

  const double *factors_;
  int size_;
};

}  // namespace dln::solve
