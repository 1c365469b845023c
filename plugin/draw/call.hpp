#pragma once

#include <optional>

#include "epicycle/nurbs.hpp"
#include "words.hpp"

namespace epicycle::draw {

class Call;

struct Command {
  std::string name;
  /// Both the help and the grammar: "result curve... [v] [-flag] [-option VALUE ?LIST?]". A "..." after the
  /// last option lets options repeat. A ?LIST? is taken if the next word has several items.
  std::string usage;
  std::string summary;
  /// Gives Tcl's result, or throws Error.
  std::string (*run)(const Call&);
};

std::vector<Command> creating_commands();
std::vector<Command> fitting_commands();
std::vector<Command> editing_commands();
std::vector<Command> querying_commands();
std::vector<Command> exchanging_commands();

/// Words that do not match a command's usage.
class UsageError : public Error {
 public:
  using Error::Error;
};

struct Option {
  std::string name;  ///< with one dash
  Words values;
};

/// The words of one call, sorted into operands and options. An option has one dash, or two as in the
/// library's messages.
class Call {
 public:
  /// Throws UsageError.
  Call(const std::string& usage, const Words& words);

  const std::string& operator[](std::size_t index) const { return operands_.at(index); }
  const Words& operands() const { return operands_; }
  const std::vector<Option>& options() const { return options_; }

  /// Null if the option was not given.
  const Option* find(std::string_view name) const;
  bool has(std::string_view name) const { return find(name) != nullptr; }
  /// Empty if the option was not given. Throws Error if it was given an empty word.
  std::string text(std::string_view name) const;

  template <class Value>
  std::optional<Value> value(std::string_view name, Value (*parse)(const std::string&),
                             std::size_t index = 0) const {
    if (!has(name)) return std::nullopt;
    return detail::at_place(name, [&] { return parse(find(name)->values.at(index)); });
  }

  /// Each throws UsageError: for two of these options together, and for one without the option it needs.
  void allow_one_of(const Words& names) const;
  void require_with(const Words& names, std::string_view needed) const;

 private:
  Words operands_;
  std::vector<Option> options_;
};

/// The options of the declared operations of these stages, and their steps in the order given.
std::string usage_of(detail::Stage first, detail::Stage last);
std::vector<detail::Step> steps_in(const Call& call, detail::Stage first, detail::Stage last);

inline constexpr const char* nurbs_usage = "[-tol L] [-nurbs-degree P] [-exact]";
NurbsOptions nurbs_options(const Call& call);

/// From the option -decimal; 0 without it.
char decimal_mark(const Call& call);

/// Throws Error for a name with a NUL, at which the system would cut it short.
const std::string& file_name(const std::string& word);

/// Through DRAW's messenger, each after `place`.
void warn(const Words& warnings, const std::string& place = {});

}  // namespace epicycle::draw
