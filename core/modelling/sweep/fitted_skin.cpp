#include <algorithm>
#include <cmath>

#include "modelling/sweep/about_z.hpp"
#include "modelling/sweep/limits.hpp"
#include "modelling/sweep/net_fit.hpp"
#include "modelling/sweep/skin.hpp"
#include "modelling/sweep/stretches.hpp"
#include "modelling/turn_ends.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

/// In radians. Stretches are fitted apart, so their tangents agree only about as well as they are fitted.
constexpr double fitted_tangent_slack = 1e-3;

CoordinateGrid empty_coordinate_grid(Index rows, Index columns) {
  return {Matrix(rows, columns), Matrix(rows, columns), Matrix(rows, columns)};
}

/// What a ring and a sector share: the outline and its knots, the fit and its figures.
class SkinFitter {
 public:
  SkinFitter(const SweepTask& task, const Box& box)
      : task_(&task),
        outline_(task.profile, task.closure.order),
        degree_(std::min(task.options.degree, highest_fitted_degree)),
        centre_((box.low + box.high) / 2),
        rounding_(pole_rounding(
            centre_, box.diagonal() + task.profile.section.reach * task.frame.variation().size_range().high,
            2 * degree_)),
        across_(outline_axis()) {}

  const RepeatedOutline& outline() const { return outline_; }
  const SplineAxis& across() const { return across_; }

  /// The sections at these angles.
  CoordinateGrid sections(const Values& angles, const Points& in_section) const {
    CoordinateGrid grid = empty_coordinate_grid(angles.size(), in_section.rows());
    const std::vector<Station> stations = task_->frame.at(angles);
    for (Index j = 0; j < in_section.rows(); ++j) {
      for (Index i = 0; i < angles.size(); ++i) {
        const Vector point = stations[i].point + stations[i].offset(row_of(in_section, j));
        for (int c = 0; c < 3; ++c) grid[c](i, j) = point[c];
      }
    }
    return grid;
  }

  /// Closed in v. A small share of the tolerance is left for putting the ends of u in their places.
  SkinFit fitted(const std::vector<double>& breaks, const GridFunction& function, int most_poles) const {
    constexpr double share_of_fit = 0.9;
    constexpr double spans_to_a_wave = 4;
    const Frame& frame = task_->frame;
    const double widest = two_pi / (spans_to_a_wave * (1 + frame.variation().waves()));
    const auto centred = [&](const Values& u, const Values& v) {
      CoordinateGrid grid = function(u, v);
      for (int c = 0; c < 3; ++c) grid[c].array() -= centre_[c];
      return grid;
    };
    const double budget = share_of_fit * task_->tolerance.aim - rounding_;
    SkinFit fit =
        refined_skin({axis_through(breaks, frame.joints(), degree_, widest), across_, task_->closure.order},
                     centred, budget, most_poles);
    if (fit.deviation > budget) fail_to_fit(fit, (fit.deviation + rounding_) / share_of_fit, most_poles);
    for (int c = 0; c < 3; ++c) {
      fit.poles[c].array() += centre_[c];
      fit.poles[c].rightCols(1) = fit.poles[c].leftCols(1);
    }
    return fit;
  }

  /// `moved` is how far poles have gone since the fit.
  brep::PatchGrid reported(const SkinFit& fit, double moved, Part& part) const {
    if (const double total = fit.deviation + rounding_ + moved; total > task_->tolerance.aim)
      fail_below_rounding(task_->tolerance.aim, total);
    part.report.nurbs = {{degree_, degree_}, fit.poles[0].size(), false, rounding_ + moved};
    part.report.deviation = fit.deviation;
    brep::PatchGrid grid = patches_of_skin(fit);
    grid.inward = task_->frame.right_handed();
    grid.tangent_slack = fitted_tangent_slack;
    return grid;
  }

 private:
  /// A section is often far smaller than its path, and a few more poles keep its area true.
  SplineAxis outline_axis() const {
    constexpr double area_accuracy = 1e-6;  // the thickness is the area over the perimeter
    constexpr double most_poles = 2'000;    // beyond these, only the tolerance asks for more
    const auto strip = [&](const Values& u, const Values& v) {
      const Points points = outline_.at(v);
      CoordinateGrid grid;
      for (int c = 0; c < 3; ++c) grid[c] = points.col(c).transpose().replicate(u.size(), 1);
      return grid;
    };
    const SkinFit start{{1, Values{{0.0, 1.0}}, {2, 2}}, outline_.axis(degree_), task_->closure.order};
    return refined_skin(start, strip, area_accuracy * task_->profile.section.thickness, most_poles).v;
  }

