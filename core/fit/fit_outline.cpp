#include "fit/fit_outline.hpp"

#include <algorithm>

#include "fit/contour/fit_contour.hpp"
#include "fit/outline_warnings.hpp"
#include "fit/point_outline.hpp"
#include "forms/contour/contour_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {
namespace detail::contour_fit {
namespace {

/// Of the size: what counts as a bulge where no tolerance is given.
constexpr double visible_bulge = 1e-4;

/// The points in the coordinates of their own plane.
struct FlatPoints {
  Plane plane;
  Ring ring{};
  /// The farthest that one lies off it.
  double height = 0;
};

FlatPoints flat_points(const Ring& ring) {
  FlatPoints flat{{{0, 0, ring[0].z()}}};
  if (std::ranges::any_of(ring.points, [&](const Vector& point) { return point.z() != ring[0].z(); })) {
    Vector area = Vector::Zero();
    Vector mean = Vector::Zero();
    for (Index i = 0; i < ring.count(); ++i) {
      area += cross(ring[i] - ring[0], ring.side(i));
      mean += (ring[i] - ring[0]) / static_cast<double>(ring.count());
    }
    Index axis = 2;
    const Vector normal =
        area.cwiseAbs().maxCoeff(&axis) > 0 ? Vector(area / area[axis]).normalized() : Vector::UnitZ();
    flat.plane = {normal * normal.dot(ring[0] + mean), perpendicular(normal), normal};
  }
  const auto& [origin, x_axis, normal] = flat.plane;
  const Vector y_axis = flat.plane.y_axis();
  for (const Vector& point : ring.points) {
    flat.ring.points.emplace_back((point - origin).dot(x_axis), (point - origin).dot(y_axis), 0);
    flat.height = std::max(flat.height, std::abs((point - origin).dot(normal)));
  }
  return flat;
}

void append(std::vector<std::string>& warnings, const std::vector<std::string>& more) {
  warnings.insert(warnings.end(), more.begin(), more.end());
}

/// Chooses between the smooth curve and a contour, and says what the choice rests on.
class OutlineFit {
 public:
  OutlineFit(const Points& points, const FitOptions& options, const RowName& row_name)
      : points_(points),
        options_(options),
        outline_(points),
        tolerance_(options.tolerance.value_or(visible_bulge * diagonal_of(points))) {
    require_positive(tolerance_, "the tolerance");
    for (const Index row : outline_.given_rows()) ring_.points.push_back(row_of(points, row));
    name_ = [this, row_name](Index i) {
      return row_name ? row_name(outline_.given_rows()[i]) : outline_.name(i);
    };
    flat_ = flat_points(ring_);
    gaps_ = gaps_in(ring_);
    // So short a side can bulge no farther than the tolerance allows.
    std::erase_if(gaps_, [&](Index gap) { return ring_.length(gap) < 8 * tolerance_; });
    disorder_ = warnings().of_disorder();
  }
  OutlineFit(const OutlineFit&) = delete;
  OutlineFit& operator=(const OutlineFit&) = delete;

  FittedOutline smooth() const {
    const std::optional<std::string> open_end = warnings().of_open_end(gaps_);
    const Fitted<TrigCurve> fitted = [&] {
      try {
        return fit(points_, options_);
      } catch (const Error& error) {
        if (!disorder_ && !open_end) throw;
        throw Error(error.fault(),
                    fmt::format("{}; {}", disorder_ ? *disorder_ : open_end.value_or(""), error.cause()));
      }
    }();
    if (disorder_) return {fitted.form, fitted.deviation, {*disorder_}};
    const std::string_view remedy = !planar()            ? "check that no point is missing there"
                                    : options_.tolerance ? "if it is straight, use `corners=auto`"
                                                         : "if it is straight, fit within a `tolerance`";
    FittedOutline result{fitted.form, fitted.deviation, warnings().of_bulges(fitted.form, gaps_, remedy)};
    if (open_end && result.warnings.empty()) result.warnings.push_back(*open_end);
    return result;
  }

  FittedOutline with_found_corners() const {
    require_contour();
    if (disorder_ && outline_.zigzags()) return smooth();  // noise, in which every point is a corner
    const std::optional<FittedRing> fitted =
        fit_ring(flat_.ring, with_polygon(evident_breaks()), plane_tolerance());
    return fitted ? as_outline(*fitted, gaps_) : smooth();
  }

