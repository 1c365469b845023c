#include <algorithm>
#include <unordered_map>

#include "epicycle/limits.hpp"
#include "table/cells.hpp"
#include "table/columns.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

class ColumnTally {
 public:
  void add(std::string_view cell, char decimal) {
    const std::optional<double> value = number_in_cell(cell, decimal);
    if (!cell.empty()) ++filled_;
    if (value) ++numbers_;
    if (value && std::ranges::all_of(cell, is_digit)) {
      ++whole_;
      if (*value > last_number_) ++rises_;
      if (rows_ == 0 ? *value <= 1 : *value == last_number_ + 1) ++counted_;
      last_number_ = *value;
    }
    if (rows_ == 0 || !cell.empty()) {
      std::string name = decomposed(cell);
      if (rows_ == 0 || name != last_cell_) ++runs_;
      last_cell_ = std::move(name);
    }
    if (rows_with_.size() <= limits::objects) ++rows_with_[last_cell_];
    ++rows_;
  }

  ColumnSurvey survey() const {
    size_t groups = 0;
    size_t strays = 0;  // a mistyped id must not hide the others
    for (const auto& [value, rows] : rows_with_) {
      if (rows >= 3)
        ++groups;
      else
        strays += rows;
    }
    const bool grouped = groups > 1 && strays <= std::max<size_t>(rows_ / 20, 1) &&
                         !rows_with_.contains("") && rows_with_.size() <= limits::objects;
    return {.numeric = 2 * numbers_ >= filled_ && numbers_ > 0,
            .gaps = filled_ < rows_,
            .counter = counted_ == rows_,
            .rising = whole_ == rows_ && rows_ > 5 && 5 * rises_ > 4 * rows_,
            .groups = grouped ? groups : 0,
            .in_runs = grouped && runs_ <= groups + 2 * strays};
  }

 private:
  size_t rows_ = 0;
  size_t filled_ = 0;
  size_t numbers_ = 0;
  size_t whole_ = 0;
  size_t rises_ = 0;
  size_t counted_ = 0;
  size_t runs_ = 0;
  double last_number_ = -1;
  std::string last_cell_;
  std::unordered_map<std::string, size_t> rows_with_;
};

}  // namespace

std::vector<ColumnSurvey> survey_columns(const Table& table) {
  constexpr size_t widest = 100;
  std::vector<ColumnTally> tallies(std::min(table.width, widest));
  for (const TableLine& line : table.rows) {
    const TableRow row = table.split(line);
    for (size_t column = 0; column < tallies.size(); ++column)
      tallies[column].add(row.cell(column), table.decimal);
  }
  std::vector<ColumnSurvey> surveys(tallies.size());
  std::ranges::transform(tallies, surveys.begin(), &ColumnTally::survey);
  return surveys;
}

}  // namespace epicycle::detail
