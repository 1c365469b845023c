#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "epicycle/limits.hpp"
#include "epicycle/table.hpp"
#include "support/drawings.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(read_dxf_test)

/// From groups parted by blanks, so that an entity fits on a line.
std::string dxf_text(const std::string& entities,
                     const std::string& before = "0 SECTION 2 HEADER 9 $INSUNITS 70 4 0 ENDSEC ") {
  std::string text = before + "0 SECTION 2 ENTITIES " + entities + "0 ENDSEC 0 EOF ";
  std::ranges::replace(text, ' ', '\n');
  return text;
}

Model read_part(const std::string& text, const ReadOptions& options = {}) {
  return read(Scratch().file("part.dxf", text), options);
}
Model drawn(const std::string& entities) { return read_part(dxf_text(entities)); }
Model drawn_with(const std::string& blocks, const std::string& entities) {
  return read_part(dxf_text(entities, "0 SECTION 2 BLOCKS " + blocks + "0 ENDSEC "), {.units = "mm"});
}

std::string line(double x, double y, double to_x, double to_y) {
  return fmt::format("0 LINE 10 {} 20 {} 11 {} 21 {} ", x, y, to_x, to_y);
}
std::string square(double x, double y, double side) {
  return line(x, y, x + side, y) + line(x + side, y, x + side, y + side) +
         line(x + side, y + side, x, y + side) + line(x, y + side, x, y);
}
const std::string disc = "0 CIRCLE 10 0 20 0 40 1 ";

BOOST_AUTO_TEST_CASE(the_example_has_its_lines_arcs_and_names) {
  const Model model = read(data_file("bracket.dxf"));
  BOOST_TEST(has_areas(model, {2100 + 75 * pi, 150 + 9 * pi, 6.25 * pi, 6.25 * pi, 6.25 * pi}));
  BOOST_TEST(names_in(model) == "bracket slot hole-1 hole-2 hole-3");
  BOOST_TEST(piece_letters(contour_in(model)) == "LALALAL");
  BOOST_TEST(piece_letters(contour_in(model, 4)) == "AA");
  BOOST_TEST(has_box(contour_in(model, 4), {67.5, 7.5, 0}, {72.5, 12.5, 0}));
  BOOST_TEST(model.warnings.empty());
}

BOOST_AUTO_TEST_CASE(public_drawings_have_their_areas, *boost::unit_test::precondition(samples_present)) {
  const auto largest_first = [](const std::string& name) {
    Model model = read(sample_file("drawings/" + name), {.units = "mm"});
    std::ranges::sort(model.objects, std::greater(),
                      [](const Object& each) { return as_curve(each.geometry)->area(); });
    return model;
  };
  BOOST_TEST(has_areas(largest_first("wrench.dxf"), {2.1378986, 0.4706761}, 1e-6));
  BOOST_TEST(has_areas(largest_first("spline.DXF"), {6824.0311, 1929.0408, 450.29185, 393.30139}, 1e-6));
  BOOST_TEST(has_areas(read(sample_file("drawings/squircle2.dxf")), {1.7955333 * 25.4 * 25.4}, 1e-6));
  const Model drive = largest_first("125_cycloidal.DXF");
  BOOST_TEST(drive.objects.size() == 23U);
  const auto with_area = [&](double area) {
    return std::ranges::count_if(drive.objects, [&](const Object& each) {
      return std::abs(as_curve(each.geometry)->area() / area - 1) < 1e-6;
    });
  };
  BOOST_TEST(with_area(2.2482613) == 1);
  BOOST_TEST(with_area(0.19693903) >= 1);
  BOOST_TEST(with_area(0.054074731) == 6);
}

