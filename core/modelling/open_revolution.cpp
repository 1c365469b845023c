#include "modelling/open_revolution.hpp"

#include <algorithm>

#include "brep/assembly.hpp"
#include "brep/crossing.hpp"
#include "modelling/measure.hpp"
#include "modelling/meridian_chain.hpp"
#include "modelling/planar.hpp"
#include "modelling/region.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

/// A symmetric curve gives the half on the side where the others lie.
std::vector<Meridian> meridians_of(const std::vector<Object>& objects, const Turn& turn,
                                   const NurbsOptions& options) {
  const auto meridian = [&](std::size_t i, const Vector& side) {
    return at_place(object_place(objects[i], i),
                    [&] { return Meridian(*as_curve(objects[i].geometry), turn.line(), options, side); });
  };
  std::vector<Meridian> all;
  all.reserve(objects.size());
  for (std::size_t i = 0; i < objects.size(); ++i) all.push_back(meridian(i, Vector::Zero()));
  const auto rank = [](const Meridian& own) { return std::pair(own.radial().isZero(0), own.halved()); };
  const auto leader = static_cast<std::size_t>(std::ranges::min_element(all, {}, rank) - all.begin());
  const Vector side = all[leader].radial();
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].radial().dot(side) >= 0) continue;
    if (all[i].halved()) {
      all[i] = meridian(i, side);
    } else {
      require_short_turn(turn, object_place(objects[leader], leader), object_place(objects[i], i));
    }
  }
  return all;
}

/// Where the edges meet other than end to end. A low wall that stands on them then crosses itself.
std::optional<Vector> crossing_of_edges(const std::vector<brep::Trace>& edges, bool closed,
                                        const Plane& plane, double size) {
  constexpr double wall_height = 1e-3;  // of the size: it only has to be clear of rounding
  brep::PatchGrid grid{static_cast<int>(edges.size()), 1, closed, false};
  for (const brep::Trace& edge : edges)
    grid.patches.emplace_back(brep::Extruded{edge, plane.normal, wall_height * size});
  brep::Brep wall;
  wall.sheet = add_grid(wall, std::move(grid)).faces;
  const std::optional<Vector> point = self_crossing(wall);
  if (!point) return std::nullopt;
  return *point - (*point - plane.origin).dot(plane.normal) * plane.normal;
}

class ChainRevolver {
 public:
  ChainRevolver(const std::vector<Object>& objects, const std::vector<Meridian>& meridians,
                const MeridianChain& chain, const Turn& turn)
      : objects_(objects),
        meridians_(meridians),
        chain_(chain),
        turn_(turn),
        radial_(meridians[chain.links[0].object].radial()) {
    for (const MeridianChain::Link& link : chain.links) {
      const MeridianIntegrals own = meridians[link.object].integrals();
      const double sense = link.backward ? -1 : 1;
      sums_ = {sums_.length + own.length, sums_.skin + own.skin, sums_.section + sense * own.section,
               sums_.moment + sense * own.moment};
    }
  }

  Part part(bool nurbs_only) const {
    Part part = described();
    const Plane plane{foot_on(turn_.line(), chain_.end(false)), radial_,
                      std::copysign(1.0, sums_.section) * cross(radial_, turn_.direction)};
    Region region{plane, {edges(part)}};
    at_place(place(part.objects.front()), [&] { require_simple(region); });
    if (chain_.bounds_a_solid() && !chain_.closed) {
      const Vector back = chain_.end(false) - chain_.end(true);
      region.loops[0].push_back({brep::Line{chain_.end(true), back.normalized()}, {0, back.norm()}});
    }
    if (turn_.from) region = region_moved(std::move(region), turn_about(turn_.line(), turn_.lead(radial_)));
    part.brep = chain_.bounds_a_solid()
                    ? revolved(std::move(region), turn_.line(), turn_.angle, nurbs_only)
                    : revolved_sheet(region.loops[0], chain_.on_axis, turn_.line(), turn_.angle, nurbs_only);
    const std::vector<brep::Face>& faces = part.brep.faces;
    if (faces.size() == 1 && std::holds_alternative<Plane>(faces[0].surface)) part.report.shape = "face";
    return part;
  }

