#include "options.hpp"

#include <charconv>
#include <numbers>

#include "api/edit.hpp"
#include "numeric/check.hpp"
#include "text/text.hpp"
#include "text/units.hpp"

namespace epicycle::cli {
namespace {

using detail::fail;
using detail::in_quotes;

/// Runs `parse`, whose refusal is then a wrong use of the option.
template <class Parse>
auto for_option(std::string_view option, const Parse& parse) {
  try {
    return parse();
  } catch (const Error& error) {
    throw UsageError(fmt::format("{}: {}", option, error.what()));
  }
}

std::vector<std::string_view> split_at(char separator, std::string_view text) {
  std::vector<std::string_view> parts;
  for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

int whole_number(std::string_view word) {
  std::string_view digits = detail::trimmed(word);
  if (digits.starts_with('+') && !digits.starts_with("+-")) digits.remove_prefix(1);
  int value = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
  if (error == std::errc::result_out_of_range) fail("{} is far past the limit", in_quotes(word));
  if (error != std::errc() || end != digits.data() + digits.size()) {
    fail("{} is not a whole number", in_quotes(word));
  }
  return value;
}

double real_number(std::string_view word) {
  const auto value = detail::parse_number(detail::trimmed(word));
  if (!value) fail("{} is not a number", in_quotes(word));
  return *value;
}

template <class Number>
std::pair<Number, std::optional<Number>> one_or_two(std::string_view text, char separator,
                                                    Number (*parse)(std::string_view)) {
  const auto words = split_at(separator, text);
  if (words.size() > 2) fail("{} has more than two numbers", in_quotes(text));
  if (words.size() == 1) return {parse(words[0]), std::nullopt};
  return {parse(words[0]), parse(words[1])};
}

char decimal_mark(std::string_view word) {
  const std::string name = detail::lower_case(word);
  if (name == "." || name == "point") return '.';
  if (name == "," || name == "comma") return ',';
  fail("{} is no decimal mark; use point or comma", in_quotes(word));
}

Values as_values(const std::vector<double>& numbers) {
  return Eigen::Map<const Values>(numbers.data(), std::ssize(numbers));
}

detail::Parameters parameters_in(const std::vector<std::string>& lists) {
  std::vector<double> first;
  std::vector<double> second;
  for (const std::string& list : lists) {
    for (const std::string_view word : split_at(',', list)) {
      const auto [t, v] = one_or_two(word, ':', real_number);
      first.push_back(t);
      if (v) second.push_back(*v);
    }
  }
  if (second.empty()) return {as_values(first)};
  if (second.size() != first.size()) fail("give every parameter as T, or every one as U:V");
  return {as_values(first), as_values(second)};
}

Values numbers_in(std::string_view list, double (*parse)(std::string_view)) {
  std::vector<double> numbers;
  for (const std::string_view word : split_at(',', list)) numbers.push_back(parse(word));
  return as_values(numbers);
}

Values point_in(std::string_view text) {
  Values point = numbers_in(text, detail::parse_length);
  if (point.size() != 2 && point.size() != 3) fail("{} is not a point; write X,Y or X,Y,Z", in_quotes(text));
  return point;
}

Values insertions_in(std::string_view text) {
  Values at = numbers_in(text, real_number);
  if (at.size() > 2) fail("{} has more than two numbers; repeat the option for more", in_quotes(text));
  return at;
}

using EditFunction = decltype(EditStep::apply);

template <class Function, class... Operands>
EditFunction bound_to(Function function, const Operands&... operands) {
  return [=](const Geometry& geometry) { return Edited{{function(geometry, operands...)}}; };
}

template <class Function, class... Operands>
EditFunction bound_to_fit(Function function, const Operands&... operands) {
  return [=](const Geometry& geometry) {
    const Fitted<TrigCurve> fitted = function(geometry, operands...);
    return Edited{{fitted.form}, fitted.deviation};
  };
}

/// For a value of two parts, which `layout` shows.
template <class Function, class First, class Second>
EditFunction bound_to_pair(Function function, std::string_view text, std::string_view layout,
                           First (*parse_first)(std::string_view), Second (*parse_second)(std::string_view)) {
  const auto words = split_at(':', text);
  if (words.size() != 2) fail("{} is not of the form {}", in_quotes(text), layout);
  const First first = parse_first(words[0]);
  return bound_to(function, first, parse_second(words[1]));
}

EditFunction edit_function(Tool tool, std::string_view value) {
  switch (tool) {
    case Tool::slide:
      return bound_to_pair(detail::slid, value, "K:T", whole_number, real_number);
    case Tool::insert:
      return bound_to(detail::inserted, insertions_in(value));
    case Tool::move:
      return bound_to_pair(detail::moved, value, "K:X,Y[,Z]", whole_number, point_in);
    case Tool::through:
      return bound_to_pair(detail::through, value, "T:X,Y[,Z]", real_number, point_in);
    case Tool::weight:
      return bound_to_pair(detail::with_weight, value, "K:B", whole_number, real_number);
    case Tool::standard_form:
      return bound_to(detail::standard_form);
    case Tool::reparametrise:
      return bound_to(detail::reparametrised, real_number(value));
    case Tool::insert_knot:
      return bound_to(detail::with_knot, real_number(value));
    case Tool::remove_knot:
      return bound_to(detail::without_knot, real_number(value));
    case Tool::radius:
      return bound_to_pair(detail::with_radius, value, "K:L", whole_number, detail::parse_length);
    case Tool::elevate: {
      const auto [r, s] = one_or_two(value, ',', whole_number);
      return bound_to(detail::elevated, detail::Elevation{.r = r, .s = s});
    }
    case Tool::arc_length:
      return bound_to_fit(detail::at_constant_speed);
    case Tool::reduce:
      return bound_to_fit(detail::at_lowest_degree, detail::parse_length(value));
    case Tool::split:
      break;
  }
  return [t = real_number(value)](const Geometry& geometry) { return Edited{detail::split(geometry, t)}; };
}

/// So that 360 gives 2π exactly.
double angle_in(std::string_view degrees) { return real_number(degrees) / 180 * std::numbers::pi; }

Vector in_space(const Values& point) { return {point[0], point[1], point.size() == 3 ? point[2] : 0}; }

Revolution axis_in(std::string_view text) {
  const auto points = split_at(':', text);
  if (points.size() != 2) fail("{} is not of the form POINT:DIRECTION, as in 30,0:0,1", in_quotes(text));
  return {.origin = in_space(point_in(points[0])), .direction = in_space(point_in(points[1]))};
}

Bar bar_in(std::string_view text) {
  const std::string lower = detail::lower_case(text);
  const auto sides = split_at('x', lower);
  if (sides.size() != 2) fail("{} is not of the form WxH, as in 40x20", in_quotes(text));
  const auto has_unit = [](std::string_view side) { return !detail::parse_number(detail::trimmed(side)); };
  const Bar bar{detail::parse_length(sides[0]), detail::parse_length(sides[1])};
  if (has_unit(sides[0]) != has_unit(sides[1]))
    fail("in {} give each side a unit, or neither", in_quotes(text));
  return bar;
}

Geometry profile_in(const std::string& file) {
  const Model model = detail::at_place("--profile", [&] { return read(file); });
  if (model.objects.size() == 1) return model.objects.front().geometry;
  fail("--profile: {} has {} objects; write one to a file of its own, with convert --object", file,
       model.objects.size());
}

/// Empty if the option was not given.
template <class Value>
std::optional<Value> if_given(std::string_view option, const std::string& text,
                              Value (*parse)(std::string_view)) {
  if (text.empty()) return std::nullopt;
  return for_option(option, [&] { return parse(text); });
}

Build build_of(const Arguments& arguments) {
  std::vector<Build> builds;
  if (arguments.face) builds.emplace_back(Face{});
  if (const auto height = if_given("--extrude", arguments.extrude, detail::parse_length))
    builds.emplace_back(Extrusion{*height});
  if (const auto angle = if_given("--revolve", arguments.revolve, angle_in)) {
    Revolution revolution = if_given("--axis", arguments.axis, axis_in).value_or(Revolution{});
    revolution.angle = *angle;
    builds.emplace_back(revolution);
  }
  if (const auto radius = if_given("--tube", arguments.tube, detail::parse_length))
    builds.emplace_back(Tube{*radius});
  if (const auto bar = if_given("--bar", arguments.bar, bar_in)) builds.emplace_back(*bar);
  if (builds.size() > (arguments.profile.empty() ? 1U : 0U)) {
    throw UsageError("give only one of --face, --extrude, --revolve, --tube, --bar and --profile");
  }
  if (!arguments.profile.empty()) return Sweep{profile_in(arguments.profile)};
  return builds.empty() ? Build{} : builds.front();
}

}  // namespace

std::vector<EditStep> edit_steps(const Arguments& arguments) {
  if (arguments.operations.empty() && arguments.basis.empty() && arguments.offset.empty()) {
    throw UsageError("no operation given; see epicycle edit --help, or use convert");
  }
  std::vector<EditStep> steps;
  for (const Operation& operation : arguments.operations) {
    if (operation.tool == Tool::split && &operation != &arguments.operations.back()) {
      throw UsageError("--split must be the last operation; edit each part in a further run, with --object");
    }
    steps.push_back(
        {operation.option + (operation.value.empty() ? "" : " ") + operation.value,
         for_option(operation.option, [&] { return edit_function(operation.tool, operation.value); })});
  }
  return steps;
}

ReadOptions read_options(const Arguments& arguments) {
  ReadOptions options{.format = arguments.from, .units = arguments.units, .object = arguments.object};
  if (!arguments.units.empty()) for_option("--units", [&] { detail::millimetres_in(arguments.units); });
  if (!arguments.decimal.empty()) {
    options.decimal = for_option("--decimal", [&] { return decimal_mark(arguments.decimal); });
  }
  return options;
}

FormChange form_change(const Arguments& arguments) {
  FormChange change;
  if (!arguments.basis.empty()) {
    change.basis = for_option("--basis", [&] { return parse_basis(arguments.basis); });
  }
  if (!arguments.elevate.empty()) {
    const auto [r, s] =
        for_option("--elevate", [&] { return one_or_two(arguments.elevate, ',', whole_number); });
    change.elevation = {.r = r, .s = s, .best_start = arguments.best_start};
  }
  return change;
}

NurbsOptions nurbs_options(const Arguments& arguments) {
  NurbsOptions options{.exact = arguments.exact};
  if (!arguments.tolerance.empty()) {
    options.tolerance = for_option("--tol", [&] { return detail::parse_length(arguments.tolerance); });
  }
  if (!arguments.nurbs_degree.empty()) {
    options.degree = for_option("--nurbs-degree", [&] { return whole_number(arguments.nurbs_degree); });
  }
  return options;
}

detail::TableFit fit_options(const Arguments& arguments) {
  const ReadOptions reading = read_options(arguments);
  detail::TableFit options{
      .table = {.units = reading.units, .group = arguments.group, .decimal = reading.decimal},
      .object = reading.object,
      .p_spline = if_given("--p-spline", arguments.p_spline, whole_number),
      .interpolate = arguments.interpolate,
      .fit = {.degree = if_given("--degree", arguments.degree, whole_number),
              .tolerance = nurbs_options(arguments).tolerance}};
  if (!arguments.columns.empty()) {
    for (const std::string_view name : split_at(',', arguments.columns))
      options.table.columns.emplace_back(name);
  }
  if (arguments.polar) {
    options.polar = {
        .base = if_given("--base", arguments.base, detail::parse_length),
        .period = if_given("--period", arguments.period, angle_in).value_or(PolarOptions{}.period)};
  }
  return options;
}

WriteOptions write_options(const Arguments& arguments) {
  return {.nurbs = nurbs_options(arguments),
          .svg = {.polygon = !arguments.no_polygon, .comb = arguments.comb},
          .offset = if_given("--offset", arguments.offset, detail::parse_length).value_or(0),
          .build = build_of(arguments)};
}

detail::Parameters parameters(const Arguments& arguments) {
  return for_option("--at", [&] { return parameters_in(arguments.at); });
}

detail::DerivativeOrder derivative_order(const Arguments& arguments) {
  if (arguments.derivative.empty()) return {};
  const auto [t, v] =
      for_option("--derivative", [&] { return one_or_two(arguments.derivative, ':', whole_number); });
  return {.t = t, .v = v};
}

}  // namespace epicycle::cli
