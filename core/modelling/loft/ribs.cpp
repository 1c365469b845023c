#include "modelling/loft/ribs.hpp"

#include <algorithm>

#include "forms/access.hpp"
#include "modelling/measure.hpp"
#include "numeric/check.hpp"
#include "numeric/fft.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// Samples only steer the alignment and the checks. The solid is made from the curves themselves.
constexpr Index fewest_rib_samples = 128;
constexpr Index most_rib_samples = 8192;
constexpr Index samples_in_a_panel = 4;

/// Of the distance between two centres. Less of it along the normals, and the sections lie side by side.
constexpr double least_advance = 1e-6;

void measure_rib(Rib& rib, Index count) {
  const auto [low, high] = rib.curve->domain();
  rib.samples = rib.curve->periodic()
                    ? rib.curve->sample(static_cast<int>(count))
                    : rib.curve->evaluate(Values(Values::LinSpaced(count + 1, low, high).head(count)));
  const Vector start = row_of(rib.samples, 0);
  Vector moment = Vector::Zero();
  Vector area = Vector::Zero();
  double perimeter = 0;
  for (Index i = 0; i < count; ++i) {
    const Vector from = row_of(rib.samples, i) - start;
    const Vector to = row_of(rib.samples, (i + 1) % count) - start;
    perimeter += (to - from).norm();
    moment += (to - from).norm() * (from + to) / 2;
    area += cross(from, to) / 2;
  }
  rib.thickness = area.norm() / perimeter;
  if (rib.thickness <= half_precision * perimeter)
    fail("a loft's section must enclose an area, and this one is flat, or crosses itself as an 8 does");
  rib.centre = start + moment / perimeter;
  rib.normal = area.normalized();
}

void turn_round(Rib& rib) {
  rib.backward = true;
  rib.normal = -rib.normal;
  rib.samples.bottomRows(rib.samples.rows() - 1).colwise().reverseInPlace();
}

void require_ahead(const Rib& rib, const Rib& next) {
  const Vector step = next.centre - rib.centre;
  const double size = diagonal_of(rib.samples);
  const double least = least_advance * std::max(step.norm(), size) + storage_noise * rib.centre.norm();
  const double advance = std::min(step.dot(rib.normal), step.dot(next.normal));
  if (advance > least) return;
  if (advance >= -least) {
    fail("{} and {} lie level with each other at {}; a loft needs each section ahead of the one before",
         rib.place, next.place, point_text(next.centre));
  }
  fail("the loft turns back between {} and {}, at {}; put the sections in order, or add one between",
       rib.place, next.place, point_text(next.centre));
}

}  // namespace

std::vector<Rib> ribs_of(const std::vector<Object>& sections, bool ring) {
  const Index count = std::ssize(sections);
  if (count < (ring ? 3 : 2))
    fail("{} or more closed curves, not {}", ring ? "a ring needs three" : "a loft needs two", count);
  std::vector<Rib> ribs;
  Index samples = fewest_rib_samples;
  for (const Object& object : sections) {
    const Rib& rib =
        ribs.emplace_back(Rib{&object, as_curve(object.geometry), object_place(object, ribs.size())});
    at_place(rib.place, [&] {
      if (rib.curve == nullptr) fail("a loft's section is a closed curve, not a surface");
      if (!rib.curve->closed()) fail("a loft needs closed curves, and this one's ends do not meet");
    });
    samples = std::max(samples, samples_in_a_panel * Access::panels(*rib.curve).size());
  }
  samples = 4 * Fft::fast_size(std::min(samples, most_rib_samples) / 4);  // keeps a fourfold symmetry
  for (Rib& rib : ribs) at_place(rib.place, [&] { measure_rib(rib, samples); });
  for (Index i = 0; i < count; ++i) {
    const bool last = !ring && i + 1 == count;
    const Vector ahead =
        last ? ribs[i].centre - ribs[i - 1].centre : ribs[(i + 1) % count].centre - ribs[i].centre;
    if (ahead.dot(ribs[i].normal) < 0) turn_round(ribs[i]);
  }
  for (Index i = 0; i < (ring ? count : count - 1); ++i) require_ahead(ribs[i], ribs[(i + 1) % count]);
  return ribs;
}

double least_thickness(const std::vector<Rib>& ribs) {
  return std::ranges::min_element(ribs, {}, &Rib::thickness)->thickness;
}

Box box_of_ribs(const std::vector<Rib>& ribs) {
  Box box{ribs[0].centre, ribs[0].centre};
  for (const Rib& rib : ribs) {
    box.low = box.low.cwiseMin(rib.samples.colwise().minCoeff().transpose());
    box.high = box.high.cwiseMax(rib.samples.colwise().maxCoeff().transpose());
  }
  return box;
}

double angle_between(const Rib& rib, const Rib& next) {
  return std::atan2(cross(rib.normal, next.normal).norm(), rib.normal.dot(next.normal));
}

double step_between(const Rib& rib, const Rib& next) {
  // The arc, and not its chord.
  return (next.centre - rib.centre).dot((rib.normal + next.normal).normalized()) /
         sinc(angle_between(rib, next) / two_pi);
}

RibPace::RibPace(const Rib& rib)
    : curve_(rib.curve),
      sense_(rib.backward ? -1 : 1),
      table_([&](const Values& t) { return Values(rib.curve->evaluate(t, 1).rowwise().norm()); },
             Access::panels(*rib.curve)) {
  const Values panels = Access::panels(*curve_);
  breaks_.push_back(0);
  for (Index i = 1; i + 1 < panels.size(); ++i) breaks_.push_back(share_at(panels[i]));
  std::ranges::sort(breaks_);
}

Values RibPace::parameters(const Values& shares) const {
  const Interval domain = curve_->domain();
  return shares.unaryExpr([&](double share) {
    return std::clamp(table_.parameter_at(share_within_round(sense_ * share) * length()), domain.low,
                      domain.high);
  });
}

Points RibPace::points(const Values& shares) const { return curve_->evaluate(parameters(shares)); }

double RibPace::share_at(double parameter) const {
  return share_within_round(sense_ * table_.length_at(parameter) / length());
}

double RibPace::parameter_beside(double share, double side) const {
  constexpr double beside = 1e-11;  // a hundred times the error of the table of lengths
  return parameters(Values::Constant(1, share + side * beside))[0];
}

Vector RibPace::heading(double share, double side) const {
  return sense_ * curve_->evaluate(parameter_beside(share, side), 1).normalized();
}

Vector RibPace::bending(double share, double side) const {
  return curve_->curvature_vector(parameter_beside(share, side));
}

}  // namespace epicycle::detail