  FittedOutline with_corners_at(const std::vector<int>& rows) const {
    require_contour();
    if (rows.empty()) return smooth();
    Breaks breaks{gaps_, {}, true};
    for (const int row : rows) breaks.corners.insert(index_of_row(row));
    // A gap is straight only if that needs no other corner.
    const std::set<Index> evident = evident_breaks().corners;
    const auto forbidden = [&](Index i) { return evident.contains(i) && !breaks.corners.contains(i); };
    std::set<Index> bridged = gaps_;
    std::erase_if(breaks.gaps,
                  [&](Index gap) { return forbidden(gap) || forbidden(ring_.wrapped(gap + 1)); });
    std::erase_if(bridged, [&](Index gap) { return breaks.gaps.contains(gap); });
    FittedOutline result =
        as_outline(fit_ring(flat_.ring, breaks, plane_tolerance()).value_or(FittedRing{}), breaks.gaps);
    append(result.warnings, warnings().of_bulges(*as_curve(result.form), bridged,
                                                 "if it is straight, give both ends as `corners`"));
    return result;
  }

  FittedOutline as_needed() const {
    if (!options_.tolerance || !planar() || disorder_ || below_rounding()) return smooth();
    const Breaks evident = evident_breaks();
    const Breaks breaks = with_polygon(evident);
    if (evident.gaps.empty() && evident.corners.empty()) return smooth_or_polygon(breaks);

    std::optional<FittedOutline> curve;
    std::optional<Error> refusal;
    // Across a gap between two corners, a smooth curve costs seconds to find and hundreds of poles to hold.
    if (!has_flat(evident)) {
      try {
        curve = smooth();
      } catch (const Error& error) {
        if (outline_.zigzags()) throw;
        refusal = error;
      }
    }
    // Many points on little more than an ellipse have no corner, however unevenly they lie.
    const Index telling_degree = std::min<Index>(2, ring_.count() / 10);
    if (curve && gaps_.empty() && as_curve(curve->form)->degree() <= telling_degree) return *curve;
    std::optional<FittedRing> fitted;
    try {
      fitted = fit_ring(flat_.ring, breaks, plane_tolerance());
    } catch (const Error&) {
      if (!curve) throw;
    }
    if (!fitted && refusal) throw Error(refusal->fault(), refusal->cause());
    if (!fitted || (curve && keeps_to_lines(*as_curve(curve->form), *fitted)))
      return curve ? *curve : smooth();
    return announced(as_outline(*fitted, gaps_));
  }

 private:
  PointWarnings warnings() const { return {ring_, name_, tolerance_}; }
  /// The plane may take half of the tolerance.
  bool planar() const { return flat_.height <= tolerance_ / 2; }
  double plane_tolerance() const { return std::sqrt(tolerance_ * tolerance_ - flat_.height * flat_.height); }
  /// A spline's least squares lose twice the digits of a series'.
  double finest_tolerance() const { return same_shape * outline_.scale() + storage_noise * ring_[0].norm(); }
  bool below_rounding() const { return tolerance_ < finest_tolerance(); }

  void require_contour() const {
    if (!options_.tolerance) {
      fail({Error::Kind::usage, "corners"}, "a contour is fitted within a `tolerance`; give one{}",
           options_.degree ? " in place of the degree" : "");
    }
    if (!planar()) {
      const double needed = rounded_up_for_message(2 * flat_.height);
      fail(out_of_reach("tolerance", needed),
           "a contour lies in one plane, and these points lie up to {:.3g} mm off theirs; use "
           "`corners=none`, or a tolerance of {:.2g}",
           flat_.height, needed);
    }
    if (below_rounding()) {
      const double needed = rounded_up_for_message(finest_tolerance());
      fail(out_of_reach("tolerance", needed), "a tolerance of {:g} is lost in rounding; give {:.2g} or more",
           tolerance_, needed);
    }
  }

  /// A repeated point stands for the first of its kind.
  Index index_of_row(int row) const {
    if (row < 0 || row >= points_.rows()) {
      fail({Error::Kind::invalid, "corners"}, "there is no point {} for a corner; they count from 0 to {}",
           row, points_.rows() - 1);
    }
    const Index index =
        std::ranges::upper_bound(outline_.given_rows(), row) - outline_.given_rows().begin() - 1;
    const Vector point = row_of(points_, row);
    return index + 1 == ring_.count() && (point - ring_[0]).norm() < (point - ring_[index]).norm() ? 0
                                                                                                   : index;
  }

