#include "modelling/planar.hpp"

#include <algorithm>
#include <cmath>

#include "modelling/circle.hpp"
#include "modelling/contour_edges.hpp"
#include "modelling/measure.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "nurbs/periodic.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

/// A gap is at least this many tolerances wide, so that the splines on both sides leave half of it open.
constexpr double tolerances_in_a_gap = 4;
/// A tolerance must leave the spline a third of itself, after the rounding of a motion.
constexpr double least_over_rounding = 1.5;

void report_hole(Part& part, const Part& hole) {
  part.objects.push_back(hole.objects.front());
  part.warnings.insert(part.warnings.end(), hole.warnings.begin(), hole.warnings.end());
  ObjectReport& report = part.report;
  report.length = report.length.value_or(0) + hole.report.length.value_or(0);
  report.area = report.area.value_or(0) - hole.report.area.value_or(0);
  if (hole.report.corners) report.corners = report.corners.value_or(0) + *hole.report.corners;
  add_figures(report.nurbs, hole.report.nurbs.value_or(NurbsReport{}));
}

}  // namespace

PlaneFigure::PlaneFigure(const std::vector<Object>& objects, const NurbsOptions& options,
                         std::string_view purpose)
    : objects_(objects), options_(options) {
  std::vector<std::vector<Loop>> planes = loops_by_plane(objects, purpose);
  if (planes.empty()) fail("{} needs a curve, and there is none", purpose);
  if (planes.size() > 1) {
    fail("{} does not lie in the plane of {}, and {} needs all curves in one; take one object at a time",
         place(planes[1].front().object), place(0), purpose);
  }
  for (const Loop& loop : planes.front()) {
    tolerances_.push_back(tolerance_of(options, [&] { return loop.outline.box(); }));
  }
  Nesting nesting =
      nesting_of(objects, std::move(planes.front()), tolerances_in_a_gap * std::ranges::max(tolerances_));
  loops_ = std::move(nesting.loops);
  motion_rounding_.resize(loops_.size());
  for (const Gap& gap : nesting.gaps) {
    keep_clear(gap.first, gap.neck.width);
    keep_clear(gap.second, gap.neck.width);
  }
}

std::string PlaneFigure::place(std::size_t object) const { return object_place(objects_[object], object); }

void PlaneFigure::keep_clear(std::size_t loop, double gap) {
  tolerances_[loop] = std::min(tolerances_[loop], gap / tolerances_in_a_gap);
}

void PlaneFigure::allow_for_motion(double reach, const std::optional<Vector>& pivot) {
  for (const Loop& loop : loops_) {
    const Box box = loop.outline.box();
    const Vector from = pivot.value_or(box.low);
    const double lever = reach + (box.low - from).norm() + box.diagonal();
    motion_rounding_[loop.object] = pole_rounding(from, lever, pivot && options_.nurbs_only ? 2 : 0);
  }
}

std::vector<PlanePart> PlaneFigure::regions(const OutlineCutter& cut) const {
  std::vector<PlanePart> parts;
  std::vector<std::size_t> part_of_loop(loops_.size());
  for (const Loop& loop : loops_) {
    if (loop.hole()) continue;
    part_of_loop[loop.object] = parts.size();
    parts.push_back(region_of(loop, loop.outline.plane(), cut));
  }
  for (const Loop& loop : loops_) {
    if (!loop.hole()) continue;
    auto& [region, part] = parts[part_of_loop[loop.parent.value_or(0)]];
    PlanePart hole = region_of(loop, region.plane, cut);
    region.loops.push_back(std::move(hole.region.loops.front()));
    report_hole(part, hole.part);
  }
  return parts;
}

PlanePart PlaneFigure::region_of(const Loop& loop, const Plane& plane, const OutlineCutter& cut) const {
  NurbsOptions options = options_;
  const double tolerance = tolerances_[loop.object];
  const double rounding = motion_rounding_[loop.object];
  options.tolerance = tolerance - rounding;
  const Object& object = objects_[loop.object];
  Part part = described_part(object, "face");
  const double area = loop.outline.signed_area() * loop.outline.plane().normal.dot(plane.normal);
  std::vector<brep::Trace> edges = at_place(place(loop.object), [&]() -> std::vector<brep::Trace> {
    if (tolerance < least_over_rounding * rounding) fail_below_rounding(tolerance, 2 * rounding);
    const bool backward = (area < 0) != loop.hole();
    // Also for a circle, so that options are refused alike.
    std::vector<brep::Trace> traces;
    NurbsCurve nurbs;
    if (const auto* contour = std::get_if<Contour>(&object.geometry)) {
      ContourEdges own = edges_of_contour(backward ? contour->reversed() : *contour, options);
      traces = std::move(own.traces);
      part.report.nurbs = own.figures;
    } else {
      nurbs = reported_nurbs(object, options, part);
    }
    if (auto round = circle_along(loop.outline.curve(), plane, options)) {
      part.report.nurbs = round->figures;
      part.warnings.clear();
      if (loop.hole()) round->circle.plane.normal *= -1;
      return {whole(round->circle)};
    }
    if (!traces.empty()) return traces;
    const Chain chain = cut(nurbs, std::abs(area));
    return traces_of(backward ? reversed(chain) : chain);
  });
  if (part.report.nurbs) part.report.nurbs->error_bound += rounding;
  part.objects = {loop.object};
  return {{plane, {std::move(edges)}}, std::move(part)};
}

void add_figures(std::optional<NurbsReport>& sum, const NurbsReport& own) {
  sum = !sum ? own
             : NurbsReport{std::max(sum->degree, own.degree), sum->poles + own.poles, sum->exact && own.exact,
                           std::max(sum->error_bound, own.error_bound)};
}

PlanePart region_within(const Object& object, const NurbsOptions& options, const OutlineCutter& cut) {
  return PlaneFigure({object}, options, "a face").regions(cut).front();
}

std::vector<Part> planar_parts(const std::vector<Object>& objects, const Face& /*face*/,
                               const NurbsOptions& options) {
  std::vector<Part> parts;
  for (auto& [region, part] : PlaneFigure(objects, options, "a face").regions()) {
    part.brep = face_within(std::move(region));
    parts.push_back(std::move(part));
  }
  return parts;
}

}  // namespace epicycle::detail
