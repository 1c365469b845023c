#include "modelling/loft/loft.hpp"

#include <algorithm>
#include <numeric>

#include "brep/crossing.hpp"
#include "forms/curve_crossing.hpp"
#include "modelling/loft/ring.hpp"
#include "modelling/loft/ring_sector.hpp"
#include "modelling/loft/side.hpp"
#include "modelling/loft/slices.hpp"
#include "numeric/check.hpp"
#include "nurbs/periodic.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

/// Of the thinnest rib's thickness. A coarser side could cut through itself there.
constexpr double coarsest_loft_share = 0.02;

LoftSide side_of_panels(const std::vector<Rib>& ribs, const Loft& loft, int degree, double tolerance) {
  const std::vector<RibPace> paces(ribs.begin(), ribs.end());
  const std::vector<Rail> rails = rails_of(ribs, paces, loft.ring);
  std::optional<Panels> panels = exact_panels(ribs, paces, rails);
  if (!panels) {
    panels = with_tolerance_share(share_of_rib_panels, "the sections get half of the tolerance", [&] {
      return fitted_panels(ribs, paces, rails, degree, share_of_rib_panels * tolerance);
    });
  }
  return side_through(ribs, std::move(*panels), loft, degree, tolerance);
}

/// Puts the first or the last row of poles into the rib's plane, and gives the farthest that one moved.
double level_end(Strips& strips, const Plane& plane, bool last) {
  double moved = 0;
  for (NurbsSurface& strip : strips) {
    const Index count = strip.v.pole_count();
    auto row = strip.poles.middleRows(last ? strip.poles.rows() - count : 0, count);
    const Values heights = (row.rowwise() - plane.origin.transpose()) * plane.normal;
    row -= heights * plane.normal.transpose();
    moved = std::max(moved, heights.cwiseAbs().maxCoeff());
  }
  return moved;
}

Plane plane_of_rib(const Rib& rib) { return {rib.centre, perpendicular(rib.normal), rib.normal}; }

/// Ribs from a table lie in their planes only to its digits.
void level_ends(LoftSide& side, const std::vector<Rib>& ribs, double asked, double coarsest) {
  const double first = level_end(side.strips, plane_of_rib(ribs.front()), false);
  const double last = level_end(side.strips, plane_of_rib(ribs.back()), true);
  const double moved = std::max(first, last);
  const double spent = side.figures.error_bound + side.deviation;
  side.figures.error_bound += moved;
  if (spent + moved <= asked) return;
  constexpr double room = 16;  // the side leaves an eighth of the tolerance
  if (spent > asked || moved < spent / room)
    fail_below_rounding(asked, room * std::max(moved, spent - asked) + asked);
  const Rib& bent = first >= last ? ribs.front() : ribs.back();
  const double height =
      ((bent.samples.rowwise() - bent.centre.transpose()) * bent.normal).cwiseAbs().maxCoeff();
  const std::string cause = fmt::format(
      "{} stands {:.2g} mm out of its plane, and an end of a loft needs a plane cap", bent.place, height);
  if (moved > coarsest) fail("{}", cause);
  const double needed = rounded_up_for_message(room * moved);
  fail(out_of_reach("tolerance", needed), "{}; ask for a tolerance of {:.2g} mm or more", cause, needed);
}

Part part_of_side(const LoftSide& side, const std::vector<Rib>& ribs,
                  const std::optional<std::array<Plane, 2>>& caps, const NurbsOptions& options,
                  std::string& fold) {
  StackSurvey survey = survey_of(SliceStack(side.strips), ribs);
  Part part{.warnings = std::move(survey.warnings)};
  fold = survey.fold;
  if (!fold.empty()) return part;
  const brep::Skin skin = add_strips(part.brep, side.strips, true, least_thickness(ribs));
  if (caps) {
    add_capped_solid(part.brep, {skin}, caps->front(), caps->back());
  } else {
    part.brep.solids = {{skin.faces}};
  }
  if (const auto crossing = self_crossing(part.brep))
    fold = "the loft runs into itself at " + point_text(*crossing);
  const auto degree_of_rib = [](const Rib& rib) { return rib.curve->degree(); };
  part.report = {.type = std::string(type_name(ribs[0].object->geometry)),
                 .degree = {degree_of_rib(*std::ranges::max_element(ribs, {}, degree_of_rib))},
                 .box = box_of_patches(part.brep),
                 .shape = "solid",
                 .volume = survey.volume,
                 .nurbs = side.figures};
  if (!side.figures.exact) part.report.deviation = side.deviation;
  if (!options.nurbs_only) flatten_plane_patches(part.brep);
  return part;
}