  [[noreturn]] void fail_to_fit(const SkinFit& best, double reached, int most_poles) const {
    if (reached > task_->tolerance.coarsest)
      fail("the sweep needs more than the limit of {} poles; give it a simpler path or section", most_poles);
    const double needed = rounded_up_for_message(reached + task_->closure.miss);
    fail(out_of_reach("tolerance", needed),
         "the sweep cannot be fitted within {:.3g} mm near {} by the limit of {} poles; ask for a tolerance "
         "of "
         "{:.2g} mm or more",
         task_->tolerance.aim, task_->frame.place(best.worst_u), most_poles, needed);
  }

  const SweepTask* task_;
  RepeatedOutline outline_;
  int degree_;
  Vector centre_;
  double rounding_;
  SplineAxis across_;
};

/// Makes the last row of poles the first, shifted along v, and gives the farthest that one moved.
double weld_shifted(CoordinateGrid& poles, Index shift) {
  const Index last = poles[0].rows() - 1;
  double moved = 0;
  for (Index j = 0; j < poles[0].cols(); ++j) {
    const Index like = (j + shift) % (poles[0].cols() - 1);
    Vector move;
    for (int c = 0; c < 3; ++c)
      move[c] = poles[c](0, like) - std::exchange(poles[c](last, j), poles[c](0, like));
    moved = std::max(moved, move.norm());
  }
  return moved;
}

/// Puts a row of poles into a plane through the z axis, and gives the farthest that one moved.
double press_into(const Plane& cap, Index row, CoordinateGrid& poles) {
  const Matrix heights = cap.normal.x() * poles[0].row(row) + cap.normal.y() * poles[1].row(row);
  for (int c = 0; c < 2; ++c) poles[c].row(row) -= cap.normal[c] * heights;
  return heights.cwiseAbs().maxCoeff();
}

/// The frame's angles over which a cap cuts the outline.
Interval cut_range(const SweepAboutZ& ring, const Points& outline, double bearing) {
  const Values angles = ring.crossings(outline, Values::Constant(outline.rows(), bearing)).angles;
  return {angles.minCoeff(), angles.maxCoeff()};
}

/// The first and the last stretch reach from a cap to a section, and those between from section to section.
/// A break of the path that a cap cuts across can be no edge, so the fit has to follow it with more poles.
std::vector<double> sector_breaks(const Frame& frame, Interval start, Interval end) {
  constexpr double sliver = 1e-4;         // of the angle: too short a stretch for a face
  constexpr double sampling = 0.02;       // of a cut's range: more than its samples can have missed
  constexpr double shortest_lead = 0.05;  // of the angle: a stretch to a cap is no shorter without need
  const auto clear = [&](Interval cut) { return sliver + sampling * (cut.high - cut.low); };
  const auto lead = [&](Interval cut) { return std::max(shortest_lead, (cut.high - cut.low) / 2); };
  std::vector<double> breaks =
      angles_within(break_angles(frame.path()), {start.high + clear(start), end.low - clear(end)});
  if ((breaks.empty() ? end.low - lead(end) : breaks.front()) > start.high + 2 * lead(start))
    breaks.insert(breaks.begin(), start.high + lead(start));
  if (!breaks.empty() && breaks.back() < end.low - 2 * lead(end)) breaks.push_back(end.low - lead(end));
  breaks.insert(breaks.begin(), start.low);
  breaks.push_back(end.high);
  return breaks;
}

/// In the stretches at the caps, u is not the frame's angle: each point's bearing runs evenly with it.
CoordinateGrid sector_points(const Frame& frame, const SweepAboutZ& ring, const std::vector<double>& breaks,
                             Interval bearings, const Values& u, const Points& in_section,
                             CoordinateGrid grid) {
  const auto bearings_at = [&](std::size_t k) {
    Values all = Values::Constant(in_section.rows(), k == 0 ? bearings.low : bearings.high);
    if (k == 0 || k + 1 == breaks.size()) return all;
    const Station station = frame.at(breaks[k]);
    for (Index j = 0; j < all.size(); ++j) all[j] = ring.bearing(station, row_of(in_section, j));
    return all;
  };
  for (std::size_t k = 0; k + 1 < breaks.size(); ++k) {
    if (k > 0 && k + 2 < breaks.size()) continue;
    const Values from = bearings_at(k);
    const Values to = bearings_at(k + 1);
    for (Index i = 0; i < u.size(); ++i) {
      if (u[i] < breaks[k] || u[i] > breaks[k + 1]) continue;
      const double share = (u[i] - breaks[k]) / (breaks[k + 1] - breaks[k]);
      const Points points = ring.crossings(in_section, (1 - share) * from + share * to).points;
      for (int c = 0; c < 3; ++c) grid[c].row(i) = points.col(c).transpose();
    }
  }
  return grid;
}