  Breaks evident_breaks() const { return {gaps_, corners_in(flat_.ring, gaps_, plane_tolerance())}; }

  Breaks with_polygon(Breaks breaks) const {
    breaks.corners.merge(polygon_corners_in(flat_.ring, breaks.corners, plane_tolerance()));
    return breaks;
  }

  bool has_flat(const Breaks& breaks) const {
    return std::ranges::any_of(breaks.gaps, [&](Index gap) {
      const Index next = ring_.wrapped(gap + 1);
      const double rise = std::min(ring_.turn(gap), ring_.turn(next)) * ring_.length(gap) / 4;  // of an arc
      return breaks.corners.contains(gap) && breaks.corners.contains(next) && rise > 10 * tolerance_;
    });
  }

  bool keeps_to_lines(const Curve& curve, const FittedRing& fitted) const {
    const Polyline chords = flattened(curve, bulge_flatness);
    const auto straight = [&](Run run) {
      return ring_.length(run) < 4 * tolerance_ ||
             bulge_between(chords, ring_[run.first], ring_[run.last]) <= tolerance_;
    };
    return std::ranges::all_of(gaps_,
                               [&](Index gap) {
                                 return straight({gap, gap + 1});
                               }) &&
           std::ranges::all_of(fitted.stretches, [&](const Stretch& each) {
             if (each.kind != Stretch::Kind::chord && each.kind != Stretch::Kind::line) return true;
             for (Index i = each.run.first; i < each.run.last; ++i) {
               if (!straight({i, i + 1})) return false;
             }
             return true;
           });
  }

  /// A few points with sharp turns could be a polygon's corners as well as a curve's samples.
  FittedOutline smooth_or_polygon(const Breaks& breaks) const {
    FittedOutline result = smooth();
    if (2 * std::ssize(breaks.corners) > ring_.count()) {
      result.warnings.push_back(
          fmt::format("the curve is smooth, though it turns sharply at {} of its {} points; if they are "
                      "corners, use `corners=auto`",
                      breaks.corners.size(), ring_.count()));
    }
    return result;
  }

  FittedOutline as_outline(const FittedRing& fitted, const std::set<Index>& straight_gaps) const {
    FittedOutline result{contour_of(fitted.segments, flat_.plane), std::hypot(fitted.deviation, flat_.height),
                         warnings().of_straight_gaps(straight_gaps)};
    const std::optional<std::string> open_end = warnings().of_open_end({});
    if (open_end && !gaps_.contains(ring_.count() - 1)) result.warnings.push_back(*open_end);
    if (disorder_) result.warnings = {*disorder_};
    return result;
  }

  static FittedOutline announced(FittedOutline result) {
    const Index corners = std::get<Contour>(result.form).corners().size();
    result.warnings.insert(result.warnings.begin(),
                           fmt::format("a smooth curve would be wrong between the points, so this is a "
                                       "contour with {} corner{}; `corners=auto` asks for that",
                                       corners, corners == 1 ? "" : "s"));
    return result;
  }

  const Points& points_;
  FitOptions options_;
  point_fit::Outline outline_;
  double tolerance_;
  Ring ring_{};
  RowName name_{};
  FlatPoints flat_{};
  std::set<Index> gaps_{};
  std::optional<std::string> disorder_{};
};

}  // namespace
}  // namespace detail::contour_fit

FittedOutline detail::fit_rows(const Points& points, const FitOptions& options, const Corners& corners,
                               const RowName& row_name) {
  if (options.degree && options.tolerance) fail("give a degree or a tolerance, not both");
  const contour_fit::OutlineFit outline(points, options, row_name);
  switch (corners.rule) {
    case Corners::Rule::found:
      return outline.with_found_corners();
    case Corners::Rule::given:
      return outline.with_corners_at(corners.points);
    case Corners::Rule::none:
      return outline.smooth();
    case Corners::Rule::where_needed:
      break;
  }
  return outline.as_needed();
}

FittedOutline fit_outline(const Points& points, const FitOptions& options, const Corners& corners) {
  return detail::fit_rows(points, options, corners, {});
}

}  // namespace epicycle
