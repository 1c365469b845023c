#include <fmt/format.h>

#include "epicycle/limits.hpp"
#include "support/drawings.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(read_svg_test)

Model read_logo(const std::string& text, const ReadOptions& options = {}) {
  return read(Scratch().file("logo.svg", text), options);
}
/// On a page whose unit is the millimetre.
Model on_page(const std::string& body) {
  return read_logo("<svg width='200mm' height='100mm' viewBox='0 0 200 100'>\n" + body + "</svg>");
}
Model path_of(const std::string& data) { return on_page("<path d='" + data + "'/>"); }
const std::string tile = "<rect width='2' height='1'/>";

BOOST_AUTO_TEST_CASE(public_icons_have_their_areas, *boost::unit_test::precondition(samples_present)) {
  const auto icon = [](const std::string& name) {
    return read(sample_file("drawings/" + name), {.units = "mm"});
  };
  BOOST_TEST(has_areas(icon("egg-fill.svg"), {146.196468}, 1e-6));
  BOOST_TEST(has_areas(icon("heart-fill.svg"), {171.595752}, 1e-6));
  BOOST_TEST(has_areas(icon("gear-fill.svg"), {158.980695, 26.9610555}, 1e-6));
  BOOST_TEST(contour_in(icon("heart-fill.svg")).corners().size() == 2);
  BOOST_TEST(
      has_areas(read(sample_file("drawings/egg-fill.svg")), {146.196468 * std::pow(25.4 / 96, 2)}, 1e-6));
}

BOOST_AUTO_TEST_CASE(the_example_keeps_its_lines_and_arcs) {
  const Model model = read(data_file("logo.svg"));
  BOOST_TEST(names_in(model) == "leaf-1 leaf-2 leaf-3");
  BOOST_TEST(piece_letters(contour_in(model)) == "LALS");
  BOOST_TEST(has_box(contour_in(model), {6, -54, 0}, {54, -6, 0}));
  BOOST_TEST(has_box(contour_in(model, 2), {43, -17, 0}, {49, -11, 0}));
  BOOST_TEST(model.warnings.empty());
}

BOOST_AUTO_TEST_CASE(every_path_command_has_its_area) {
  // Over its chord, a parabola holds 2/3 of its triangle, and an upright cubic 3/5 of its rectangle.
  const std::tuple<std::string, std::vector<double>, std::string> cases[] = {
      {"M1 1H4V3L1 3Z", {6}, "LLLL"},
      {"m1,1 3,0 0,2-3,0z", {6}, "LLLL"},
      {"M0 0h.5.5v1e0-.5E-0H0", {0.5}, "LLLLLL"},
      {"M0 0Q1 3 2 0", {2}, "SL"},
      {"M0 0q1 3 2 0t2 0V-5H0z", {20}, "SSLLL"},
      {"M0 0C0 5 2 5 2 0z", {6}, "SL"},
      {"M0 0c0 5 2 5 2 0s2-5 2 0v-9H0z", {36}, "SSLLL"},
      {"M0 0H2T2 2S0 2 0 2z", {4}, "LLLL"},
      {"M0 0C1 1 2 2 3 3V0z", {4.5}, "LLL"},
      {"M0 0a1 1 0 002 0z", {pi / 2}, "AL"},
      {"M0 0A.1 .1 0 0 1 2 0z", {pi / 2}, "AL"},
      {"M0 0H2A2 2 0 0 1 0 2z", {pi}, "LAL"},
      {"M0 0H2A2 2 0 1 0 0 2z", {3 * pi}, "LAL"},
      {"M0 0H2A1 2 90 0 1 0 1z", {pi / 2}, "LSL"},
      {"M0 0H2A0 2 0 0 1 0 2A1 1 0 0 0 0 2z", {2}, "LLL"},
      {"M5 5h1v1h-1zm3 0h2v1h-2zl-1-1h1M9 9z", {1, 2, 0.5}, "LLLL"}};
  for (const auto& [data, areas, letters] : cases) {
    BOOST_TEST_CONTEXT(data) {
      BOOST_TEST(has_areas(path_of(data), areas));
      BOOST_TEST(piece_letters(contour_in(path_of(data))) == letters);
    }
  }
  BOOST_TEST(has_box(contour_in(path_of("M0 0A1 1 0 0 1 2 0z")), {0, 0, 0}, {2, 1, 0}));
  BOOST_TEST(has_areas(path_of("M0 0a9 9 0 1 0 1e-6 0z"), {81 * pi}, 1e-6));
}

