#include "api/words.hpp"

#include <algorithm>
#include <charconv>
#include <numbers>

#include "api/fitting.hpp"
#include "epicycle/thickness_file.hpp"

namespace epicycle::detail {
namespace {

Values values_of_words(const Words& words, const std::function<double(const std::string&)>& parse) {
  Values values(words.size());
  std::ranges::transform(words, values.begin(), parse);
  return values;
}

Words one_or_two(const Syntax& syntax, const std::string& list) {
  Words items = syntax.items(list);
  if (items.empty()) fail("{} holds no number", in_quotes(list));
  if (items.size() > 2) fail("{} has more than two numbers", in_quotes(list));
  return items;
}

Eigen::Matrix3d matrix_in(const Syntax& syntax, const std::string& word) {
  const Words rows = syntax.rows(word);
  Eigen::Matrix3d matrix;
  for (int i = 0; i < 3; ++i) {
    const Values row = rows.size() == 3 ? syntax.numbers(rows[i]) : Values();
    if (row.size() != 3) fail("the matrix needs three rows of three numbers");
    matrix.row(i) = row.transpose();
  }
  return matrix;
}

template <class Value>
Argument holding(Value value) {
  return Argument(std::in_place_type<Value>, std::move(value));
}

Argument argument_in(const Syntax& syntax, Parameter::Type type, const std::string& word, Words& warnings) {
  using enum Parameter::Type;
  // clang-format off
  switch (type) {
    case whole: return syntax.whole(word);
    case number: return syntax.number(word);
    case length: return syntax.length(word);
    case angle: return syntax.angle(word);
    case text: return word;
    case basis: return parse_basis(word);
    case orders: return syntax.orders(word);
    case pair: return holding(values_of_words(one_or_two(syntax, word), syntax.number));
    case numbers: return holding(syntax.numbers(word));
    case point: return holding(syntax.point(word));
    case vector: return holding(syntax.vector(word));
    case matrix: return holding(matrix_in(syntax, word));
    case thickness: return holding(syntax.thickness(word, warnings));
    case curve: break;
  }
  // clang-format on
  return syntax.curve(word);
}

/// Empty for other text between backticks, as a file's name may hold.
std::optional<Term> term_in(std::string_view text) {
  if (text.starts_with('(') && text.ends_with(')'))
    return Term{"", std::string(text.substr(1, text.size() - 2))};
  const std::string_view name = text.substr(0, text.find('='));
  if (name.empty() || name.find_first_not_of("abcdefghijklmnopqrstuvwxyz_") != name.npos) return std::nullopt;
  return Term{std::string(name), std::string(text.substr(std::min(name.size() + 1, text.size())))};
}

}  // namespace

double Syntax::angle(const std::string& word) const { return number(word) / 180 * std::numbers::pi; }

std::vector<int> Syntax::orders(const std::string& list) const {
  std::vector<int> values;
  for (const std::string& item : one_or_two(*this, list)) values.push_back(whole(item));
  return values;
}

Values Syntax::numbers(const std::string& list) const { return values_of_words(items(list), number); }

Values Syntax::point(const std::string& list) const {
  Values values = values_of_words(items(list), length);
  if (values.size() == 2 || values.size() == 3) return values;
  fail("{} is not a point; write `(X,Y)` or `(X,Y,Z)`", in_quotes(list));
}

Vector Syntax::vector(const std::string& list) const {
  const Values values = point(list);
  return {values[0], values[1], values.size() == 3 ? values[2] : 0};
}

Thickness Syntax::thickness(const std::string& word, Words& warnings) const {
  try {
    return length(word);
  } catch (const Error& error) {
    std::error_code unreadable;
    if (word.find('\0') != word.npos || !std::filesystem::exists(platform::path_of(word), unreadable))
      fail("there is no file {}, and {}", in_quotes(word), error.cause());
  }
  if (table) return table(word);
  const ThicknessFile found = read_thickness(platform::path_of(word), {}, decimal);
  for (const std::string& warning : found.warnings) warnings.push_back(fmt::format("{}: {}", word, warning));
  return found.thickness;
}

void Syntax::set_p_spline(TableFit& fit, const std::string& list) const {
  // One degree may be an expression with spaces, which would pass for a list.
  std::vector<int> degrees;
  try {
    degrees = {whole(list)};
  } catch (const Error&) {
    degrees = orders(list);
  }
  if (degrees.size() == 2 && !fit.surface) fail("a curve has one degree; two are for a p-spline surface");
  fit.p_spline = degrees.front();
  if (degrees.size() == 2) fit.p_spline_t = degrees.back();
}

Corners Syntax::corners(const std::string& list) const {
  const std::string word = lower_case(trimmed(list));
  if (word == "auto") return {Corners::Rule::found};
  if (word == "none") return {Corners::Rule::none};
  if (word.find_first_of("0123456789") == word.npos)
    fail("{} names no corners; give auto, none, or the indices of points, from 0", in_quotes(list));
  Corners given{Corners::Rule::given};
  for (const std::string& item : items(list)) given.points.push_back(whole(item));
  return given;
}

Follower Syntax::follower(const std::string& word) const {
  const std::size_t colon = word.find(':');
  const std::string kind = lower_case(trimmed(std::string_view(word).substr(0, colon)));
  const bool has_radius = colon != word.npos;
  if (kind == "knife" && !has_radius) return {Follower::Kind::knife};
  if (kind == "flat" && !has_radius) return {Follower::Kind::flat};
  if (kind == "roller" && has_radius) return {Follower::Kind::roller, length(word.substr(colon + 1))};
  fail("{} is no follower; give knife, flat, or roller with its radius, as roller:5", in_quotes(word));
}

Step Syntax::step(const Declaration& operation, const Words& words,
                  const std::map<std::string_view, Words>& settings) const {
  Step result{&operation};
  const auto add = [&](const Option& option, const Words& given) {
    at_place(std::string(dashes) + dashed(option.name), [&] {
      for (std::size_t i = 0; i < option.parameters.size(); ++i) {
        if (!given.empty() && i >= given.size() && !option.parameters[i].optional)
          fail({Error::Kind::usage}, "its {} is missing", option.parameters[i].symbol);
        result.arguments.push_back(
            i < given.size() ? argument_in(*this, option.parameters[i].type, given[i], result.warnings)
                             : Argument());
      }
    });
  };
  add(operation, words);
  for (const Option& setting : operation.settings) {
    const auto given = settings.find(setting.name);
    if (setting.parameters.empty()) result.arguments.emplace_back(given != settings.end());
    add(setting, given != settings.end() ? given->second : Words());
  }
  return result;
}

Words words_between(char separator, std::string_view text) {
  Words parts;
  for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.emplace_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.emplace_back(text);
  return parts;
}

int whole_number(std::string_view word) {
  std::string_view digits = trimmed(word);
  if (digits.starts_with('+') && !digits.starts_with("+-")) digits.remove_prefix(1);
  int value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error == std::errc::result_out_of_range) fail("{} is far past the limit", in_quotes(word));
  if (error != std::errc() || end != digits.data() + digits.size()) {
    fail("{} is not a whole number", in_quotes(word));
  }
  return value;
}

