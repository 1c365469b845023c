#include <fmt/format.h>

#include <algorithm>

#include "epicycle/formula.hpp"
#include "epicycle/outline.hpp"
#include "support/contours.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(fit_outline_test)

namespace tt = boost::test_tools;

constexpr int outline_seeds = 12;
const Corners found{Corners::Rule::found};

bool warns(const FittedOutline& fitted, const std::string& words) {
  return std::ranges::any_of(fitted.warnings,
                             [&](const std::string& text) { return text.find(words) != text.npos; });
}

std::string sorted_kinds(const FittedOutline& fitted) {
  const auto* contour = std::get_if<Contour>(&fitted.form);
  std::string kinds = contour != nullptr ? kinds_of(*contour) : "smooth";
  if (contour != nullptr) std::ranges::sort(kinds);
  return kinds;
}

/// About `step` apart, with a point at each corner. Tangent joints fall anywhere.
Points points_along(const Contour& contour, double step) {
  std::vector<double> t;
  double left = 0;
  const Values corners = contour.corners();
  for (int k = 0; k < contour.domain().high; ++k) {
    const double share = step / contour.evaluate(k + 0.5, 1).norm();
    const bool corner = (corners.array() == k).any();
    double s = corner ? 0 : left * share;
    for (; s < 1 - (corners.size() > 0 ? share / 2 : 0); s += share) t.push_back(k + s);
    left = std::max(0.0, (s - 1) / share);
  }
  return contour.evaluate(Values::Map(t.data(), std::ssize(t))).leftCols(2);
}

Points to_decimals(const Points& points, int decimals) {
  return (points.array() * std::pow(10, decimals)).round() / std::pow(10, decimals);
}

/// Both ways, so between the points too.
double apart(const Geometry& fitted, const Contour& truth) {
  const auto* contour = std::get_if<Contour>(&fitted);
  const Points ours = contour != nullptr ? polygon_of(*contour, 250) : as_curve(fitted)->sample(3000);
  const Points theirs = polygon_of(truth, 250);
  double worst = 0;
  for (Eigen::Index i = 0; i < ours.rows(); i += 25)
    worst = std::max(worst, distance_to_polygon(theirs, ours.row(i)));
  for (Eigen::Index i = 0; i < theirs.rows(); i += 25)
    worst = std::max(worst, distance_to_polygon(ours, theirs.row(i)));
  return worst;
}

Points ellipse_at(const Values& t) {
  Points points(t.size(), 2);
  points << 30 * t.array().cos(), 20 * t.array().sin();
  return points;
}

/// A four-digit section from its trailing edge round to it again, at these chord stations from 1 to 0.
Points naca(const Values& stations, double thickness, double camber, bool sharp) {
  const Eigen::Index count = stations.size();
  Points points(2 * count - 1, 2);
  for (Eigen::Index i = 0; i < count; ++i) {
    const double x = stations[i];
    const double half =
        5 * thickness *
        (0.2969 * std::sqrt(x) + x * (-0.126 + x * (-0.3516 + x * (0.2843 - x * (sharp ? 0.1036 : 0.1015)))));
    points.row(i) << x, 4 * camber * x * (1 - x) + half;
    points.row(2 * count - 2 - i) << x, 4 * camber * x * (1 - x) - half;
  }
  return points;
}

BOOST_AUTO_TEST_CASE(lines_and_arcs_are_recovered_with_tangent_joints) {
  const Contour plate = rounded_rectangle(60, 40, 8);
  for (const double step : {0.05, 0.7, 2.1}) {
    BOOST_TEST_CONTEXT("step " << step) {
      const FittedOutline fitted =
          fit_outline(to_decimals(points_along(plate, step), 4), {.tolerance = 0.01}, found);
      BOOST_TEST_REQUIRE(sorted_kinds(fitted) == "aaaallll");
      const auto& contour = std::get<Contour>(fitted.form);
      BOOST_TEST(contour.area() == plate.area(), tt::tolerance(3e-6));
      for (int k = 0; k < 8; ++k) BOOST_TEST((contour.tangent(k - 1e-12) - contour.tangent(k)).norm() < 1e-8);
      BOOST_TEST(fitted.warnings.empty());
    }
  }
}

