#include "table/columns.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <numbers>

#include "numeric/check.hpp"
#include "table/cells.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace epicycle::detail {
namespace {

using Columns = std::vector<size_t>;

bool has_column(const Columns& columns, size_t column) {
  return std::ranges::find(columns, column) != columns.end();
}

/// From 1, as `columns` takes them.
std::string column_numbers(Columns columns) {
  for (size_t& column : columns) ++column;
  return fmt::format("{}", fmt::join(columns, ","));
}

/// The table can be read in two ways; `one_way` is a value of the parameter that settles it.
Error::Fault in_doubt(const char* parameter, const Columns& one_way = {}) {
  if (one_way.empty()) return {Error::Kind::ambiguous, parameter};
  return {Error::Kind::ambiguous, parameter, column_numbers(one_way)};
}

class LayoutFinder {
 public:
  LayoutFinder(const Table& table, const TableOptions& options, std::vector<std::string>& warnings)
      : table_(table), options_(options), warnings_(warnings), surveys_(survey_columns(table)) {}

  Layout find(bool polar) {
    layout_ = {.polar = polar, .header = find_header(table_, options_.columns)};
    take_asked_group();
    layout_.values = options_.columns.empty() ? values_by_header() : asked_values();
    layout_.named = !layout_.values.empty();
    if (!layout_.named) layout_.values = values_by_position();
    if (options_.group.empty()) find_group();
    find_scales();
    return layout_;
  }

 private:
  std::string title(size_t column) const {
    const std::string text = layout_.label(column).text;
    return fmt::format("column {}{}", column + 1, text.empty() ? "" : " (" + in_quotes(text) + ")");
  }

  size_t asked_column(std::string_view name) const {
    name = trimmed(name);
    const size_t width = std::max(table_.width, layout_.header.labels.size());
    if (!name.empty() && std::ranges::all_of(name, is_digit)) {
      const double number = parse_number(name).value_or(0);
      if (number >= 1 && number <= static_cast<double>(width)) return static_cast<size_t>(number) - 1;
      fail("there is no column {}; they count from 1 to {}", in_quotes(name), width);
    }
    const Columns found = columns_named(layout_.header, name);
    if (found.size() == 1) return found.front();
    if (found.size() > 1)
      fail("columns {} are all named {}; give a number", column_numbers(found), in_quotes(name));
    std::string names;
    for (const Label& label : layout_.header.labels) {
      if (names.size() < 150) names += (names.empty() ? ", or a name: " : ", ") + in_quotes(label.text);
    }
    fail("there is no column {}; give a number from 1 to {}{}", in_quotes(name), width, names);
  }

  void take_asked_group() {
    const std::string& group = options_.group;
    const bool keyword =
        (group == "none" || group == "blank") && columns_named(layout_.header, group).empty();
    layout_.group_by_blank_rows = keyword && group == "blank";
    if (!keyword && !group.empty()) layout_.group = asked_column(group);
  }

  Columns asked_values() const {
    const size_t count = options_.columns.size();
    if (count != 2 && (count != 3 || layout_.polar)) {
      fail("name {}, not {}", layout_.polar ? "two columns, angle and radius" : "two or three columns",
           count);
    }
    Columns columns;
    for (const std::string& name : options_.columns) {
      const size_t column = asked_column(name);
      if (has_column(columns, column)) fail("{} is named twice; name different ones", title(column));
      columns.push_back(column);
    }
    return columns;
  }

  /// The columns whose labels are most like the role.
  Columns columns_for(Role role) const {
    Columns best;
    int most = 1;
    for (size_t column = 0; column < layout_.header.labels.size(); ++column) {
      const int score = likeness(layout_.header.labels[column], role);
      if (score > most) best.clear();
      most = std::max(most, score);
      if (score == most) best.push_back(column);
    }
    return best;
  }

  /// Empty unless the header names them.
  Columns values_by_header() const {
    std::vector<Columns> found{columns_for(Role::x), columns_for(Role::y)};
    if (layout_.polar) {
      found = {columns_for(Role::angle), columns_for(Role::radius)};
      for (const size_t column : columns_for(Role::lift)) {
        if (!has_column(found[1], column)) found[1].push_back(column);
      }
    }
    if (found[0].empty() || found[1].empty() || found[0] == found[1]) return {};
    if (const Columns z = columns_for(Role::z); !layout_.polar && !z.empty() && !is_unfilled(z.front())) {
      found.push_back(z);
    }
    Columns columns;
    for (const Columns& rivals : found) {
      if (rivals.size() > 1) {
        fail(in_doubt("columns"), "line {}: {} and {} could hold the same thing; choose with `columns`",
             layout_.header.line, title(rivals[0]), title(rivals[1]));
      }
      columns.push_back(rivals.front());
    }
    return columns;
  }

