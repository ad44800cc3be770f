#pragma once

// Teaches Belos to use Columns as its multivector and a callable as its operator.

#include <BelosMultiVecTraits.hpp>
#include <BelosOperatorTraits.hpp>
#include <cmath>
#include <functional>

#include "solve/basis.hpp"

namespace dln::solve {

using Operator = std::function<void(Span<const float> x, Span<float> result)>;

/// What the multivectors share. The spare column holds each update, so that Belos allocates no
/// device memory once it is set up.
struct Workspace {
  Columns spare_column;

  std::int64_t global_length;
};

struct MultiVector {
  Columns columns;
  Workspace *workspace;

  const Execution &execution() const { return columns.storage->execution(); }
};

}  // namespace dln::solve

namespace Belos {

/// The part of the interface that block size 1 needs.
template <>
class MultiVecTraits<double, dln::solve::MultiVector> {
  using Self = dln::solve::MultiVector;
  using Dense = Teuchos::SerialDenseMatrix<int, double>;

 public:
  static Teuchos::RCP<Self> Clone(const Self &model, int count) {
    const dln::solve::Columns &spare = model.workspace->spare_column;
    const bool reuse = count == 1 && spare.storage.use_count() == 1;
    return Teuchos::rcp(new Self{
        reuse ? spare
              : dln::solve::allocate_columns(model.execution(), model.columns.length, count),
        model.workspace});
  }

  static Teuchos::RCP<Self> CloneViewNonConst(const Self &whole, const std::vector<int> &index) {
    const int count = dln::count_of(index);
    if (index.back() - index.front() + 1 != count) {
      dln::fail(dln::Fault::internal, "Belos asked for columns that are not neighbours");
    }
    return Teuchos::rcp(new Self{whole.columns.part(index.front(), count), whole.workspace});
  }

  static Teuchos::RCP<const Self> CloneView(const Self &whole, const std::vector<int> &index) {
    return CloneViewNonConst(whole, index);
  }

  static std::ptrdiff_t GetGlobalLength(const Self &vectors) {
    return vectors.workspace->global_length;
  }
  static int GetNumberVecs(const Self &vectors) { return vectors.columns.count; }

  static void MvTimesMatAddMv(double alpha, const Self &a, const Dense &b, double beta,
                              Self &result) {
    for (int j = 0; j < b.numCols(); ++j) {
      combine_columns(alpha, a.columns, b[j], beta, result.columns.column(j));
    }
  }

  /// `result` may be `b`, but not `a`.
  static void MvAddMv(double alpha, const Self &a, double beta, const Self &b, Self &result) {
    dln::solve::axpby(a.execution(), static_cast<float>(beta), b.columns.all(), 0,
                      result.columns.all());
    dln::solve::axpby(a.execution(), static_cast<float>(alpha), a.columns.all(), 1,
                      result.columns.all());
  }

  static void SetBlock(const Self &source, const std::vector<int> &index, Self &target) {
    for (int j = 0; j < dln::count_of(index); ++j) {
      dln::solve::axpby(source.execution(), 1, source.columns.column(j), 0,
                        target.columns.column(index[j]));
    }
  }

  static void MvInit(Self &vectors) {
    dln::solve::axpby(vectors.execution(), 0, vectors.columns.all(), 0, vectors.columns.all());
  }

  /// Belos fills up an incomplete block with this, and a block of one is always complete.
  static void MvRandom(Self &) {
    dln::fail(dln::Fault::internal, "Belos asked for a random vector");
  }

  static void MvTransMv(double alpha, const Self &a, const Self &b, Dense &result) {
    for (int i = 0; i < a.columns.count; ++i) {
      for (int j = 0; j < b.columns.count; ++j) result(i, j) = alpha * product(a, i, b, j);
    }
  }

  static void MvDot(const Self &a, const Self &b, std::vector<double> &result) {
    for (int j = 0; j < a.columns.count; ++j) result[j] = product(a, j, b, j);
  }

  static void MvNorm(const Self &a, std::vector<double> &result) {
    for (int j = 0; j < a.columns.count; ++j) result[j] = std::sqrt(product(a, j, a, j));
  }

 private:
  static double product(const Self &a, int i, const Self &b, int j) {
    return dln::solve::dot(a.execution(), a.columns.column(i), b.columns.column(j));
  }
};

template <>
class OperatorTraits<double, dln::solve::MultiVector, dln::solve::Operator> {
 public:
  static void Apply(const dln::solve::Operator &apply, const dln::solve::MultiVector &x,
                    dln::solve::MultiVector &result) {
    for (int j = 0; j < x.columns.count; ++j) apply(x.columns.column(j), result.columns.column(j));
  }
};

}  // namespace Belos
