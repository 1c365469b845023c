#include "modelling/wall/wall.hpp"

#include <algorithm>

#include "modelling/offset.hpp"
#include "modelling/turn_ends.hpp"
#include "modelling/wall/room.hpp"
#include "modelling/wall/skin.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "nurbs/periodic.hpp"

namespace epicycle::detail {
namespace {

/// Of the room that is left, and of a wall's least thickness: errors this small make nothing fold or cross.
constexpr double share_of_surface_room = 0.1;

/// Runs `work` with the tolerance, or with less where there is little room. No larger one would help there.
template <class Work>
auto within_room(double tolerance, double room, const Work& work) {
  const double coarsest = share_of_surface_room * room;
  try {
    return work(std::min(tolerance, coarsest));
  } catch (const Error& error) {
    if (offered_tolerance(error) <= coarsest) throw;
    fail({Error::Kind::out_of_reach},
         "the surfaces come within {:.3g} mm of folding or of meeting, which is too fine to hold; leave more "
         "room",
         room);
  }
}

double least_thickness(const ThicknessField& thickness) {
  const auto [low, high] = thickness.range();
  if (low > 0 || high < 0) return std::min(std::abs(low), std::abs(high));
  if (thickness.constant())
    fail({Error::Kind::usage, wall_size.parameter}, "a wall's thickness must not be 0");
  fail({Error::Kind::invalid, wall_size.parameter},
       "a wall's thicknesses must be all positive or all negative, but the table's run from {:.6g} to {:.6g} "
       "mm",
       low, high);
}

/// The first skin is the outer one.
void assemble_skins(std::vector<ParallelSkin>& skins, const std::optional<Interval>& sector,
                    brep::Brep& shape) {
  std::vector<brep::Skin> added;
  for (ParallelSkin& skin : skins) {
    if (!added.empty()) skin.grid.inward = !skin.grid.inward;
    added.push_back(add_grid(shape, std::move(skin.grid)));
  }
  if (sector) {
    add_capped_solid(shape, added, meridian_plane(sector->low), meridian_plane(sector->high));
    return;
  }
  shape.solids.emplace_back();
  for (brep::Skin& skin : added) shape.solids[0].push_back(std::move(skin.faces));
}

void report_on_skins(const std::vector<ParallelSkin>& skins, ObjectReport& report) {
  NurbsReport nurbs{skins[0].nurbs.degree};
  ParallelMeasures sum;
  double deviation = 0;
  for (const ParallelSkin& skin : skins) {
    const double sign = &skin == skins.data() ? 1 : -1;
    sum.area += skin.measures.area + sign * skin.measures.cap_area;
    sum.volume += sign * skin.measures.volume;
    nurbs.poles += skin.nurbs.poles;
    nurbs.error_bound = std::max(nurbs.error_bound, skin.nurbs.error_bound);
    deviation = std::max(deviation, skin.deviation);
  }
  report.box = skins[0].box;
  report.area = sum.area;
  report.volume = sum.volume;
  report.nurbs = std::move(nurbs);
  report.deviation = deviation;
}

/// The gap between the caps of nearly a whole turn, or the length of a very short sector, on the side of the
/// axis.
double narrowest_of_sector(const Parallel& outer, Interval sector) {
  const double span = sector.high - sector.low;
  double radius = infinity;
  for (const double v : uniform_angles(4 * outer.waves(1) + 16))
    radius = std::min(radius, outer.at_angles(Values::Constant(1, sector.low), v)[0].tip().head<2>().norm());
  return radius * std::min(span, two_pi - span);
}

CyclicSurface with_axes_swapped(const CyclicSurface& surface) {
  ControlNet net = surface.net();
  net.points = blocks_to_rows(axes_swapped(rows_to_blocks(net.points, net.count_v), 3), 3);
  std::swap(net.count_u, net.count_v);
  return CyclicSurface::from_net(net);
}

}  // namespace

Part solid_on_surface(const Object& object, double offset, const std::optional<Wall>& wall,
                      const NurbsOptions& options, std::optional<Interval> sector) {
  const char* const what = wall ? "a wall" : sector ? "a sector" : "an offset";
  const Surface* surface = as_surface(object.geometry);
  if (surface == nullptr) fail({Error::Kind::unsuited}, "{} needs a closed surface, not a curve", what);
  if (options.exact)
    fail({Error::Kind::unsuited, "exact"}, "{} has no exact NURBS form; ask for a tolerance instead", what);
  const BaseSurface base(*surface);
  const double tolerance = tolerance_of(options, [&] { return base.box; });
  if (sector) require_ring_about_z(base);
  if (sector && is_whole_turn(*sector)) sector.reset();

  Part part = described_part(object, "solid");
  std::vector<Parallel> sides{Parallel(base, offset)};
  double room = room_beyond(sides[0], offset_size, sector.has_value());
  constexpr double volume_precision = 1e-9;
  double volume_share = volume_precision;
  if (wall) {
    const Parallel far(base, wall->thickness, offset);
    const double least = least_thickness(far.thickness());
    room = std::min({room, least, room_beyond(far, wall_size, sector.has_value())});
    sides.insert(far.thickness().range().low > 0 ? sides.begin() : sides.end(), far);
    part.brep.narrows = {least, "a wall"};
    // The wall's volume is the difference of two larger ones.
    volume_share = std::clamp(volume_precision * least * surface->area() / surface->volume(), rounding_noise,
                              volume_precision);
  }
  if (const double gap = sector ? narrowest_of_sector(sides[0], *sector) : infinity;
      gap < part.brep.narrows.size)
    part.brep.narrows = {gap, "a distance between the caps"};

  std::vector<ParallelSkin> skins;
  skins.reserve(sides.size());
  for (const Parallel& side : sides) {
    skins.push_back(
        within_room(std::min(tolerance, 10 * coarsest_offset_share * side.size()), room, [&](double allowed) {
          return skin_of_parallel(side, {allowed, options.degree, volume_share, sector});
        }));
  }
  report_on_skins(skins, part.report);
  assemble_skins(skins, sector, part.brep);
  return part;
}

}  // namespace epicycle::detail

namespace epicycle {

Fitted<CyclicSurface> offset_surface(const Surface& surface, const Thickness& distance,
                                     std::optional<double> tolerance) {
  using namespace detail;
  if (tolerance) require_positive(*tolerance, "the tolerance");
  const BaseSurface base(surface);
  const Parallel parallel(base, distance);
  const double room = room_beyond(parallel, offset_size, false);
  const double usual = std::max(usual_offset_share * parallel.size(), 8 * storage_noise * base.centre.norm());
  Fitted<CyclicSurface> fitted =
      within_room(std::min(tolerance.value_or(usual), coarsest_offset_share * parallel.size()), room,
                  [&](double allowed) { return series_of_parallel(parallel, false, allowed); });
  if (base.swapped) fitted.form = with_axes_swapped(fitted.form);
  return fitted;
}

}  // namespace epicycle
