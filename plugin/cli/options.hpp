#pragma once

#include "api/fitting.hpp"
#include "api/words.hpp"
#include "arguments.hpp"

/// The library's options from the words that were typed. Each function throws UsageError for a
/// word of the wrong kind; whether a value is in range is for the library to say.
namespace epicycle::cli {

/// The library's terms as options and commands.
std::string in_command_words(const detail::Term& term);

ReadOptions read_options(const Arguments& arguments);
Symmetry symmetry_of(const Arguments& arguments);
/// The edits and then the transforms, in the order in which they apply.
std::vector<detail::Step> changes(const Arguments& arguments);
NurbsOptions nurbs_options(const Arguments& arguments);
detail::TableFit fit_options(const Arguments& arguments);

/// What to write, and the steps that asked for its shape.
struct Output {
  WriteOptions options;
  std::vector<detail::Step> steps;
};

/// Reads the files of --profile and --wall, so call it after the others.
Output output_of(const Arguments& arguments);

/// What eval asks for. On a curve there is no v and one order; on a surface t is u.
struct Query {
  Values t{};
  std::optional<Values> v{};
  std::vector<int> orders{0};
};

Query query(const Arguments& arguments);

}  // namespace epicycle::cli