BOOST_AUTO_TEST_CASE(noisy_points_give_the_same_pieces) {
  Random random(3);
  const Contour shaft =
      Contour::from_polygon(plane_points({{8, -6}, {8, 6}}), Values{{0, 2 * pi - 2 * std::atan(0.75)}});
  for (const auto& [truth, kinds] : {std::pair(shaft, "al"),
                                     {rounded_rectangle(30, 20, 0), "llll"},
                                     {rounded_rectangle(60, 40, 8), "aaaallll"}}) {
    for (const double step : {0.03, 0.5}) {
      BOOST_TEST_CONTEXT(kinds << " at step " << step) {
        const Points clean = points_along(truth, step);
        const FittedOutline fitted = fit_outline(
            clean + 0.01 * random.points(static_cast<int>(clean.rows()), 2), {.tolerance = 0.025}, found);
        BOOST_TEST(sorted_kinds(fitted) == kinds);
        BOOST_TEST(apart(fitted.form, truth) < 0.025);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(random_contours_come_back_within_the_tolerance) {
  for (int seed = 0; seed < outline_seeds; ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      Random random(seed);
      const Contour truth = random_contour(random, seed % 2 == 0);
      if (refuses([&] { offset_contour(truth, 0); }, "meets itself")) continue;
      const double tolerance = std::pow(10, random.real(-3.7, -2.7));
      const Points points = to_decimals(points_along(truth, random.real(0.005, 0.04)), 6);
      const FittedOutline fitted = fit_outline(points, {.tolerance = tolerance}, found);
      BOOST_TEST(fitted.deviation <= tolerance);
      // Between the points, a corner too slight to show may be rounded off.
      BOOST_TEST(apart(fitted.form, truth) < 2 * tolerance);
      BOOST_TEST(sorted_kinds(fitted).size() <= 2 * truth.pieces().size());
    }
  }
}

BOOST_AUTO_TEST_CASE(airfoils_keep_their_trailing_edge_and_a_round_nose) {
  const Values coarse{
      {1, 0.95, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.15, 0.1, 0.075, 0.05, 0.025, 0.0125, 0}};
  for (int seed = 0; seed < outline_seeds; ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      Random random(seed);
      const int count = random.integer(15, 120);
      const Values stations =
          seed % 3 == 0 ? coarse : (1 + Values::LinSpaced(count, 0, pi).array().cos()) / 2;
      const double thickness = random.real(0.06, 0.24);
      const bool sharp = seed % 2 == 0;
      const Points points = to_decimals(naca(stations, thickness, random.real(0, 0.06), sharp), 5);
      const FittedOutline fitted = fit_outline(points, {.tolerance = 1e-4}, found);
      const auto& contour = std::get<Contour>(fitted.form);
      BOOST_TEST(contour.corners().size() == (sharp ? 1 : 2));
      BOOST_TEST(contour.area() == thickness * (sharp ? 0.68088 : 0.68508), tt::tolerance(3e-3));
      BOOST_TEST(offset_contour(contour, 1e-3).form.area() > contour.area());
    }
  }
}

BOOST_AUTO_TEST_CASE(points_of_a_smooth_curve_give_the_smooth_fit) {
  for (int seed = 0; seed < outline_seeds; ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      Random random(seed);
      // At random places, so some sides are far longer than their neighbours.
      Values t = random.values(random.integer(40, 200), 0, 2 * pi);
      std::ranges::sort(t);
      const FittedOutline fitted = fit_outline(ellipse_at(t), {.tolerance = 0.01});
      BOOST_TEST_REQUIRE(sorted_kinds(fitted) == "smooth");
      BOOST_TEST(fitted.warnings.empty());
      BOOST_TEST(distance(std::get<TrigCurve>(fitted.form).points(),
                          fit(ellipse_at(t), {.tolerance = 0.01}).form.points()) == 0);
    }
  }
  BOOST_TEST(sorted_kinds(fit_outline(ellipse_at(Values::LinSpaced(90, 0, 2 * pi)), {.tolerance = 0.01},
                                      found)) == "smooth");
}

BOOST_AUTO_TEST_CASE(a_circle_is_found_as_one) {
  Points points = ellipse_at(Values::LinSpaced(40, 0, 2 * pi));
  points.col(1) *= 1.5;
  const FittedOutline fitted = fit_outline(to_decimals(points, 3), {.tolerance = 0.01}, found);
  BOOST_TEST(sorted_kinds(fitted) == "aa");
  BOOST_TEST(as_curve(fitted.form)->area() == 900 * pi, tt::tolerance(1e-5));
}

BOOST_AUTO_TEST_CASE(a_polygon_needs_the_option_and_the_smooth_fit_says_so) {
  const Points angle = plane_points({{0, 0}, {30, 0}, {30, 10}, {10, 10}, {10, 30}, {0, 30}});
  BOOST_TEST(warns(fit_outline(angle, {.tolerance = 0.01}), "`corners=auto`"));
  const FittedOutline fitted = fit_outline(angle, {.tolerance = 0.01}, found);
  BOOST_TEST(sorted_kinds(fitted) == "llllll");
  BOOST_TEST(as_curve(fitted.form)->area() == 500.0, tt::tolerance(1e-13));
}

BOOST_AUTO_TEST_CASE(a_keyway_is_found_without_the_option) {
  const double edge = std::asin(0.3);
  Points points(43, 2);
  points.topRows(41) =
      ellipse_at(Values::LinSpaced(41, edge, 2 * pi - edge)) * Eigen::Vector2d(1.0 / 3, 0.5).asDiagonal();
  points.bottomRows(2) << 12.5, -3, 12.5, 3;
  const FittedOutline fitted = fit_outline(points, {.tolerance = 0.01});
  BOOST_TEST(sorted_kinds(fitted) == "alll");
  BOOST_TEST(as_curve(fitted.form)->area() == 100 * (pi - edge) + 75 - 3 * std::sqrt(91.0),
             tt::tolerance(1e-9));
  BOOST_TEST(warns(fitted, "a contour with 4 corners"));
}

BOOST_AUTO_TEST_CASE(given_corners_are_the_only_ones) {
  const Points points = points_along(rounded_rectangle(30, 20, 0), 1);
  const auto at = [&](const std::vector<int>& rows) {
    return fit_outline(points, {.tolerance = 0.01}, {Corners::Rule::given, rows});
  };
  BOOST_TEST(sorted_kinds(at({0, 30, 50, 80})) == "llll");
  BOOST_TEST(std::get<Contour>(at({0, 50}).form).corners().size() == 2);
  BOOST_TEST(at({0, 50}).deviation <= 0.01);
  BOOST_TEST(refuses([&] { at({100}); }, "they count from 0 to 99"));
  BOOST_TEST(refuses([&] { fit_outline(points, {}, found); }, "`tolerance`"));
}

BOOST_AUTO_TEST_CASE(a_tilted_plane_is_kept) {
  const Points flat = points_along(rounded_rectangle(30, 20, 0), 1);
  Points points(flat.rows(), 3);
  points << flat.col(0), 0.6 * flat.col(1), 0.8 * flat.col(1).array() + 7;
  const FittedOutline fitted = fit_outline(points, {.tolerance = 0.01}, found);
  BOOST_TEST(as_curve(fitted.form)->area() == 600.0, tt::tolerance(1e-12));
  BOOST_TEST((as_curve(fitted.form)->bounding_box().high - Vector(30, 12, 23)).norm() < 1e-10);
  points(40, 2) += 1;
  BOOST_TEST(refuses([&] { fit_outline(points, {.tolerance = 0.01}, found); }, "one plane"));
}

BOOST_AUTO_TEST_CASE(points_that_are_no_outline_get_a_warning) {
  const auto said = [](const Points& points, const FitOptions& options, const std::string& words) {
    const auto attempt = [&] { return fit_outline(points, options); };
    return refuses([&] { attempt(); }, words) || warns(attempt(), words);
  };
  const Points ordered = ellipse_at(Values::LinSpaced(25, 0, 2 * pi)).topRows(24);
  Points shuffled = ordered;
  for (int i = 0; i < 24; ++i) shuffled.row(i) = ordered.row((i * i * 6 + i * 11) % 24);
  Points swapped = ordered;
  swapped.row(5).swap(swapped.row(6));
  Points helix(60, 3);
  helix << ellipse_at(Values::LinSpaced(60, 0, 4 * pi)), Values::LinSpaced(60, 0, 30);
  for (const FitOptions& options : {FitOptions{}, FitOptions{.tolerance = 0.5}}) {
    BOOST_TEST(said(shuffled, options, "back and forth"));
    BOOST_TEST(said(swapped, options, "run back from point 6"));
    BOOST_TEST(said(helix, options, "may not close"));
    BOOST_TEST(said(ordered.topRows(10), options, "close"));
  }
}

BOOST_AUTO_TEST_CASE(a_formula_with_a_rough_parameter_keeps_its_shape) {
  for (const double p : {0.5, 0.25, 0.8}) {
    const auto [form, deviation] =
        fit_formula(fmt::format("30*sign(cos(t))*abs(cos(t))^{0}, 20*sign(sin(t))*abs(sin(t))^{0}", p), 0.01);
    const Curve& curve = *as_curve(form);
    BOOST_TEST(curve.degree() < 100);
    BOOST_TEST(std::abs(curve.area() - 2400 * std::pow(std::tgamma(1 + p / 2), 2) / std::tgamma(1 + p)) <
               0.01 * curve.length());
    // The implicit equation, over its gradient, is the distance.
    const Eigen::ArrayXXd q =
        (curve.sample(2000).leftCols(2) * Eigen::Vector2d(1.0 / 30, 0.05).asDiagonal()).array().abs();
    const Eigen::ArrayXd gradient =
        2 / p * ((q.col(0).pow(2 / p - 1) / 30).square() + (q.col(1).pow(2 / p - 1) / 20).square()).sqrt();
    BOOST_TEST(((q.pow(2 / p).rowwise().sum() - 1) / gradient).abs().maxCoeff() < 1.02 * deviation);
    BOOST_TEST(deviation <= 0.01);
  }
  // A smooth parameter stays, however uneven.
  const auto [uneven, deviation] = fit_formula("cos(t + 0.9*sin(t)), sin(t + 0.9*sin(t))");
  BOOST_TEST(as_curve(uneven)->evaluate(1).x() == std::cos(1 + 0.9 * std::sin(1)), tt::tolerance(1e-10));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