BOOST_AUTO_TEST_CASE(loose_pieces_chain_in_any_order_and_direction) {
  Random random(11);
  for (int trial = 0; trial < 30; ++trial) {
    const int count = random.integer(3, 40);
    const Values radii = random.values(count, 5, 20);
    const auto corner = [&](int k) {
      return Vector(radii[k % count] * Vector(std::cos(2 * pi * k / count), std::sin(2 * pi * k / count), 0));
    };
    std::vector<std::string> pieces;
    double area = 0;
    for (int k = 0; k < count; ++k) {
      area += radii[k] * radii[(k + 1) % count] * std::sin(2 * pi / count) / 2;
      for (int copies = random.integer(1, 2); copies > 0; --copies) {
        const int flip = random.integer(0, 1);
        const Vector from = corner(k + flip);
        const Vector to = corner(k + 1 - flip);
        pieces.insert(pieces.begin() + random.integer(0, static_cast<int>(pieces.size())),
                      line(from.x(), from.y(), to.x(), to.y()) + line(to.x(), to.y(), to.x(), to.y()));
      }
    }
    const Model model = drawn(std::accumulate(pieces.begin(), pieces.end(), std::string()));
    BOOST_TEST(has_areas(model, {area}));
    BOOST_TEST(piece_letters(contour_in(model)) == std::string(count, 'L'));
    BOOST_TEST(model.warnings.empty());
  }
}

BOOST_AUTO_TEST_CASE(a_gap_is_closed_and_reported_or_left_open) {
  const auto with_gap = [](double gap, const std::string& more = "") {
    return drawn(line(0, 0, 100, 0) + line(100, 0, 0, 100) + line(0, 100, 0, gap) + more);
  };
  BOOST_TEST(with_gap(1e-6).warnings.empty());
  BOOST_TEST(has_areas(with_gap(0.02), {5000}));
  BOOST_TEST(
      warns_that(with_gap(0.02), "closed 1 gap of up to 0.02 mm; the widest is at (0, 0, 0), from line 16"));
  BOOST_TEST(refuses([&] { with_gap(0.3); },
                     "no closed outline: skipped 1 open chain of 3 pieces; the first ends at (0, 0, 0), from "
                     "line 16, and at (0, 0.3, 0)"));
  // A stray line far away does not widen what is closed.
  BOOST_TEST(refuses([&] { with_gap(0.3, line(1e7, 0, 1e7, 1)); }, "2 open chains"));
}

BOOST_AUTO_TEST_CASE(a_piece_shorter_than_the_widest_gap_is_kept) {
  const Model model =
      drawn(line(0.051, 0, 100, 0) + line(100, 0, 0, 100) + line(0, 100, 0, 0.051) + line(0, 0.05, 0.05, 0));
  BOOST_TEST(piece_letters(contour_in(model)) == "LLLL");
  BOOST_TEST(warns_that(model, "closed 2 gaps of up to 0.001 mm"));
}

BOOST_AUTO_TEST_CASE(closing_an_arc_does_not_swing_it) {
  BOOST_TEST(has_areas(drawn("0 ARC 10 0 20 0 40 10 50 0 51 359.99 "), {100 * pi}, 2e-4));
  BOOST_TEST(has_areas(drawn("0 ARC 10 0 20 0 40 10 50 30 51 390 "), {100 * pi}));
  BOOST_TEST(has_areas(drawn("0 ELLIPSE 10 0 20 0 11 0 21 2 40 0.5 41 0 42 6.283186 "), {2 * pi}));
}

BOOST_AUTO_TEST_CASE(an_arc_between_equal_angles_is_named) {
  BOOST_TEST(warns_that(drawn(disc + "0 ARC 10 0 20 0 40 9 50 30 51 30 "), "1 ARC of no extent"));
}

BOOST_AUTO_TEST_CASE(branches_are_never_guessed) {
  const Model touching = drawn(square(0, 0, 2) + square(2, 2, 3) + square(5, 5, 1) + line(0, 0, -1, -1));
  BOOST_TEST(has_areas(touching, {4, 9, 1}));
  BOOST_TEST(warns_that(touching, "skipped 1 open chain of 1 piece"));
  const Model crossed = drawn(square(5, 5, 2) + line(5, 5, 7, 7) + disc);
  BOOST_TEST(has_areas(crossed, {pi}));
  BOOST_TEST(warns_that(crossed, "skipped 5 pieces that branch"));
}

BOOST_AUTO_TEST_CASE(what_is_drawn_twice_counts_once) {
  BOOST_TEST(has_areas(
      drawn(disc + square(3, 0, 2) + disc + "0 LWPOLYLINE 70 1 10 5 20 2 10 5 20 0 10 3 20 0 10 3 20 2 "),
      {pi, 4}));
  BOOST_TEST(has_areas(drawn("0 ARC 10 0 20 0 40 1 50 0 51 180 0 ARC 10 0 20 0 40 1 50 180 51 0 "), {pi}));
}

