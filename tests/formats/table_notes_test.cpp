#include "api/fitting.hpp"
#include "support/support.hpp"
#include "table/outlines.hpp"
#include "text/text.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(table_notes_test)

std::string foil() { return "1.0 0.01\n0.5 0.1\n0.1 0.05\n0.0 0.0\n0.1 -0.03\n0.5 -0.05\n1.0 -0.01\n"; }

Outlines read_text(const std::string& text, const TableOptions& options = {}) {
  return read_outlines(Scratch().file("wing.dat", text), options);
}

Outlines read_case(const std::string& name) { return read_outlines(data_file("../tests/cases/" + name)); }

bool is_foil(const Outlines& read) {
  const Points expected = read_text(foil()).outlines.at(0).points;
  const Points& points = read.outlines.at(0).points;
  return points.rows() == 7 && points.cols() == 2 && points == expected;
}

BOOST_AUTO_TEST_CASE(notes_a_grid_box_and_a_title_are_not_points) {
  const Points expected = read_case("foil-title.dat").outlines.at(0).points;
  BOOST_TEST(expected.rows() == 61);
  for (const char* name : {"foil-title.dat", "foil-note.dat", "foil-mses.dat"}) {
    const Outlines read = read_case(name);
    BOOST_TEST((read.outlines.at(0).points == expected && read.warnings.empty()), name);
  }
  BOOST_TEST(refuses([] { read_case("one-sided.dat"); }, "open curve"));
}

BOOST_AUTO_TEST_CASE(an_airfoil_reads_alike_whatever_surrounds_it) {
  for (const char* title : {"Clark Z\n", "RAF 34 M\n", "E205 (10.48%)\n", "Wing root (thin)\n",
                            "A\n-2 3 -2.5 3.5\n", "NACA 2412\n1.0000 ......\n"}) {
    for (const char* notes :
         {"", "http://example.org/a.dat\n", "\nThickness 12,5 at 30.1\nCamber: 2\n", "\n26/10/2001 me\n",
          "Re 200000\n", "\n0.12\n", "\x1A", "\x1A\r\n", "\n\x1A\x1A", "......\n", "1.0000 ......\n"}) {
      const Outlines read = read_text(title + foil() + notes);
      BOOST_TEST((is_foil(read) && read.warnings.empty()), title << notes);
    }
  }
  BOOST_TEST(is_foil(
      read_text("N\n1.0 (0.01)\n0.5 0.1\n0.1 0.05\n0.0 ....\n0 0\n0.1 -0.03\n0.5 -0.05\n1.0 (-0.01)")));
  BOOST_TEST(is_foil(
      read_text("L\n4. 4.\n\n0 0\n.1 .05\n.5 .1\n1 .01\n\n0 0\n.1 -.03\n.5 -.05\n1 -.01\n\nBy me\n")));
}

BOOST_AUTO_TEST_CASE(what_may_be_data_is_not_dropped_in_silence) {
  const Outlines numbers = read_text(foil() + "\n12.5 30.1\n");
  BOOST_TEST((is_foil(numbers) && numbers.warnings.at(0).starts_with("line 9 and all after it")));
  const Outlines dots = read_text("10,0\n0,25\n...,...\n-5,-2.5\n\nMeasured on 3 May\n");
  BOOST_TEST(dots.outlines.at(0).points.rows() == 3);
  BOOST_TEST(dots.warnings.at(0).starts_with("line 3 holds only dots"));
  BOOST_TEST(dots.warnings.at(1).starts_with("line 6 and all after it"));
  BOOST_TEST(read_text(foil() + "1.5 0\n").outlines.at(0).points.rows() == 8);

  const std::string upper = "0 0\n.1 .05\n.3 .08\n.5 .1\n1 0\n";
  const std::pair<std::string, std::string> cases[] = {
      {upper + "\nLower side\n0 0\n.5 -.05\n1 0\n", "line 7"},
      {foil() + "\nFlap\n" + foil(), "line 9"},
      {"1 0\n.5 .1\n0 0\n.5 -.1\n.99 -.01\n1.0 -O.001\n", "line 6"},
      {"1 0\n.5 .1\n0 0\n.5 -.1\n.99 -.01\nl.0 -0.001\n", "line 6"},
      {"1 0\n.5 .1\n0 0\n.5 -.1\n.99 -.01\nlost\n1 0\n", "line 6"},
      {"1 0\n.5 .1\nnose\n0 0\n.5 -.1\n1 0\n", "line 3"},
      {"1 0\n.5 .1\n0 0\n.5 (.1)\n1 0\n", "line 4"},
      {"10,0\n0,25\n-5,-2.5\nn/a,n/a\n", "line 4"}};
  for (const auto& entry : cases)
    BOOST_TEST(refuses([&] { read_text(entry.first); }, entry.second), entry.first);
}

BOOST_AUTO_TEST_CASE(the_elements_of_a_wing_are_outlines) {
  const Outlines read = read_text("Wing\n-2 3 -2 3\n" + foil() + "999.0 999.0\n1.3 -.1\n1.1 0\n1.05 -.03\n");
  BOOST_TEST((is_foil(read) && read.outlines.at(1).points.rows() == 3 && read.warnings.empty()));
}

BOOST_AUTO_TEST_CASE(each_point_knows_its_line) {
  const auto read = detail::lined_outlines_in("L\n3. 3.\n\n0 0\n.5 .1\n1 .01\n\n0 0\n.5 -.05\n1 0", "", {});
  BOOST_TEST((read.outlines.at(0).lines == std::vector{6, 5, 4, 9, 10}));
}

BOOST_AUTO_TEST_CASE(a_decomposed_accent_spells_the_same_name) {
  const std::string text =
      "Pi\u00E8ce,x,y\ncaf\u00E9,0,0\ncafe\u0301,4,0\ncaf\u00E9,0,3\nb,5,5\nb,6,5\nb,5,6\n";
  const TableOptions options{.group = "Pie\u0300ce"};
  BOOST_TEST(read_text(text, options).outlines.size() == 2U);
  BOOST_TEST(read_text("part" + text.substr(text.find(','))).outlines.size() == 2U);
  const auto chosen =
      detail::fit_table(Scratch().file("a.csv", text), {.table = options, .object = "cafe\u0301"});
  BOOST_TEST(chosen.model.objects.at(0).name == "caf\u00E9");
  BOOST_TEST(detail::decomposed("\u1EAD \u0439 \u212B") ==
             detail::decomposed("a\u0302\u0323 \u0438\u0306 \u00C5"));
  BOOST_TEST(detail::decomposed("\u00E9") != detail::decomposed("\u00E8"));
}

BOOST_AUTO_TEST_CASE(corners_need_a_tolerance_and_points) {
  for (detail::TableFit options :
       {detail::TableFit{.polar = PolarOptions{}}, detail::TableFit{.interpolate = true},
        detail::TableFit{.fit = {.degree = 3}}}) {
    options.corners.rule = Corners::Rule::found;
    BOOST_TEST(refuses([&] { detail::fit_table(data_file("airfoil.dat"), options); }, "has no corners"));
  }
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
