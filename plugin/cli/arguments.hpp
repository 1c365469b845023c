#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "api/declaration.hpp"

namespace epicycle::cli {

/// A command line that is wrong whatever its files hold.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Command { help, convert, fit, edit, eval, info };

/// A declared operation, and the word after it.
struct Operation {
  const detail::Declaration* declared;
  std::string value;
};

/// The command line as it was typed. An option that was not given is empty; one that was is not.
struct Arguments {
  Command command = Command::help;
  std::string help;   ///< the answer to --help or --version
  std::string input;  ///< "--formula" where that stands in for a file
  std::string output;
  bool json = false;
  bool as_data = false;  ///< for the Python package: refusals and tables as JSON, and the library's terms

  std::string from;
  std::string units;
  std::string object;
  std::string decimal;
  std::string flux;

  std::string tolerance;
  std::string nurbs_degree;
  bool exact = false;
  bool nurbs_only = false;

  std::string formula;
  bool interpolate = false;
  std::string degree;
  std::string columns;
  std::string group;
  std::string corners;
  bool polar = false;
  std::string base;
  std::string period;
  std::string cycle;
  std::string follower;
  std::string p_spline;
  bool spherical = false;
  bool cylindrical = false;

  bool comb = false;
  bool no_polygon = false;
  bool to_scale = false;
  bool dxf_splines = false;

  std::vector<std::string> at;
  std::string derivative;

  std::vector<Operation> operations;                 ///< in the order given
  std::map<std::string_view, std::string> settings;  ///< of those operations, by declared name

  bool has(detail::Stage stage) const;
};

/// How the values of an option are typed, such as "K:T".
std::string layout_of(const detail::Option& option);

/// One of the given options of `fit` that only a table can use, or empty.
std::string table_option(const Arguments& arguments);

/// Throws UsageError.
Arguments parse_arguments(int argc, const char* const* argv);

}  // namespace epicycle::cli
