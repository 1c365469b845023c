#include "modelling/wall/wall.hpp"

#include <algorithm>

#include "modelling/offset.hpp"
#include "modelling/wall/room.hpp"
#include "modelling/wall/skin.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "nurbs/periodic.hpp"

namespace epicycle::detail {
namespace {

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
  double least = infinity;
  if (wall) {
    const Parallel far(base, wall->thickness, offset);
    least = least_thickness(far.thickness());
    room = std::min({room, least, room_beyond(far, wall_size, sector.has_value())});
    sides.insert(far.thickness().range().low > 0 ? sides.begin() : sides.end(), far);
    part.brep.narrows = {least, "a wall"};
  }
  if (const auto gap = sector ? narrows_of_sector(sides[0], *sector) : brep::Narrows{};
      gap.size < part.brep.narrows.size)
    part.brep.narrows = gap;

  const SkinOptions asked{tolerance, options.degree, volume_share_for(*surface, least), sector};
  std::vector<ParallelSkin> skins;
  skins.reserve(sides.size());
  for (const Parallel& side : sides) skins.push_back(skin_within_room(side, asked, room));
  report_on_skins(skins[0], wall ? &skins[1] : nullptr, part.report);
  std::vector<brep::Skin> added{add_grid(part.brep, std::move(skins[0].grid))};
  if (wall) added.push_back(inside_out(add_grid(part.brep, std::move(skins[1].grid))));
  add_solid_between(part.brep, added, sector);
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
                  [&](double allowed) { return series_of_parallel(parallel, {}, allowed); });
  if (base.swapped) fitted.form = with_axes_swapped(fitted.form);
  return fitted;
}

}  // namespace epicycle
