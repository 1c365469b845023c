#include <cmath>

#include "core/reference.hpp"
#include "epicycle/geometry.hpp"
#include "epicycle/nurbs.hpp"
#include "epicycle/shapes.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::test {

BOOST_AUTO_TEST_SUITE(surface_test)

Vector direct(const ControlNet& net, double u, double v) {
  const Values along_u = net.nodes_u.size() > 0 ? cardinal_functions(net.nodes_u, u)
                                                : basis_functions(net.basis, net.count_u, u);
  const Values along_v = net.nodes_v.size() > 0 ? cardinal_functions(net.nodes_v, v)
                                                : basis_functions(net.basis, net.count_v, v);
  Values products(net.points.rows());
  for (int i = 0; i < products.size(); ++i) products[i] = along_u[i / net.count_v] * along_v[i % net.count_v];
  return blend(products, net.points, net.weights);
}

std::vector<ControlNet> assorted_nets() {
  Random random(14);
  std::vector<ControlNet> nets;
  for (const Basis basis : polygon_bases) {
    nets.push_back({basis, 5, 4, random.points(20, 3)});
    nets.push_back({basis, 6, 3, random.points(18, 3), random.values(18, 0.8, 1.2)});
  }
  nets.push_back({Basis::fourier, 3, 5, random.points(15, 3)});
  nets.push_back({Basis::lagrange, 3, 5, random.points(15, 3), random.values(15, 0.9, 1.1),
                  Values{{0.1, 2, 4.5}}, Values{{0, 1, 2.5, 4, 5}}});
  return nets;
}

/// The largest distance between a surface and a map, off any grid.
double miss(const CyclicSurface& surface, const std::function<Vector(double, double)>& map) {
  const Values u = probe_angles();
  return distance(surface.evaluate(u, 2 - 1.7 * u.array()),
                  trace(u, [&](double t) { return map(t, 2 - 1.7 * t); }));
}

