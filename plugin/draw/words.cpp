#include "words.hpp"

#include <muParser.h>
#include <tcl.h>

#include <Draw.hxx>
#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>

#include "variables.hpp"

namespace epicycle::draw {
namespace {

#if TCL_MAJOR_VERSION < 9
using TclCount = int;
#else
using TclCount = Tcl_Size;
#endif

template <class Convert>
std::string recoded(const char* text, std::size_t size, Convert convert) {
  static auto* const utf8 = Tcl_GetEncoding(nullptr, "utf-8");
  Tcl_DString buffer;
  convert(utf8, text, static_cast<TclCount>(size), &buffer);
  std::string result(Tcl_DStringValue(&buffer), Tcl_DStringLength(&buffer));
  Tcl_DStringFree(&buffer);
  return result;
}

/// DRAW's own parser reads an empty word, "1+" or an unknown name as a number.
std::optional<double> expression_value(const std::string& word) {
  if (word.find_first_of(std::string_view("=<>?&|\0", 7)) != std::string::npos) return std::nullopt;
  try {
    mu::Parser parser;
    parser.DefineConst("pi", std::numbers::pi);
    parser.SetExpr(word);
    const mu::varmap_type used = parser.GetUsedVar();
    for (const auto& entry : used) {
      double value = 0;
      if (!Draw::Get(entry.first.c_str(), value)) return std::nullopt;
      parser.DefineConst(entry.first, value);
    }
    const double value = parser.Eval();
    if (parser.GetNumResults() == 1 && std::isfinite(value)) return value;
    return std::nullopt;
  } catch (const mu::ParserError&) {
    return std::nullopt;
  }
}

std::optional<double> value_of_word(const std::string& word) {
  const auto literal = detail::parse_number(detail::trimmed(word));
  return literal ? literal : expression_value(word);
}

}  // namespace

std::string from_tcl(const char* text) {
  return recoded(text, std::string_view(text).size(), Tcl_UtfToExternalDString);
}

std::string to_tcl(const std::string& text) {
  return recoded(text.data(), text.size(), Tcl_ExternalToUtfDString);
}

Words items_of(const std::string& list) {
  TclCount count = 0;
  const char** items = nullptr;
  if (Tcl_SplitList(nullptr, to_tcl(list).c_str(), &count, &items) != TCL_OK) {
    detail::fail("{} is not a Tcl list", detail::in_quotes(list));
  }
  Words words(count);
  for (TclCount i = 0; i < count; ++i) words[i] = from_tcl(items[i]);
  Tcl_Free(reinterpret_cast<char*>(items));
  return words;
}

double real_in(const std::string& word) {
  const auto value = value_of_word(word);
  if (!value) detail::fail("{} is not a number", detail::in_quotes(word));
  return *value;
}

int whole_in(const std::string& word) {
  const auto value = value_of_word(word);
  if (!value || *value != std::floor(*value))
    detail::fail("{} is not a whole number", detail::in_quotes(word));
  if (std::abs(*value) > std::numeric_limits<int>::max()) {
    detail::fail("{} is far past the limit", detail::in_quotes(word));
  }
  return static_cast<int>(*value);
}

double length_in(const std::string& word) {
  const auto value = value_of_word(word);
  return value && std::isfinite(*value) ? *value : detail::parse_length(word);
}

const detail::Syntax& syntax() {
  static const detail::Syntax words{
      "-", items_of, items_of, whole_in, real_in, length_in, [](const std::string& name) {
        return object_in(name).geometry;
      }};
  return words;
}

double angle_in(const std::string& word) { return syntax().angle(word); }

Values point_in(const std::string& list) { return syntax().point(list); }

std::string in_draw_words(const detail::Term& term) {
  if (term.name == "read") return "epi_read";
  if (term.name == "read_machine") return "epi_machine";
  if (term.name == "fit_table" || term.name == "fit_wires") return "epi_fitfile";
  if (term.name == "fit_outline") return "--corners auto";
  if (term.name == "offset_contour" || term.name == "offset_surface") return "epi_offset";
  if (!term.name.empty()) return as_option(term);
  std::string list = '{' + term.value + '}';
  std::ranges::replace(list, ',', ' ');
  return list;
}

std::string list_of(const Words& items) {
  Tcl_DString buffer;
  Tcl_DStringInit(&buffer);
  for (const std::string& item : items) Tcl_DStringAppendElement(&buffer, to_tcl(item).c_str());
  std::string list = from_tcl(Tcl_DStringValue(&buffer));
  Tcl_DStringFree(&buffer);
  return list;
}

std::string word_of(double number) {
  // Always with a point or an exponent, or `expr` would divide it as an integer. Adding zero turns -0 into 0.
  const std::string word = fmt::format("{}", number + 0.0);
  return word.find_first_of(".en") == std::string::npos ? word + ".0" : word;
}

std::string list_of_numbers(const Values& numbers) {
  std::string list;
  for (const double number : numbers) list += (list.empty() ? "" : " ") + word_of(number);
  return list;
}

}  // namespace epicycle::draw
