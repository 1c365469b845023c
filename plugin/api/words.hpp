#pragma once

#include <functional>
#include <map>

#include "api/operations.hpp"
#include "api/support.hpp"
#include "epicycle/cam.hpp"
#include "epicycle/outline.hpp"

/// Between the library's names and values, and a front end's words for them.
namespace epicycle::detail {

struct TableFit;

using Words = std::vector<std::string>;

/// How a front end reads words. Each function throws Error for a word of another kind.
struct Syntax {
  std::string_view dashes;  ///< before an option
  std::function<Words(const std::string&)> items;
  std::function<Words(const std::string&)> rows;  ///< of a matrix
  std::function<int(const std::string&)> whole;
  std::function<double(const std::string&)> number;
  std::function<double(const std::string&)> length;
  std::function<Geometry(const std::string&)> curve;
  /// Reads a file of thicknesses, in place of the reader of tables.
  std::function<Thickness(const std::string&)> table{};
  char decimal = 0;  ///< of such a file, where it leaves that in doubt

  /// In radians, from degrees; 360 gives 2π exactly.
  double angle(const std::string& word) const;
  /// One whole number or two.
  std::vector<int> orders(const std::string& list) const;
  Values numbers(const std::string& list) const;
  /// Two lengths or three.
  Values point(const std::string& list) const;
  /// As `point`, with z = 0 if absent.
  Vector vector(const std::string& list) const;

  /// A length, or else the table in the file of this name.
  Thickness thickness(const std::string& word, Words& warnings) const;

  /// "auto", "none", or the indices of points.
  Corners corners(const std::string& list) const;
  /// Sets the degree of a p-spline, or the one or two of a p-spline surface.
  void set_p_spline(TableFit& fit, const std::string& list) const;
  /// "knife", "flat" or "roller:RADIUS".
  Follower follower(const std::string& word) const;

  /// From a word for each parameter, and those of the settings that were given. An Error names the option.
  Step step(const Declaration& operation, const Words& words,
            const std::map<std::string_view, Words>& settings) const;
};

/// Words as they are typed on a command line. The syntax reads no curve.
Words words_between(char separator, std::string_view text);
int whole_number(std::string_view word);
double real_number(std::string_view word);
Syntax plain_syntax(char between_items = ',');

/// From "point", "comma", or the mark itself.
char decimal_mark(std::string_view word);

/// What a message has between backticks: a parameter, an operation or a reader, `name` or `name=A,B`; or a
/// bare list, `(A,B)`. A switch has the value true or false.
struct Term {
  std::string name;
  std::string value;
};

using Spelling = std::string (*)(const Term&);

/// A message or a warning in a front end's words.
std::string spelled(std::string_view text, Spelling spelling);
std::string spelled(const Error& error, Spelling spelling);

/// With two dashes, as the command and DRAW take it.
std::string as_option(const Term& term);

}  // namespace epicycle::detail
