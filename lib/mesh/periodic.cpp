#include "mesh/periodic.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "base/error.hpp"
#include "mesh/box_tree.hpp"

namespace dln::mesh {
namespace {

/// How far apart two nodes that match may be, as a share of their facet's least height.
constexpr double match_tolerance = 0.01;

constexpr const char *matching_cure =
    "periodic boundaries need the same mesh on both sides, a translation apart (in Gmsh, use "
    "Periodic Curve or Periodic Surface with Translate); rotations are not supported";

/// A boundary facet, as every rank sees it.
struct Patch {
  std::array<Point, 6> points;
  std::array<Key, 6> keys;  ///< As joined so far.
  int rank;
  Index facet;
};

/// Sets of keys, each known by its least.
class KeySets {
 public:
  Key least(Key key) {
    Key root = key;
    for (auto up = parents_.find(root); up != parents_.end(); up = parents_.find(root)) {
      root = up->second;
    }
    while (key != root) key = std::exchange(parents_[key], root);
    return root;
  }
  void join(Key a, Key b) {
    a = least(a);
    b = least(b);
    if (a != b) parents_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::unordered_map<Key, Key> parents_;
};

/// Matches facets of all ranks under translations. Each rank does the same work.
class Matcher {
 public:
  Matcher(int dimension, const std::vector<Patch> &targets)
      : dimension_(dimension), targets_(targets), tree_(boxes_around_centres()) {}

  Point centre(const Patch &patch) const {
    Point sum{};
    for (int i = 0; i < dimension_; ++i) sum = sum + patch.points[i];
    return 1.0 / dimension_ * sum;
  }

  /// Joins a facet to the target that `shift` carries it onto, if there is one.
  bool join(const Patch &source, const Point &shift) {
    bool found = false;
    tree_.search(centre(source) + shift, [&](Index target) {
      found = join_if_alike(source, shift, targets_[target]);
      return !found;
    });
    return found;
  }

  Joining applied_to(Joining joining, int rank) {
    for (Key &key : joining.keys) key = sets_.least(key);
    for (const Patch *patch : joined_) {
      if (patch->rank == rank) joining.joined_facets[patch->facet] = true;
    }
    return joining;
  }

 private:
  /// Outward, and as long as the facet (2D) or twice its area (3D).
  Point normal(const Patch &patch) const {
    const auto &p = patch.points;
    return cross(p[1] - p[0], dimension_ == 3 ? p[2] - p[0] : Point{0, 0, 1});
  }

  double tolerance(const Patch &patch) const {
    const auto &p = patch.points;
    const double base =
        dimension_ == 2 ? 1 : std::max({norm(p[1] - p[0]), norm(p[2] - p[1]), norm(p[0] - p[2])});
    return match_tolerance * norm(normal(patch)) / base;
  }

  std::vector<Box> boxes_around_centres() const {
    std::vector<Box> boxes;
    boxes.reserve(targets_.size());
    for (const Patch &patch : targets_) {
      const Point reach = tolerance(patch) * Point{1, 1, 1};
      boxes.push_back({centre(patch) - reach, centre(patch) + reach});
    }
    return boxes;
  }

  bool join_if_alike(const Patch &source, const Point &shift, const Patch &target) {
    // Fluid that leaves through one must enter through the other.
    if (dot(normal(source), normal(target)) >= 0) return false;
    const int nodes = node_count_of(dimension_ - 1);
    const double reach = tolerance(target);
    std::array<int, 6> partner{};
    for (int i = 0; i < nodes; ++i) {
      const int first = i < dimension_ ? 0 : dimension_, last = i < dimension_ ? dimension_ : nodes;
      int &j = partner[i] = first;
      while (j < last && norm(source.points[i] + shift - target.points[j]) > reach) ++j;
      if (j == last) return false;
    }
    for (int i = 0; i < nodes; ++i) sets_.join(source.keys[i], target.keys[partner[i]]);
    joined_.insert(joined_.end(), {&source, &target});
    return true;
  }

