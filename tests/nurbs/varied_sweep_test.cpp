#include <complex>

#include "brep/crossing.hpp"
#include "epicycle/model.hpp"
#include "epicycle/shapes.hpp"
#include "modelling/frame.hpp"
#include "modelling/sweep.hpp"
#include "modelling/sweep/net_fit.hpp"
#include "nurbs/brep_pieces.hpp"
#include "support/p_splines.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(varied_sweep_test)

using detail::Part;
constexpr double degree = pi / 180;

template <class Shape>
Part swept(const Geometry& path, const Shape& shape, std::optional<double> tolerance = {},
           std::optional<Interval> sector = {}) {
  Part part = detail::swept_part({"", path}, shape, {.tolerance = tolerance}, sector);
  detail::brep::check(part.brep);
  return part;
}

TrigCurve moved_by(const TrigCurve& curve, const Vector& shift) {
  return curve.transformed(Eigen::Matrix3d::Identity(), shift);
}

/// r = 3 + 0.5 cos 3t.
TrigCurve three_lobes() {
  Points cos = Points::Zero(5, 2);
  Points sin = Points::Zero(5, 2);
  cos(1, 0) = sin(1, 1) = 3;
  cos(2, 0) = cos(4, 0) = sin(4, 1) = 0.25;
  sin(2, 1) = -0.25;
  return TrigCurve::from_fourier(cos, sin);
}

Contour triangle(double half_side = std::sqrt(3.0)) {
  return Contour::from_polygon(Points{{2, 0}, {-1, half_side}, {-1, -half_side}});
}

/// Two lines, and two half circles of radius 20 about (±15, 0).
Contour racetrack() {
  return Contour::from_polygon(Points{{-15, -20}, {15, -20}, {15, 20}, {-15, 20}}, listed({0, pi, 0, pi}));
}

/// One Bézier curve, whose ends meet with the same tangent but not the same speed or bend.
RationalCurve bezier_loop(double height = 0) {
  return RationalCurve::from_bezier(
      Points{
          {40, 0, 0}, {40, 40, 0}, {-20, 90, height}, {-120, 0, 0}, {-20, -90, 0}, {40, -50, 0}, {40, 0, 0}},
      listed({1, 1.2, 1, 0.9, 1, 1, 1}));
}

TrigCurve saddle() { return lissajous({30, 25, 6}, {1, 1, 2}, {pi / 2, 0, 0.3}); }

/// From a section's outline, to first order.
using Miss = std::function<double(double x, double y)>;
Miss off_bar(double width, double height) {
  return [=](double x, double y) { return std::max(std::abs(x) - width / 2, std::abs(y) - height / 2); };
}
Miss off_circle(double radius, double centre = 0) {
  return [=](double x, double y) { return std::hypot(x - centre, y) - radius; };
}
double off_lobes(double x, double y) {
  const double t = std::atan2(y, x);
  return (std::hypot(x, y) - 3 - 0.5 * std::cos(3 * t)) /
         std::hypot(1, 1.5 * std::sin(3 * t) / std::hypot(x, y));
}
double off_triangle(double x, double y) { return std::max(-x, (x + std::sqrt(3.0) * std::abs(y)) / 2) - 1; }

/// The size for the list {first, second}, at a share of the length.
double between_two(const Values& sizes, double share) {
  if (sizes.size() == 0) return 1;
  return (sizes[0] + sizes[1]) / 2 + (sizes[0] - sizes[1]) / 2 * std::sin(pi / 2 * std::cos(2 * pi * share));
}

double length_up_to(const detail::Frame& frame, double angle) {
  const Values ends = frame.grid().cwiseMin(angle);
  const auto rule = detail::gauss_rule(ends.head(ends.size() - 1), ends.tail(ends.size() - 1));
  const Interval domain = frame.path().domain();
  return frame.path().evaluate(frame.parameters(rule.nodes), 1).rowwise().norm().dot(rule.weights) *
         (domain.high - domain.low) / (2 * pi);
}

