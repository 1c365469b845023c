#include "epicycle/model.hpp"

#include "support/same_bits.hpp"
#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(model_test)

const std::string triangle =
    R"("type": "trig-curve", "basis": "bezier", "points": [[0, 0], [40, 0], [20, 30]])";

std::string model_of(const std::string& fields) {
  return R"({"epicycle": 1, "objects": [{)" + fields + "}]}";
}

auto refused(const std::string& text, const std::string& words) {
  return refuses([&] { from_json(text); }, words);
}

void check_round_trip(const TrigCurve& curve) {
  const auto back = std::get<TrigCurve>(from_json(to_json({{"", curve}}))[0].geometry);
  BOOST_TEST((back.basis() == curve.basis()));
  BOOST_TEST(same_bits(back.points(), curve.points()));
  BOOST_TEST(same_bits(back.weights(), curve.weights()));
  BOOST_TEST(same_bits(back.nodes(), curve.nodes()));
}

BOOST_AUTO_TEST_CASE(curves_read_back_bit_for_bit) {
  Random random(1);
  for (const int dimension : {2, 3}) {
    Points points = random.points(7, dimension);
    points(0, 0) = -0.0;
    points(2, 1) = 5e-324;
    points(3, 0) = 1e3;
    const Values weights = random.values(7, 0.9, 1.1);
    for (const Basis basis :
         {Basis::bezier, Basis::cyclic, Basis::lagrange, Basis::tangent1, Basis::tangent2}) {
      check_round_trip(TrigCurve::from_polygon(points, basis));
      check_round_trip(TrigCurve::from_polygon(points, basis, weights));
    }
    check_round_trip(TrigCurve::from_polygon(points, Basis::fourier));
    check_round_trip(TrigCurve::from_polygon(points, Basis::bezier, weights).with_basis(Basis::fourier));
    check_round_trip(TrigCurve::from_nodes(points, Values::LinSpaced(7, 0.1, 5.3), weights));
  }
}

BOOST_AUTO_TEST_CASE(surfaces_read_back_bit_for_bit) {
  Random random(2);
  const ControlNet net{Basis::lagrange,
                       3,
                       5,
                       random.points(15, 3),
                       random.values(15, 0.9, 1.1),
                       Values::LinSpaced(3, 0.1, 4),
                       Values::LinSpaced(5, 0.2, 5)};
  const auto back =
      std::get<CyclicSurface>(from_json(to_json({{"", CyclicSurface::from_net(net)}}))[0].geometry);
  BOOST_TEST(back.net().count_v == 5);
  BOOST_TEST(same_bits(back.net().points, net.points));
  BOOST_TEST(same_bits(back.net().weights, net.weights));
  BOOST_TEST(same_bits(back.net().nodes_u, net.nodes_u));
  BOOST_TEST(same_bits(back.net().nodes_v, net.nodes_v));
}

BOOST_AUTO_TEST_CASE(the_text_has_one_point_to_a_line) {
  BOOST_TEST(to_json(from_json(model_of(R"("name": "a\"\n\u00e9", "type": "trig-curve", "basis": "bezier",
                                           "points": [[-0, 0.1], [4e1, 0], [20, 30]])"))) ==
             R"({"epicycle": 1, "units": "mm", "objects": [
  {"name": "a\"\u000aé", "type": "trig-curve", "basis": "bezier",
   "points": [
     [-0.0, 0.1],
     [40, 0],
     [20, 30]]}
]}
)");
}

BOOST_AUTO_TEST_CASE(fourier_forms_mean_their_formulas) {
  const auto conic = from_json(model_of(R"("type": "trig-curve", "basis": "fourier", "cos": [[0, 0], [1, 0]],
      "sin": [[0, 0], [0, 1]], "denominator": {"cos": [1, 0.5], "sin": [0, 0.25]})"));
  const Vector expected = Vector(std::cos(1), std::sin(1), 0) / (1 + 0.5 * std::cos(1) + 0.25 * std::sin(1));
  BOOST_TEST((as_curve(conic[0].geometry)->evaluate(1) - expected).norm() < 1e-14);
  const Geometry torus = read(data_file("torus.json")).objects[0].geometry;
  BOOST_TEST(type_name(torus) == "cyclic-surface");
  BOOST_TEST(!as_curve(torus));
  BOOST_TEST((std::get<CyclicSurface>(torus).evaluate(0, pi / 2) - Vector(30, 0, 10)).norm() < 1e-13);
}

BOOST_AUTO_TEST_CASE(every_example_reads_and_is_written_stably) {
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(data_file(""))) {
    if (entry.path().extension() != ".json") continue;
    const std::string text = to_json(read(entry.path()).objects);
    BOOST_TEST(to_json(from_json(text)) == text);
    ++count;
  }
  BOOST_TEST(count >= 10);
}

