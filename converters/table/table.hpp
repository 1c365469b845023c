#pragma once

#include <optional>
#include <string>
#include <vector>

namespace epicycle::detail {

/// One line, or several that a quoted cell spans. Lines are split on demand, to save memory.
struct TableLine {
  std::string_view text{};
  int number = 0;  ///< from 1
  bool comment = false;
  bool after_blank = false;  ///< a blank row comes before it
};

struct TableRow {
  int line = 0;
  std::vector<std::string_view> cells{};  ///< trimmed, without their outer quotes or trailing empty ones

  /// Empty past the end.
  std::string_view cell(size_t column) const { return column < cells.size() ? cells[column] : ""; }
  size_t count_numbers() const;
};

struct Table {
  /// Titles, headers and comments above the rows.
  std::vector<TableLine> headings{};
  /// The line above the rows, if it has as many cells as most of them; it may be a comment.
  std::optional<TableRow> header{};
  /// From the first line of numbers to the end, whatever they hold, but for comments and blank rows.
  /// Empty if there is no such line.
  std::vector<TableLine> rows{};
  size_t width = 0;      ///< of most rows
  char separator = ' ';  ///< ' ' stands for any run of spaces and tabs
  char decimal = '.';
  std::vector<std::string> warnings{};
  /// The rows run round a unit chord.
  bool airfoil = false;
  /// Parentheses round a cell mean nothing.
  bool bare_cells = false;

  TableRow split(const TableLine& line) const;
  /// Without a comment's mark, and with a unit in brackets kept in the cell of its name.
  TableRow split_heading(const TableLine& line) const;
  /// The finite number in a cell, counted from 0. Throws Error with the line and the column.
  double number(const TableRow& row, size_t column) const;
};

/// Splits decoded text, into which the result points, at commas, semicolons, tabs or spaces.
/// `decimal` is '.', ',' or 0 to find it. Throws Error, with the line, where the text leaves it in
/// doubt, and past the limit on rows.
Table split_table(std::string_view text, char decimal = 0);

/// The decimal mark of the rows. Throws Error where they leave it in doubt.
char find_decimal(const Table& table);

}  // namespace epicycle::detail
