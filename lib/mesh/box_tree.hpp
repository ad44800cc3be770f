#pragma once

#include <vector>

#include "mesh/geometry.hpp"

namespace dln::mesh {

/// Finds the boxes that hold a point. It splits at medians, so grading does not make it deeper.
class BoxTree {
 public:
  explicit BoxTree(const std::vector<Box> &boxes);

  /// Calls visit(position) for each box that holds the point, until it returns false.
  void search(const Point &point, FunctionRef<bool(Index)> visit) const;

 private:
  struct Item {
    Box box;
    Index position;
  };

  // Node n covers a run of items, and its children 2n + 1 and 2n + 2 cover the halves.
  void split(std::size_t node, Index first, Index last);
  bool search(std::size_t node, Index first, Index last, const Point &point,
              FunctionRef<bool(Index)> visit) const;

  std::vector<Item> items_;
  std::vector<Box> nodes_;
};

}  // namespace dln::mesh
