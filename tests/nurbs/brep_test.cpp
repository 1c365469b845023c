#include "brep/brep.hpp"

#include "epicycle/shapes.hpp"
#include "modelling/build.hpp"
#include "modelling/circle.hpp"
#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(brep_test)

namespace brep = detail::brep;

TrigCurve shifted_by(const TrigCurve& curve, double x) {
  return curve.transformed(Eigen::Matrix3d::Identity(), Vector(x, 0, 0));
}

brep::Brep built(const std::vector<Object>& objects, const Build& build, const NurbsOptions& options = {}) {
  return detail::parts_of(objects, build, 0, options).at(0).brep;
}

brep::Brep washer() { return built({{"", ellipse(9, 7)}, {"", circle(3)}}, Extrusion{2}); }

std::optional<detail::ProvenCircle> circle_of(const Curve& curve, NurbsOptions options = {.tolerance = 1.0}) {
  return detail::circle_along(curve, curve.plane().value(), options);
}

BOOST_AUTO_TEST_CASE(every_build_passes_the_check_in_any_sense_and_place) {
  Random random(7);
  for (int trial = 0; trial < 48; ++trial) {
    const auto either_way = [&](const TrigCurve& curve) {
      const TrigCurve placed = shifted_by(curve, trial % 2 == 0 ? 40 : -40);
      return Object{"", random.values(1, -1, 1)[0] < 0 ? placed.reversed() : placed};
    };
    const std::vector<Object> rings{either_way(trial % 3 == 0 ? circle(9) : ellipse(9, 7)),
                                    either_way(trial % 5 < 2 ? circle(3) : ellipse(3, 2))};
    const NurbsOptions options{.tolerance = 1e-3, .nurbs_only = trial % 7 < 2};
    const double amount = random.values(1, -6, 6)[0];
    for (const Build& build :
         std::vector<Build>{AsIs{}, Face{}, Extrusion{amount}, Revolution{amount}, Revolution{}})
      BOOST_CHECK_NO_THROW(check(built(rings, build, options)));
  }
}

BOOST_AUTO_TEST_CASE(the_check_finds_each_kind_of_fault) {
  const auto finds = [](const char* words, const std::function<void(brep::Brep&)>& damage) {
    brep::Brep shape = washer();
    damage(shape);
    return refuses([&] { check(shape); }, words);
  };
  BOOST_TEST(finds("is open", [](brep::Brep& shape) { shape.solids[0][0].pop_back(); }));
  BOOST_TEST(finds("twice in one sense", [](brep::Brep& shape) { shape.solids[0][0][0].reversed ^= true; }));
  BOOST_TEST(finds("do not follow", [](brep::Brep& shape) {
    std::swap(shape.faces[0].loops[0][0], shape.faces[0].loops[0][1]);
  }));
  BOOST_TEST(finds("inside out", [](brep::Brep& shape) {
    for (brep::Use& face : shape.solids[0][0]) face.reversed ^= true;
  }));
  // The bore's seam then ends on the outline: two vertices have become one.
  BOOST_TEST(finds("Euler", [](brep::Brep& shape) {
    for (brep::Edge& edge : shape.edges) {
      for (std::size_t* end : {&edge.start, &edge.end}) *end = *end + 1 == shape.vertices.size() ? 0 : *end;
    }
  }));
}

BOOST_AUTO_TEST_CASE(a_thin_wall_is_not_taken_for_a_solid_inside_out) {
  for (const double wall : {1e-1, 1e-2, 1e-3}) {
    const std::vector<Object> pipe{{"", shifted_by(circle(10), 30)},
                                   {"", shifted_by(ellipse(10 - wall, 10 - 2 * wall), 30)}};
    for (const Build& build : std::vector<Build>{Extrusion{5}, Revolution{}, Revolution{1}})
      BOOST_CHECK_NO_THROW(check(built(pipe, build)));
  }
}

BOOST_AUTO_TEST_CASE(only_edges_between_tangent_faces_are_smooth) {
  const auto smooth_share = [](const brep::Brep& shape) {
    return static_cast<double>(std::ranges::count(shape.edges, true, &brep::Edge::smooth)) /
           static_cast<double>(shape.edges.size());
  };
  const PSpline square = PSpline::from_period(1, Values{{0, pi / 2, pi, 1.5 * pi}}, Values::Constant(4, 10));
  BOOST_TEST(smooth_share(built({{"", square}}, Extrusion{1})) == 0);
  BOOST_TEST(smooth_share(washer()) == 1.0 / 3);
  BOOST_TEST(smooth_share(built({{"", ellipse(30, 20)}}, Bar{2, 1})) == 0.5);
  BOOST_TEST(smooth_share(built({{"", torus(5, 1)}}, AsIs{})) == 1);
}

BOOST_AUTO_TEST_CASE(a_circle_is_known_in_every_form) {
  const Eigen::Matrix3d tilt{{0, 0, 1}, {0.6, 0.8, 0}, {-0.8, 0.6, 0}};
  const Vector centre(500, -60, 7);
  for (const int elevation : {0, 3, 40}) {
    const auto found = circle_of(circle(4.5, Basis::lagrange).elevated(elevation).transformed(tilt, centre));
    BOOST_TEST_REQUIRE(found.has_value());
    BOOST_TEST(std::abs(found->circle.radius - 4.5) + (found->circle.plane.origin - centre).norm() < 1e-11);
    BOOST_TEST(found->figures.error_bound < 1e-6);
  }
  BOOST_TEST(circle_of(circle(2)).value().figures.exact);
  // Chou's circle as one quintic.
  const Points quintic{{0, 0}, {4, 0}, {2, 4}, {-2, 4}, {-4, 0}, {0, 0}};
  BOOST_TEST(
      std::abs(
          circle_of(RationalCurve::from_bezier(quintic, Values{{5, 1, 1, 1, 1, 5}})).value().circle.radius -
          1) < 1e-13);
}

BOOST_AUTO_TEST_CASE(what_is_nearly_round_is_no_circle) {
  BOOST_TEST(!circle_of(ellipse(10, 10.0001)));
  BOOST_TEST(!circle_of(lissajous({5, 5, 0}, {2, 2, 0}, {0, pi / 2, 0})));  // twice round
  BOOST_TEST(!circle_of(circle(5), {.tolerance = 1.0, .nurbs_only = true}));
  // Its 17 lobes pass through a circle at all the first probes.
  BOOST_TEST(!circle_of(epitrochoid(10, 17, 1e-4)));
  const TrigCurve oval = ellipse(10, 10 + 4e-8);
  BOOST_TEST(circle_of(oval).value().figures.error_bound >= 2e-8);
  BOOST_TEST(!circle_of(oval, {.tolerance = 1e-8}));
  BOOST_TEST(!circle_of(oval, {.tolerance = 1.0, .exact = true}));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