/// Sets `fold` if the part is of no use.
Part part_through(const std::vector<Rib>& ribs, const Loft& loft, const NurbsOptions& options,
                  std::string& fold) {
  const double asked = tolerance_of(options, [&] { return box_of_ribs(ribs); });
  const double coarsest = coarsest_loft_share * least_thickness(ribs);
  const double tolerance = std::min(asked, coarsest);
  std::optional<RibSeries> series = with_tolerance_share(
      share_of_rib_series, "a rational section gets a sixteenth of the tolerance",
      [&] { return series_by_parameter(ribs, loft.ring, share_of_rib_series * tolerance); });
  if (series && loft.ring) {
    std::vector<std::string> warnings;
    NurbsOptions rest = options;
    rest.tolerance = tolerance - series->deviation;
    Part part = part_of({"", ring_surface(ribs, *series, warnings)}, rest);
    part.warnings = std::move(warnings);
    if (series->deviation > 0) part.report.deviation = series->deviation;
    return part;
  }
  const LoftSide side = series ? side_through(ribs, std::move(*series), loft, options.degree, tolerance)
                               : side_of_panels(ribs, loft, options.degree, tolerance);
  if (options.exact && !side.figures.exact)
    fail("this loft has no exact NURBS form; ask for a tolerance instead");
  const auto part_on = [&](LoftSide own, std::string& own_fold) {
    if (!loft.ring) level_ends(own, ribs, asked, coarsest);
    if (own.figures.error_bound + own.deviation > asked)
      fail_below_rounding(asked, 8 * own.figures.error_bound);
    const std::array caps{plane_of_rib(ribs.front()), plane_of_rib(ribs.back())};
    return part_of_side(own, ribs, loft.ring ? std::nullopt : std::optional(caps), options, own_fold);
  };
  Part part = part_on(side, fold);
  if (!fold.empty() && !loft.ring && side.strips[0].u.degree > 1) {
    std::string eased_fold;
    part = part_on(eased_side(side, ribs), eased_fold);
    if (eased_fold.empty()) fold.clear();
  }
  return part;
}

Part sector_through(const std::vector<Rib>& ribs, Interval sector, const NurbsOptions& options,
                    std::string& fold) {
  if (options.exact) fail("this loft has no exact NURBS form; ask for a tolerance instead");
  const double asked = tolerance_of(options, [&] { return box_of_ribs(ribs); });
  constexpr double share_of_each = 0.45;  // the ring and the fit; the rest is for rounding
  const double share = share_of_each * std::min(asked, coarsest_loft_share * least_thickness(ribs));
  RingSector cut = with_tolerance_share(share_of_each, "the ring and its sector share the tolerance", [&] {
    return sector_of_side(side_of_panels(ribs, {.ring = true}, options.degree, share), sector, options.degree,
                          share);
  });
  LoftSide& side = cut.side;
  side.figures.error_bound +=
      std::max(level_end(side.strips, cut.caps[0], false), level_end(side.strips, cut.caps[1], true));
  if (side.figures.error_bound + side.deviation > asked)
    fail_below_rounding(asked, 8 * side.figures.error_bound);
  Part part = part_of_side(side, ribs, cut.caps, options, fold);
  part.brep.narrows = cut.narrows;
  return part;
}

bool works_ruled(const std::vector<Rib>& ribs, const NurbsOptions& options) {
  try {
    std::string fold;
    part_through(ribs, {.ruled = true}, options, fold);
    return fold.empty();
  } catch (const Error&) {
    return false;
  }
}

[[noreturn]] void fail_folded_loft(const std::vector<Rib>& ribs, const Loft& loft,
                                   const NurbsOptions& options, const std::string& fold) {
  for (const Rib& rib : ribs) {
    if (const auto crossing = find_crossing({rib.curve}))
      fail("{} crosses itself at {}, and a loft needs sections that do not", rib.place,
           point_text(crossing->point));
  }
  if (loft.ring || loft.ruled || ribs.size() == 2 || !works_ruled(ribs, options)) fail("{}", fold);
  fail({Error::Kind::out_of_reach, "ruled"},
       "{}; straight from each section to the next (`ruled`), it does not", fold);
}

}  // namespace

Part lofted_part(const std::vector<Object>& sections, const Loft& loft, const NurbsOptions& options,
                 const std::optional<Interval>& sector) {
  if (loft.ring && loft.ruled) fail({Error::Kind::usage, "ruled"}, "a loft is a `ring` or `ruled`, not both");
  const std::vector<Rib> ribs = ribs_of(sections, loft.ring);
  std::string fold;
  Part part = sector ? sector_through(ribs, *sector, options, fold) : part_through(ribs, loft, options, fold);
  if (!fold.empty()) fail_folded_loft(ribs, loft, options, fold);
  part.report.name = sections[0].name;
  part.objects.resize(sections.size());
  std::iota(part.objects.begin(), part.objects.end(), 0);
  return part;
}

}  // namespace epicycle::detail