/// Finds the section that holds each of many points of the skin, and turns and scales it back by hand.
void check_skin(const Part& part, const Geometry& path, const Miss& miss, double twist, const Values& sizes,
                double tolerance) {
  const detail::Frame plain(*as_curve(path));
  const double length = plain.path().length();
  Random random(3);
  double worst = 0;
  const int samples = 1 + 120 / static_cast<int>(part.brep.faces.size());
  for (const auto& face : part.brep.faces) {
    const auto* patch = std::get_if<NurbsSurface>(std::get_if<detail::brep::Patch>(&face.surface));
    if (patch == nullptr) continue;
    const Values u = random.values(samples, patch->u.domain().low, patch->u.domain().high);
    const Points points =
        patch->evaluate(u, random.values(samples, patch->v.domain().low, patch->v.domain().high));
    for (int i = 0; i < samples; ++i) {
      const Vector p = points.row(i);
      detail::Station s = plain.at(u[i]);
      for (int step = 0; step < 8; ++step)
        s = plain.at(s.angle + (p - s.point).dot(s.tangent) / (s.speed * (1 - s.bending.dot(p - s.point))));
      const double share = length_up_to(plain, detail::wrapped(s.angle)) / length;
      const Vector offset = p - s.point;
      const Vector back =
          std::cos(twist * share) * offset - std::sin(twist * share) * detail::cross(s.tangent, offset);
      const double size = between_two(sizes, share);
      worst = std::max(worst, size * std::abs(miss(back.dot(s.x_axis) / size, back.dot(s.y_axis) / size)));
    }
  }
  const double allowed = part.report.nurbs->error_bound + *part.report.deviation;
  BOOST_TEST(allowed <= tolerance);
  BOOST_TEST(worst <= allowed);
}

/// Every face's own side must be the edge that it names, with the same parameter.
void check_shared_edges(const Part& part) {
  namespace brep = detail::brep;
  double worst = 0;
  for (const brep::Face& face : part.brep.faces) {
    const auto* patch = std::get_if<brep::Patch>(&face.surface);
    for (std::size_t k = 0; patch != nullptr && k < 4; ++k) {
      const brep::Trace side = side_of(*patch, brep::sides_in_loop[k]);
      const brep::Trace& edge = part.brep.edges[face.loops[0][k].index].trace;
      BOOST_TEST_REQUIRE((side.range.low == edge.range.low && side.range.high == edge.range.high));
      const Values t = brep::stepped(side.range, 3);
      worst = std::max(worst, distance(points_on(side, t), points_on(edge, t)));
    }
  }
  BOOST_TEST(worst < 1e-11);
}

void check_caps(const Part& part, Interval sector) {
  std::array<int, 2> caps{};
  for (const auto& face : part.brep.faces) {
    const auto* plane = std::get_if<Plane>(&face.surface);
    if (plane == nullptr || std::abs(plane->normal.z()) > 0.5) continue;
    std::array<double, 2> worst{};
    for (const auto& use : face.loops.at(0)) {
      const Points hull = hull_of(part.brep.edges[use.index].trace);
      for (int i = 0; i < 2 * hull.rows(); ++i) {
        const double off =
            std::atan2(hull(i / 2, 1), hull(i / 2, 0)) - (i % 2 == 0 ? sector.low : sector.high);
        worst.at(i % 2) = std::max(worst.at(i % 2), std::abs(std::remainder(off, 2 * pi)));
      }
    }
    for (int end = 0; end < 2; ++end) caps.at(end) += worst.at(end) < 1e-14 ? 1 : 0;
  }
  BOOST_TEST((caps[0] == 1 && caps[1] == 1));
}

Error refusal_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error;
  }
  BOOST_FAIL("not refused");
  return Error("");
}

