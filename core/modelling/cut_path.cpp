#include "modelling/cut_path.hpp"

#include <algorithm>

#include "forms/access.hpp"
#include "forms/contour/contour_data.hpp"
#include "modelling/boundary.hpp"
#include "modelling/build.hpp"
#include "modelling/circle.hpp"
#include "modelling/measure.hpp"
#include "modelling/split.hpp"
#include "modelling/tried_offer.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "nurbs/arcs.hpp"
#include "nurbs/edge_nurbs.hpp"
#include "nurbs/periodic.hpp"

namespace epicycle::detail {
namespace {

/// Of the size: a coarser tolerance would lose the shape, and a finer one take over some thousand arcs to a
/// turn.
constexpr double coarsest_arcs = 1e-2;
constexpr double finest_arcs = 1e-8;

/// A tenth of a laser's kerf, and what a good mill holds. A small part gets less, and a huge one more.
double cutting_tolerance(const Box& box) {
  constexpr double usual = 0.01;
  return std::clamp(usual, 10 * finest_arcs * box.diagonal(), coarsest_arcs / 10 * box.diagonal());
}

[[noreturn]] void fail_not_level(const Curve& curve) {
  const std::optional<Plane> plane = curve.plane();
  if (!plane)
    fail({Error::Kind::unsuited, "path"},
         "a drawing is flat, but this curve lies in no plane; write STEP, IGES or BREP");
  const Vector axis = cross(plane->normal, Vector::UnitZ());
  const Vector unit = (axis.array().abs() > rounding_noise * axis.norm()).select(axis, 0).normalized();
  fail({Error::Kind::unsuited, "rotate"},
       "a drawing is parallel to the xy plane, but this curve is not; first `rotate` it by {:.12g} degrees "
       "about "
       "{:.12g},{:.12g},0",
       std::atan2(axis.norm(), plane->normal.z()) * 180 / pi, unit.x() + 0.0, unit.y() + 0.0);
}

double common_height(const std::vector<Object>& objects) {
  Box first;
  for (std::size_t i = 0; i < objects.size(); ++i) {
    at_place(object_place(objects[i], i), [&] {
      const Curve* curve = as_curve(objects[i].geometry);
      if (curve == nullptr)
        fail({Error::Kind::unsuited, "path"},
             "a drawing holds curves, not a surface; write STEP, IGES, BREP or STL");
      const Box box = curve->bounding_box();
      if (i == 0) first = box;
      if (box.high.z() - box.low.z() > plane_slack(box.diagonal(), box.low)) fail_not_level(*curve);
      if (std::abs(box.low.z() - first.low.z()) <=
          plane_slack((box.high - first.low).norm() + first.diagonal(), box.low))
        return;
      fail({Error::Kind::unsuited, "object"},
           "a drawing has one plane, but this curve lies at z = {:.9g} and {} at z = {:.9g}; write one "
           "`object` at a time",
           box.low.z(), object_place(objects[0], 0), first.low.z());
    });
  }
  return first.low.z();
}

/// The stretch of a curve that some of its panels cover. `spent` is the part of the tolerance that is gone.
ArcChain arcs_over(const Curve& curve, const Values& panels, const Box& box, double tolerance, double spent) {
  const double finest =
      finest_arcs * box.diagonal() + 16 * storage_noise * box.low.norm() / waypoint_flatness;
  const double coarsest = std::max(coarsest_arcs * box.diagonal(), finest);
  const double own = std::min(tolerance - spent, coarsest);
  const auto runs = own >= finest ? waypoints_along(curve, panels, waypoint_flatness * own) : std::nullopt;
  if (!runs) {
    if (own == coarsest)
      fail("the curve has too much detail for arcs; write its NURBS, with `dxf_splines=true`");
    const double offer = rounded_up_for_message(1.01 * (spent + (own >= finest ? 10 * own : finest)));
    fail(out_of_reach("tolerance", offer),
         "a tolerance of {:.3g} mm would take too many arcs; ask for {:.2g} mm or more", tolerance, offer);
  }
  return tangent_arcs(*runs, own);
}

/// Lines and arcs stay. Splines that follow one another are one stretch, so that an arc may span several.
ArcChain arcs_of_contour(const Contour& contour, const std::function<ArcChain(const Values&)>& arcs_in) {
  const std::vector<Segment>& segments = segments_of(contour);
  const auto placed_flat = [&](const Vector& point) -> Vector {
    return point_from(contour.frame(), point).cwiseProduct(Vector(1, 1, 0));
  };
  const double sense = std::copysign(1.0, contour.frame().normal.z());
  ArcChain all;
  std::vector<double> panels;
  for (std::size_t k = 0; k < segments.size(); ++k) {
    const Segment& each = segments[k];
    if (each.spline() == nullptr) {
      all.arcs.emplace_back(placed_flat(each.start()), placed_flat(each.end()), sense * each.angle());
      continue;
    }
    for (const double s : each.panels()) panels.push_back(static_cast<double>(k) + s);
    if (k + 1 < segments.size() && segments[k + 1].spline() != nullptr) continue;
    const ArcChain chain = arcs_in(to_values(std::exchange(panels, {})));
    all.arcs.insert(all.arcs.end(), chain.arcs.begin(), chain.arcs.end());
    all.deviation = std::max(all.deviation, chain.deviation);
  }
  return all;
}

void cut_as_arcs(const Curve& curve, double tolerance, CutPath& path) {
  const double spent = path.report.deviation.value_or(0);
  const auto arcs_in = [&](const Values& panels) {
    return arcs_over(curve, panels, path.report.box, tolerance, spent);
  };
  const auto* contour = dynamic_cast<const Contour*>(&curve);
  ArcChain chain = contour != nullptr ? arcs_of_contour(*contour, arcs_in) : arcs_in(Access::panels(curve));
  if (chain.arcs.empty()) fail("the curve is too small for its distance from the origin");
  path.report.deviation = spent + chain.deviation;
  path.report.segments = static_cast<int>(chain.arcs.size());
  path.shape = std::move(chain.arcs);
}

CutPath cut_path(const Object& object, std::optional<double> spent, const CutOptions& options,
                 std::vector<std::string>& warnings) {
  const Curve& curve = *as_curve(object.geometry);
  CutPath path{.closed = curve.closed(), .report = report_on(object, warnings)};
  path.report.deviation = spent;
  const Box box = path.report.box;
  NurbsOptions nurbs =
      options.splines ? options.nurbs
                      : NurbsOptions{.tolerance = options.nurbs.tolerance.value_or(cutting_tolerance(box))};
  const double tolerance = tolerance_of(nurbs, [&] { return Box(box); });
  nurbs.tolerance = tolerance - (options.nurbs.tolerance || !options.splines ? spent.value_or(0) : 0);
  if (const auto round = path.closed ? circle_along(curve, {.origin = box.low}, nurbs) : std::nullopt) {
    path.shape = CutCircle{round->circle.plane.origin, round->circle.radius};
    path.report.deviation = spent.value_or(0) + round->figures.error_bound;
    path.report.segments = 1;
  } else if (options.splines) {
    const NurbsCurve spline = edge_nurbs(curve, nurbs);
    constexpr int highest_degree = 10;  // ezdxf's compiled splines refuse more
    if (spline.degree > highest_degree) {
      fail({Error::Kind::unsuited, "dxf_splines"},
           "its spline has degree {}, and DXF readers stop at {}; leave out `dxf_splines` to write arcs{}",
           spline.degree, highest_degree, spline.exact ? "" : ", or lower `nurbs_degree`");
    }
    path.report.nurbs = figures_of_nurbs(spline);
    warn_if_approximated(object, figures_of_nurbs(spline), warnings);
    path.shape = spline.periodic ? clamped(spline) : spline;
  } else {
    cut_as_arcs(curve, tolerance, path);
  }
  return path;
}

std::vector<Fitted<Object>> offset_for_cutting(const std::vector<Object>& objects,
                                               const CutOptions& options) {
  constexpr double share = 0.05;  // a series gains digits far more cheaply than arcs do
  const std::optional<double> whole = options.nurbs.tolerance;
  return with_tolerance_share(share, "the offset gets a twentieth of the tolerance", [&] {
    return offset_objects(objects, options.offset, whole ? std::optional(share * *whole) : std::nullopt);
  });
}

CutSheet sheet_within(const std::vector<Object>& objects, const CutOptions& options) {
  CutSheet sheet{.height = common_height(objects)};
  const bool moved = options.offset != 0;
  const auto offsets = moved ? offset_for_cutting(objects, options) : std::vector<Fitted<Object>>();
  sheet.paths.reserve(objects.size());
  for (std::size_t i = 0; i < objects.size(); ++i) {
    sheet.paths.push_back(at_place(object_place(objects[i], i), [&] {
      return moved ? cut_path(offsets[i].form, offsets[i].deviation, options, sheet.warnings)
                   : cut_path(objects[i], std::nullopt, options, sheet.warnings);
    }));
    const ObjectReport& report = sheet.paths.back().report;
    const Vector margin = report.deviation.value_or(0) * Vector(1, 1, 0);
    const Box box{report.box.low - margin, report.box.high + margin};
    sheet.box = i == 0 ? box : Box{sheet.box.low.cwiseMin(box.low), sheet.box.high.cwiseMax(box.high)};
  }
  return sheet;
}

}  // namespace

CutSheet cut_sheet(const std::vector<Object>& objects, const CutOptions& options) {
  if (options.nurbs.tolerance) require_positive(*options.nurbs.tolerance, "the tolerance");
  return with_offer_tried(options.nurbs.tolerance, [&](std::optional<double> tolerance) {
    CutOptions trial = options;
    trial.nurbs.tolerance = tolerance;
    return sheet_within(objects, trial);
  });
}

}  // namespace epicycle::detail