BOOST_AUTO_TEST_CASE(arcs_lie_on_their_ellipses) {
  Random random(5);
  for (int trial = 0; trial < 40; ++trial) {
    const double a = random.real(1, 9);
    const double b = random.real(1, 9);
    const double turn = random.real(-7, 7);
    const double from = random.real(0, 7);
    const double sweep = random.real(0.1, 6.2) * (trial % 2 == 0 ? 1 : -1);
    const auto at = [&](double t) {
      return fmt::format("{} {}", a * std::cos(t) * std::cos(turn) - b * std::sin(t) * std::sin(turn),
                         a * std::cos(t) * std::sin(turn) + b * std::sin(t) * std::cos(turn));
    };
    BOOST_TEST(
        has_areas(path_of(fmt::format("M0 0L{}A{} {} {} {:d} {:d} {}z", at(from), a, b, turn * 180 / pi,
                                      std::abs(sweep) > pi, sweep > 0, at(from + sweep))),
                  {a * b * std::abs(sweep) / 2}, 1e-9));
  }
}

BOOST_AUTO_TEST_CASE(basic_shapes_are_exact) {
  const Model model = on_page(
      "<rect x='1' y='2' width='10' height='6' rx='2'/><rect width='10' height='6' rx='9' ry='1'/><rect "
      "width='50%' height='1in'/>"
      "<circle r='3'/><ellipse cx='9' rx='3' ry='2'/><ellipse ry='2'/><polygon points='0,0 4,0 "
      "0,3'/><polyline points='0 0 5 0 0 4'/><circle r='0'/>");
  BOOST_TEST(has_areas(model, {44 + 4 * pi, 40 + 5 * pi, 9600, 9 * pi, 6 * pi, 4 * pi, 6, 10}));
  BOOST_TEST(piece_letters(contour_in(model)) == "LALALALA");
  BOOST_TEST(has_box(contour_in(model), {1, -8, 0}, {11, -2, 0}));
  BOOST_TEST(piece_letters(contour_in(model, 5)) == "AA");
}

BOOST_AUTO_TEST_CASE(transforms_act_from_the_inside_out) {
  const std::tuple<std::string, Vector, Vector> cases[] = {
      {"transform='translate(5) scale(2,3)'", {5, -3, 0}, {9, 0, 0}},
      {"transform='scale(2),translate(1 1)'", {2, -4, 0}, {6, -2, 0}},
      {"transform='rotate(90)'", {-1, -2, 0}, {0, 0, 0}},
      {"transform='rotate(90 2 1)'", {2, -1, 0}, {3, 1, 0}},
      {"transform='skewX(45)'", {0, -1, 0}, {3, 0, 0}},
      {"transform='skewY(45)'", {0, -3, 0}, {2, 0, 0}},
      {"transform='matrix(0 1 3 0 5 6)'", {5, -8, 0}, {8, -6, 0}},
      {"transform='scale(9)' style='transform: rotate(180deg); transform-origin: center top'",
       {198, 0, 0},
       {200, 1, 0}}};
  for (const auto& [attributes, low, high] : cases)
    BOOST_TEST(has_box(contour_in(on_page(fmt::format("<g {}>{}</g>", attributes, tile))), low, high),
               attributes);
  const Model round = on_page(
      "<g transform='scale(-2 2)'><circle r='1' transform='rotate(33)'/><circle r='1' transform='scale(1 "
      "3)'/></g>");
  BOOST_TEST(has_areas(round, {4 * pi, 12 * pi}));
  BOOST_TEST(piece_letters(contour_in(round)) == "AA");
}

