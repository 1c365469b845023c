#include "epicycle/table.hpp"
#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(point_table_test)

Outlines outlines_in(const std::string& text, const TableOptions& options = {}) {
  return read_outlines(Scratch().file("cam.csv", text), options);
}

PolarTable polar_in(const std::string& text, const PolarOptions& polar = {}) {
  return read_polar(Scratch().file("cam.csv", text), {}, polar).outlines.at(0).table;
}

bool same(const Points& a, const Points& b) {
  return a.rows() == b.rows() && a.cols() == b.cols() && (a - b).norm() < 1e-12;
}

bool warns(const Outlines& read, const std::string& words) {
  return read.warnings.size() == 1 && read.warnings[0].find(words) != std::string::npos;
}

Points triangle() { return Points{{10, 0}, {0, 25}, {-5, -2.5}}; }

BOOST_AUTO_TEST_CASE(columns_and_units_are_found_by_the_header) {
  for (const char* text :
       {"10,0\n0,25\n-5,-2.5", "Y;Note;X\n0;nose;10\n25;;0\n-2,5;;-5", "y,x,note\n0,10\n25,0,top\n-2.5,-5",
        "# x_m,y_m,w_m\n.01,0,7\n0,.025,7\n-.005,-.0025,8", "Y [cm]  X [mm]\n0 10\n2.5 0\n-.25 -5",
        "x,y\ncm,cm\n1,0\n0,2.5\n-.5,-.25", "# y x\n\n0,10\n25,0\n-2.5,-5",
        ",PosX,PosY,PosZ\n0,10,0,0\n1,0,25,0\n2,-5,-2.5,0", "P1 10 0\nP2 0 25\nP3 -5 -2.5",
        "x,y,z\n10,0,\n0,25,\n-5,-2.5,", "dx,x in cm,y (cm)\n3,1,0\n4,0,2.5\n7,-.5,-.25"}) {
    const Outlines read = outlines_in(text);
    BOOST_TEST((same(read.outlines.at(0).points, triangle()) && read.warnings.empty()), text);
    BOOST_TEST(read.outlines[0].name == "cam");
  }
}

BOOST_AUTO_TEST_CASE(options_choose_columns_and_units) {
  const std::string text = "a,North,east\n7,0,1\n3,2.5,0\n9,-.25,-.5";
  BOOST_TEST(
      same(outlines_in(text, {.units = "cm", .columns = {"EAST", "2"}}).outlines[0].points, triangle()));
  BOOST_TEST(refuses([&] { outlines_in(text); }, "`columns=1,2,3`"));
  BOOST_TEST(refuses([&] { outlines_in(text, {.columns = {"x", "y"}}); }, R"("North")"));
  BOOST_TEST(refuses([&] { outlines_in(text, {.columns = {"0", "1"}}); }, "from 1 to 3"));
  BOOST_TEST(refuses([&] { outlines_in(text, {.columns = {"a", "1"}}); }, "twice"));
  BOOST_TEST(refuses([] { outlines_in("x_m,y_m\n1,0\n0,1\n0,0", {.units = "mm"}); }, "its own unit"));
}

BOOST_AUTO_TEST_CASE(a_guess_gets_a_warning) {
  const Outlines counted = outlines_in("1 10 0\n2 0 25\n3 -5 -2.5");
  BOOST_TEST((same(counted.outlines[0].points, triangle()) && warns(counted, "counts the rows")));
  BOOST_TEST(warns(outlines_in("x [px],y [mm]\n1,0\n0,1\n0,0"), "no known unit"));
  BOOST_TEST(warns(outlines_in("Lengths in inches\n1,0\n0,1\n0,0"), "`units`"));
  BOOST_TEST(warns(outlines_in("0,1\n1.5,0.5\n0,2\n0,0"), "numbers the columns"));
  BOOST_TEST(warns(outlines_in("0,0\n1,0\n0,1\n0,0\n5,5\n6,5\n5,6"), "line 4 returns"));
}