BOOST_AUTO_TEST_CASE(levels_do_not_mix) {
  const Model model =
      drawn("0 ARC 10 5 20 0 30 2 40 1 50 0 51 180 230 -1 0 LINE 10 -4 20 0 30 -2 11 -6 21 0 31 -2 " +
            line(-4, 0, -6, 0) + "0 LINE 10 0 20 0 11 1 21 1 31 1 ");
  BOOST_TEST(has_areas(model, {pi / 2}));
  BOOST_TEST(has_box(contour_in(model), {-6, 0, -2}, {-4, 1, -2}));
  BOOST_TEST(warns_that(model, "1 open chain"));
  BOOST_TEST(warns_that(model, "1 curve not parallel to the xy plane"));
}

BOOST_AUTO_TEST_CASE(knots_may_repeat_at_will) {
  // Two parabolic arcs, each with its own end point, and one knot that is off by rounding.
  BOOST_TEST(has_areas(drawn("0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1.0000000000000002 40 2 40 2 40 2 "
                             "10 0 20 0 10 1 20 3 10 2 20 0 10 2 20 0 10 1 20 -3 10 0 20 0 "),
                       {4}));
}

BOOST_AUTO_TEST_CASE(units_come_from_the_file_or_the_caller) {
  const std::string inches =
      dxf_text(disc, "0 SECTION 2 HEADER 9 $ACADVER 1 AC1015 9 $INSUNITS 70 1 0 ENDSEC ");
  BOOST_TEST(has_areas(read_part(inches), {25.4 * 25.4 * pi}));
  BOOST_TEST(has_areas(read_part(inches, {.units = "cm"}), {100 * pi}));
  BOOST_TEST(warns_that(read_part(dxf_text(disc, "")), "names no unit, so it is read as millimetres"));
  BOOST_TEST(read_part(dxf_text(disc, ""), {.units = "mm"}).warnings.empty());
}

BOOST_AUTO_TEST_CASE(whatever_is_skipped_is_named) {
  const Model model =
      read_part(dxf_text(disc + "0 TEXT 1 a 0 TEXT 1 b 0 HATCH 0 CIRCLE 67 1 0 CIRCLE 8 ICE 0 CIRCLE 8 dark "
                                "0 CIRCLE 60 1 0 POLYLINE 70 64 0 VERTEX 0 SEQEND "
                                "0 SPLINE 11 0 21 0 11 1 21 1 0 INSERT 2 absent 0 INSERT 2 far 0 LWPOLYLINE "
                                "70 1 10 3 20 0 10 4 20 0 ",
                         "0 SECTION 2 TABLES 0 LAYER 2 Ice 70 1 0 LAYER 2 dark 62 -7 0 ENDSEC 0 SECTION 2 "
                         "BLOCKS 0 BLOCK 2 far 70 4 1 other.dxf 0 ENDBLK 0 ENDSEC "));
  BOOST_TEST(has_areas(model, {pi}));
  for (const char* words :
       {"2 TEXT (from line 48)", "1 HATCH (line 56)", "1 in paper space", "1 on a frozen layer",
        "1 on a layer that is off", "1 invisible", "1 POLYLINE mesh", "1 SPLINE with fit points",
        "missing block \"absent\"", "external block \"far\"", "1 with no area"})
    BOOST_TEST(warns_that(model, words));
}

BOOST_AUTO_TEST_CASE(a_block_takes_the_layer_of_its_insert) {
  const std::string before =
      "0 SECTION 2 TABLES 0 LAYER 2 off 62 -1 0 LAYER 2 ice 70 1 0 ENDSEC 0 SECTION 2 BLOCKS 0 BLOCK 2 b " +
      disc + "0 CIRCLE 8 on 10 0 20 0 40 2 0 ENDBLK 0 ENDSEC ";
  BOOST_TEST(has_areas(read_part(dxf_text("0 INSERT 2 B 8 off 0 INSERT 2 b 8 ice 10 9 ", before)), {4 * pi}));
}

BOOST_AUTO_TEST_CASE(names_are_distinct) {
  const auto on = [](const std::string& layer, int radius) {
    return fmt::format("0 CIRCLE 8 {} 10 0 20 0 40 {} ", layer, radius);
  };
  BOOST_TEST(names_in(drawn(on("a", 1) + on("a-1", 2) + on("A", 3) + on("0", 4) + on("\\U+03A9\xE4", 5))) ==
             "a-2 a-1 a-3 part Ωä");
}

