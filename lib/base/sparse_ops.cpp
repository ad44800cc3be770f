#include "base/sparse_ops.hpp"

#include "base/pack.hpp"

namespace dln {
namespace {

constexpr Cost sparse_row_cost{30};

template <int Width>
void multiply_packs(const Graph &graph, const Vector &matrix, double factor, View<const double> x,
                    double keep, View<double> y) {
  using Item = Pack<double, Width>;
  const GraphView rows(graph);
  const auto values = view(matrix);
  for_each(
      matrix.execution(), "dln::multiply", graph.rows(), sparse_row_cost, DLN_LAMBDA(Index row) {
        Item result = factor * row_product<Item>(rows, values, row, x);
        if (keep != 0) result += keep * Item::load(y, row);
        result.store(y, row);
      });
}

template <int Width>
double quadratic_form_of_packs(const Graph &graph, const Vector &matrix, View<const double> x) {
  using Item = Pack<double, Width>;
  const GraphView rows(graph);
  const auto values = view(matrix);
  return sum_over<1>(
      matrix.execution(), "dln::quadratic_form", graph.rows(), sparse_row_cost,
      DLN_LAMBDA(Index row, double *sum) {
        *sum += (Item::load(x, row) * row_product<Item>(rows, values, row, x)).sum();
      })[0];
}

}  // namespace

void gather(const Execution &execution, Span<const Index> indices, int width,
            Items<const double> from, Items<double> to) {
  const auto items = view(indices);
  const auto source = view(from.values);
  const auto target = view(to.values);
  const std::size_t source_stride = from.stride, target_stride = to.stride;
  for_each(
      execution, "dln::gather", count_of(indices), Cost{width}, DLN_LAMBDA(Index i) {
        for (int c = 0; c < width; ++c)
          target(i * target_stride + c) = source(items(i) * source_stride + c);
      });
}

void scatter(const Execution &execution, Span<const Index> indices, int width,
             Items<const double> from, double keep, Items<double> to) {
  const auto items = view(indices);
  const auto source = view(from.values);
  const auto target = view(to.values);
  const std::size_t source_stride = from.stride, target_stride = to.stride;
  for_each(
      execution, "dln::scatter", count_of(indices), Cost{width}, DLN_LAMBDA(Index i) {
        for (int c = 0; c < width; ++c) {
          double &value = target(items(i) * target_stride + c);
          value = source(i * source_stride + c) + (keep == 0 ? 0 : keep * value);
        }
      });
}

void multiply(const Graph &graph, const Vector &matrix, int width, double factor,
              Span<const double> x, double keep, Span<double> y) {
  DLN_BY_WIDTH(width, multiply_packs, graph, matrix, factor, view(x), keep, view(y));
}

double local_quadratic_form(const Graph &graph, const Vector &matrix, int width,
                            Span<const double> x) {
  return DLN_BY_WIDTH(width, quadratic_form_of_packs, graph, matrix, view(x));
}

std::vector<double> diagonal(const Graph &graph, const Vector &matrix) {
  Vector result(matrix.execution(), "dln::diagonal", graph.rows());
  const GraphView rows(graph);
  const auto values = view(matrix);
  const auto target = view(result);
  for_each(
      matrix.execution(), "dln::diagonal", graph.rows(), sparse_row_cost,
      DLN_LAMBDA(Index row) { target(row) = values(rows.find(row, row)); });
  return result.to_host();
}

void shift(const Execution &execution, Span<double> values, double amount) {
  const auto target = view(values);
  for_each(
      execution, "dln::shift", count_of(values), Cost{1},
      DLN_LAMBDA(Index i) { target(i) += amount; });
}

}  // namespace dln
