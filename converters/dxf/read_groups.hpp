#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "epicycle/types.hpp"

/// The text of a DXF: groups of two lines, a code and a value. Code 0 starts a record.
namespace epicycle::detail {

struct DxfGroup {
  int code = 0;
  std::string_view value{};  ///< trimmed
  std::size_t line = 0;      ///< of the value

  /// Each throws Error with the line.
  double number() const;
  int integer() const;
  /// In any letter case; `word` is in capitals.
  bool says(std::string_view word) const;
};

class DxfCursor {
 public:
  explicit DxfCursor(std::string_view text, std::size_t lines_before = 0)
      : rest_(text), line_(lines_before) {}
  /// Passes over comments. Throws Error where a code belongs and is not.
  std::optional<DxfGroup> next();
  std::string_view rest() const { return rest_; }

 private:
  std::string_view take_line();

  std::string_view rest_;
  std::size_t line_;
};

/// An entity, a row of a table, or a mark such as ENDBLK.
struct DxfRecord {
  DxfGroup type{};
  std::string_view body{};  ///< its further groups
  std::size_t points = 0;
};

/// The groups of one record.
class DxfFields {
 public:
  explicit DxfFields(const DxfRecord& record);

  const std::vector<DxfGroup>& all() const { return groups_; }
  /// Each takes the first group with the code.
  std::string_view text(int code) const;
  double number(int code, double otherwise) const;
  int integer(int code, int otherwise = 0) const;
  /// Each throws Error if the group is missing. A point has y at code + 10 and may have z at code + 20.
  double number(int code) const;
  Vector point(int code) const;
  Vector point(int code, const Vector& otherwise) const;

  /// Each takes every group with the code.
  std::vector<double> numbers(int code) const;
  std::vector<Vector> points(int code) const;

 private:
  const DxfGroup* find(int code) const;

  DxfGroup type_;
  std::vector<DxfGroup> groups_;
};

struct DxfSections {
  std::optional<DxfGroup> unit{};  ///< $INSUNITS
  std::vector<DxfRecord> layers{};
  std::vector<DxfRecord> blocks{};  ///< each BLOCK, its entities and its ENDBLK
  std::vector<DxfRecord> entities{};
};

/// Throws Error for a file that is cut short.
DxfSections dxf_sections_of(std::string_view text);

}  // namespace epicycle::detail
