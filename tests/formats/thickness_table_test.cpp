#include "table/thickness_table.hpp"

#include "support/support.hpp"

namespace epicycle::test {

BOOST_AUTO_TEST_SUITE(thickness_table_test)

using detail::thickness_in_table;

BOOST_AUTO_TEST_CASE(a_matrix_reads_alike_however_it_is_saved) {
  const Eigen::MatrixXd expected{{10, 25, 30}, {40, 50, 60}};
  for (const char* text :
       {"10,25,30\n40,50,60", "\xEF\xBB\xBFThickness [cm]\r\n\r\n1;2,5;3\r\n4;5;6\r\n;;\r\n",
        "# in m\n0.01 0.025 0.03\n0.04 0.05 0.06\n", "a\tb\tc\n10\t25\t30\n40\t50\t60\n",
        ",0,1,2\n0,10,25,30\n1,40,50,60\n"}) {
    BOOST_TEST_CONTEXT(text) {
      const Thickness read = thickness_in_table(text).thickness;
      BOOST_TEST_REQUIRE(read.table.size() == 6);
      BOOST_TEST(read.table.isApprox(expected));
      BOOST_TEST(read.angles_u.size() + read.angles_v.size() == 0);
    }
  }
  BOOST_TEST(thickness_in_table("1,2", "in").thickness.table(0, 1) == 50.8);
  BOOST_TEST(thickness_in_table("1\n2\n3\n").thickness.table.rows() == 3);
}

BOOST_AUTO_TEST_CASE(a_corner_that_is_no_number_marks_angles) {
  for (const char* text : {",0,90,180\n0,1,2,3\n30,4,5,6\n", "phi\\theta;0;90;180\n0;1;2;3\n30;4;5;6\n",
                           "   0 90 180\n0  1 2 3\n30 4 5 6\n",
                           "Wall\nu / v 0\u00B0 90\u00B0 180\u00B0\n0\u00B0 1 2 3\n30\u00B0 4 5 6\n",
                           "\t0\t90\t180\n0\t1\t2\t3\n30\t4\t5\t6\n"}) {
    BOOST_TEST_CONTEXT(text) {
      const auto [read, warnings] = thickness_in_table(text);
      BOOST_TEST_REQUIRE(read.table.size() == 6);
      BOOST_TEST(read.table.isApprox(Eigen::MatrixXd{{1, 2, 3}, {4, 5, 6}}));
      BOOST_TEST(read.angles_u.isApprox(Eigen::Vector2d(0, pi / 6)));
      BOOST_TEST(read.angles_v.isApprox(Vector(0, pi / 2, pi)));
      BOOST_TEST(warnings.empty());
    }
  }
}

BOOST_AUTO_TEST_CASE(a_column_of_angles_is_known_by_its_name) {
  const Thickness by_u = thickness_in_table("phi,thickness\n0,5\n90,7\n").thickness;
  BOOST_TEST((by_u.table.rows() == 2 && by_u.table.cols() == 1 && by_u.angles_u[1] == pi / 2));
  const Thickness by_v = thickness_in_table("theta (deg),thickness (cm)\n0,5\n90,7\n").thickness;
  BOOST_TEST((by_v.table.rows() == 1 && by_v.table(0, 1) == 70 && by_v.angles_v[1] == pi / 2));
}

BOOST_AUTO_TEST_CASE(doubt_is_named) {
  BOOST_TEST(thickness_in_table("0,0,90,180\n0,1,2,3\n").warnings.at(0).find("read as thicknesses") !=
             std::string::npos);
  BOOST_TEST(refuses([] { thickness_in_table("nothing\n"); }, "no row of numbers"));
  BOOST_TEST(refuses([] { thickness_in_table("1,2,3\n4,5\n6,7,8\n"); }, "line 2 has 2 cells"));
  BOOST_TEST(refuses([] { thickness_in_table("1,2,3\n4,x,6\n6,7,8\n"); }, "line 2, column 2"));
  BOOST_TEST(refuses([] { thickness_in_table("N/A,2.5,3\n4,5,6\n6,7,8\n"); },
                     "line 1: the first cell is no number"));
  BOOST_TEST(refuses([] { thickness_in_table("u,0,x,180\n0,4,5,6\n9,6,7,8\n"); }, "line 1, column 3"));
  std::string wide;
  for (int i = 0; i < 400; ++i) wide += "1,2\n";
  BOOST_TEST(refuses([&] { thickness_in_table(wide); }, "past the limit"));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace epicycle::test