double offer_of(const std::function<void()>& work) {
  return std::get<double>(refusal_of(work).fault().working_value);
}

BOOST_AUTO_TEST_CASE(a_half_turn_closes_a_bar_into_a_moebius_ring) {
  const Part part = swept(circle(30), Bar{10, 2, pi}, 1e-7);
  check_shared_edges(part);
  BOOST_TEST(std::abs(*part.report.volume / (20 * 60 * pi) - 1) < 1e-13);
  for (const NurbsSurface& patch : patches_in(part)) {
    const Points points = detail::brep::grid_on(patch, detail::brep::stepped(patch.u.domain(), 23),
                                                detail::brep::stepped(patch.v.domain(), 2));
    double worst = 0;
    for (int i = 0; i < points.rows(); ++i) {
      // Anticlockwise about the tangent, the outer edge dips.
      const double turn = std::atan2(points(i, 1), points(i, 0)) / 2;
      const std::complex<double> back =
          std::complex(points.row(i).head(2).norm() - 30, points(i, 2)) * std::polar(1.0, turn);
      worst = std::max(worst, std::abs(off_bar(10, 2)(back.real(), back.imag())));
    }
    BOOST_TEST(worst <= part.report.nurbs->error_bound + *part.report.deviation);
  }
}

BOOST_AUTO_TEST_CASE(every_section_turns_and_swells_along_every_kind_of_path) {
  const std::vector<Geometry> paths{
      saddle(),
      bezier_loop(),
      ellipse(30, 20).reversed(),
      racetrack(),
      read(data_file("egg.json")).objects[0].geometry,
      PSpline::from_period(2, listed({0, 0.6, 1.3, 1.9, 2.5}), listed({60, 62, 64, 61, 60})),
      read(data_file("p-spline-cam.json")).objects[0].geometry};
  const Values sizes = listed({0.6, 1.1});
  constexpr double tolerance = 1e-5;
  for (const Geometry& path : paths) {
    const auto check = [&](const Part& part, const Miss& miss, double twist, const Values& own) {
      check_skin(part, path, miss, twist, own, tolerance);
      check_shared_edges(part);
    };
    check(swept(path, Tube{2, sizes}, tolerance), off_circle(2), 0, sizes);
    check(swept(path, Bar{3, 3, -pi / 2}, tolerance), off_bar(3, 3), -pi / 2, {});
    check(swept(path, Sweep{three_lobes().reversed(), 120 * degree, sizes}, tolerance), off_lobes,
          120 * degree, sizes);
    check(swept(path, Sweep{triangle(), 240 * degree}, tolerance), off_triangle, 240 * degree, {});
    check(swept(path, Sweep{moved_by(circle(1), {2, 0, 0}), 4 * pi}, tolerance), off_circle(1, 2), 4 * pi,
          {});
  }
}

BOOST_AUTO_TEST_CASE(volumes_match_their_closed_forms) {
  // The mean of sin²(π/2·cos t) is (1 - J0(π))/2.
  constexpr double bessel_at_pi = -0.30424217764409384;
  const double mean_square = 4 + (1 - bessel_at_pi) / 2;
  const double swollen = *swept(racetrack(), Tube{2, listed({1, 3})}).report.volume;
  BOOST_TEST(std::abs(swollen / (4 * pi * (60 + 40 * pi) * mean_square) - 1) < 1e-12);
  // A centroid that winds round the path is as often inside the bend as outside.
  const TrigCurve aside = moved_by(circle(1), {2, 0, 0});
  BOOST_TEST(std::abs(*swept(circle(30), Sweep{aside, 2 * pi}).report.volume / (pi * 60 * pi) - 1) < 1e-12);
  BOOST_TEST(std::abs(*swept(circle(30), Sweep{aside, 0, listed({2})}).report.volume / (4 * pi * 68 * pi) -
                      1) < 1e-12);
  const double quarter = *swept(circle(30), Sweep{aside, 2 * pi}, {}, Interval{0, pi / 2}).report.volume;
  BOOST_TEST(std::abs(quarter / (pi * (15 * pi + 2)) - 1) < 1e-11);
}