BOOST_AUTO_TEST_CASE(the_page_gives_the_scale) {
  const auto page = [](const std::string& attributes, const ReadOptions& options = {}) {
    return read_logo("<svg " + attributes + ">" + tile + "</svg>", options);
  };
  const double px = 25.4 / 96;
  const std::tuple<std::string, double, double> cases[] = {
      {"width='10cm' height='5cm'", px, px},
      {"width='1in' height='72pt' viewBox='3 4 1 1'", 25.4, 25.4},
      {"width='20mm' height='30mm' viewBox='0 0 10 10'", 2, 2},
      {"width='20mm' height='30mm' viewBox='0,0,10,10' preserveAspectRatio='xMinYMax slice'", 3, 3},
      {"width='20mm' height='30mm' viewBox='0 0 10 10' preserveAspectRatio='none'", 2, 3},
      {"width='100%' height='30mm' viewBox='0 0 10 10'", 3, 3},
      {"viewBox='0 0 10 10'", px, px}};
  for (const auto& [attributes, x, y] : cases)
    BOOST_TEST(has_box(contour_in(page(attributes)), {0, -y, 0}, {2 * x, 0, 0}), attributes);
  BOOST_TEST(warns_that(page("viewBox='0 0 10 10'"), "96 units to the inch"));
  BOOST_TEST(has_areas(page("width='7in' height='7in' viewBox='0 0 10 10'", {.units = "cm"}), {200}));
  BOOST_TEST(refuses([&] { page("width='1em'"); }, "or set the drawing's unit with `units`"));
  BOOST_TEST(has_areas(page("width='1em'", {.units = "mm"}), {2}));
}

BOOST_AUTO_TEST_CASE(references_and_viewports_place_their_copies) {
  const Model model = on_page(
      "<defs><rect id='t' width='2' height='1'/></defs><symbol id='s' viewBox='0 0 2 1'><use "
      "href='#t'/></symbol>"
      "<use xlink:href='#t' x='3' transform='scale(2)'/><use id='big' href='#s' x='10' width='8' height='8'/>"
      "<svg y='20' width='10' height='2' viewBox='-1 0 2 1' preserveAspectRatio='xMaxYMin'><rect width='50%' "
      "height='100%'/></svg>");
  BOOST_TEST(has_areas(model, {8, 32, 4}));
  BOOST_TEST(has_box(contour_in(model, 0), {6, -2, 0}, {10, 0, 0}));
  BOOST_TEST(has_box(contour_in(model, 1), {10, -6, 0}, {18, -2, 0}));
  BOOST_TEST(has_box(contour_in(model, 2), {8, -22, 0}, {10, -20, 0}));
  BOOST_TEST(model.warnings.empty());
}

BOOST_AUTO_TEST_CASE(a_viewport_of_no_size_only_holds_definitions) {
  BOOST_TEST(has_areas(
      on_page("<svg width='0' height='0'><circle id='a' r='1'/><circle r='2'/></svg><use href='#a'/>"),
      {pi}));
}

BOOST_AUTO_TEST_CASE(strokes_are_chained_and_fills_closed) {
  const std::string arch = "<path class='x cut' d='M0 0V2H3V0'/>";
  const std::string base = "<line x1='3' stroke='red'/>";
  BOOST_TEST(has_areas(on_page(arch), {6}));
  for (const std::string& open :
       {"<g fill='none' stroke='red'>" + arch + "</g>",
        "<g style='/* a;b */ fill : NONE; stroke:red'>" + arch + "</g>",
        "<style><![CDATA[ .cut, .y { fill: none; stroke: red } path { fill: blue } ]]></style>" + arch}) {
    BOOST_TEST(refuses([&] { on_page(open); }, "1 open chain of 3 pieces"));
    BOOST_TEST(has_areas(on_page(open + base), {6}));
    BOOST_TEST(on_page(open + base).warnings.empty());
  }
  BOOST_TEST(has_areas(on_page("<path stroke='red' d='M0 0L3 0M0 4L3 0M0 0V4'/>"), {6}));
}

