#include "epicycle/cam.hpp"

#include <cmath>

#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(cam_test)

/// A few waves of random size about a radius of 30, to three decimals.
PolarTable wavy_table(unsigned seed) {
  Random random(seed);
  const Values angles = Values::LinSpaced(180, 0, 2 * pi * 179 / 180);
  Values radii = Values::Constant(180, 30);
  for (int k = 1; k <= 4; ++k)
    radii.array() += random.real(0, 8) / (k * k) * (k * angles.array() + random.real(0, pi)).cos();
  return {angles, (1000 * radii.array()).round() / 1000};
}

/// Where the follower stops as it comes in along the ray, less a roller's radius.
double follower_reading(const Points& outline, const Follower& follower, double angle) {
  const Values along = outline * Vector(std::cos(angle), std::sin(angle), 0);
  if (follower.kind == Follower::Kind::flat) return along.maxCoeff();
  const Values room = follower.radius * follower.radius -
                      (outline * Vector(-std::sin(angle), std::cos(angle), 0)).array().square();
  return (room.array() > 0).select(along.array() + room.array().abs().sqrt(), 0).maxCoeff() - follower.radius;
}

BOOST_AUTO_TEST_CASE(a_follower_on_the_outline_reads_the_table) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    const PolarTable table = wavy_table(seed);
    const Follower follower =
        seed % 2 == 0 ? Follower{Follower::Kind::flat} : Follower{Follower::Kind::roller, 8};
    const FittedCam cam = fit_cam(table, follower, {.tolerance = 0.002});
    const Points outline = cam.form.sample(5000);
    BOOST_TEST(cam.deviation <= 0.002);
    for (int row = 0; row < 180; row += 7)
      BOOST_TEST(std::abs(follower_reading(outline, follower, table.angles[row]) - table.radii[row]) <
                 cam.deviation + 1e-4);
    const double sharpest = cam.form.curvature(Values(Values::LinSpaced(5000, 0, 2 * pi))).maxCoeff();
    BOOST_TEST(std::abs(cam.report.least_radius * sharpest - 1) < 1e-3);
  }
}

BOOST_AUTO_TEST_CASE(an_undercut_cam_is_told_what_to_add) {
  // h + h″ falls to 10 − 8·2.2, so 7.6 is missing.
  const Values angles = Values::LinSpaced(36, 0, 2 * pi * 35 / 36);
  const PolarTable table{angles, 10 + 2.2 * (3 * angles.array()).cos()};
  BOOST_TEST(refuses([&] { fit_cam(table, {Follower::Kind::flat}); }, "add 7.7 mm to every radius"));
  const FittedCam cam = fit_cam({angles, table.radii.array() + 7.7}, {Follower::Kind::flat});
  BOOST_TEST(std::abs(cam.report.least_radius - 0.1) < 1e-9);
  BOOST_TEST(distance(fit_cam(table, {}).form.points(), fit_polar(table).form.points()) == 0);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
