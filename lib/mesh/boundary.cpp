#include "mesh/boundary.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "mesh/geometry.hpp"
#include "mesh/incidence.hpp"

namespace dln::mesh {
namespace {

Facet facet_in(const Mesh &mesh, Index slot) {
  return mesh.dimension == 2 ? Facet{slot / 3, slot % 3} : Facet{slot / 4, slot % 4};
}

Corners corners_of(const Mesh &mesh, Index slot) {
  const Facet facet = facet_in(mesh, slot);
  return {mesh.node_of(facet, 0), mesh.node_of(facet, 1),
          mesh.dimension == 3 ? mesh.node_of(facet, 2) : no_vertex};
}

bool faces_backwards(const Mesh &mesh, Index slot) {
  Corners corners = corners_of(mesh, slot);
  return sort_descending(corners);
}

/// Two cells may share a side, if they lie on either hand of it. This says what else happened.
[[noreturn]] void refuse_meeting(const RawMesh &raw, const Mesh &mesh,
                                 const Incidence::Group &group) {
  const auto name = [&](Index i) { return raw.name_of_cell(facet_in(mesh, group[i]).cell); };
  const auto apex = [&](Index i) {
    const Facet facet = facet_in(mesh, group[i]);
    return mesh.cells[facet.cell * mesh.nodes_per_cell() + facet.side];
  };
  for (Index j = 1; j < std::min(group.size(), 3); ++j) {
    for (Index i = 0; i < j; ++i) {
      if (apex(i) == apex(j)) fail(Fault::mesh, name(j), " repeats ", name(i), "; remove one");
    }
  }
  const auto where = describe(point_of(mesh, corners_of(mesh, group[0])[0]), mesh.dimension);
  if (group.size() == 2) {
    fail(Fault::mesh, name(0), " and ", name(1), " overlap at ", where,
         ", so one of them is inverted; mesh that region again");
  }
  fail(Fault::mesh, name(0), ", ", name(1), " and ", name(2), " share a side at ", where,
       ", which only two cells may; remove the regions that overlap");
}

/// The slots of the sides that only one cell has, ascending.
std::vector<Index> find_outer_sides(const RawMesh &raw, const Mesh &mesh, const Incidence &sides) {
  std::vector<Index> outer;
  sides.for_each([&](const Corners &, const Incidence::Group &group) {
    if (group.size() == 1) {
      outer.push_back(group[0]);
    } else if (group.size() > 2 ||
               faces_backwards(mesh, group[0]) == faces_backwards(mesh, group[1])) {
      refuse_meeting(raw, mesh, group);
    }
  });
  std::sort(outer.begin(), outer.end());
  return outer;
}

}  // namespace

void find_boundaries(const RawMesh &raw, Mesh &mesh) {
  const int d = mesh.dimension;
  const Incidence sides(mesh.vertex_count, mesh.cell_count() * (d + 1),
                        [&](Index slot) { return corners_of(mesh, slot); });
  const std::vector<Index> outer = find_outer_sides(raw, mesh, sides);
  mesh.facets.reserve(outer.size());
  for (const Index slot : outer) mesh.facets.push_back(facet_in(mesh, slot));

  std::map<std::int32_t, std::vector<Index>> members;
  std::vector<bool> tagged(outer.size());
  for (std::size_t i = 0; i < raw.tags.size(); ++i) {
    const Index *vertices = &raw.facets[i * d];
    const auto group = sides.find({vertices[0], vertices[1], d == 3 ? vertices[2] : no_vertex});
    if (group.size() == 0 && !raw.allow_stray_facets) {
      fail(Fault::mesh, "facet ", i, " (counting from 0) is not the side of any cell; list its ", d,
           " vertices by the numbers that the cells use");
    }
    if (raw.tags[i] == untagged_number) continue;
    std::vector<Index> &facets = members[raw.tags[i]];
    if (group.size() != 1) continue;
    const auto facet = std::lower_bound(outer.begin(), outer.end(), group[0]) - outer.begin();
    facets.push_back(static_cast<Index>(facet));
    tagged[facet] = true;
  }
  for (Index facet = 0; facet < count_of(outer); ++facet) {
    if (!tagged[facet]) members[untagged_number].push_back(facet);
  }

  for (auto &[number, facets] : members) {
    std::sort(facets.begin(), facets.end());
    facets.erase(std::unique(facets.begin(), facets.end()), facets.end());
    const auto named = raw.names.find(number);
    std::string name = named != raw.names.end() ? named->second : "";
    if (number == untagged_number) name = untagged_name;
    auto &list = facets.empty() ? mesh.interior_groups : mesh.boundaries;
    list.push_back({number, std::move(name), std::move(facets)});
  }
}

void filter_facets(Mesh &mesh, FunctionRef<bool(Index)> keep) {
  constexpr Index dropped = -1;
  std::vector<Index> moved_to(mesh.facets.size(), dropped);
  std::vector<Facet> kept;
  for (Index facet = 0; facet < count_of(mesh.facets); ++facet) {
    if (!keep(facet)) continue;
    moved_to[facet] = count_of(kept);
    kept.push_back(mesh.facets[facet]);
  }
  mesh.facets = std::move(kept);
  for (Boundary &boundary : mesh.boundaries) {
    std::vector<Index> members;
    for (const Index facet : boundary.facets) {
      if (moved_to[facet] != dropped) members.push_back(moved_to[facet]);
    }
    boundary.facets = std::move(members);
  }
}

}  // namespace dln::mesh