BOOST_AUTO_TEST_CASE(whatever_is_skipped_is_named) {
  const Model model = on_page(
      "<style>@import 'a.css'; .off{display:none} g > path{fill:none} a "
      "b{color:red}</style><text>a</text><image href='a.png'/>"
      "<g display='none'><circle r='1'/></g><circle class='off' r='2'/><g visibility='hidden'><circle "
      "r='3'/><circle r='4' visibility='visible'/></g>"
      "<path fill='none' d='M0 0h9v9z'/><use href='other.svg#a'/><clipPath id='c'><circle "
      "r='5'/></clipPath><circle r='6' clip-path='url(#c)' mask='url(#m)'/>"
      "<switch><foreignObject requiredExtensions='x'/><circle r='7'/><circle r='8'/></switch>&shape;");
  BOOST_TEST(has_areas(model, {16 * pi, 36 * pi, 49 * pi}));
  for (const char* words :
       {"2 style rule", "1 text (line 2)", "1 image", "3 hidden", "1 with neither fill nor stroke",
        "1 use of what is not in the file", "1 clip-path", "1 mask", "1 XML entity"})
    BOOST_TEST(warns_that(model, words));
}

BOOST_AUTO_TEST_CASE(files_as_programs_save_them_read_alike) {
  const Model model = read_logo(
      "<?xml version='1.0' encoding='ISO-8859-1'?>\r\n<!-- \"epicycle\" --><!DOCTYPE svg [<!ENTITY ns "
      "'http://www.w3.org/2000/svg'>]>\r\n"
      "<s:svg xmlns:s='&ns;' xmlns:own='urn:own' width='9' height='9'><own:rect width='5' "
      "height='5'/><s:rect id='caf\xE9' width='96' height='96'/></s:svg>");
  BOOST_TEST(has_areas(model, {25.4 * 25.4}));
  BOOST_TEST(names_in(model) == "café");
  BOOST_TEST(model.warnings.empty());
}

BOOST_AUTO_TEST_CASE(bad_files_are_refused_with_the_place) {
  const std::pair<std::string, std::string> cases[] = {
      {"<g>", "logo.svg: line 2: this is not well-formed XML"},
      {"<text/>", "no closed outline: skipped 1 text"},
      {"<path d='L1 1'/>", "line 2: path, d: M belongs at character 1"},
      {"<path d='M0 0L1'/>", "it ends where a number belongs"},
      {"<path d='M0 0X1'/>", "a command belongs at character 5, before \"X1\""},
      {"<path d='M0 0A1 1 0 2 0 1 1'/>", "a flag"},
      {"<path d='M0 0L1e999 1'/>", "a finite number"},
      {"<path d='M0 0L1e99 1V5'/>", "line 2: path: it reaches past the limit"},
      {"<path d='&data;'/>", "an XML entity is not expanded"},
      {"<circle r='-1'/>", "circle, r: it cannot be negative"},
      {"<circle r='1,5'/>", "nothing more belongs"},
      {"<g transform='spin(1)'/>", "g, transform: \"spin\" with 1 number is no transform"},
      {"<svg viewBox='0 0 1'/>", "svg, viewBox: it needs"},
      {"<g id='a'><use href='#a'/></g>", "line 2: g \"a\" contains itself"}};
  for (const auto& each : cases) BOOST_TEST(refuses([&] { on_page(each.first); }, each.second));
  BOOST_TEST(refuses([] { read_logo("<html><svg/></html>"); }, "its outermost element is \"html\""));
}

BOOST_AUTO_TEST_CASE(nesting_and_copies_are_limited) {
  const auto nested = [](int depth) {
    std::string opening;
    std::string closing;
    for (int k = 2; k < depth; ++k) {
      opening += "<g>";
      closing += "</g>";
    }
    return on_page(opening + tile + closing);
  };
  BOOST_TEST(has_areas(nested(limits::drawing_nesting), {2}));
  BOOST_TEST(refuses([&] { nested(limits::drawing_nesting + 1); }, "nested past the limit of 100"));
  BOOST_TEST(refuses([&] { nested(200'000); }, "nested past the limit of 100"));
  std::string doubling = "<g id='g0'/>";
  for (int k = 1; k < 40; ++k)
    doubling += fmt::format("<g id='g{0}'><use href='#g{1}'/><use href='#g{1}'/></g>", k, k - 1);
  BOOST_TEST(refuses([&] { on_page(doubling); }, "past the limit of 1000000 points"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
