#include "table/table.hpp"

#include "support/support.hpp"

namespace epicycle::test {
BOOST_AUTO_TEST_SUITE(table_test)

using Numbers = std::vector<double>;

Numbers numbers_in(std::string_view text, char decimal = 0) {
  const detail::Table table = detail::split_table(text, decimal);
  Numbers numbers;
  for (const auto& line : table.rows) {
    const detail::TableRow row = table.split(line);
    for (size_t column = 0; column < std::max(row.cells.size(), table.width); ++column)
      numbers.push_back(table.number(row, column));
  }
  return numbers;
}

BOOST_AUTO_TEST_CASE(every_way_of_saving_gives_the_same_numbers) {
  for (const char* text :
       {"1.5,-2\n3,0.25", "1.5;-2\n3;0.25\n", "1,5;-2\n3;0,25", "1,5\t-2\n3\t0,25", "1,5 -2\n3 0,25",
        "  1.5   -2\n 3 \t 0.25", "1.5, -2,\n3, 0.25,,", "\"1,5\",\"-2\"\n\"3\",\"0,25\"",
        "sep=;\nx;y\n1,5;-2\n;\n3;2,5E-1", "My cam, 2nd try\n\nx,y\n1.5,-2 # nose, hard\n# 7,7\n\n3,0.25",
        "```csv\n1.5,-2\n3,0.25\n```", "NACA 2412\n1.5\u00A0 \u22122\n+3 2.5D-1"}) {
    BOOST_TEST((numbers_in(text) == Numbers{1.5, -2, 3, 0.25}), text);
  }
}

BOOST_AUTO_TEST_CASE(headings_and_gaps_are_kept) {
  const auto table = detail::split_table("Wings\nid,\"x, mm\",y\nleft wing,1,2\n\nright wing,3,4\n");
  BOOST_TEST(table.headings.size() == 2U);
  BOOST_TEST(table.header.value().cells[1] == "x, mm");
  BOOST_TEST(table.split(table.rows.at(1)).cells[0] == "right wing");
  BOOST_TEST(table.rows[1].number == 5);
  BOOST_TEST((table.rows[1].after_blank && !table.rows[0].after_blank));
  BOOST_TEST(detail::split_table("# x_m,y_m\n1,2\n3,4").header.value().cells[0] == "x_m");
}

BOOST_AUTO_TEST_CASE(no_row_is_lost_without_a_word) {
  BOOST_TEST(refuses([] { numbers_in("1,2\n#N/A,4\n5,6"); }, "line 2, column 1"));
  BOOST_TEST(refuses([] { numbers_in("1,2\n####,4\n5,6"); }, "line 2, column 1"));
  BOOST_TEST(refuses([] { numbers_in("1,2\n3,4\nend"); }, "line 3, column 1"));
  BOOST_TEST(refuses([] { numbers_in("1,2,3\n4,,6"); }, "line 2, column 2: the cell is empty"));
  BOOST_TEST(refuses([] { numbers_in("1,2,3o\n4,5,6"); }, "line 1, column 3"));
  BOOST_TEST(refuses([] { numbers_in("1,nan\n4,5"); }, "not a finite number"));
  BOOST_TEST(detail::split_table("1 2\n3,4\n5,6").warnings.size() == 1U);
  BOOST_TEST(refuses([] { numbers_in("1,2o\n3,4\n5,6"); }, "line 1, column 2"));
  BOOST_TEST(refuses([] { numbers_in("x,y\n1.5,\n3,4\n5,6"); }, "line 2, column 2"));
  BOOST_TEST(refuses([] { numbers_in(std::string(2'000'001, '\n')); }, "limit"));
}

BOOST_AUTO_TEST_CASE(a_doubtful_decimal_mark_is_named) {
  BOOST_TEST(refuses([] { numbers_in("1,234\t5\n6\t7"); }, R"(line 1: in "1,234")"));
  BOOST_TEST(refuses([] { numbers_in("1.234;5\n6;7"); }, "`decimal`"));
  BOOST_TEST(refuses([] { numbers_in("1.5;2\n3;4,5"); }, R"(line 2 has "4,5")"));
  BOOST_TEST((numbers_in("1,234\t5", ',') == Numbers{1.234, 5}));
  BOOST_TEST((numbers_in("1,234\t5", '.') == Numbers{1234, 5}));
  BOOST_TEST((numbers_in("1.234,5;0,5") == Numbers{1234.5, 0.5}));
  BOOST_TEST(refuses([] { numbers_in("1,5;2", '.'); }, "with the decimal mark '.'"));
}

BOOST_AUTO_TEST_CASE(spaces_and_apostrophes_may_part_thousands) {
  for (const char* text : {"1 234,5;-2 000\n3;4", "1 234.5,-2 000\n3,4", "1\u202F234,5\t-2\u00A0000\n3\t4",
                           "1'234.5;-2'000\n3;4"}) {
    BOOST_TEST((numbers_in(text) == Numbers{1234.5, -2000, 3, 4}), text);
  }
  BOOST_TEST((numbers_in("1,5 200,5\n2,5 300,5") == Numbers{1.5, 200.5, 2.5, 300.5}));
}

BOOST_AUTO_TEST_CASE(a_quoted_cell_may_span_lines_but_not_rows) {
  const auto table = detail::split_table("x,y,note\n1,2,\"a\n\n# b\"\n3,4,5\" pipe\n5,6,\"open\n");
  BOOST_TEST(table.rows.size() == 3U);
  BOOST_TEST(table.rows.at(1).number == 5);
  BOOST_TEST(refuses([] { numbers_in("1,2,\"\n3,4,\"\n5,6,a"); }, "line 1: a quote opens"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace epicycle::test
