#pragma once

#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "epicycle/types.hpp"

namespace epicycle::detail {

struct JsonTree;

/// A value in a JSON text that knows its place there. Each accessor throws Error, with that place,
/// for a value of another type.
class JsonValue {
 public:
  /// From UTF-8. Throws Error with the line and column, or for text past the limits.
  static JsonValue parse(std::string_view text);
  /// As Python writes it, with a bare Infinity or NaN, which become null.
  static JsonValue parse_with_infinities(std::string_view text);

  bool is_null() const;
  bool is_text() const;
  bool is_list() const;
  bool is_object() const;

  /// After the value's place, such as "objects[2].points[0]".
  [[noreturn]] void refuse(std::string_view cause) const;

  /// Always finite.
  double number() const;
  int whole(int least, Eigen::Index most) const;
  bool flag() const;
  const std::string& text() const;
  /// Refuses more than `most`.
  std::vector<JsonValue> items(size_t most) const;
  Values numbers() const;
  /// A list of points that all have two coordinates, or all three, times `scale`.
  Points points(double scale) const;

  /// Both refuse a key that is given twice, and `at` one that is missing.
  std::optional<JsonValue> find(std::string_view key) const;
  JsonValue at(std::string_view key) const;
  /// Each key with its value, in the order of the text.
  std::vector<std::pair<std::string, JsonValue>> members() const;
  /// Refuses any other key.
  void allow_keys(std::initializer_list<std::string_view> keys) const;

 private:
  JsonValue(std::shared_ptr<const JsonTree> tree, size_t index);

  std::shared_ptr<const JsonTree> tree_;
  size_t index_;
};

/// JSON's spelling of a value, on one line. A number reads back bit for bit.
std::string json_text(std::string_view text);
std::string json_number(double number);
std::string json_numbers(const Values& numbers);

}  // namespace epicycle::detail
