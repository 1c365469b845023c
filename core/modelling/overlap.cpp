#include "modelling/overlap.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "brep/assembly.hpp"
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

std::string overlap_warning(std::size_t told, const std::string& first, const std::string& second,
                            const Vector& point) {
  if (told == most_overlap_warnings)
    return fmt::format("more solids overlap than these {} pairs", most_overlap_warnings);
  return fmt::format("the solids of {} and {} overlap at {}", first, second, point_text(point));
}

Box turned_box(const Box& box, const Eigen::Matrix3d& turn) {
  const Vector middle = turn * (box.low + box.high) / 2;
  const Vector half = turn.cwiseAbs() * (box.high - box.low) / 2;
  return {middle - half, middle + half};
}

/// Two bodies, and the turn from one to the other, to six digits.
std::array<long, 11> relation_of(const Instance& a, const Instance& b) {
  constexpr double steps = 1e6;
  const Eigen::Matrix3d turn = a.turn.transpose() * b.turn;
  std::array<long, 11> relation{static_cast<long>(a.body), static_cast<long>(b.body)};
  for (Index i = 0; i < turn.size(); ++i) relation.at(2 + i) = std::lround(steps * turn(i));
  return relation;
}

}  // namespace

void warn_of_overlaps(Assembly& assembly,
                      const std::function<bool(const Instance&, const Instance&)>& compared) {
  std::vector<const Instance*> solids;
  std::vector<Box> boxes;
  std::map<std::size_t, brep::Material> materials;
  for (const Instance& instance : assembly.instances) {
    const brep::Brep& shape = assembly.bodies[instance.body].brep;
    const auto is_partner = [&](const Instance& other) { return compared(instance, other); };
    if (shape.solids.empty() || std::ranges::none_of(assembly.instances, is_partner)) continue;
    solids.push_back(&instance);
    boxes.push_back(
        turned_box(materials.try_emplace(instance.body, shape).first->second.box(), instance.turn));
  }
  const auto name_of = [&](const Instance& instance) {
    const std::string& name = instance.pieces.back().name;
    return "object " +
           (name.empty() ? std::to_string(&instance - assembly.instances.data()) : in_quotes(name));
  };
  std::set<std::array<long, 11>> seen;
  std::size_t told = 0;
  any_overlap(boxes, [&](Index i, Index j) {
    if (i > j) std::swap(i, j);
    const Instance& a = *solids[i];
    const Instance& b = *solids[j];
    if (!compared(a, b) || seen.contains(relation_of(b, a)) || !seen.insert(relation_of(a, b)).second)
      return false;
    const brep::Brep other = moved_shape(assembly.bodies[b.body].brep, {a.turn.transpose() * b.turn});
    const double depth = (play_of(a.pieces.back(), boxes[i]) + play_of(b.pieces.back(), boxes[j])) / 2;
    if (const auto point = materials.at(a.body).shared_with(brep::Material(other), depth))
      assembly.warnings.push_back(overlap_warning(told++, name_of(a), name_of(b), a.turn * *point));
    return told > most_overlap_warnings;
  });
}

void warn_of_overlaps(const std::vector<Object>& objects, std::vector<Part>& parts) {
  const std::vector<Overlap> overlaps = overlaps_among(parts);
  for (std::size_t i = 0; i < overlaps.size(); ++i) {
    Part& part = parts[overlaps[i].parts.first];
    part.warnings.push_back(overlap_warning(i, part_place(objects, part),
                                            part_place(objects, parts[overlaps[i].parts.second]),
                                            overlaps[i].point));
  }
}

}  // namespace epicycle::detail
