#include <cmath>

#include "epicycle/trig_curve.hpp"
#include "forms/trig/curve_data.hpp"
#include "reference.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(barycentric_test)

using detail::Wide;

/// (4) of the 2023 paper, and (11) for each double node.
Points printed_formula(const TrigCurve& curve, const Values& t) {
  const Values& nodes = curve.nodes();
  Points result = Points::Zero(t.size(), 3);
  for (int row = 0; row < t.size(); ++row) {
    for (int c = 0; c < curve.dimension(); ++c) {
      Wide top = 0;
      Wide bottom = 0;
      for (int i = 0, doubles = 0; i < nodes.size(); ++i) {
        const Wide x = (Wide{t[row]} - nodes[i]) / 2;
        Wide term = (i % 2 == 0 ? 1 : -1) * curve.weights()[i] / detail::wide::sin(x);
        Wide point = curve.points()(i, c);
        if (i + 1 < nodes.size() && nodes[i + 1] == nodes[i]) {
          const Wide tangent = detail::wide::sin(x) / detail::wide::cos(x);
          term /= -tangent;
          point += 2 * tangent * curve.barycentric_state().tangents(doubles++, c);
        }
        top += term * point;
        bottom += term;
      }
      result(row, c) = static_cast<double>(top / bottom);
    }
  }
  return result;
}

Values off_grid() { return Values::LinSpaced(67, 0.0123, 6.27); }

/// The largest distance between two curves, over the size of the first.
double miss(const TrigCurve& before, const TrigCurve& after) {
  const Points points = before.evaluate(off_grid());
  return distance(points, after.evaluate(off_grid())) /
         (points.colwise().maxCoeff() - points.colwise().minCoeff()).norm();
}

Values jittered_nodes(Random& random, int count) {
  return (Values::LinSpaced(count, 0.5, count - 0.5) + random.values(count, -0.25, 0.25)) * (2 * pi / count);
}

TrigCurve random_curve(Random& random, int degree) {
  const int count = 2 * degree + 1;
  const Points points = random.points(count, 2 + degree % 2);
  const Values nodes = jittered_nodes(random, count);
  return TrigCurve::from_barycentric(points, nodes, random.values(count, 0.9, 1.1));
}

TrigCurve example_circle() {
  return TrigCurve::from_barycentric(Points{{2, 0}, {-1, 1}, {-1, -1}}, Values{{0, 2 * pi / 3, 4 * pi / 3}},
                                     Values{{0.4, 1, 1}});
}

double widest_gap_middle(const Values& nodes, double share) {
  double start = nodes[nodes.size() - 1];
  double width = nodes[0] + 2 * pi - start;
  for (int i = 1; i < nodes.size(); ++i) {
    if (nodes[i] - nodes[i - 1] <= width) continue;
    start = nodes[i - 1];
    width = nodes[i] - start;
  }
  return start + share * width;
}

BOOST_AUTO_TEST_CASE(example_1_has_its_printed_numbers) {
  const TrigCurve circle = example_circle();
  for (const double t : off_grid())
    BOOST_TEST(std::abs((circle.evaluate(t) - Vector(1.0 / 3, 0, 0)).norm() - 5.0 / 3) < 1e-14);

  const TrigCurve bezier = circle.with_basis(Basis::bezier);
  BOOST_TEST(bezier.weights()[0] == 0);
  BOOST_TEST(distance(bezier.points(), Points{{1.5, 0}, {-4.0 / 3, 5.0 / 3}, {-4.0 / 3, -5.0 / 3}}) < 1e-14);
  BOOST_TEST((bezier.weights() - Values{{0, 0.9, 0.9}}).norm() < 1e-14);
  const TrigCurve back = bezier.with_basis(Basis::barycentric);
  BOOST_TEST(distance(back.points(), circle.points()) < 1e-14);
  BOOST_TEST((back.weights() - circle.weights()).norm() < 1e-14);

  const TrigCurve five = circle.inserted(pi / 3, 5 * pi / 3);
  const double root = 6 * std::sqrt(3) / 5;
  BOOST_TEST(distance(five.points(),
                      Points{{2, 0}, {1.0 / 3, 5.0 / 3}, {-1, 1}, {-1, -1}, {1.0 / 3, -5.0 / 3}}) < 1e-14);
  BOOST_TEST((five.weights() - Values{{1.6, root, 2, 2, root}}).norm() < 1e-14);
  const TrigCurve raised = five.with_basis(Basis::bezier);
  const Points printed{{7, 0}, {0.254, 2.680}, {-1.444, 0.792}, {-1.444, -0.792}, {0.254, -2.680}};
  BOOST_TEST((raised.points() - printed).cwiseAbs().maxCoeff() <= 5e-4);
  BOOST_TEST((raised.weights() - Values{{0.15, 0.461, 0.964, 0.964, 0.461}}).cwiseAbs().maxCoeff() <= 5e-4);
}

