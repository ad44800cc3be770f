#include "solve/sparse_matrix.hpp"

#include <KokkosSparse_CrsMatrix.hpp>
#include <KokkosSparse_spmv.hpp>

#include "base/float_environment.hpp"
#include "base/sparse_product.hpp"

namespace dln::solve {

void multiply(const Graph &graph, const Array<float> &values, int width, float factor,
              Span<const float> x, float keep, Span<float> y) {
  if (graph.rows() <= 0) return;
  if (width > 1 || values.empty()) {
    return multiply_interleaved(graph, values, width, factor, x, keep, y);
  }
  using Matrix = KokkosSparse::CrsMatrix<const float, const Index, DeviceSpace::device_type,
                                         Unmanaged, const Index>;
  const Matrix matrix("dln::solve::matrix", graph.rows(), graph.column_count, graph.entries(),
                      view(values), view(graph.starts), view(graph.columns));
  const PoolLease lease(values.execution());
  const KernelFloats floats;
  KokkosSparse::spmv("N", factor, matrix, view(x.first(graph.column_count)), keep,
                     view(y.first(graph.rows())));
}

}  // namespace dln::solve