double real_number(std::string_view word) {
  const auto value = parse_number(trimmed(word));
  if (!value) fail("{} is not a number", in_quotes(word));
  return *value;
}

Syntax plain_syntax(char between_items) {
  return {"--",
          std::bind_front(words_between, between_items),
          std::bind_front(words_between, ':'),
          whole_number,
          real_number,
          parse_length,
          {}};
}

std::string one_of(const std::vector<std::string>& words) {
  std::string text;
  for (const std::string& word : words)
    text.append(text.empty() ? "" : &word == &words.back() ? " or " : ", ").append(word);
  return text;
}

std::string dashed(std::string_view name) {
  std::string text(name);
  std::ranges::replace(text, '_', '-');
  return text;
}

char decimal_mark(std::string_view word) {
  const std::string name = lower_case(word);
  if (name == "." || name == "point") return '.';
  if (name == "," || name == "comma") return ',';
  fail("{} is no decimal mark; use point or comma", in_quotes(word));
}

std::string spelled(std::string_view text, Spelling spelling) {
  std::string result;
  for (std::size_t open = text.find('`'); open != text.npos; open = text.find('`')) {
    result += text.substr(0, open);
    text.remove_prefix(open + 1);
    const std::size_t close = text.find('`');
    const bool starts_word = result.empty() || result.back() == ' ' || result.back() == '(';
    const auto term = starts_word && close != text.npos ? term_in(text.substr(0, close)) : std::nullopt;
    result += term ? spelling(*term) : "`";
    if (term) text.remove_prefix(close + 1);
  }
  return result += text;
}

std::string spelled(const Error& error, Spelling spelling) {
  return Error(error.fault(), spelled(error.cause(), spelling)).what();
}

std::string as_option(const Term& term) {
  const std::string name = term.name == "tolerance" ? "tol" : dashed(term.name);
  if (term.value == "false") return "--no-" + name;
  return "--" + name + (term.value.empty() || term.value == "true" ? "" : " " + term.value);
}

}  // namespace epicycle::detail