BOOST_AUTO_TEST_CASE(doubt_and_bad_rows_are_named) {
  const std::pair<std::string, std::string> cases[] = {
      {"5,1,2,3\n4,5,6,7\n1,1,0,0", "4 columns of numbers"},
      {"1,0,0\n1,1,0\n1,0,1\n2,5,5\n2,6,5\n2,5,6", "`group=1`"},
      {"side,x,y\na,0,0\na,1,0\na,0,1\nb,5,5\nb,6,5\nb,5,6", "`group=none`"},
      {"id,x,y\na,0,0\nb,5,5\na,1,0\nb,6,5\na,0,1\nb,5,6", "`group=1`"},
      {"id,x,y\nA,0,9\na,0,0\na,1,0\na,0,1\nb,5,5\nb,6,5\nb,5,6", "line 2: an outline needs three"},
      {"10,0,0\n20,1,0\n30,2,1\n40,1,2\n50,0,3\n60,-1,1", "may number the points"},
      {"0 0\n1 0\n0 1\n\n5 5\n6 5\n5 6", "line 5: the blank row"},
      {"1 200.5 3.5\n2 100.5 7.5\n1 050.5 9.5", "thousands"},
      {"900.5 3.5\n1 100.5 7.5\n950.5 9.5", "line 2 has 3 numbers"},
      {"x,y\n1,5,2,5\n3,5,1,5\n0,5,0,5", "line 2: the row has 4 cells"},
      {"x1,y1,x2,y2\n0,0,1,1\n1,0,2,1\n0,1,1,2", "`columns`"},
      {"x,y\n0,0\n1,\n0,1", "line 3, column 2"},
      {"p,x,y\na,0,0\nb,1,0\nc,0,1\nTotal,1,1", "line 5"},
      {"angle,radius\n0,1\n90,2\n180,1", "`polar=true`"},
      {"0,0\n1,1", "three points"},
      {"Wing\n4. 3.\n\n0 0\n.5 .1\n1 0\n\n0 0\n.5 -.1\n1 0", "there are 3 and 3"}};
  for (const auto& entry : cases) BOOST_TEST(refuses([&] { outlines_in(entry.first); }, entry.second));
}

BOOST_AUTO_TEST_CASE(an_id_or_blank_rows_part_outlines) {
  const Points second{{5, 5}, {6, 5}, {5, 6}};
  const std::string merged = "Part,x,y\nrim,0,0\n,1,0\n,0,1\nbore,5,5\n,6,5\n,5,6";
  BOOST_TEST(warns(outlines_in(merged), "2 outlines"));
  BOOST_TEST(outlines_in(merged).outlines.at(1).name == "bore");
  BOOST_TEST(outlines_in(merged, {.group = "none"}).outlines.at(0).points.rows() == 6);
  BOOST_TEST(same(
      outlines_in("1,0,0\n2,5,5\n1,1,0\n2,6,5\n1,0,1\n2,5,6", {.group = "1"}).outlines.at(1).points, second));
  BOOST_TEST(
      same(outlines_in("0 0\n1 0\n0 1\n\n5 5\n6 5\n5 6", {.group = "blank"}).outlines.at(1).points, second));
}

BOOST_AUTO_TEST_CASE(both_airfoil_layouts_give_the_same_points) {
  const Outlines selig = outlines_in("NACA 63 215\n1 .01\n.5 .1\n0 0\n.5 -.05\n1 0");
  const Outlines lednicer = outlines_in("NACA 2412\n3. 3.\n\n0 0\n.5 .1\n1 .01\n\n0 0\n.5 -.05\n1 0");
  BOOST_TEST(same(selig.outlines.at(0).points, lednicer.outlines.at(0).points));
  BOOST_TEST((selig.warnings.empty() && lednicer.warnings.empty()));
}

BOOST_AUTO_TEST_CASE(polar_tables_give_radians_and_millimetres) {
  for (const PolarTable& table :
       {polar_in("0,20\n90,22\n180,21"), polar_in("R [cm];Theta\n2;0\n2,2;90\n2,1;180"),
        polar_in("phi (rad),lift\n0,0\n1.5707963267948966,2\n3.141592653589793,1", {.base = 20})}) {
    BOOST_TEST(
        (same(table.angles, Points{{0}, {pi / 2}, {pi}}) && same(table.radii, Points{{20}, {22}, {21}})));
  }
  BOOST_TEST(refuses([] { polar_in("angle,lift\n0,1\n90,2\n180,1"); }, "`base`"));
  BOOST_TEST(refuses([] { polar_in("0,1\n90,0\n180,1"); }, "line 2: the radius"));
  BOOST_TEST(refuses([] { polar_in("0,1\n2,2\n4,1\n6,1"); }, "radians"));
}

BOOST_AUTO_TEST_CASE(real_tables_keep_every_point, *boost::unit_test::precondition(samples_present)) {
  const auto read = [](const std::string& name) {
    return read_outlines(sample_file("outlines/" + name)).outlines;
  };
  BOOST_TEST(read("Norisring.csv").at(0).points.rows() == 460);
  BOOST_TEST(same(read("Norisring.csv")[0].points.topRows(1), 1000 * Points{{-1.196326, -0.660119}}));
  BOOST_TEST(read("mosquito_wings.csv").at(2).points.rows() == 100);
  BOOST_TEST(read("e205_Selig.dat").at(0).points.rows() == 61);
  BOOST_TEST(read("clarky_Lednicer.dat").at(0).points.rows() == 121);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
