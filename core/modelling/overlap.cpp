#include "modelling/overlap.hpp"

#include <algorithm>
#include <set>

#include "brep/material.hpp"
#include "modelling/build.hpp"
#include "numeric/box_tree.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// Of the size: an exact solid is still no better placed than the digits that were typed for it.
constexpr double least_play = 1e-8;
/// A solid keeps the pieces that its faces were halved into, for its next neighbour. This bounds their
/// memory.
constexpr std::size_t most_halved_solids = 500;

/// How far the built solid may reach beyond the one that was meant.
double play_of(const ObjectReport& report, const Box& box) {
  return (report.nurbs ? report.nurbs->error_bound : 0) + report.deviation.value_or(0) +
         least_play * box.diagonal() + same_shape * box.low.norm();
}

struct Overlap {
  std::pair<std::size_t, std::size_t> parts;
  Vector point;
};

/// Stops at one more than are told.
std::vector<Overlap> overlaps_among(const std::vector<Part>& parts) {
  std::vector<std::size_t> solids;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!parts[i].brep.solids.empty()) solids.push_back(i);
  }
  if (solids.size() < 2) return {};
  std::vector<brep::Material> materials;
  std::vector<Box> boxes;
  materials.reserve(solids.size());
  boxes.reserve(solids.size());
  for (const std::size_t i : solids) boxes.push_back(materials.emplace_back(parts[i].brep).box());

  std::vector<Overlap> overlaps;
  std::set<Index> halved;
  any_overlap(boxes, [&](Index i, Index j) {
    if (i > j) std::swap(i, j);
    if (halved.size() > most_halved_solids) {
      for (const Index k : std::exchange(halved, {})) materials[k] = brep::Material(parts[solids[k]].brep);
    }
    halved.insert({i, j});
    // Solids that are meant to touch share a layer no thicker than their play together.
    const double depth =
        (play_of(parts[solids[i]].report, boxes[i]) + play_of(parts[solids[j]].report, boxes[j])) / 2;
    if (const auto point = materials[i].shared_with(materials[j], depth))
      overlaps.push_back({{solids[i], solids[j]}, *point});
    return overlaps.size() > most_overlap_warnings;
  });
  std::ranges::sort(overlaps, {}, &Overlap::parts);
  return overlaps;
}

}  // namespace

void warn_of_overlaps(const std::vector<Object>& objects, std::vector<Part>& parts) {
  const std::vector<Overlap> overlaps = overlaps_among(parts);
  for (std::size_t i = 0; i < overlaps.size(); ++i) {
    Part& part = parts[overlaps[i].parts.first];
    part.warnings.push_back(
        i == most_overlap_warnings
            ? fmt::format("more solids overlap than these {} pairs", most_overlap_warnings)
            : fmt::format("the solids of {} and {} overlap at {}", part_place(objects, part),
                          part_place(objects, parts[overlaps[i].parts.second]),
                          point_text(overlaps[i].point)));
  }
}

}  // namespace epicycle::detail
