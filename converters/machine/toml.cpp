#include "machine/toml.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "epicycle/limits.hpp"
#include "numeric/check.hpp"
#include "text/text.hpp"

#define TOML_ENABLE_FORMATTERS 0
#define TOML_ENABLE_WINDOWS_COMPAT 0
#define TOML_MAX_NESTED_VALUES 16
// Malformed text breaks some of what toml++ 3.3 asserts, and would tell the optimiser to assume.
#define TOML_ASSERT(condition) static_assert(true)
#pragma push_macro("NDEBUG")
#undef NDEBUG
#include <toml++/toml.h>
#pragma pop_macro("NDEBUG")

namespace epicycle::detail {
namespace {

static_assert(TOML_MAX_NESTED_VALUES == limits::nesting);

/// Past the comment or the string that the text starts with.
std::size_t toml_token_end(std::string_view text) {
  if (text[0] == '#') return std::min(text.find('\n'), text.size());
  const std::string_view quotes = text.substr(0, text.starts_with(std::string(3, text[0])) ? 3 : 1);
  std::size_t at = quotes.size();
  while (at < text.size() && !text.substr(at).starts_with(quotes))
    at += text[at] == '\\' && text[0] == '"' ? 2 : 1;
  at = std::min(at + quotes.size(), text.size());
  return quotes.size() == 1 ? at : std::min(text.find_first_not_of(text[0], at), text.size());
}

/// With plain blanks for no-break ones. It refuses what would harm toml++ 3.3: that recurses through dotted
/// keys without a limit, and has undefined behaviour where it asks whether a letter past ASCII is a blank.
std::string safe_for_toml(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  std::string safe;
  const auto line = [&] { return std::ranges::count(safe, '\n') + 1; };
  for (int dots = 0; !text.empty();) {
    const char letter = text[0];
    if (text.starts_with(no_break_space)) {
      safe += ' ';
      text.remove_prefix(no_break_space.size());
      continue;
    }
    if (letter == '\n' || letter == ',' || letter == '=') dots = 0;
    if (letter == '.' && ++dots > limits::nesting)
      fail("line {}: a key is nested past the limit of {}", line(), limits::nesting);
    const bool is_text = letter == '#' || letter == '"' || letter == '\'';
    const std::string_view token = text.substr(0, is_text ? toml_token_end(text) : 1);
    if (!is_text && !is_ascii(token)) {
      constexpr std::size_t longest_letter = 4;
      fail("line {}: malformed TOML: {} stands outside straight quotes", line(),
           in_quotes(utf8_of(characters_of(text.substr(0, longest_letter)).substr(0, 1))));
    }
    if (token.starts_with(R"(""")") && token.find('\\') != token.npos && !is_ascii(token))
      fail("line {}: put this text on one line, between single pairs of quotes", line());
    safe += token;
    text.remove_prefix(token.size());
  }
  return safe;
}

std::string on_one_line(std::string_view text) {
  std::u32string characters = characters_of(text);
  std::ranges::replace_if(
      characters, [](char32_t code) { return code < ' ' || code == '`'; }, U'?');
  return utf8_of(characters);
}

}  // namespace

struct TomlCopy {
  static TomlValue of(const toml::node& node, const std::string& path) {
    using Kind = TomlValue::Kind;
    TomlValue value;
    value.line_ = node.source().begin.line;
    value.path_ = path;
    if (const toml::table* table = node.as_table()) {
      for (const auto& [key, child] : *table) {
        const std::string quoted = in_quotes(key.str());
        value.children_.push_back(
            of(child, path + (path.empty() ? "" : ".") + quoted.substr(1, quoted.size() - 2)));
        value.children_.back().key_ = key.str();
      }
    } else if (const toml::array* list = node.as_array()) {
      value.kind_ = Kind::list;
      value.children_.reserve(list->size());
      for (const toml::node& child : *list) value.children_.push_back(of(child, path));
    } else if (node.is_string()) {
      value.kind_ = Kind::text;
      value.text_ = node.as_string()->get();
    } else if (node.is_boolean()) {
      value.kind_ = Kind::flag;
      value.number_ = node.as_boolean()->get() ? 1 : 0;
    } else {
      value.kind_ = node.is_number() ? Kind::number : Kind::date;
      value.number_ = node.is_integer() ? static_cast<double>(node.as_integer()->get()) : node.value_or(0.0);
    }
    return value;
  }
};

TomlValue TomlValue::parse(std::string_view text) {
  if (text.size() > limits::machine_bytes)
    fail("a machine's file is past the limit of {} MiB", limits::machine_bytes >> 20);
  try {
    return TomlCopy::of(toml::parse(safe_for_toml(text)), "");
  } catch (const toml::parse_error& error) {
    const std::string_view cause = error.description();
    fail("line {}, column {}: malformed TOML: {}{}", error.source().begin.line, error.source().begin.column,
         on_one_line(cause),
         cause.find("escape") != cause.npos ? "; put a path with backslashes in single quotes"
         : cause.find("value") != cause.npos
             ? R"(; text, and a length with its unit, go in straight quotes: "5cm")"
             : "");
  }
}

std::string TomlValue::place() const { return path_.empty() ? "" : fmt::format("line {}: {}", line_, path_); }

void TomlValue::refuse(std::string_view cause) const { fail({.place = place()}, "{}", cause); }

void TomlValue::require(Kind kind) const {
  constexpr std::array names{"a number", "true or false", "text in quotes", "a list", "a table", "a date"};
  if (kind_ != kind)
    refuse(fmt::format("expected {}, not {}", names.at(static_cast<int>(kind)),
                       names.at(static_cast<int>(kind_))));
}

double TomlValue::number() const {
  require(Kind::number);
  if (!std::isfinite(number_)) refuse("the number must be finite");
  return number_;
}

int TomlValue::whole(int least, int most) const {
  if (number() != std::round(number_) || number_ < least || number_ > most)
    refuse(fmt::format("this must be a whole number from {} to {}, not {}", least, most, number_));
  return static_cast<int>(number_);
}

bool TomlValue::flag() const {
  require(Kind::flag);
  return number_ != 0;
}

const std::string& TomlValue::text() const {
  require(Kind::text);
  return text_;
}

const std::vector<TomlValue>& TomlValue::items() const {
  require(Kind::list);
  return children_;
}

const TomlValue* TomlValue::find(std::string_view key) const {
  require(Kind::table);
  const auto found = std::ranges::find(children_, key, &TomlValue::key_);
  return found == children_.end() ? nullptr : &*found;
}

const TomlValue& TomlValue::at(std::string_view key) const {
  const TomlValue* found = find(key);
  if (found == nullptr) refuse(fmt::format("the key {} is missing", in_quotes(key)));
  return *found;
}

void TomlValue::allow_keys(std::initializer_list<std::string_view> keys) const {
  require(Kind::table);
  for (const TomlValue& child : children_) {
    if (std::ranges::find(keys, child.key_) != keys.end()) continue;
    fail("line {}: unknown key {}; the keys {} are {}", child.line_, in_quotes(child.key_),
         path_.empty() ? "at the top" : "of " + path_, fmt::join(keys.begin(), keys.end(), ", "));
  }
}

}  // namespace epicycle::detail
