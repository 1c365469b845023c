#include "modelling/sweep.hpp"

#include "epicycle/model.hpp"
#include "epicycle/shapes.hpp"
#include "modelling/frame.hpp"
#include "nurbs/brep_pieces.hpp"
#include "support/p_splines.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(sweep_test)

using detail::Part;

/// As NURBS, so that a circle can stand for any path.
template <class Shape>
Part swept(const Geometry& path, const Shape& shape, NurbsOptions options = {}) {
  options.nurbs_only = true;
  return detail::swept_part({"", path}, shape, options);
}

TrigCurve moved_by(const TrigCurve& curve, const Vector& shift) {
  return curve.transformed(Eigen::Matrix3d::Identity(), shift);
}

/// x = 80 cos t, y = 16 sin t + 12 sin 3t, with a waist of 8 mm.
TrigCurve waisted_loop() {
  Points cos = Points::Zero(4, 2);
  Points sin = Points::Zero(4, 2);
  cos(1, 0) = 80;
  sin(1, 1) = 16;
  sin(3, 1) = 12;
  return TrigCurve::from_fourier(cos, sin);
}

/// A figure of eight whose strands pass at right angles, at z = ±height.
TrigCurve flyover(double height) { return lissajous({100, 50, height}, {1, 2, 1}, {0, 0, pi / 2}); }

/// The number after `words` in the refusal.
double size_named(const std::function<void()>& work, const std::string& words) {
  try {
    work();
  } catch (const Error& error) {
    const std::string message = error.what();
    BOOST_TEST_REQUIRE(message.find(words) != std::string::npos, message);
    return std::stod(message.substr(message.find(words) + words.size()));
  }
  BOOST_FAIL("not refused");
  return 0;
}

/// Calls `visit` with points of the skin, and their parameters.
void visit_skin(const Part& part, const std::function<void(const Vector&, double, double)>& visit) {
  Random random(5);
  for (const NurbsSurface& patch : patches_in(part)) {
    const Values u = random.values(12, patch.u.domain().low, patch.u.domain().high);
    const Values v = random.values(12, patch.v.domain().low, patch.v.domain().high);
    const Points points = patch.evaluate(u, v);
    for (int i = 0; i < u.size(); ++i) visit(points.row(i), u[i], v[i]);
  }
}

/// By the divergence theorem, with the side that the part calls outward.
double volume_in_skin(const Part& part) {
  const auto rule_on = [](const SplineAxis& axis) {
    const Eigen::Index spans = axis.knots.size() - 1;
    return detail::gauss_rule(axis.knots.head(spans), axis.knots.tail(spans));
  };
  double volume = 0;
  for (const NurbsSurface& patch : patches_in(part)) {
    const auto along = rule_on(patch.u);
    const auto round = rule_on(patch.v);
    const Values u = along.nodes.replicate(round.nodes.size(), 1);
    const Values v = round.nodes.transpose().replicate(along.nodes.size(), 1).reshaped();
    constexpr double h = 1e-7;
    const Points p = patch.evaluate(u, v);
    const Points du = patch.evaluate(u.array() + h, v) - p;
    const Points dv = patch.evaluate(u, v.array() + h) - p;
    for (int i = 0; i < u.size(); ++i) {
      volume += along.weights[i % along.nodes.size()] * round.weights[i / along.nodes.size()] *
                detail::cross(du.row(i), dv.row(i)).dot(detail::row_of(p, i)) / (3 * h * h);
    }
  }
  return faces_inward(part) ? -volume : volume;
}

BOOST_AUTO_TEST_CASE(a_tube_round_a_circle_is_a_torus) {
  const Part part = swept(circle(30), Tube{10}, {.tolerance = 1e-8});
  const double allowed = part.report.nurbs->error_bound + *part.report.deviation;
  BOOST_TEST(allowed <= 1e-8);
  visit_skin(part, [&](const Vector& p, double, double) {
    BOOST_TEST(std::abs(std::hypot(p.head(2).norm() - 30, p.z()) - 10) <= allowed);
  });
  BOOST_TEST(std::abs(*part.report.volume / (2 * pi * pi * 30 * 100) - 1) < 1e-13);
}

