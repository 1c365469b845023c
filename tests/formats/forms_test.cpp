#include "epicycle/model.hpp"
#include "support/same_bits.hpp"
#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(forms_test)

const std::string arc = R"("type": "rational-curve", "points": [[1, 0], [1, 1], [0, 1]], )";
const std::string loop =
    R"("type": "trig-curve", "basis": "barycentric", "points": [[2, 0], [-1, 1], [-1, -1]], "nodes": [0, 2, 4])";
const std::string chord = R"("type": "p-spline", "knots": [0, 0, 1, 1], "radii": [2, 3], )";

std::vector<Object> parsed(const std::string& fields, const std::string& units = "mm") {
  return from_json(R"({"epicycle": 1, "units": ")" + units + R"(", "objects": [{)" + fields + "}]}");
}

auto refused(const std::string& fields, const std::string& words) {
  return refuses([&] { parsed(fields); }, words);
}

/// Checks that the copy is the same curve, and returns it.
template <class Form>
Form read_back(const Form& curve) {
  Form back = std::get<Form>(from_json(to_json({{"", curve}}))[0].geometry);
  BOOST_TEST(distance(back.sample(23), curve.sample(23)) <= 1e-12 * curve.bounding_box().diagonal());
  return back;
}

template <class Form>
Form check_weighted_round_trip(const Form& curve) {
  Form back = read_back(curve);
  BOOST_TEST((back.basis() == curve.basis()));
  BOOST_TEST(same_bits(back.points(), curve.points()));
  BOOST_TEST(same_bits(back.weights(), curve.weights()));
  BOOST_TEST(same_bits(back.nodes(), curve.nodes()));
  return back;
}

/// How many dots or strokes the path of this class has.
std::ptrdiff_t strokes(const Geometry& geometry, const std::string& kind) {
  const std::string svg = to_svg({{"", geometry}});
  const size_t path = svg.find("class=\"" + kind + '"');
  if (path == std::string::npos) return 0;
  return std::ranges::count(svg.substr(path, svg.find('\n', path) - path), 'M');
}

BOOST_AUTO_TEST_CASE(rational_curves_read_back_bit_for_bit) {
  Random random(1);
  for (const int dimension : {2, 3}) {
    const Points points = random.points(3 + dimension, dimension);
    const auto curve = RationalCurve::from_bezier(points, random.values(3 + dimension, 0.5, 2));
    check_weighted_round_trip(RationalCurve::from_bezier(points));
    check_weighted_round_trip(curve);
    check_weighted_round_trip(curve.with_basis(Basis::barycentric));
  }
}

BOOST_AUTO_TEST_CASE(barycentric_curves_keep_double_nodes_and_the_spare_point) {
  Random random(2);
  const auto plain = TrigCurve::from_polygon(random.points(5, 3), Basis::bezier, random.values(5, 0.5, 2))
                         .with_basis(Basis::barycentric);
  check_weighted_round_trip(plain);

  const TrigCurve doubled = plain.slid(1, plain.nodes()[2]);
  const Points& tangents = doubled.barycentric_state().tangents;
  BOOST_TEST(tangents.rows() == 1);
  BOOST_TEST(same_bits(check_weighted_round_trip(doubled).barycentric_state().tangents, tangents));

  const TrigCurve longer = plain.inserted(0.4);
  BOOST_TEST(longer.barycentric_state().spare.has_value());
  BOOST_TEST(
      (check_weighted_round_trip(longer).barycentric_state().spare == longer.barycentric_state().spare));
}

BOOST_AUTO_TEST_CASE(p_splines_read_back_bit_for_bit) {
  Random random(3);
  const Vector normal = Vector(1, 2, 3).normalized();
  for (const Plane& plane : {Plane{}, Plane{{0.1, -7, 1e3}, Vector(2, -1, 0).normalized(), normal}}) {
    for (const PSpline& curve :
         {PSpline::from_bezier({0.1, 2}, random.values(4, 1, 2), plane).with_knot(0.3),
          PSpline::from_period(3, Values::LinSpaced(7, 0.1, 1.9), random.values(7, 1, 2), plane)}) {
      const PSpline back = read_back(curve);
      BOOST_TEST(back.periodic() == curve.periodic());
      BOOST_TEST(same_bits(back.knots(), curve.knots()));
      BOOST_TEST(same_bits(back.radii(), curve.radii()));
      BOOST_TEST(same_bits(back.frame().origin, curve.frame().origin));
      BOOST_TEST(same_bits(back.frame().x_axis, curve.frame().x_axis));
      BOOST_TEST(same_bits(back.frame().normal, curve.frame().normal));
    }
  }
}