BOOST_AUTO_TEST_CASE(a_twist_that_does_not_close_is_refused_with_the_nearest_that_does) {
  const auto check = [](auto shape, double nearest) {
    BOOST_TEST(refuses([&] { swept(circle(30), shape); }, "does not bring the section onto itself"));
    shape.twist = offer_of([&] { swept(circle(30), shape); });
    BOOST_TEST(std::abs(shape.twist - nearest * degree) < 1e-14);
    check_shared_edges(swept(circle(30), shape));
  };
  check(Bar{4, 2, 100 * degree}, 180);
  check(Bar{4, 4, -100 * degree}, -90);
  check(Sweep{triangle(), 200 * degree}, 240);
  check(Sweep{three_lobes(), 90 * degree}, 120);
  check(Sweep{moved_by(ellipse(2, 1), {0.1, 0, 0}), 190 * degree}, 360);
  // No twist changes a circle about the origin.
  BOOST_TEST(swept(circle(30), Sweep{circle(2), 1.0}).report.nurbs->poles == 0);
}

BOOST_AUTO_TEST_CASE(a_symmetry_typed_with_few_digits_counts_against_the_tolerance) {
  const Sweep typed{triangle(1.732), 120 * degree};
  BOOST_TEST(refuses([&] { swept(circle(30), typed); }, "onto itself only to"));
  const double offered = offer_of([&] { swept(circle(30), typed); });
  const Part part = swept(circle(30), typed, offered);
  check_skin(part, circle(30), off_triangle, typed.twist, {}, offered);
  check_shared_edges(part);
  BOOST_TEST(part.brep.faces.size() % 3 == 0);
}

/// The size named is just under the true limit, and works.
template <class Make>
void check_limit(const Geometry& path, Make make, double limit, const std::string& cause) {
  const auto work = [&] { swept(path, make(1.01 * limit), 1e-3); };
  BOOST_TEST(refuses(work, cause));
  const std::string message = refusal_of(work).what();
  const double named = std::stod(message.substr(message.find("works is ") + 9));
  BOOST_TEST(named < limit);
  BOOST_TEST(named > 0.99 * limit);
  BOOST_TEST(swept(path, make(named), 1e-3).report.shape == "solid");
}

BOOST_AUTO_TEST_CASE(folds_and_collisions_are_judged_on_the_turned_and_scaled_section) {
  // Somewhere round a circle a corner points at the centre.
  check_limit(
      circle(10),
      [](double w) {
        return Bar{w, 0.75 * w, pi};
      },
      16, "folds at");
  check_limit(
      ellipse(20, 10),
      [](double r) {
        return Tube{r, listed({1, 2})};
      },
      2.5, "folds at (-20, 0, 0)");
  // x = 80 cos t, y = 16 sin t + 12 sin 3t has a waist of 8 mm, at a quarter and at three quarters of its
  // length.
  const TrigCurve waisted = TrigCurve::from_fourier(Points{{0, 0}, {80, 0}, {0, 0}, {0, 0}},
                                                    Points{{0, 0}, {0, 16}, {0, 0}, {0, 12}});
  check_limit(
      waisted,
      [](double r) {
        return Tube{r, listed({0.2, 1, 0.2, 3})};
      },
      2, "runs into itself");
  // Half a turn by each waist's side brings the long axis across it.
  const auto oval = [](double scale) { return Sweep{ellipse(0.2 * scale, scale), 2 * pi}; };
  const std::string message = refusal_of([&] { swept(waisted, oval(8)); }).what();
  BOOST_TEST(message.find("runs into itself") != std::string::npos);
  const double named = 8 * std::stod(message.substr(message.find("scaled by ") + 10));
  BOOST_TEST((named < 4 && named > 3.96));
  BOOST_TEST(swept(waisted, oval(named), 1e-3).report.shape == "solid");
}

