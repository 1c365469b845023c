#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

namespace epicycle::detail {

/// A value in a TOML text that knows its place there. Each accessor throws Error, with that place, for a
/// value of another type. Only its own source file sees toml++, which is slow to compile.
class TomlValue {
 public:
  /// From UTF-8. Throws Error with the line and column, or for text past the limits.
  static TomlValue parse(std::string_view text);

  /// Such as "line 7: layer.thickness".
  std::string place() const;
  [[noreturn]] void refuse(std::string_view cause) const;

  bool is_text() const { return kind_ == Kind::text; }
  bool is_list() const { return kind_ == Kind::list; }
  bool is_table() const { return kind_ == Kind::table; }

  /// Always finite.
  double number() const;
  int whole(int least, int most) const;
  bool flag() const;
  const std::string& text() const;
  const std::vector<TomlValue>& items() const;

  /// Null if the key is missing, which `at` refuses.
  const TomlValue* find(std::string_view key) const;
  const TomlValue& at(std::string_view key) const;
  /// Refuses any other key.
  void allow_keys(std::initializer_list<std::string_view> keys) const;

 private:
  enum class Kind { number, flag, text, list, table, date };
  friend struct TomlCopy;

  void require(Kind kind) const;

  Kind kind_ = Kind::table;
  unsigned line_ = 0;
  /// In its table, and with those of the tables round that.
  std::string key_;
  std::string path_;
  double number_ = 0;
  std::string text_;
  std::vector<TomlValue> children_;
};

}  // namespace epicycle::detail