 private:
  std::string place(std::size_t object) const { return object_place(objects_[object], object); }

  Part described() const {
    std::vector<std::size_t> members;
    members.reserve(chain_.links.size() + chain_.closers.size());
    for (const MeridianChain::Link& link : chain_.links) members.push_back(link.object);
    std::ranges::sort(members);
    Part part = described_part(objects_[members.front()], chain_.bounds_a_solid() ? "solid" : "shell");
    part.objects = members;
    part.objects.insert(part.objects.end(), chain_.closers.begin(), chain_.closers.end());
    part.warnings = chain_.warnings;

    const bool capped = chain_.bounds_a_solid() && turn_.angle < two_pi;
    part.report.length = sums_.length;
    part.report.area = turn_.angle * sums_.skin + (capped ? 2 * std::abs(sums_.section) : 0);  // by Pappus
    if (chain_.bounds_a_solid()) part.report.volume = turn_.angle * std::abs(sums_.moment);
    const auto extent = [&](const Vector& way) {
      double most = -infinity;
      for (const std::size_t object : members) most = std::max(most, meridians_[object].extent(way));
      return most;
    };
    part.report.box = box_of_revolution(extent, turn_, radial_);
    return part;
  }

  /// Their figures and warnings go into the part.
  std::vector<brep::Trace> edges(Part& part) const {
    // A shell encloses nothing, and is measured as finely as a disc of its length's radius.
    const double section = chain_.bounds_a_solid() ? std::abs(sums_.section) : sums_.length * sums_.length;
    std::vector<brep::Trace> all;
    for (const MeridianChain::Link& link : chain_.links) {
      const Meridian& meridian = meridians_[link.object];
      Meridian::Edges own =
          at_place(place(link.object), [&] { return meridian.edges(link.ends, link.backward, section); });
      all.insert(all.end(), own.traces.begin(), own.traces.end());
      warn_if_approximated(objects_[link.object], own.figures, part.warnings);
      own.figures.exact = own.figures.exact && !own.ends_moved;
      add_figures(part.report.nurbs, own.figures);
      if (meridian.halved() && turn_.angle < two_pi && !turn_.from) {
        part.warnings.push_back(
            fmt::format("{} is symmetric about the axis, and only its half along {} is revolved",
                        place(link.object), point_text(radial_)));
      }
    }
    return all;
  }

  void require_simple(const Region& region) const {
    std::optional<Vector> point =
        crossing_of_edges(region.loops[0], chain_.closed, region.plane, sums_.length);
    const double slack = meridians_[chain_.links[0].object].slack();
    if (!chain_.closed && (chain_.end(false) - chain_.end(true)).norm() <= slack) point = chain_.end(false);
    if (point)
      fail("the profile meets itself at {}, and a revolution needs one that does not", point_text(*point));
  }

  const std::vector<Object>& objects_;
  const std::vector<Meridian>& meridians_;
  const MeridianChain& chain_;
  const Turn& turn_;
  Vector radial_;
  MeridianIntegrals sums_;
};

}  // namespace

std::vector<Part> revolved_open_curves(const std::vector<Object>& objects, const Turn& turn,
                                       const NurbsOptions& options) {
  const std::vector<Meridian> meridians = meridians_of(objects, turn, options);
  const std::vector<MeridianChain> chains = chains_of_meridians(objects, meridians, turn.line());
  std::vector<Part> parts;
  parts.reserve(chains.size());
  for (const MeridianChain& chain : chains)
    parts.push_back(ChainRevolver(objects, meridians, chain, turn).part(options.nurbs_only));
  return parts;
}

}  // namespace epicycle::detail