  int dimension_;
  const std::vector<Patch> &targets_;
  BoxTree tree_;
  KeySets sets_;
  std::vector<const Patch *> joined_;
};

std::vector<Patch> gather_patches(const Mesh &mesh, const Communicator &ranks,
                                  const std::string &boundary, const Joining &joining) {
  std::vector<Patch> patches;
  ranks.agree([&] {
    for (const Index facet : select_facets(mesh, boundary)) {
      Patch patch{{}, {}, ranks.rank(), facet};
      for (int i = 0; i < node_count_of(mesh.dimension - 1); ++i) {
        const Index node = mesh.node_of(mesh.facets[facet], i);
        patch.points[i] = point_of(mesh, node);
        patch.keys[i] = joining.keys[node];
      }
      patches.push_back(patch);
    }
  });
  return ranks.gather(patches);
}

/// Unlike a mean, it does not depend on the order of the facets, and so not on the partition.
Point middle_of(const std::vector<Patch> &patches, int dimension) {
  Box box;
  for (const Patch &patch : patches) {
    for (int i = 0; i < dimension; ++i) box.include(patch.points[i]);
  }
  return midpoint(box.low, box.high);
}

}  // namespace

void join_boundaries(const Mesh &mesh, const Communicator &ranks, const std::string &boundary,
                     const std::string &partner, Joining &joining) {
  const int d = mesh.dimension;
  const std::vector<Patch> sources = gather_patches(mesh, ranks, boundary, joining);
  const std::vector<Patch> targets = gather_patches(mesh, ranks, partner, joining);
  std::optional<Joining> result;
  ranks.agree([&] {
    const std::string refusal = text("cannot join \"", boundary, "\" to \"", partner, "\": ");
    if (sources.size() != targets.size()) {
      fail(Fault::mesh, refusal, "they have ", sources.size(), " and ", targets.size(), " facets; ",
           matching_cure);
    }
    const auto is_same = [](const Patch &a, const Patch &b) {
      return a.rank == b.rank && a.facet == b.facet;
    };
    if (std::equal(sources.begin(), sources.end(), targets.begin(), is_same)) {
      fail(Fault::argument, refusal, "they are one boundary; name the two opposite sides");
    }
    const Point shift = middle_of(targets, d) - middle_of(sources, d);
    Matcher matcher(d, targets);
    for (const Patch &source : sources) {
      if (matcher.join(source, shift)) continue;
      fail(Fault::mesh, refusal, "the shift ", describe(shift, d), " carries the facet at ",
           describe(matcher.centre(source), d), " onto none that faces it; ", matching_cure);
    }
    result = matcher.applied_to(joining, ranks.rank());
  });
  if (result) joining = std::move(*result);
}

void join_by_file(const Mesh &mesh, const Communicator &ranks, Joining &joining) {
  if (mesh.has_periodic_rotation) {
    fail(Fault::unsupported,
         "the mesh's $Periodic section has a rotation or a reflection, and only "
         "translations are supported; mesh the whole domain, or join translated sides by name");
  }
  if (mesh.periodic_shifts.empty()) {
    fail(Fault::mesh, "the mesh has no $Periodic section; join two boundaries by name instead");
  }
  const std::vector<Patch> patches = gather_patches(mesh, ranks, "*", joining);
  std::optional<Joining> result;
  ranks.agree([&] {
    Matcher matcher(mesh.dimension, patches);
    for (const Point &shift : mesh.periodic_shifts) {
      bool used = false;
      for (const Patch &patch : patches) used = matcher.join(patch, shift) || used;
      if (used) continue;
      fail(Fault::mesh, "the shift ", describe(shift, mesh.dimension), " of the $Periodic section ",
           "carries no boundary facet onto one that faces it; ", matching_cure);
    }
    result = matcher.applied_to(joining, ranks.rank());
  });
  if (result) joining = std::move(*result);
}

}  // namespace dln::mesh