/// The flux of (x, y, 0)/2 through the true skin. None passes through the caps.
double sector_volume(const Frame& frame, const SweepAboutZ& ring, const SkinFitter& fitter, Interval bearings,
                     double noise) {
  const auto flux_between = [&](double from, double to, const Points& places, const Points& steps) {
    const auto density = [&](const Values& angles) {
      Values flux = Values::Zero(angles.size());
      Index i = 0;
      for (const Station& s : frame.at(angles)) {
        for (Index j = 0; j < places.rows(); ++j) {
          const Vector area = cross(frame.velocity(s, row_of(places, j)), s.offset(row_of(steps, j)));
          flux[i] += (s.point + s.offset(row_of(places, j))).head(2).dot(area.head(2)) / 2;
        }
        ++i;
      }
      return flux;
    };
    std::vector<double> panels = angles_within(frame.joints(), {std::min(from, to), std::max(from, to)});
    panels.insert(panels.begin(), std::min(from, to));
    panels.push_back(std::max(from, to));
    return std::copysign(1.0, to - from) * integrate(density, to_values(panels), noise);
  };
  const Values& knots = fitter.across().knots;
  const Quadrature rule = gauss_rule(knots.head(knots.size() - 1), knots.tail(knots.size() - 1));
  const Points places = fitter.outline().at(rule.nodes);
  const Points steps = rule.weights.asDiagonal() * fitter.outline().at(rule.nodes, 1);
  const Values start = ring.crossings(places, Values::Constant(places.rows(), bearings.low)).angles;
  const Values end = ring.crossings(places, Values::Constant(places.rows(), bearings.high)).angles;
  // All points share the stations of the long middle.
  double volume = flux_between(start.mean(), end.mean(), places, steps);
  for (Index j = 0; j < places.rows(); ++j) {
    volume += flux_between(start[j], start.mean(), places.row(j), steps.row(j)) +
              flux_between(end.mean(), end[j], places.row(j), steps.row(j));
  }
  return std::abs(volume);
}

}  // namespace

void add_varied_skin(const SweepTask& task, Part& part) {
  const SkinFitter fitter(task, part.report.box);
  std::vector<double> breaks = angles_within(break_angles(task.frame.path()), {0, two_pi});
  breaks.insert(breaks.begin(), 0);
  breaks.push_back(two_pi);
  const auto points = [&](const Values& u, const Values& v) {
    return fitter.sections(u, fitter.outline().at(v));
  };
  SkinFit fit = fitter.fitted(breaks, points, most_ring_poles);

  // Anticlockwise about the tangent is so in the section too if the frame is right-handed.
  const int order = task.closure.order;
  const int shift = ((task.frame.right_handed() ? 1 : -1) * task.closure.steps % order + order) % order;
  const double moved = weld_shifted(fit.poles, shift * ((fit.poles[0].cols() - 1) / order));
  brep::PatchGrid grid = fitter.reported(fit, moved, part);
  grid.shift_v = shift * (grid.count_v / order);
  part.brep.solids = {{add_grid(part.brep, std::move(grid)).faces}};
}

void add_fitted_sector(const SweepTask& task, Interval sector, Part& part) {
  const SkinFitter fitter(task, part.report.box);
  constexpr Index samples_in_a_span = 8;
  const Points outline = fitter.outline().at(steps_between(fitter.across().knots, samples_in_a_span));
  const SweepAboutZ ring(task.frame, outline);
  const double span = sector.high - sector.low;
  const double first = std::remainder(ring.sense() > 0 ? sector.low : -sector.high, two_pi);
  const Interval bearings{first, first + span};
  part.brep.narrows = narrows_between_ends(ring.least_radius(), span);

  const std::vector<double> breaks = sector_breaks(task.frame, cut_range(ring, outline, bearings.low),
                                                   cut_range(ring, outline, bearings.high));
  const auto points = [&](const Values& u, const Values& v) {
    const Points in_section = fitter.outline().at(v);
    return sector_points(task.frame, ring, breaks, bearings, u, in_section, fitter.sections(u, in_section));
  };
  SkinFit fit = fitter.fitted(breaks, points, most_sector_poles);

  const Plane start = meridian_plane(bearings.low, ring.sense());
  const Plane end = meridian_plane(bearings.high, ring.sense());
  const double moved =
      std::max(press_into(start, 0, fit.poles), press_into(end, fit.poles[0].rows() - 1, fit.poles));
  brep::PatchGrid grid = fitter.reported(fit, moved, part);
  grid.closed_u = false;
  const brep::Skin skin = add_grid(part.brep, std::move(grid));
  add_capped_solid(part.brep, {skin}, start, end);
  const double length = part.report.length.value_or(0);
  const double reach = task.profile.section.reach * task.frame.variation().size_range().high;
  part.report.volume =
      sector_volume(task.frame, ring, fitter, bearings, storage_noise * length * length * reach);
}

}  // namespace epicycle::detail
