#include "epicycle/surface.hpp"

#include <algorithm>

#include "epicycle/limits.hpp"
#include "forms/evaluate.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {

using namespace detail;

namespace {

Points checked(Points values, int du, int dv) {
  if (du + dv > 0 && !values.allFinite()) fail("derivative {}:{} overflows a double", du, dv);
  return values;
}

}  // namespace

Vector Surface::evaluate(double u, double v, int du, int dv) const {
  return row_of(evaluate(Values::Constant(1, u), Values::Constant(1, v), du, dv), 0);
}

Points Surface::evaluate(const Values& u, const Values& v, int du, int dv) const {
  if (u.size() != v.size()) fail("there are {} values of u for {} of v", u.size(), v.size());
  require_finite(u, "u");
  require_finite(v, "v");
  require_derivative(du);
  require_derivative(dv);
  if (periodic_u() && periodic_v()) return checked(values_at(u, v, du, dv), du, dv);
  const Values inside_u = periodic_u() ? u : moved_into(domain_u(), u, "u", "surface");
  const Values inside_v = periodic_v() ? v : moved_into(domain_v(), v, "v", "surface");
  return checked(values_at(inside_u, inside_v, du, dv), du, dv);
}

Points Surface::sample(int count_u, int count_v, int du, int dv) const {
  if (count_u < 1 || count_v < 1 || Index{count_u} * count_v > limits::samples) {
    fail("a grid must have from 1 to the limit of {} samples, not {} by {}", limits::samples, count_u,
         count_v);
  }
  require_derivative(du);
  require_derivative(dv);
  return checked(values_on_uniform_grid(count_u, count_v, du, dv), du, dv);
}

Points Surface::values_on_grid(const Values& u, const Values& v, int du, int dv) const {
  Values every_u(u.size() * v.size());
  Values every_v(every_u.size());
  for (Index i = 0; i < every_u.size(); ++i) {
    every_u[i] = u[i / v.size()];
    every_v[i] = v[i % v.size()];
  }
  return values_at(every_u, every_v, du, dv);
}

Points Surface::values_on_uniform_grid(int count_u, int count_v, int du, int dv) const {
  return values_on_grid(equal_steps(domain_u(), count_u, periodic_u()),
                        equal_steps(domain_v(), count_v, periodic_v()), du, dv);
}

Vector Surface::normal(double u, double v) const {
  Vector along_u = evaluate(u, v, 1, 0);
  Vector along_v = evaluate(u, v, 0, 1);
  const double speed = along_u.norm() + along_v.norm();
  // At a singular point the derivative that vanishes grows in the direction of the mixed one.
  const auto limit = [&](bool at_end) -> Vector { return (at_end ? -1 : 1) * evaluate(u, v, 1, 1); };
  constexpr double typed_pole = 1e-6;  // a border that was typed to end in a point does so only nearly
  const double slack = domain_slack(domain_v());
  const bool at_top = !periodic_v() && v >= domain_v().high - slack;
  const bool on_border = at_top || (!periodic_v() && v <= domain_v().low + slack);
  if (along_u.norm() <= (on_border ? typed_pole : same_shape) * speed) along_u = limit(at_top);
  if (along_v.norm() <= same_shape * speed) along_v = limit(!periodic_u() && u >= domain_u().high);
  const Vector result = cross(along_u, along_v);
  if (result.norm() <= rounding_noise * speed * std::max(speed, extent())) {
    fail("the surface has no normal at u = {:.9g}, v = {:.9g}", u, v);
  }
  return result.normalized();
}

SurfaceCurvature Surface::curvature(double u, double v) const {
  const Vector along_u = evaluate(u, v, 1, 0);
  const Vector along_v = evaluate(u, v, 0, 1);
  const Vector across = cross(along_u, along_v);
  if (across.norm() <= half_precision * (along_u.squaredNorm() + along_v.squaredNorm())) {
    fail("the parametrisation is singular at u = {:.9g}, v = {:.9g}; ask at a point nearby", u, v);
  }
  const auto bend = [&](int du, int dv) { return evaluate(u, v, du, dv).dot(across.normalized()); };
  const double l = bend(2, 0);
  const double m = bend(1, 1);
  const double n = bend(0, 2);
  return {(l * n - m * m) / across.squaredNorm(),
          (l * along_v.squaredNorm() - 2 * m * along_u.dot(along_v) + n * along_u.squaredNorm()) /
              (2 * across.squaredNorm())};
}

}  // namespace epicycle