BOOST_AUTO_TEST_CASE(the_skin_is_within_the_bound_and_the_deviation_of_the_true_sweep) {
  const std::vector<Geometry> paths{torus_knot(2, 3, 30, 10), read(data_file("egg.json")).objects[0].geometry,
                                    read(data_file("p-spline-cam.json")).objects[0].geometry};
  for (const Geometry& path : paths) {
    const detail::Frame frame(*as_curve(path));
    for (const double tolerance : {1e-3, 1e-4}) {
      const Part part = swept(path, Sweep{moved_by(ellipse(3, 1), {1, 2, 0})}, {.tolerance = tolerance});
      const double allowed = part.report.nurbs->error_bound + *part.report.deviation;
      BOOST_TEST(allowed <= tolerance);
      double worst = 0;
      visit_skin(part, [&](const Vector& p, double u, double v) {
        const detail::Station s = frame.at(u);
        const Vector truth = s.point + (1 + 3 * std::cos(v)) * s.x_axis + (2 + std::sin(v)) * s.y_axis;
        worst = std::max(worst, (p - truth).norm());
      });
      BOOST_TEST(worst <= allowed);
      BOOST_TEST(worst > allowed / 100);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_skin_faces_outward_and_holds_the_volume_reported) {
  const TrigCurve profile = moved_by(ellipse(2, 1), {3, 1, 0});
  const TrigCurve saddle = lissajous({30, 25, 6}, {1, 1, 2}, {0, pi / 2, 0.3});
  for (const Part& part :
       {swept(circle(30), Sweep{profile}), swept(circle(30).reversed(), Sweep{profile.reversed()}),
        swept(saddle, Sweep{profile}), swept(saddle.reversed(), Bar{4, 2})}) {
    BOOST_TEST(std::abs(volume_in_skin(part) / *part.report.volume - 1) < 1e-5);
  }
  BOOST_TEST(std::abs(*swept(circle(30), Sweep{profile}).report.volume / (2 * pi * 2 * pi * 33) - 1) < 1e-12);
}

BOOST_AUTO_TEST_CASE(a_bar_has_four_sides_and_its_height_along_the_normal) {
  const Part part = swept(circle(30), Bar{2, 8});
  BOOST_TEST(patches_along_v(patches_in(part)) == 4);
  visit_skin(part, [](const Vector& p, double, double) {
    BOOST_TEST(std::abs(std::max(std::abs(p.head(2).norm() - 30), std::abs(p.z()) / 4) - 1) < 1e-5);
  });
}

/// The size named is just under the true limit, works, and is the same whatever was asked for.
template <class Make>
void check_limit(const TrigCurve& path, Make make, double limit, const std::string& cause) {
  for (const double asked : {1.001 * limit, 30 * limit}) {
    const auto work = [&] { swept(path, make(asked)); };
    BOOST_TEST(refuses(work, cause));
    const double named = size_named(work, "that works is ");
    BOOST_TEST(named < limit);
    BOOST_TEST(named > 0.99 * limit);
    BOOST_TEST(swept(path, make(named)).report.shape == "solid");
  }
}

BOOST_AUTO_TEST_CASE(a_fold_is_refused_with_the_size_that_works) {
  check_limit(
      ellipse(2, 1), [](double r) { return Tube{r}; }, 0.5, "radius of curvature is 0.5 mm");
  check_limit(
      ellipse(20, 10),
      [](double w) {
        return Bar{w, 10 * w};
      },
      10, "folds at");
}

BOOST_AUTO_TEST_CASE(a_collision_is_refused_with_the_size_that_works) {
  check_limit(
      waisted_loop(), [](double r) { return Tube{r}; }, 4, "runs into itself");
  check_limit(
      waisted_loop(),
      [](double w) {
        return Bar{w, 10 * w};
      },
      8, "runs into itself");
  check_limit(
      flyover(3), [](double r) { return Tube{r}; }, 3, "runs into itself");
  // So flat that the bar's sides are level where the strands pass.
  check_limit(
      flyover(0.01),
      [](double h) {
        return Bar{h, h};
      },
      0.02, "runs into itself");
}

BOOST_AUTO_TEST_CASE(only_the_side_that_faces_the_obstacle_counts) {
  BOOST_TEST(swept(ellipse(20, 10), Sweep{moved_by(circle(4), {20, 0, 0})}).report.shape == "solid");
  const TrigCurve inside = moved_by(circle(1), {-9, 0, 0});
  const double scale = size_named([&] { swept(ellipse(20, 10), Sweep{inside}); }, "scaled by ");
  BOOST_TEST(scale == 0.499);
  const TrigCurve smaller = inside.transformed(scale * Eigen::Matrix3d::Identity());
  BOOST_TEST(swept(ellipse(20, 10), Sweep{smaller}).report.shape == "solid");
}

BOOST_AUTO_TEST_CASE(bad_input_is_refused) {
  const TrigCurve eight = lissajous({20, 10, 0}, {1, 2, 1}, Vector::Zero());
  BOOST_TEST(refuses([&] { swept(eight, Tube{1}); }, "the path meets itself at (0, 0, 0)"));
  BOOST_TEST(refuses([&] { swept(circle(99), Sweep{eight}); }, "the profile meets itself"));
  BOOST_TEST(refuses([] { swept(circle(9), Sweep{first_polar_figure()}); }, "the profile must be closed"));
  BOOST_TEST(refuses([] { swept(circle(9), Sweep{moved_by(circle(1), {0, 0, 1})}); }, "xy plane"));
  BOOST_TEST(refuses([] { swept(circle(9), Sweep{sphere(1)}); }, "not a surface"));
  BOOST_TEST(refuses([] { swept(sphere(9), Tube{1}); }, "not a surface"));
  BOOST_TEST(refuses([] { swept(circle(9), Tube{0}); }, "radius"));
  BOOST_TEST(refuses([] { swept(circle(9), Bar{1, NAN}); }, "height"));
  BOOST_TEST(refuses([] { swept(circle(9), Tube{1e-12}); }, "too thin"));
  BOOST_TEST(refuses([] { swept(circle(9), Tube{1}, {.exact = true}); }, "no exact"));
}

BOOST_AUTO_TEST_CASE(a_jump_in_curvature_is_refused_with_a_tolerance_that_works) {
  const PSpline path = PSpline::from_period(2, listed({0, 0.6, 1.3, 1.9, 2.5}), listed({60, 62, 64, 61, 60}));
  const double named = size_named([&] { swept(path, Bar{9, 9}); }, "ask for a tolerance of ");
  const Part part = swept(path, Bar{9, 9}, {.tolerance = named});
  BOOST_TEST(part.report.nurbs->error_bound + *part.report.deviation <= named);
}

BOOST_AUTO_TEST_CASE(a_tolerance_out_of_reach_is_refused_with_one_that_works) {
  const double named = size_named([] { swept(ellipse(9, 7), Tube{1}, {.tolerance = 1e-15}); }, "ask for ");
  BOOST_TEST(swept(ellipse(9, 7), Tube{1}, {.tolerance = named}).report.nurbs->error_bound <= named);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
