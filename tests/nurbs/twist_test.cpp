#include "epicycle/shapes.hpp"
#include "epicycle/transform.hpp"
#include "modelling/build.hpp"
#include "support/contours.hpp"
#include "support/skin.hpp"

BOOST_AUTO_TEST_SUITE(twist_test)

using namespace epicycle;
using namespace epicycle::test;
namespace tt = boost::test_tools;

BOOST_AUTO_TEST_CASE(each_slice_is_the_outline_turned_and_scaled) {
  Random random(5);
  for (int trial = 0; trial < 16; ++trial) {
    const Geometry outline =
        trial % 2 == 0 ? Geometry(random_contour(random, false)) : epitrochoid(1, 5, 0.1);
    const Extrusion screw{random.real(1, 5) * (trial % 4 < 2 ? 1 : -1), random.real(-9, 9),
                          random.real(0.2, 3), detail::row_of(random.points(1, 3), 0)};
    const double tolerance = std::pow(10.0, random.real(-8, -2));
    const detail::Part part = detail::parts_of({{"", outline}}, screw, 0, {.tolerance = tolerance}).at(0);
    detail::brep::check(part.brep);
    const double bound = part.report.nurbs->error_bound;
    BOOST_TEST(bound <= tolerance);
    const Vector pivot(screw.origin.x(), screw.origin.y(), 0);
    for (const double share : {0.0, random.real(0, 1), random.real(0, 1), 1.0}) {
      const Geometry slice = translated(
          rotated(scaled(translated(outline, -pivot), std::lerp(1, screw.taper, share)), share * screw.twist),
          pivot + Vector(0, 0, share * screw.height));
      BOOST_TEST(farthest_from_skin(part.brep, as_curve(slice)->sample(3)) <= bound + 1e-11);
      const Box box = as_curve(slice)->bounding_box();
      BOOST_TEST((box.low - part.report.box.low).minCoeff() >= -2 * tolerance);
      BOOST_TEST((part.report.box.high - box.high).minCoeff() >= -2 * tolerance);
    }
  }
}

BOOST_AUTO_TEST_CASE(the_box_is_tight) {
  const Box box =
      detail::parts_of({{"", ellipse(5, 2)}}, Extrusion{7, 2.1}, 0, {.tolerance = 1e-9}).at(0).report.box;
  BOOST_TEST((box.high - Vector(5, 5, 7)).norm() < 1e-8);
}

BOOST_AUTO_TEST_CASE(a_taper_alone_is_exact) {
  const auto part =
      detail::parts_of({{"", rounded_rectangle(4, 3, 1)}}, Extrusion{3, 0, 0.5}, 0, {.exact = true}).at(0);
  BOOST_TEST(part.report.nurbs->exact);
  BOOST_TEST(part.report.volume.value() == (8 + pi) * 1.75, tt::tolerance(1e-13));
}

BOOST_AUTO_TEST_CASE(bad_figures_are_refused) {
  const auto refused = [](const Extrusion& screw, const std::string& words,
                          const NurbsOptions& options = {}) {
    return refuses([&] { detail::parts_of({{"", ellipse(2, 1)}}, screw, 0, options); }, words);
  };
  BOOST_TEST(refused({1, 0, 0}, "from 0.001 to 1000"));
  BOOST_TEST(refused({1, 0, -1}, "cannot be -1"));
  BOOST_TEST(refused({1, 1000}, "limit of 100"));
  BOOST_TEST(refused({1, std::nan("")}, "the twist"));
  BOOST_TEST(refused({1, 1}, "no exact", {.exact = true}));
  BOOST_TEST(refused({1, 1}, "mm or more", {.tolerance = 1e-15}));
}

BOOST_AUTO_TEST_SUITE_END()
