#pragma once

#include <functional>

#include "api/fitting.hpp"
#include "api/operations.hpp"
#include "arguments.hpp"
#include "epicycle/write.hpp"

/// The library's options from the words that were typed. Each function throws UsageError for a
/// word of the wrong kind; whether a value is in range is for the library to say.
namespace epicycle::cli {

struct FormChange {
  std::optional<Basis> basis{};
  std::optional<detail::Elevation> elevation{};
};

struct Edited {
  /// One geometry, or, only in the last step, the parts of a split.
  std::vector<Geometry> parts{};
  /// For a tool that approximates.
  std::optional<double> deviation{};
};

struct EditStep {
  std::string place;  ///< the operation as it was typed
  std::function<Edited(const Geometry&)> apply;
};

ReadOptions read_options(const Arguments& arguments);
FormChange form_change(const Arguments& arguments);
std::vector<EditStep> edit_steps(const Arguments& arguments);
NurbsOptions nurbs_options(const Arguments& arguments);
detail::TableFit fit_options(const Arguments& arguments);
/// Reads the file of --profile, so call it after the others.
WriteOptions write_options(const Arguments& arguments);
detail::Parameters parameters(const Arguments& arguments);
detail::DerivativeOrder derivative_order(const Arguments& arguments);

}  // namespace epicycle::cli