BOOST_AUTO_TEST_CASE(refusals_name_the_place) {
  const auto with_points = [](const std::string& points) {
    return model_of(R"("type": "trig-curve", "basis": "bezier", "points": )" + points);
  };
  const auto with_net = [](const std::string& rest) {
    return model_of(R"("type": "cyclic-surface", "basis": "bezier", "points": )" + rest);
  };
  const std::pair<std::string, std::string> cases[] = {
      {model_of(triangle + R"(, "wieghts": [])"), R"(objects[0]: unknown key "wieghts")"},
      {model_of(triangle + R"(, "nodes": [0, 1, 2])"), R"(unknown key "nodes")"},
      {model_of(triangle + R"(, "basis": "cyclic")"), R"(objects[0]: the key "basis" is given twice)"},
      {model_of(triangle + R"(, "weights": [1, 1])"), "objects[0]: there are 2 weights for 3 points"},
      {model_of(triangle + R"(, "weights": [])"), "objects[0].weights: the list is empty"},
      {model_of(triangle + R"(, "weights": [1, 1, -2])"), "objects[0]: the denominator"},
      {model_of(triangle + R"(, "name": 5)"), "objects[0].name: expected text, not a number"},
      {model_of(triangle + R"(, "name": ")" + std::string(1001, 'a') + '"'), "limit of 1000 bytes"},
      {model_of(R"("type": "cube")"), R"(objects[0].type: unknown type "cube")"},
      {model_of(R"("type": "trig-curve")"), R"(the key "basis" is missing)"},
      {model_of(R"("type": "trig-curve", "basis": "b")"), "objects[0].basis: "},
      {with_points("[[0, 0], [1, 1e999], [2, 0]]"), "objects[0].points[1][1]: \"1e999\" is too large"},
      {with_points("[[0, 0], [1, NaN], [2, 0]]"), "not finite"},
      {with_points("[[0, 0], [1, -Infinity], [2, 0]]"), "not finite"},
      {with_points("[[0, 0], [1, null], [2, 0]]"), "points[1][1]: expected a number, not null"},
      {with_points("[[0, 0], [[1], 2], [2, 0]]"), "points[1][0]: expected a number, not a list"},
      {with_points("[[0, 0], [1, 1, 1], [2, 0]]"), "points[1]: this point has 3 coordinates"},
      {with_points("[[1, 1], [1, 1], [1, 1]]"), "single point"},
      {with_points("[]"), "at least 3 points"},
      {with_net("[]"), "objects[0]: "},
      {with_net("[[], [], []]"), "objects[0]: "},
      {with_net("[[[0, 0, 0]], []]"), "points[1]: this row has 0 points"},
      {with_net(R"([[[0, 0, 0]]], "weights": [[1, 2]])"), "weights[0]: there are 2 weights"},
      {R"({"new": 1, "epicycle": 2})", "format 2 is later"},
      {R"({"objects": []})", "not a model file"},
      {R"({"epicycle": 1, "objects": []})", "objects: the list is empty"},
      {R"({"epicycle": 1, "units": "ell"})", "units: unknown unit"},
      {"{\n  \"é\": 1,}", "line 2, column 10: malformed JSON: remove the comma"},
      {model_of(triangle) + " x", "malformed JSON"},
      {model_of(triangle).substr(0, 70), "ends too soon"},
      {"", "ends too soon"},
      {std::string(2'000'000, '['), "nested past the limit of 16"}};
  for (const auto& [text, words] : cases) BOOST_TEST(refused(text, words));
  BOOST_TEST(refuses([] { to_json({}); }, "from 1 object"));
}

BOOST_AUTO_TEST_CASE(read_goes_by_content_and_applies_units) {
  const Scratch scratch;
  std::string wide = "\xFF\xFE";
  for (const char letter : R"({"units": "cm", )" + model_of(triangle).substr(1)) wide += {letter, '\0'};
  const auto path = scratch.file("model.dat", wide);
  BOOST_TEST(std::get<TrigCurve>(read(path).objects[0].geometry).points()(1, 0) == 400);
  const Model inches = read(path, {.units = "in"});
  BOOST_TEST(std::get<TrigCurve>(inches.objects[0].geometry).points()(1, 0) == 1016);
  BOOST_TEST(inches.warnings.size() == 1U);
  BOOST_TEST(read(data_file("input.stellarator")).objects[0].name == "stellarator");
  BOOST_TEST(refuses([&] { read(path, {.format = "dwg"}); }, "model.dat: unknown format"));
  BOOST_TEST(refuses([&] { read(path, {.format = "coils"}); }, "model.dat: "));
  BOOST_TEST(refuses([&] { read(scratch.file("a.txt", "Dear all")); }, "a.txt: this is not a model file"));
  BOOST_TEST(refuses([&] { read(scratch.file("b.txt", "\n")); }, "b.txt: the file is empty"));
}

BOOST_AUTO_TEST_CASE(an_object_is_chosen_by_name_before_index) {
  const Scratch scratch;
  const Geometry shape = from_json(model_of(triangle))[0].geometry;
  const auto path = scratch.file("m.json", to_json({{"a", shape}, {"0", shape}, {"b", shape}, {"b", shape}}));
  const auto chosen = [&](const char* object) { return read(path, {.object = object}).objects; };
  BOOST_TEST(chosen("0")[0].name == "0");
  BOOST_TEST(chosen("2")[0].name == "b");
  BOOST_TEST(chosen("a").size() == 1U);
  BOOST_TEST(refuses([&] { chosen("b"); }, "2 objects are named"));
  BOOST_TEST(refuses([&] { chosen("4"); }, R"(from 0 to 3, or a name: "a", "0")"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