BOOST_AUTO_TEST_CASE(files_as_programs_save_them_read_alike) {
  const Model model = read_part(
      "\r\n999\r\nmade by hand\r\n  0\r\nSECTION \r\n  2\r\nentities\r\n  0\r\nCircle\r\n102\r\n{APP\r\n "
      "40\r\n9\r\n102\r\n}\r\n  8\r\n\r\n"
      "999\r\n0\r\n 10\r\n+1.0E+01\r\n\r\n 20\r\n0\r\n 40\r\n 2,5\r\n  0\r\nENDSEC\r\n  0\r\nEOF\r\n\x1A");
  BOOST_TEST(has_box(contour_in(model), {7.5, -2.5, 0}, {12.5, 2.5, 0}));
}

BOOST_AUTO_TEST_CASE(bad_files_are_refused_with_the_place) {
  const std::pair<std::string, std::string> cases[] = {
      {dxf_text(""), "part.dxf: there is no closed outline: nothing with a length is drawn"},
      {dxf_text("0 MTEXT "), "no closed outline: skipped 1 MTEXT (line 16)"},
      {dxf_text("0 CIRCLE 10 0 20 0 "), "line 16: the CIRCLE lacks group 40"},
      {dxf_text("0 CIRCLE 10 0 20 0 40 nan "), "line 22: group 40 needs a finite number, not \"nan\""},
      {dxf_text("0 CIRCLE 10 0 20 0 40 1e300 "), "line 16: it reaches past the limit"},
      {dxf_text("0 CIRCLE x "), "line 17: \"x\" stands where a DXF has a group code"},
      {dxf_text("0 LWPOLYLINE 10 0 20 0 10 1 "), "2 values of x and 1 of y"},
      {dxf_text("0 SPLINE 71 1 40 0 40 2 40 1 40 3 10 0 20 0 10 1 20 1 "),
       "line 16: the knots of the SPLINE decrease"},
      {dxf_text(disc).substr(0, 85), "cut short in its ENTITIES section"},
      {std::string("AutoCAD Binary DXF\r\n\x1A\0", 22), "this is a binary DXF; save it as ASCII DXF"},
      {std::string("AC1032\0\0", 8), "this is a DWG"}};
  for (const auto& each : cases) BOOST_TEST(refuses([&] { read_part(each.first); }, each.second));
  BOOST_TEST(refuses([] { read_outlines(data_file("bracket.dxf")); }, "this is a drawing, not a table"));
}

BOOST_AUTO_TEST_CASE(blocks_are_limited) {
  const auto nested = [](int depth, const std::string& more) {
    std::string blocks = "0 BLOCK 2 b1 " + disc + "0 ENDBLK ";
    for (int k = 2; k <= depth; ++k)
      blocks += fmt::format("0 BLOCK 2 b{} 0 INSERT 2 b{} {}0 ENDBLK ", k, k - 1, more);
    return drawn_with(blocks, fmt::format("0 INSERT 2 b{} 0 INSERT 2 b{} ", depth / 2, depth));
  };
  BOOST_TEST(has_areas(nested(limits::drawing_nesting, ""), {pi}));
  BOOST_TEST(refuses([&] { nested(limits::drawing_nesting + 1, ""); }, "nested past the limit of 100"));
  BOOST_TEST(refuses([&] { nested(12, "70 10 "); }, "past the limit of 1000000 points"));
  BOOST_TEST(refuses([] { drawn_with("0 BLOCK 2 e 0 ENDBLK ", "0 INSERT 2 e 70 2000000000 71 2000000000 "); },
                     "past the limit"));
  BOOST_TEST(refuses(
      [] {
        drawn_with("0 BLOCK 2 a 0 INSERT 2 b 0 ENDBLK 0 BLOCK 2 b 0 INSERT 2 a 0 ENDBLK ", "0 INSERT 2 a ");
      },
      "the block \"a\" contains itself"));
  BOOST_TEST(refuses([] { drawn_with("0 BLOCK 2 a " + disc + "0 ENDBLK ", "0 INSERT 2 a 70 10001 44 3 "); },
                     "more outlines than the limit of 10000"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