BOOST_AUTO_TEST_CASE(units_scale_lengths_but_no_angles_or_directions) {
  const auto polar =
      parsed(chord + R"("degree": 1, "closed": false, "centre": [1, 2], "x_axis": [0, 5])", "cm");
  BOOST_TEST((as_curve(polar[0].geometry)->evaluate(0) - Vector(10, 40, 0)).norm() < 1e-13);
  BOOST_TEST(as_curve(polar[0].geometry)->domain().high == 1);

  const TrigCurve doubled =
      std::get<TrigCurve>(parsed(loop + R"(, "weights": [1, 1, 1])")[0].geometry).slid(0, 2);
  std::string text = to_json({{"", doubled}});
  text.replace(text.find("\"mm\""), 4, "\"cm\"");
  BOOST_TEST(distance(as_curve(from_json(text)[0].geometry)->sample(9), 10 * doubled.sample(9)) < 1e-12);
}

BOOST_AUTO_TEST_CASE(bad_fields_are_refused_with_their_place) {
  BOOST_TEST(refused(arc + R"("basis": "cyclic")", "objects[0].basis: a rational-curve is in bezier"));
  BOOST_TEST(refused(arc + R"("basis": "bezier", "nodes": [0, 0.5, 1])", "nodes"));
  BOOST_TEST(refused(arc + R"("basis": "barycentric", "nodes": [0, 0.5, 1])", "weights"));
  BOOST_TEST(refused(arc + R"("basis": "bezier", "weights": [1, -2, 1])", "objects[0]: "));
  BOOST_TEST(refused(loop, "weights"));
  BOOST_TEST(refused(loop + R"(, "weights": [1, 1, 1], "spare": 3)",
                     "spare: this must be a whole number from 0 to 2"));
  BOOST_TEST(refused(loop + R"(, "weights": [1, 1, 1], "tangents": [[1, 0]])", "objects[0]: "));
  BOOST_TEST(refused(chord + R"("degree": 1.5)", "degree: this must be a whole number"));
  BOOST_TEST(refused(chord + R"("degree": 1e30)", "degree: this must be a whole number"));
  BOOST_TEST(refused(chord + R"("degree": 2)", "knots"));
  BOOST_TEST(refused(chord + R"("degree": 1, "closed": 1)", "closed: expected true or false"));
  BOOST_TEST(refused(chord + R"("degree": 1, "center": [0, 0])", "centre"));
  BOOST_TEST(refused(chord + R"("degree": 1, "centre": [0])", "centre: this needs 2 or 3"));
  BOOST_TEST(refused(chord + R"("degree": 1, "normal": [0, 0, 0])", "normal"));
  BOOST_TEST(refused(chord + R"("degree": 1, "normal": [1, 0, 0])", "normal"));
}

BOOST_AUTO_TEST_CASE(pictures_show_the_handles_of_each_form) {
  const Geometry weighted = parsed(arc + R"("basis": "bezier", "weights": [1, 2, 1])")[0].geometry;
  BOOST_TEST(strokes(weighted, "control-points") == 3);
  BOOST_TEST(strokes(weighted, "farin-points") == 2);
  BOOST_TEST(strokes(std::get<RationalCurve>(weighted).with_basis(Basis::barycentric), "points") == 3);

  const Geometry with_vector = parsed(arc + R"("basis": "bezier", "weights": [1, 0, 1])")[0].geometry;
  BOOST_TEST(strokes(with_vector, "control-points") == 2);
  BOOST_TEST(strokes(with_vector, "vectors") == 2);  // a shaft and a head
  BOOST_TEST(strokes(with_vector, "farin-points") == 0);

  const auto closed = std::get<TrigCurve>(parsed(loop + R"(, "weights": [1, 1, 1])")[0].geometry);
  BOOST_TEST(strokes(closed.inserted(1), "points") == 4);
  BOOST_TEST(strokes(closed.inserted(1), "polygon") == 0);

  const Geometry polar = parsed(chord + R"("degree": 1)")[0].geometry;
  BOOST_TEST(strokes(polar, "rays") == 2);
  BOOST_TEST(strokes(polar, "centre") == 1);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
