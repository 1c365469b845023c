#include "table/labels.hpp"

#include <algorithm>
#include <array>

#include "numeric/check.hpp"
#include "table/cells.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace epicycle::detail {
namespace {

/// `list` has a space before and after each word.
bool is_listed(std::string_view word, std::string_view list) {
  return list.find(fmt::format(" {} ", word)) != list.npos;
}

bool names_a_unit(std::string_view word) {
  return length_unit(word) || is_degrees(word) || is_radians(word) ||
         is_listed(word, " px pixels pt mil mils thou yd dm ");
}

Label label_of(std::string_view text) {
  Label label{.text = std::string(text)};
  const size_t bracket = std::min(text.find_last_of("[("), text.size());
  label.words = words_of(text.substr(0, bracket));
  if (const auto inside = words_of(text.substr(bracket, text.find_first_of("])", bracket) - bracket));
      !inside.empty()) {
    label.unit = inside.back();
  } else if (text.ends_with("\")")) {
    label.unit = "in";
  } else if (label.words.size() > 1 && names_a_unit(label.words.back())) {
    label.unit = label.words.back();
    label.words.pop_back();
    if (label.words.size() > 1 && label.words.back() == "in") label.words.pop_back();
  } else if (label.words.size() == 1 && names_a_unit(label.words.front()) && label.words.front() != "rad") {
    label.unit = label.words.front();
  }
  return label;
}

Header header_of(const TableRow& row) {
  Header header{.line = row.line};
  for (const std::string_view cell : row.cells) header.labels.push_back(label_of(cell));
  return header;
}

bool names_columns(const Header& header, const std::vector<std::string>& asked) {
  const auto column = [&](Role role) {
    return std::ranges::find_if(header.labels, [&](const Label& label) { return likeness(label, role) > 0; });
  };
  const auto both = [&](Role first, Role second) {
    const auto none = header.labels.end();
    return column(first) != none && column(second) != none && column(first) != column(second);
  };
  const auto named = [&](const std::string& name) {
    return !is_number_cell(name) && !columns_named(header, name).empty();
  };
  return both(Role::x, Role::y) || both(Role::angle, Role::radius) || both(Role::angle, Role::lift) ||
         (!asked.empty() && std::ranges::all_of(asked, named));
}

/// A comment need not be parted as the rows are. It must have a cell for each column, as prose seldom has.
std::optional<Header> header_in_line(const Table& table, const TableLine& line,
                                     const std::vector<std::string>& asked) {
  for (const char separator : {table.separator, ',', ';', ' '}) {
    const Header header = header_of(Table{.separator = separator}.split_heading(line));
    const bool aligned = separator == table.separator && separator != ' ' &&
                         (!line.comment || header.labels.size() > table.width);
    const auto plain = [](const Label& label) { return label.words.size() == 1; };
    const bool short_one =
        header.labels.size() < table.width && !line.comment && std::ranges::all_of(header.labels, plain);
    if ((aligned || short_one || header.labels.size() == table.width) && names_columns(header, asked)) {
      return header;
    }
  }
  return std::nullopt;
}

void add_row_of_units(Header& header, const TableRow& row) {
  for (size_t column = 0; column < header.labels.size(); ++column) {
    const auto words = words_of(row.cell(column));
    if (words.size() == 1 && names_a_unit(words.front())) header.labels[column].unit = words.front();
  }
}

}  // namespace

std::vector<std::string> words_of(std::string_view text) {
  enum Kind { other, digit, small, capital };
  const auto kind_of = [](char letter) {
    if (is_digit(letter)) return digit;
    if (letter >= 'A' && letter <= 'Z') return capital;
    return (letter >= 'a' && letter <= 'z') || static_cast<unsigned char>(letter) > 127 ? small : other;
  };
  std::vector<std::string> words;
  Kind before = other;
  for (; !text.empty(); text.remove_prefix(1)) {
    const bool no_break_space = text.starts_with("\u00A0");
    if (no_break_space) text.remove_prefix(1);
    const Kind kind = no_break_space ? other : kind_of(text.front());
    const bool goes_on =
        (kind == before || (kind == small && before == capital)) && !text.starts_with("\u00B0");
    if (kind != other && !goes_on) words.emplace_back();
    if (kind != other) words.back() += lower_case(text.substr(0, 1));
    before = kind;
  }
  return words;
}

bool is_degrees(std::string_view unit) { return is_listed(unit, " deg degree degrees \u00B0 "); }
bool is_radians(std::string_view unit) { return is_listed(unit, " rad radian radians "); }

int likeness(const Label& label, Role role) {
  constexpr std::array<std::string_view, 7> names{
      " x xcoord xpos posx easting ",
      " y ycoord ypos posy northing ",
      " z zcoord zpos posz ",
      " angle theta phi deg degree degrees radians \u03B8 \u03C6 ",
      " radius r rho \u03C1 ",
      " lift displacement rise ",
      " id name part group outline contour curve shape specimen loop profile "};
  const auto is_name = [&](const std::string& word) {
    return is_listed(word, names[static_cast<size_t>(role)]);
  };
  if (std::ranges::any_of(label.words, is_name)) return label.words.size() == 1 ? 2 : 1;
  return role == Role::angle && (is_degrees(label.unit) || is_radians(label.unit)) ? 1 : 0;
}

Header find_header(const Table& table, const std::vector<std::string>& asked) {
  constexpr size_t farthest = 50;
  const size_t count = table.headings.size();
  for (size_t above = 1; above <= std::min(count, farthest); ++above) {
    std::optional<Header> header = header_in_line(table, table.headings[count - above], asked);
    if (!header) continue;
    if (above > 1) add_row_of_units(*header, table.split_heading(table.headings[count - above + 1]));
    return *header;
  }
  if (!table.header) return {};
  const Header header = header_of(*table.header);
  // An airfoil's name may happen to have two words.
  const auto has_unit = [](const Label& label) { return length_unit(label.unit).has_value(); };
  return !table.airfoil || std::ranges::all_of(header.labels, has_unit) ? header : Header{};
}

std::vector<size_t> columns_named(const Header& header, std::string_view name) {
  const std::vector<std::string> words = words_of(decomposed(name));
  std::vector<size_t> as_written;
  std::vector<size_t> alike;
  for (size_t column = 0; column < header.labels.size(); ++column) {
    const Label& label = header.labels[column];
    if (label.text == name) as_written.push_back(column);
    const std::string text = decomposed(label.text);
    if (!words.empty() && (label_of(text).words == words || words_of(text) == words)) alike.push_back(column);
  }
  return as_written.empty() ? alike : as_written;
}

}  // namespace epicycle::detail