BOOST_AUTO_TEST_CASE(a_random_knot_of_the_size_offered_does_not_cut_itself) {
  Random random(8);
  for (int trial = 0; trial < 5; ++trial) {
    const TrigCurve path = torus_knot(2, 3, 30, random.real(6, 12));
    Bar bar{40, random.real(10, 40), pi * random.integer(-9, 9),
            random.values(random.integer(1, 9), 0.4, 1.5)};
    const auto size = std::get<std::string>(refusal_of([&] { swept(path, bar); }).fault().working_value);
    bar.width = std::stod(size);
    bar.height = std::stod(size.substr(size.find('x') + 1));
    BOOST_TEST(!detail::brep::self_crossing(swept(path, bar).brep).has_value());
  }
}

BOOST_AUTO_TEST_CASE(a_fit_that_runs_out_of_poles_names_a_miss_that_it_can_reach) {
  const auto crease = [](const Values& u, const Values& v) {
    const detail::Matrix x = u.replicate(1, v.size());
    const detail::Matrix y = v.transpose().replicate(u.size(), 1);
    return detail::CoordinateGrid{x, y, (x - 0.7 * y).cwiseAbs()};
  };
  const SplineAxis cubic{3, listed({0, 1}), {4, 4}};
  const double reached = detail::refined_skin({cubic, cubic}, crease, 1e-9, 2000).deviation;
  BOOST_TEST((reached > 1e-9 && reached < 0.05));
  BOOST_TEST(detail::refined_skin({cubic, cubic}, crease, reached, 2000).deviation <= reached);
}

BOOST_AUTO_TEST_CASE(a_space_path_that_no_frame_follows_is_offered_no_tolerance) {
  const auto work = [] { swept(bezier_loop(20), Bar{2, 1, pi}); };
  BOOST_TEST(refuses(work, "fit a smooth curve to it first"));
  BOOST_TEST(refusal_of(work).fault().parameter.empty());
}

BOOST_AUTO_TEST_CASE(bad_twists_and_sizes_are_refused) {
  BOOST_TEST(refuses([] { swept(circle(9), Bar{1, 1, NAN}); }, "the twist"));
  BOOST_TEST(refuses([] { swept(circle(9), Bar{1, 1, 202 * pi}); }, "limit of 100"));
  for (const double size : {0.0, -1.0, 1e9, std::nan("")})
    BOOST_TEST(refuses([&] { swept(circle(9), Tube{1, listed({1, size})}); }, "`sizes` are factors"));
  BOOST_TEST(refuses([] { swept(circle(9), Tube{1, Values::Ones(201)}); }, "limit of 200"));
  const double finest = offer_of([] { swept(circle(9), Bar{2, 1, pi}, 1e-15); });
  BOOST_TEST(*swept(circle(9), Bar{2, 1, pi}, finest).report.deviation <= finest);
}

BOOST_AUTO_TEST_CASE(a_sector_about_a_centred_circle_is_revolved) {
  const Interval sector{300 * degree, 510 * degree};
  const TrigCurve path = moved_by(circle(30), {0, 0, 7}).reversed();
  for (const auto& [part, area] : {std::pair(swept(path, Tube{2}, {}, sector), 4 * pi),
                                   std::pair(swept(path, Bar{4, 2}, {}, sector), 8.0)}) {
    BOOST_TEST(part.report.nurbs->poles == 0);
    BOOST_TEST(std::abs(*part.report.volume / (area * 30 * 210 * degree) - 1) < 1e-13);
    check_caps(part, sector);
  }
}

