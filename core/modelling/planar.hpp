#pragma once

#include <functional>

#include "epicycle/modelling.hpp"
#include "modelling/nesting.hpp"
#include "modelling/part.hpp"
#include "modelling/region.hpp"
#include "modelling/split.hpp"

/// One part for each outline with its holes. Each function throws Error unless the curves are closed,
/// share a plane, and meet neither themselves nor each other.
namespace epicycle::detail {

std::vector<Part> planar_parts(const std::vector<Object>& objects, const Face& face,
                               const NurbsOptions& options);
std::vector<Part> planar_parts(const std::vector<Object>& objects, const Extrusion& extrusion,
                               const NurbsOptions& options);

/// Cuts into edges the spline of an outline that encloses this area.
using OutlineCutter = std::function<Chain(const NurbsCurve& outline, double area)>;

/// A region, and the part that will be made from it, which so far only has its report.
struct PlanePart {
  Region region;
  Part part;
};

/// The curves of one plane, sorted into faces. The objects must outlive it.
class PlaneFigure {
 public:
  PlaneFigure(const std::vector<Object>& objects, const NurbsOptions& options, std::string_view purpose);

  /// One for each object, in their order.
  const std::vector<Loop>& loops() const { return loops_; }
  std::string place(std::size_t object) const;

  const std::vector<double>& tolerances() const { return tolerances_; }
  void scale_tolerances(double factor) {
    for (double& tolerance : tolerances_) tolerance *= factor;
  }
  /// Tightens a loop's tolerance, so that its spline cannot close a gap this wide.
  void keep_clear(std::size_t loop, double gap);
  /// Sets aside, from each tolerance, what rounding adds when the faces travel by `reach`, or turn about
  /// `pivot`.
  void allow_for_motion(double reach, const std::optional<Vector>& pivot = {});

  std::vector<PlanePart> regions(const OutlineCutter& cut = measurable_chain) const;

 private:
  PlanePart region_of(const Loop& loop, const Plane& plane, const OutlineCutter& cut) const;

  const std::vector<Object>& objects_;
  NurbsOptions options_;
  std::vector<Loop> loops_;
  std::vector<double> tolerances_;
  std::vector<double> motion_rounding_;
};

/// Counts one more curve's spline in the figures of a part.
void add_figures(std::optional<NurbsReport>& sum, const NurbsReport& own);

/// The region within one curve.
PlanePart region_within(const Object& object, const NurbsOptions& options,
                        const OutlineCutter& cut = measurable_chain);

}  // namespace epicycle::detail