BOOST_AUTO_TEST_CASE(a_surface_is_the_tensor_product) {
  std::vector<ControlNet> nets = assorted_nets();
  for (const Basis basis : polygon_bases) nets.push_back({basis, 201, 30, Random(15).points(201 * 30, 3)});
  for (const ControlNet& net : nets) {
    const CyclicSurface surface = CyclicSurface::from_net(net);
    BOOST_TEST(miss(surface, [&](double u, double v) { return direct(net, u, v); }) <= 1e-12);
    BOOST_TEST((detail::row_of(surface.sample(4, 3), 5) - direct(net, pi / 2, 4 * pi / 3)).norm() <= 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(changes_of_net_keep_the_surface) {
  for (const ControlNet& net : assorted_nets()) {
    const CyclicSurface surface = CyclicSurface::from_net(net);
    for (const Basis basis : all_bases) {
      const CyclicSurface changed = surface.with_basis(basis).elevated(3, 1);
      BOOST_TEST(changed.degree_u() == surface.degree_u() + 3);
      BOOST_TEST(changed.degree_v() == surface.degree_v() + 1);
      BOOST_TEST(distance(changed.sample(9, 8), surface.sample(9, 8)) <= 1e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(maps_and_isocurves) {
  const Eigen::Matrix3d linear = Random(16).points(3, 3);
  const Vector shift(3, -4, 5);
  for (const ControlNet& net : assorted_nets()) {
    const CyclicSurface surface = CyclicSurface::from_net(net);
    BOOST_TEST(miss(surface.transformed(linear, shift), [&](double u, double v) -> Vector {
                 return linear * direct(net, u, v) + shift;
               }) <= 1e-12);
    BOOST_TEST(miss(surface.reversed_u(), [&](double u, double v) { return direct(net, -u, v); }) <= 1e-12);
    BOOST_TEST(miss(surface.reversed_v(), [&](double u, double v) { return direct(net, u, -v); }) <= 1e-12);
    BOOST_TEST(miss(surface.shifted(0.3, -2),
                    [&](double u, double v) { return direct(net, u + 0.3, v - 2); }) <= 1e-12);
    BOOST_TEST((surface.isocurve_at_u(0.4).evaluate(1.9) - direct(net, 0.4, 1.9)).norm() <= 1e-12);
    BOOST_TEST((surface.isocurve_at_v(1.9).evaluate(0.4) - direct(net, 0.4, 1.9)).norm() <= 1e-12);
  }
}

BOOST_AUTO_TEST_CASE(mixed_derivatives_match_differences) {
  const double step = 1e-5;
  for (const ControlNet& net : assorted_nets()) {
    const CyclicSurface surface = CyclicSurface::from_net(net);
    for (int order = 0; order < 9; ++order) {
      const int du = order / 3;
      const int dv = order % 3;
      const auto miss_along = [&](int i, int j) {
        const Vector slope = (surface.evaluate(1 + i * step, 2 + j * step, du, dv) -
                              surface.evaluate(1 - i * step, 2 - j * step, du, dv)) /
                             (2 * step);
        return (surface.evaluate(1.0, 2.0, du + i, dv + j) - slope).norm() / (1 + slope.norm());
      };
      BOOST_TEST(miss_along(1, 0) + miss_along(0, 1) <= 1e-7);
    }
  }
}

BOOST_AUTO_TEST_CASE(torus_and_sphere_are_exact_in_every_basis) {
  for (const Basis basis : all_bases) {
    const CyclicSurface ring = torus(3, 1, basis);
    const CyclicSurface ball = sphere(2, basis);
    BOOST_TEST(ball.net().points.rows() == 9);
    for (const double v : probe_angles()) {
      const double u = 2 - 1.7 * v;
      const Vector radial(std::cos(u), std::sin(u), 0);
      const Vector outward = std::cos(v) * radial + std::sin(v) * Vector::UnitZ();
      BOOST_TEST((direct(ring.net(), u, v) - 3 * radial - outward).norm() <= 1e-13);
      BOOST_TEST((ring.normal(u, v) - outward).norm() <= 1e-13);
      const double parallel = std::cos(v) / (3 + std::cos(v));
      BOOST_TEST(std::abs(ring.curvature(u, v).gaussian - parallel) <= 1e-13);
      BOOST_TEST(std::abs(ring.curvature(u, v).mean + (1 + parallel) / 2) <= 1e-13);
      BOOST_TEST(std::abs(direct(ball.net(), u, v).norm() - 2) <= 1e-13);
    }
    BOOST_TEST((ball.normal(1, 0) - ball.normal(1, 1e-6)).norm() <= 2e-6);
    BOOST_TEST(refuses([&] { ball.isocurve_at_v(pi); }, "single point"));
    BOOST_TEST(refuses([&] { ball.curvature(1, 0); }, "singular"));
  }
}

BOOST_AUTO_TEST_CASE(bad_surfaces_are_refused) {
  const auto refused = [](const ControlNet& net, const char* words) {
    return refuses([&] { CyclicSurface::from_net(net); }, words);
  };
  const Points points = Random(17).points(12, 3);
  BOOST_TEST(refused({Basis::bezier, 6, 2, points}, "at least 3"));
  BOOST_TEST(refused({Basis::bezier, 3, 3, points}, "cannot have 12 points"));
  BOOST_TEST(refused({Basis::fourier, 4, 3, points}, "odd counts"));
  BOOST_TEST(refused({Basis::bezier, 4, 3, points, {}, Values{{0, 1, 2, 3}}}, "no nodes"));
  BOOST_TEST(
      refused({Basis::bezier, 4, 3, points, Values::Ones(12) - 30 * Values::Unit(12, 4)}, "denominator"));
  BOOST_TEST(refused({Basis::bezier, 4, 3, points * std::nan("")}, "finite"));
  BOOST_TEST(refused({Basis::bezier, 4, 3, Points::Ones(12, 3)}, "single point"));
  BOOST_TEST(refused({Basis::bezier, 4, 3, points.topRows(3).replicate(4, 1)}, "only a curve"));
  BOOST_TEST(refuses([] { torus(3, 1).elevated(5000, 0); }, "limit"));
  BOOST_TEST(refuses([] { torus(3, 1).evaluate(Values::Zero(2), Values::Zero(3)); }, "2 values of u"));
  const CyclicSurface wavy = CyclicSurface::from_net({Basis::lagrange, 61, 3, Random(18).points(183, 3)});
  BOOST_TEST(refuses([&] { wavy.with_basis(Basis::cyclic); }, "ill-conditioned"));
}

/// (1 - v)·(cos u, sin u, 0) + (0, 0, v): a form that is open along v, and supplies only what it must.
class OpenCone final : public Surface {
 public:
  int degree_u() const override { return 1; }
  int degree_v() const override { return 1; }
  bool periodic_u() const override { return true; }
  bool periodic_v() const override { return false; }
  Interval domain_u() const override { return {0, 2 * pi}; }
  Interval domain_v() const override { return {0, 1}; }
  double area() const override { return pi * std::sqrt(2); }
  double volume() const override { return 0; }
  Box bounding_box() const override { return {{-1, -1, 0}, {1, 1, 1}}; }
  std::optional<std::string> solid_defect() const override { return "it is open"; }

 private:
  double extent() const override { return 1; }
  Points values_at(const Values& u, const Values& v, int du, int dv) const override {
    Points result = Points::Zero(u.size(), 3);
    for (int i = 0; i < u.size() && dv < 2; ++i) {
      const double radius = dv == 0 ? 1 - v[i] : -1;
      result.row(i) << radius * std::cos(u[i] + du * pi / 2), radius * std::sin(u[i] + du * pi / 2),
          du > 0 ? 0 : (dv == 0 ? v[i] : 1);
    }
    return result;
  }
};

BOOST_AUTO_TEST_CASE(an_open_direction_has_two_ends) {
  const OpenCone cone;
  const Points grid = cone.sample(4, 3);
  BOOST_TEST(distance(grid.middleRows(3, 3), Points{{0, 1, 0}, {0, 0.5, 0.5}, {0, 0, 1}}) < 1e-15);
  BOOST_TEST(cone.evaluate(100, std::nextafter(1.0, 2.0)).z() == 1);
  BOOST_TEST(refuses([&] { cone.evaluate(0, 1.001); }, "v = 1.001 lies outside the surface's domain [0, 1]"));
  // The normal is the same all along a ruling, up to the apex.
  for (const double v : {0.0, 0.5, 1.0})
    BOOST_TEST((cone.normal(0, v) - Vector(1, 0, 1).normalized()).norm() < 1e-15);
  BOOST_TEST(std::abs(cone.curvature(1, 0.5).gaussian) < 1e-15);
  BOOST_TEST(std::abs(cone.curvature(1, 0.5).mean + std::sqrt(0.5)) < 1e-14);
}

BOOST_AUTO_TEST_CASE(a_geometry_is_a_curve_or_a_surface) {
  const Geometry ring = torus(3, 1);
  BOOST_TEST(as_curve(ring) == nullptr);
  BOOST_TEST(as_surface(Geometry(circle(1))) == nullptr);
  const Surface& surface = *as_surface(ring);
  BOOST_TEST(std::abs(surface.volume() - 6 * pi * pi) < 1e-10);
  BOOST_TEST(std::abs(to_nurbs(surface).evaluate(Values::Zero(1), Values::Zero(1))(0, 0) - 4) < 2e-6);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace epicycle::test
