#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "base/types.hpp"

namespace dln::mesh {

/// The vertices of an edge or a triangle. An edge's third is `no_vertex`.
using Corners = std::array<Index, 3>;
constexpr Index no_vertex = -1;

/// Sorts from highest to lowest, and returns whether that took an odd number of swaps.
inline bool sort_descending(Corners &corners) {
  bool odd = false;
  for (const int i : {0, 1, 0}) {
    if (corners[i] < corners[i + 1]) {
      std::swap(corners[i], corners[i + 1]);
      odd = !odd;
    }
  }
  return odd;
}

/// Finds which slots (the edges or the sides of all cells) have the same vertices. A counting sort
/// by the highest vertex leaves only short runs to be sorted by the others.
class Incidence {
 public:
  struct Entry {
    Index middle;
    Index lowest;
    Index slot;
  };

  /// The slots that share their vertices, ascending.
  struct Group {
    const Entry *first = nullptr;
    const Entry *last = nullptr;
    const Entry *begin() const { return first; }
    const Entry *end() const { return last; }
    Index size() const { return static_cast<Index>(last - first); }
    Index operator[](Index i) const { return first[i].slot; }
  };

  template <class CornersOf>
  Incidence(Index vertex_count, Index slot_count, const CornersOf &corners_of)
      : starts_(vertex_count + 1), entries_(slot_count) {
    for (Index slot = 0; slot < slot_count; ++slot) {
      const Corners corners = corners_of(slot);
      ++starts_[std::max({corners[0], corners[1], corners[2]})];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (Index slot = slot_count - 1; slot >= 0; --slot) {
      Corners corners = corners_of(slot);
      sort_descending(corners);
      entries_[--starts_[corners[0]]] = {corners[1], corners[2], slot};
    }
    for (Index vertex = 0; vertex < vertex_count; ++vertex) {
      std::sort(entries_.begin() + starts_[vertex], entries_.begin() + starts_[vertex + 1],
                [](const Entry &a, const Entry &b) {
                  return key(a) != key(b) ? key(a) < key(b) : a.slot < b.slot;
                });
    }
  }

  /// Calls visit(corners, group), in order of the highest vertex, then of the next.
  template <class Visit>
  void for_each(const Visit &visit) const {
    for (Index vertex = 0; vertex + 1 < count_of(starts_); ++vertex) {
      const Entry *const end = entries_.data() + starts_[vertex + 1];
      for (const Entry *first = entries_.data() + starts_[vertex]; first != end;) {
        const Entry *last = first + 1;
        while (last != end && key(*last) == key(*first)) ++last;
        visit(Corners{vertex, first->middle, first->lowest}, Group{first, last});
        first = last;
      }
    }
  }

  /// The group with these vertices, which may be empty.
  Group find(Corners corners) const {
    sort_descending(corners);
    if (corners[0] == no_vertex) return {};
    const auto [first, last] = std::equal_range(
        entries_.data() + starts_[corners[0]], entries_.data() + starts_[corners[0] + 1],
        Entry{corners[1], corners[2], 0},
        [](const Entry &a, const Entry &b) { return key(a) < key(b); });
    return {first, last};
  }

 private:
  static std::int64_t key(const Entry &entry) {
    return entry.middle * (std::int64_t{1} << 32) + entry.lowest;
  }

  std::vector<Index> starts_;
  std::vector<Entry> entries_;
};

}  // namespace dln::mesh