  bool is_unfilled(size_t column) const {
    return std::ranges::all_of(
        table_.rows, [&](const TableLine& line) { return table_.split(line).cell(column).empty(); });
  }

  void require_right_kind_of_table() const {
    const auto has = [&](Role role) { return !columns_for(role).empty(); };
    if (!layout_.polar && has(Role::angle) && (has(Role::radius) || has(Role::lift))) {
      fail({Error::Kind::ambiguous, "polar", "true"},
           "line {}: the header names an angle, not x and y; add `polar=true`, or choose with `columns`",
           layout_.header.line);
    }
    if (layout_.polar && has(Role::x) && has(Role::y)) {
      fail({Error::Kind::ambiguous, "polar", "false"},
           "line {}: the header names x and y, not an angle and a radius; leave out `polar=true`, or choose "
           "with `columns`",
           layout_.header.line);
    }
  }

  Columns values_by_position() {
    require_right_kind_of_table();
    Columns columns;
    for (size_t column = 0; column < surveys_.size(); ++column) {
      if (surveys_[column].numeric && layout_.group != column) columns.push_back(column);
    }
    if (columns.size() < 2) {
      const TableLine& first = table_.rows.front();
      fail("line {}: a point needs two columns of numbers, but rows such as {} have {}", first.number,
           in_quotes(first.text), columns.empty() ? "none" : "one");
    }
    if (columns.size() > 2 && surveys_[columns.front()].counter && !layout_.polar) {
      warnings_.push_back(fmt::format("{} counts the rows, so it is not read as x; `columns` overrides this",
                                      title(columns.front())));
      columns.erase(columns.begin());
    }
    if (columns.size() > (layout_.polar ? 2U : 3U)) {
      fail(in_doubt("columns", {columns[0], columns[1]}),
           "there are {} columns of numbers, and no header says which hold {}; choose with `columns`, as in "
           "`columns={}`",
           columns.size(), layout_.polar ? "the angle and the radius" : "x and y",
           column_numbers({columns[0], columns[1]}));
    }
    if (columns.size() == 3) require_three_coordinates(columns);
    order_by_partial_header(columns);
    return columns;
  }

  /// One known name is enough to order a polar table; one out of its place is worth a word in another.
  void order_by_partial_header(Columns& columns) {
    const auto is = [&](size_t i, Role role) { return likeness(layout_.label(columns[i]), role) > 0; };
    if (layout_.polar) {
      if (!is(0, Role::angle) && (is(1, Role::angle) || is(0, Role::radius) || is(0, Role::lift))) {
        std::swap(columns[0], columns[1]);
      }
    } else if (is(0, Role::y) || is(0, Role::z) || is(1, Role::x) || is(1, Role::z)) {
      warnings_.push_back(fmt::format("{} is read as x, and {} as y", title(columns[0]), title(columns[1])));
    }
  }

  /// Whether every row reads like "1 234.5" from this column on.
  bool may_be_thousands(size_t column) const {
    return table_.separator == ' ' && std::ranges::all_of(table_.rows, [&](const TableLine& line) {
             const TableRow row = table_.split(line);
             const std::string_view next = row.cell(column + 1);
             return next.find(table_.decimal) == 3 &&
                    number_in_cell(fmt::format("{} {}", row.cell(column), next), table_.decimal).has_value();
           });
  }

  void require_three_coordinates(const Columns& columns) const {
    const std::string all = column_numbers(columns);
    for (const size_t column : columns) {
      Columns others = columns;
      std::erase(others, column);
      if (may_be_thousands(column)) {
        fail(in_doubt("columns", columns),
             "the space after {} may part thousands or columns; remove it, or give `columns={}`",
             title(column), all);
      }
      if (surveys_[column].in_runs && !layout_.group && column != columns[1]) {
        fail(in_doubt("group", {column}),
             "{} may tell {} outlines apart, or be a coordinate; give `group={}`, or `columns={}` with "
             "`group=none`",
             title(column), surveys_[column].groups, column + 1, all);
      }
      if (surveys_[column].rising) {
        fail(in_doubt("columns", others),
             "{} may number the points, or be a coordinate; give `columns={}`, or `columns={}`",
             title(column), column_numbers(others), all);
      }
    }
    if (!layout_.label(columns[0]).words.empty() && layout_.header.labels.size() == table_.width &&
        table_.separator != ' ') {
      fail(in_doubt("columns", columns),
           "line {}: the header does not say which columns hold x and y; choose with `columns`, as in "
           "`columns={}`",
           layout_.header.line, all);
    }
  }

