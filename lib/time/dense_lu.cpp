#include "time/dense_lu.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace dln::time {

// The equations of a stiff system differ in size by many decades, which would mislead pivoting.
bool DenseLu::scale_rows() {
  std::fill(row_scales_.begin(), row_scales_.end(), 0.0);
  for (std::size_t j = 0; j < size_; ++j) {
    for (std::size_t i = 0; i < size_; ++i) {
      row_scales_[i] = std::max(row_scales_[i], std::abs(column(j)[i]));
    }
  }
  for (double &scale : row_scales_) {
    if (!std::isnormal(scale)) return false;
    scale = 1 / scale;
  }
  for (std::size_t j = 0; j < size_; ++j) {
    for (std::size_t i = 0; i < size_; ++i) column(j)[i] *= row_scales_[i];
  }
  return true;
}

bool DenseLu::factorise() {
  if (!scale_rows()) return false;
  const auto smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
  for (std::size_t p = 0; p < size_; ++p) {
    double *multipliers = column(p);
    pivots_[p] = std::max_element(multipliers + p, multipliers + size_, smaller) - multipliers;
    if (!std::isnormal(multipliers[pivots_[p]])) return false;
    for (std::size_t j = 0; j < size_; ++j) std::swap(column(j)[p], column(j)[pivots_[p]]);
    for (std::size_t i = p + 1; i < size_; ++i) multipliers[i] /= multipliers[p];
    for (std::size_t j = p + 1; j < size_; ++j) {
      double *target = column(j);
      const double factor = target[p];
      if (factor == 0) continue;
      for (std::size_t i = p + 1; i < size_; ++i) target[i] -= factor * multipliers[i];
    }
  }
  return true;
}

void DenseLu::solve(std::vector<double> &x) const {
  for (std::size_t i = 0; i < size_; ++i) x[i] *= row_scales_[i];
  for (std::size_t p = 0; p < size_; ++p) std::swap(x[p], x[pivots_[p]]);
  for (std::size_t j = 0; j < size_; ++j) {
    for (std::size_t i = j + 1; i < size_; ++i) x[i] -= column(j)[i] * x[j];
  }
  for (std::size_t j = size_; j-- > 0;) {
    x[j] /= column(j)[j];
    for (std::size_t i = 0; i < j; ++i) x[i] -= column(j)[i] * x[j];
  }
}

}  // namespace dln::time