BOOST_AUTO_TEST_CASE(an_off_centre_ring_is_cut_obliquely) {
  // Seen from 10 mm beside its centre, a circle's area up to the angle φ from the far side has a closed form.
  const auto area = [](double radius, double phi) {
    const double at_centre = phi + std::asin(10 / radius * std::sin(phi));
    return (radius * radius * at_centre + 10 * radius * std::sin(at_centre)) / 2;
  };
  const Interval sector{0.4, 4.5};
  const double ring =
      area(33, sector.high) - area(33, sector.low) - area(27, sector.high) + area(27, sector.low);
  const TrigCurve path = moved_by(circle(30), {10, 0, 0});
  for (const TrigCurve& either : {path, path.reversed()}) {
    const Part part = swept(either, Bar{6, 2}, 1e-7, sector);
    BOOST_TEST(std::abs(*part.report.volume / (2 * ring) - 1) < 1e-11);
    check_skin(part, either, off_bar(6, 2), 0, {}, 1e-7);
    check_caps(part, sector);
  }
}

BOOST_AUTO_TEST_CASE(a_cap_may_cut_across_a_joint_of_a_contour) {
  for (const Interval sector : {Interval{std::atan2(20, 15), 3}, Interval{-2, std::atan2(-21, 15)}}) {
    const Part part = swept(racetrack(), Tube{3}, 1e-5, sector);
    check_skin(part, racetrack(), off_circle(3), 0, {}, 1e-5);
    check_caps(part, sector);
  }
}

BOOST_AUTO_TEST_CASE(random_sectors_and_their_rests_make_up_the_ring) {
  Random random(12);
  for (int trial = 0; trial < 6; ++trial) {
    const TrigCurve wavy =
        lissajous({random.real(25, 35), 30, random.real(1, 5)}, {1, 1, random.integer(2, 3)},
                  {pi / 2, trial % 2 * pi, random.real(0, 6)});
    const TrigCurve path = moved_by(wavy, 6 * random.points(1, 3).transpose());
    const Sweep shape{three_lobes(), 120 * degree * random.integer(-3, 3), random.values(2, 0.5, 1.2)};
    const double from = random.real(-7, 7);
    const double to = from + (trial == 0 ? 0.01 : random.real(0.1, 6.2));
    double volume = 0;
    for (const Interval sector : {Interval{from, to}, Interval{to, from + 2 * pi}}) {
      const Part part = swept(path, shape, 1e-4, sector);
      check_skin(part, path, off_lobes, shape.twist, shape.sizes, 1e-4);
      check_caps(part, sector);
      check_shared_edges(part);
      volume += *part.report.volume;
    }
    BOOST_TEST(std::abs(volume / *swept(path, shape, 1e-4).report.volume - 1) < 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(what_is_no_ring_about_z_has_no_sector) {
  const auto refused = [](const Geometry& path, const auto& shape, const std::string& words) {
    return refuses([&] { swept(path, shape, {}, Interval{0, 1}); }, words);
  };
  BOOST_TEST(refused(moved_by(circle(30), {50, 0, 0}), Tube{1}, "does not go round it: it turns back at ("));
  BOOST_TEST(refused(torus_knot(2, 3, 30, 10), Tube{1}, "goes 2 times"));
  BOOST_TEST(refused(moved_by(circle(30), {29, 0, 0}), Tube{2}, "meets that axis near (-1, 0, 0)"));
  const TrigCurve looped =
      TrigCurve::from_fourier(Points{{0, 0, 0}, {30, 0, 0}, {0, 0, 0}, {0, 0, 0}, {0, 0, 0}, {9, 0, 0}},
                              Points{{0, 0, 0}, {0, 30, 0}, {0, 0, 0}, {0, 0, 0}, {0, 0, 8}, {0, 9, 0}});
  BOOST_TEST(refused(looped, Tube{0.5}, "the path turns back at ("));
  // Where the path runs nearly straight at the axis, a fast twist swings a corner backward.
  BOOST_TEST(refused(ellipse(60, 12), Bar{2, 2, 40 * pi}, "the sweep's surface turns back at ("));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
