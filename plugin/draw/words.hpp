#pragma once

#include <cfenv>
#include <string>
#include <vector>

#include "api/words.hpp"

/// Tcl's words as values, and values as words. All text here is standard UTF-8.
namespace epicycle::draw {

using detail::Words;

/// Tcl's own UTF-8 spells NUL, and characters past U+FFFF, in another way.
std::string from_tcl(const char* text);
std::string to_tcl(const std::string& text);

/// Each throws Error for a word of another kind. A number may be an expression in DRAW's variables.
Words items_of(const std::string& list);
double real_in(const std::string& word);
int whole_in(const std::string& word);
/// In millimetres, from a number that may carry a unit.
double length_in(const std::string& word);
/// The functions above, and DRAW's variables for curves.
const detail::Syntax& syntax();
/// In radians, from degrees.
double angle_in(const std::string& word);
/// Two or three lengths.
Values point_in(const std::string& list);

/// The library's terms as DRAW's lists and commands, and as options.
std::string in_draw_words(const detail::Term& term);

/// Quoted so that each item reads back as it is, and is never run.
std::string list_of(const Words& items);
/// Reads back bit for bit.
std::string word_of(double number);
std::string list_of_numbers(const Values& numbers);

/// DRAW can make floating-point exceptions trap, and the library relies on infinities.
class UntrappedArithmetic {
 public:
  UntrappedArithmetic() { std::feholdexcept(&saved_); }
  UntrappedArithmetic(const UntrappedArithmetic&) = delete;
  UntrappedArithmetic& operator=(const UntrappedArithmetic&) = delete;
  ~UntrappedArithmetic() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_{};
};

}  // namespace epicycle::draw
