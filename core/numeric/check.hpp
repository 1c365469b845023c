#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <utility>

#include "epicycle/types.hpp"

namespace epicycle::detail {

template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
  throw Error(fmt::format(format, std::forward<Args>(args)...));
}

/// A refusal that a program can act on: `fail(out_of_reach("radius", largest), "...")`.
template <class... Args>
[[noreturn]] void fail(const Error::Fault& fault, fmt::format_string<Args...> format, Args&&... args) {
  throw Error(fault, fmt::format(format, std::forward<Args>(args)...));
}

/// The parameter has the name that its operation declares, and the value must be one that works.
Error::Fault out_of_reach(std::string parameter, double working_value);

/// The same refusal, with `place` in front of its own.
Error placed(std::string_view place, const Error& error);

/// Runs `work`, and puts `place` in front of any refusal.
template <class Work>
auto at_place(std::string_view place, Work&& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw placed(place, error);
  }
}

/// Rounded up to two digits, so that a figure offered in a message works as it is printed.
double rounded_up_for_message(double value);

/// 0 if the refusal offers none.
double offered_tolerance(const Error& error);

/// The same refusal, with the note and another tolerance in place of the offer in its last clause.
Error offering(double tolerance, const Error& error, std::string_view note = "");

/// Runs `work`, which was given a share of the user's tolerance, as `note` says. A refusal offers the whole.
template <class Work>
auto with_tolerance_share(double share, std::string_view note, Work&& work) {
  try {
    return work();
  } catch (const Error& error) {
    if (share == 1 || offered_tolerance(error) == 0) throw;
    throw offering(offered_tolerance(error) / share, error, note);
  }
}

void require_finite(double value, std::string_view what);
void require_finite(const ValuesView& values, std::string_view what);
void require_positive(double value, std::string_view what);
/// Two or three columns of finite coordinates within the limit.
void require_points(const Points& points, std::string_view what);
/// One finite weight for each point, of a size whose products cannot overflow.
void require_weights(const Values& weights, Eigen::Index count);
void require_derivative(int order);

/// A user's text in quotes, shortened and escaped so that a message stays one line, and so that
/// no part of it passes for a parameter.
std::string in_quotes(std::string_view text);
std::string lower_case(std::string_view text);
/// "(x, y, z)" for a message, without rounding noise.
std::string point_text(const Vector& point);

}  // namespace epicycle::detail
