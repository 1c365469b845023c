#pragma once

#include "epicycle/fit.hpp"
#include "epicycle/model.hpp"
#include "modelling/build.hpp"
#include "support/support.hpp"

/// Rings whose offsets and sectors are known in closed form.
namespace epicycle::test {

inline Vector on_torus(double major, double minor, double around, double across) {
  const double radius = major + minor * std::cos(across);
  return {radius * std::cos(around), radius * std::sin(around), minor * std::sin(across)};
}

/// The torus of radii 30 and 10, with its two angles as functions of u and v.
inline CyclicSurface torus_through(const std::function<Eigen::Vector2d(double, double)>& angles) {
  return fit_surface([&](double u, double v) { return on_torus(30, 10, angles(u, v).x(), angles(u, v).y()); })
      .form;
}

inline CyclicSurface plain_torus() {
  return torus_through([](double u, double v) { return Eigen::Vector2d(u, v); });
}

/// Either axis round z, either sense, parameters that are not the angles, and a denominator.
inline std::vector<CyclicSurface> tori_of_every_kind() {
  using Angles = Eigen::Vector2d;
  std::vector<CyclicSurface> tori{plain_torus(),
                                  plain_torus().reversed_u(),
                                  plain_torus().reversed_v(),
                                  torus_through([](double u, double v) { return Angles(v, u); }),
                                  torus_through([](double u, double v) { return Angles(1 - v, u); }),
                                  torus_through([](double u, double v) { return Angles(u + v, v); }),
                                  torus_through([](double u, double v) {
                                    return Angles(u + 0.1 * std::sin(3 * u + v), v + 0.2 * std::sin(3 * u));
                                  })};
  // cos v = (cos t + k)/(1 + k cos t) and sin v = √(1 - k²) sin t/(1 + k cos t).
  constexpr double k = 0.6;
  ControlNet net{Basis::fourier, 3, 3, Points::Zero(9, 3), Values::Zero(9)};
  net.weights.head(2) << 1, k;
  net.points(2, 2) = 10 * std::sqrt(1 - k * k);
  net.points(3, 0) = net.points(6, 1) = 30 + 10 * k;
  net.points(4, 0) = net.points(7, 1) = 30 * k + 10;
  tori.push_back(CyclicSurface::from_net(net));
  return tori;
}

/// A tube of radius 2 round a plane curve whose waist, at u = ±π/2, is 6 wide. So the hole is 2 wide there.
inline CyclicSurface waisted_ring() {
  const auto point = [](double u, double v) -> Vector {
    const double c = std::cos(u);
    const double s = std::sin(u);
    const Vector across = Vector(c * (3 + 36 * c * c - 72 * s * s), 40 * s, 0).normalized();
    return Vector(40 * c, s * (3 + 36 * c * c), 2 * std::sin(v)) + 2 * std::cos(v) * across;
  };
  return fit_surface(point, 1e-7).form;
}

inline CyclicSurface surface_in(const std::filesystem::path& path) {
  return std::get<CyclicSurface>(read(path).objects.at(0).geometry);
}

inline detail::Part solid_from(const Geometry& geometry, const Build& build,
                               std::optional<double> tolerance = {},
                               const std::optional<Interval>& sector = {}, double offset = 0) {
  detail::Part part =
      detail::parts_of({{"", geometry}}, build, offset, {.tolerance = tolerance}, sector).at(0);
  detail::brep::check(part.brep);
  return part;
}

inline Interval between_degrees(double from, double to) { return {from * pi / 180, to * pi / 180}; }

/// The size that a refusal says to keep below.
inline double limit_named_by(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    const std::string message = error.what();
    BOOST_TEST_REQUIRE(message.rfind("below ") != message.npos, message);
    return std::stod(message.substr(message.rfind("below ") + 6));
  }
  return std::numeric_limits<double>::infinity();
}

/// Points all over the faces that are no planes.
inline std::vector<Vector> points_on_skins(const detail::Part& part) {
  std::vector<Vector> points;
  for (const auto& face : part.brep.faces) {
    const auto* patch = std::get_if<detail::brep::Patch>(&face.surface);
    if (patch == nullptr) continue;
    const Points grid = grid_on(*patch, detail::brep::stepped(range_of(*patch, true), 37),
                                detail::brep::stepped(range_of(*patch, false), 41));
    for (Eigen::Index i = 0; i < grid.rows(); ++i) points.push_back(detail::row_of(grid, i));
  }
  return points;
}

/// How far the skins stand off the nearer of two tori of major radius 30.
inline double miss_of_tori(const detail::Part& part, double minor, double other_minor) {
  double miss = 0;
  for (const Vector& point : points_on_skins(part)) {
    const double radius = std::hypot(std::hypot(point.x(), point.y()) - 30, point.z());
    miss = std::max(miss, std::min(std::abs(radius - minor), std::abs(radius - other_minor)));
  }
  return miss;
}

inline double error_claimed(const detail::Part& part) {
  return part.report.nurbs.value_or(NurbsReport{}).error_bound + part.report.deviation.value_or(0);
}

}  // namespace epicycle::test