BOOST_AUTO_TEST_CASE(points_and_series_follow_the_printed_formula) {
  Random random(1);
  for (const int degree : {1, 2, 3, 8, 25}) {
    const TrigCurve simple = random_curve(random, degree);
    for (const TrigCurve& curve : {simple, simple.slid(0, simple.nodes()[1])}) {
      const Points expected = printed_formula(curve, off_grid());
      BOOST_TEST(distance(curve.evaluate(off_grid()), expected) < 1e-14);
      const detail::Series& series = detail::series_of(curve);
      const double bound = (series.noise + 4 * series.weight_noise) / series.floor;
      BOOST_TEST(distance(detail::evaluate_pairs(series, off_grid(), {}), expected) <= bound);
      BOOST_TEST(bound < 1e-10);
      const TrigCurve fourier = curve.with_basis(Basis::fourier);
      for (int order = 1; order <= 3; ++order) {
        for (const double t : {0.0, 1.0, curve.nodes()[0], curve.nodes()[2] + 1e-9}) {
          const Vector direct = detail::derivative_at(detail::Access::data(curve).terms, t, order);
          BOOST_TEST((direct - fourier.evaluate(t, order)).norm() < 1e-11 * std::pow(2 * degree, order));
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(nodes_and_their_neighbours_are_accurate) {
  Random random(2);
  const TrigCurve simple = random_curve(random, 3).slid(0, 0);
  for (const TrigCurve& curve : {simple, simple.slid(1, 0)}) {
    for (int k = 0; k < 7; ++k) {
      const double node = curve.nodes()[k];
      const Vector point = curve.points().row(k);
      BOOST_TEST((curve.evaluate(node) == point));
      for (const double side : {-9.0, 9.0})
        BOOST_TEST((curve.evaluate(std::nextafter(node, side)) - point).norm() < 1e-14);
      BOOST_TEST((curve.derivative_at_node(k) - curve.evaluate(node, 1)).norm() < 1e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(derivatives_keep_their_digits_on_crowded_nodes) {
  Random random(3);
  const Values nodes = Values::LinSpaced(15, 0, 2.5);
  const TrigCurve curve = TrigCurve::from_barycentric(random.points(15, 2), nodes, Values::Ones(15));
  for (int k = 0; k < 15; ++k)
    BOOST_TEST((curve.derivative_at_node(k) - curve.evaluate(nodes[k], 1)).norm() < 1e-13);
}

BOOST_AUTO_TEST_CASE(every_general_tool_keeps_the_curve) {
  Random random(4);
  const Eigen::Matrix3d linear = random.points(3, 3);
  for (const int degree : {1, 2, 3, 4}) {
    const TrigCurve simple = random_curve(random, degree);
    for (const TrigCurve& curve : {simple, simple.slid(2, simple.nodes()[1])}) {
      for (const Basis basis : all_bases) {
        BOOST_TEST(miss(curve, curve.with_basis(basis)) < 1e-11);
        BOOST_TEST(miss(curve, curve.with_basis(basis).with_basis(Basis::barycentric)) < 1e-11);
      }
      BOOST_TEST(miss(curve, curve.with_nodes(jittered_nodes(random, 2 * degree + 1).reverse())) < 1e-11);
      BOOST_TEST(curve.elevated(3).degree() == degree + 3);
      BOOST_TEST(miss(curve, curve.elevated(3)) < 1e-11);
      const Values t = off_grid();
      BOOST_TEST(distance(curve.reversed().evaluate(-t), curve.evaluate(t)) < 1e-12);
      for (const double phase : {-8.0, 1.0, 4.0}) {
        BOOST_TEST(distance(curve.shifted(phase).evaluate(t), curve.evaluate(Values(t.array() + phase))) <
                   1e-12);
      }
      const Points image = (curve.evaluate(t) * linear.transpose()).array() + 1;
      BOOST_TEST(distance(curve.transformed(linear, Vector::Ones()).evaluate(t), image) < 1e-12);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_polynomial_stays_one) {
  Random random(5);
  for (const int count : {4, 7, 101}) {
    const TrigCurve curve = TrigCurve::from_polygon(random.points(count, 2), Basis::tangent2);
    const TrigCurve barycentric = curve.with_basis(Basis::barycentric);
    BOOST_TEST(!barycentric.rational());
    BOOST_TEST(miss(curve, barycentric.with_basis(Basis::tangent2)) < 1e-13);
  }
}

BOOST_AUTO_TEST_CASE(a_slide_has_the_weights_of_propositions_4_and_5) {
  Random random(6);
  const TrigCurve curve = random_curve(random, 2);
  const Values& t = curve.nodes();
  const Values& weights = curve.weights();
  for (const double place : {t[1] + 0.3, t[2]}) {
    Values expected(5);
    double sum = 0;
    for (int i = 0; i < 5; ++i) {
      if (t[i] == place) continue;
      sum += (i % 2 == 0 ? -1 : 1) * weights[i] / std::sin((place - t[i]) / 2);
      expected[i] = weights[i] * std::sin((t[i] - t[1]) / 2) / std::sin((t[i] - place) / 2);
    }
    const double x = (place - t[1]) / 2;
    expected[1] = std::sin(x) * (place == t[2] ? weights[2] : sum);
    if (place == t[2]) expected[2] = std::cos(x) * weights[2] - std::sin(x) * sum;
    BOOST_TEST((curve.slid(1, place).weights() - expected).norm() < 1e-14);
  }
}

BOOST_AUTO_TEST_CASE(slides_and_insertions_keep_the_curve) {
  Random random(7);
  for (const int degree : {1, 2, 3, 4, 9, 50}) {
    const TrigCurve curve = random_curve(random, degree);
    const int last = 2 * degree;
    for (int trial = 0; trial < 6; ++trial) {
      const double t = random.real(-7, 14);
      BOOST_TEST(miss(curve, curve.slid(random.integer(0, last), t)) < 1e-11);
      BOOST_TEST(miss(curve, curve.inserted(t, random.real(0, 7))) < 1e-11);
      BOOST_TEST(miss(curve, curve.inserted(t)) < 1e-11);
    }
    for (const double gap : {-1e-2, -1.1e-4, -1e-5, -1e-9, 0.0, 1e-15, 1e-7, 1e-5, 1.1e-4}) {
      const TrigCurve met = curve.slid(last, curve.nodes()[0] + gap);
      BOOST_TEST(miss(curve, met) < 1e-11);
      BOOST_TEST(miss(curve, met.slid(0, -0.01)) < 1e-11);
      BOOST_TEST(miss(curve, met.slid(1, -0.01)) < 1e-11);
      BOOST_TEST(miss(curve, met.inserted(6.2)) < 1e-11);
      if (std::abs(gap) > 1e-4) continue;
      // Unlike two simple nodes just apart, a double node leaves digits enough to open a wide gap.
      BOOST_TEST(met.barycentric_state().tangents.rows() == 1);
      BOOST_TEST(miss(curve, met.slid(last, 6.2)) < 1e-11);
    }
  }
}

BOOST_AUTO_TEST_CASE(two_hundred_chained_edits_keep_the_curve) {
  Random random(8);
  for (const int degree : {1, 2, 5, 6}) {
    const TrigCurve start = random_curve(random, degree);
    TrigCurve curve = start;
    for (int edit = 0; edit < 200; ++edit) {
      const Values nodes = curve.nodes();
      const int count = static_cast<int>(nodes.size());
      const int k = random.integer(0, count - 2);
      const double room = widest_gap_middle(nodes, random.real(0.3, 0.7));
      if (edit % 25 == 0) {
        curve = curve.inserted(room);
      } else {
        curve = (edit % 7 == 0 ? curve.slid(k, nodes[k + 1]) : curve).slid(k, room);
      }
    }
    BOOST_TEST(curve.degree() >= degree + 4);
    BOOST_TEST(miss(start, curve) < 1e-9);
    BOOST_TEST(miss(start, curve.with_basis(Basis::fourier)) < 1e-9);
  }
}

BOOST_AUTO_TEST_CASE(bunching_is_refused_before_the_curve_is_lost) {
  Random random(9);
  for (const int degree : {4, 20}) {
    const TrigCurve start = random_curve(random, degree);
    TrigCurve curve = start;
    const auto bunch = [&] {
      for (int i = 1; i < 2 * degree; ++i) {
        const TrigCurve next = curve.slid(2 * degree, 1e-2 * i);
        BOOST_TEST(miss(curve, next) < 1e-11);
        curve = next;
      }
    };
    BOOST_TEST(refuses(bunch, "too bunched"));
  }
}

BOOST_AUTO_TEST_CASE(a_single_insertion_leaves_a_spare_for_the_next) {
  const TrigCurve once = example_circle().inserted(1);
  BOOST_TEST(once.nodes()[1] == 1);
  const auto spare_node = [](const TrigCurve& curve) {
    return curve.nodes()[curve.barycentric_state().spare.value_or(0)];
  };
  BOOST_TEST(spare_node(once) == pi, boost::test_tools::tolerance(1e-14));
  BOOST_TEST(spare_node(once.slid(0, 6)) == spare_node(once));
  BOOST_TEST(spare_node(once.shifted(1)) == pi - 1, boost::test_tools::tolerance(1e-14));
  const TrigCurve twice = once.inserted(3);
  BOOST_TEST(!twice.barycentric_state().spare);
  BOOST_TEST((twice.nodes() == example_circle().inserted(1, 3).nodes()));
}

BOOST_AUTO_TEST_CASE(the_three_ways_to_elevate_agree) {
  Random random(10);
  for (const int degree : {1, 2, 3, 4}) {
    const int count = 2 * degree + 1;
    const Points points = random.points(count, 2);
    const TrigCurve curve = TrigCurve::from_polygon(points, Basis::bezier, random.values(count, 0.5, 2));
    const auto homogeneous_at = [](const TrigCurve& bezier, double t) {
      const Values shares =
          basis_functions(Basis::bezier, 2 * bezier.degree() + 1, t).cwiseProduct(bezier.weights());
      return Vector(shares.dot(bezier.points().col(0)), shares.dot(bezier.points().col(1)), shares.sum());
    };
    const TrigCurve by_fourier = curve.elevated(1);
    const TrigCurve by_conversion =
        curve.with_nodes(jittered_nodes(random, count + 2)).with_basis(Basis::bezier);
    const TrigCurve by_insertion =
        curve.with_basis(Basis::barycentric).inserted(0.3, 3.3).with_basis(Basis::bezier);
    for (const TrigCurve& raised : {by_fourier, by_conversion, by_insertion}) {
      BOOST_TEST(distance(raised.points(), by_fourier.points()) < 1e-11);
      // The linear system of §4.2.
      for (int j = 0; j < count + 2; ++j) {
        const double t = 2 * pi * j / (count + 2);
        const Vector difference = homogeneous_at(raised, t) / raised.weights().mean() -
                                  homogeneous_at(curve, t) / curve.weights().mean();
        BOOST_TEST(difference.norm() < 1e-12);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(bad_input_is_refused) {
  const TrigCurve circle = example_circle();
  const auto make = [&](const Values& nodes, const Values& weights) {
    return [=] { TrigCurve::from_barycentric(circle.points(), nodes, weights); };
  };
  const Values ones = Values::Ones(3);
  BOOST_TEST(refuses(make(Values{{0, 2, 1}}, ones), "must increase"));
  BOOST_TEST(refuses(make(Values{{0, 2, 7}}, ones), "[0, 2 pi)"));
  BOOST_TEST(refuses(make(Values{{0, 2, 2}}, ones), "differ"));
  BOOST_TEST(refuses(make(Values{{0, 2}}, ones), "2 nodes for 3 points"));
  BOOST_TEST(refuses(make(circle.nodes(), Values{{1, -1, 1}}), "differ in sign"));
  BOOST_TEST(refuses(make(circle.nodes(), Values{{1, 0, 1}}), "weights[1] is zero"));
  BOOST_TEST(refuses(make(circle.nodes(), Values{{1, 9, 1}}), "pole"));
  const TrigCurve met = circle.slid(1, 0);
  BOOST_TEST(
      refuses([&] { TrigCurve::from_barycentric(met.points(), met.nodes(), met.weights()); }, "0 tangents"));
  BOOST_TEST(refuses([&] { met.slid(2, 0); }, "double node already"));
  BOOST_TEST(refuses([&] { circle.inserted(2 * pi); }, "already the node of point 0"));
  BOOST_TEST(refuses([&] { circle.inserted(1, 1); }, "both new nodes"));
  BOOST_TEST(refuses([&] { circle.slid(3, 1); }, "no point 3"));
  BOOST_TEST(refuses([&] { circle.slid(0, NAN); }, "not a finite"));
  BOOST_TEST(refuses([&] { circle.elevated(2'000'000'000); }, "limit"));
  BOOST_TEST(refuses([&] { circle.with_nodes(Values{{0, 1, 2, 3}}); }, "odd count"));
  BOOST_TEST(refuses([&] { circle.with_basis(Basis::bezier).slid(0, 1); }, "needs the barycentric basis"));
  BOOST_TEST(
      refuses([&] { TrigCurve::from_polygon(circle.points(), Basis::barycentric); }, "from_barycentric"));
  const CyclicSurface surface =
      surface_through(3, 3, [](double u, double v) { return Vector(std::cos(u), std::sin(u), std::cos(v)); });
  BOOST_TEST(refuses([&] { surface.with_basis(Basis::barycentric); }, "curves only"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
