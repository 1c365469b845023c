#pragma once

#include <string>
#include <string_view>
#include <vector>

/// What the operations are called, and what they take. Each front end derives its words and its help from
/// these. They are kept free of Eigen, for the file that reads the command line.
namespace epicycle::detail {

struct Parameter {
  enum class Type {
    whole,
    number,
    length,  ///< in millimetres; a typed one may carry a unit
    angle,   ///< in radians; a typed one is in degrees
    text,
    basis,
    orders,   ///< one whole number or two
    pair,     ///< one number or two
    numbers,  ///< any count
    point,    ///< two lengths or three, as given
    vector,   ///< two lengths or three, with z = 0 if absent
    matrix,   ///< three rows of three numbers
    curve,
    thickness  ///< a length, or the name of a file with a table of them
  };

  std::string_view name;
  Type type;
  std::string_view symbol;  ///< in the help
  bool optional = false;    ///< only the last may be
};

/// A name, and the values that follow it.
struct Option {
  std::string_view name;
  std::vector<Parameter> parameters;
  std::string_view help;
  char separator = ':';  ///< where the values are typed as one word
};

/// In the order of the pipeline, between reading and writing.
enum class Stage { edit, transform, offset, build, sector, copies };

struct Declaration : Option {
  Stage stage = Stage::edit;
  /// Further options, which need this operation, or another that declares the same.
  std::vector<Option> settings{};

  bool heeds(std::string_view setting) const;
};

/// In the order of the stages; the transforms are also in the order in which a pipeline applies them.
const std::vector<Declaration>& declarations();
/// Throws Error if there is none of this name.
const Declaration& declaration(std::string_view name);

/// The names of the formats that are read, and the extensions of those that are written: "a, b or c".
std::string input_formats();
std::string output_extensions();

/// "a, b or c".
std::string one_of(const std::vector<std::string>& words);

/// A name as an option has it: "insert-knot" for insert_knot.
std::string dashed(std::string_view name);

}  // namespace epicycle::detail