  bool names_groups(size_t column) const { return likeness(layout_.label(column), Role::group) > 0; }

  /// A column that is named like an id, and runs like one, is taken for one. Either alone leaves doubt.
  void find_group() {
    Columns sure;
    Columns doubtful;
    for (size_t column = 0; column < surveys_.size(); ++column) {
      const ColumnSurvey& survey = surveys_[column];
      if (survey.groups == 0) continue;
      if (has_column(layout_.values, column)) {
        if (survey.in_runs && layout_.values.size() == 3 && column == layout_.values[2]) {
          warnings_.push_back(
              fmt::format("{0} has {1} levels, but all rows are read as one outline; `group={2}` parts them",
                          title(column), survey.groups, column + 1));
        }
      } else if (survey.in_runs && names_groups(column)) {
        sure.push_back(column);
      } else if (names_groups(column) || (survey.in_runs && !survey.gaps && !layout_.polar)) {
        doubtful.push_back(column);
      }
    }
    const auto groups = [&](size_t column) { return surveys_[column].groups; };
    if (!sure.empty() &&
        std::ranges::all_of(sure, [&](size_t column) { return groups(column) == groups(sure[0]); })) {
      layout_.group = sure.front();
      warnings_.push_back(fmt::format(
          "{} parts the rows into {} outlines; `group={}` confirms this, and `group=none` joins them",
          title(sure.front()), groups(sure.front()), sure.front() + 1));
    } else if (!sure.empty() || !doubtful.empty()) {
      const size_t column = sure.empty() ? doubtful.front() : sure.front();
      fail(in_doubt("group", {column}),
           "{} may tell {} outlines apart; give `group={}`, or `group=none` for one outline", title(column),
           groups(column), column + 1);
    }
  }

  double angle_scale(size_t column) const {
    const std::string unit = layout_.label(column).unit;
    if (is_radians(unit) || lower_case(layout_.label(column).text) == "rad") return 1;
    if (unit.empty() || is_degrees(unit)) return std::numbers::pi / 180;
    fail("line {}: the unit of {} is neither deg nor rad; write one of them in the header",
         layout_.header.line, title(column));
  }

  /// A heading such as "All lengths in inches" is prose, and too loose to act on.
  void warn_of_unit_in_heading() {
    for (const TableLine& line : table_.headings) {
      const std::vector<std::string> words = words_of(line.text);
      if (line.number == layout_.header.line || words.empty()) continue;
      if (length_unit(words.back()).value_or(1) == 1) continue;
      const bool in_phrase =
          line.text.find_first_of("([") != line.text.npos || std::ranges::count(words, "in") > 0;
      if (table_.airfoil && words.back().size() <= 2 && !in_phrase) continue;  // as in "RAF 34 M"
      warnings_.push_back(
          fmt::format("line {} mentions {}, but lengths are read as mm; `units` names their unit",
                      line.number, in_quotes(words.back())));
      return;
    }
  }

  void find_scales() {
    const Columns lengths(layout_.values.begin() + (layout_.polar ? 1 : 0), layout_.values.end());
    std::optional<double> common;
    if (!options_.units.empty()) common = millimetres_in(options_.units);
    for (const size_t column : lengths) {
      const std::optional<double> own = length_unit(layout_.label(column).unit);
      if (own && !options_.units.empty() && own != common) {
        fail({Error::Kind::invalid, "units"},
             "line {}: {} has its own unit, which is not {}; leave out `units`, or correct the header",
             layout_.header.line, title(column), in_quotes(options_.units));
      }
      if (!common) common = own;
    }
    if (!common) warn_of_unit_in_heading();
    if (layout_.polar) layout_.scales.push_back(angle_scale(layout_.values.front()));
    for (const size_t column : lengths) {
      const std::string unit = layout_.label(column).unit;
      layout_.scales.push_back(length_unit(unit).value_or(common.value_or(1)));
      if (length_unit(unit) || !options_.units.empty() || (unit.empty() && !common)) continue;
      warnings_.push_back(fmt::format("{} names no known unit, so 1 is read as {} mm; `units` names one",
                                      title(column), layout_.scales.back()));
    }
  }

  const Table& table_;
  const TableOptions& options_;
  std::vector<std::string>& warnings_;
  std::vector<ColumnSurvey> surveys_;
  Layout layout_;
};

}  // namespace

Layout find_layout(const Table& table, const TableOptions& options, bool polar,
                   std::vector<std::string>& warnings) {
  return LayoutFinder(table, options, warnings).find(polar);
}

}  // namespace epicycle::detail
