#pragma once

#include <string>
#include <vector>

namespace epicycle::detail {

/// The lines of a file that Fortran reads as lists, one at a time. Blank lines and comments are passed over.
/// Words are parted by blanks, commas or semicolons; between words that blanks or semicolons part, a comma
/// within a number is its decimal mark.
class Records {
 public:
  /// The text must outlive it. Throws Error if it has more lines than a table may.
  explicit Records(std::string_view text);

  /// False at the end of the text. Throws Error past the limit of a table's columns.
  bool next();
  /// The next that starts with a number.
  bool next_numbers();

  int line() const { return line_; }
  std::size_t size() const { return words_.size(); }
  const std::string& word(std::size_t index) const { return words_.at(index); }
  /// From this one on, with a blank between each two.
  std::string words_from(std::size_t index) const;
  bool is_number(std::size_t index) const;
  bool is_whole(std::size_t index) const;
  /// Each throws Error, with the line, unless the word is there and is such a number. `what` names it.
  double number(std::size_t index, std::string_view what) const;
  int whole(std::size_t index, std::string_view what, int least, int most) const;

 private:
  void split(std::string_view text);

  std::string_view rest_;
  int line_ = 0;
  std::vector<std::string> words_;
};

}  // namespace epicycle::detail
