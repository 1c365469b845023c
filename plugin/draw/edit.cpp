#include "api/cad/support.hpp"
#include "call.hpp"
#include "variables.hpp"

namespace epicycle::draw {
namespace {

using detail::Stage;

/// Sets the first operand to what the steps make of the second.
std::string assign_edited(const Call& call, const std::vector<detail::Step>& steps) {
  const Object object = variable(call[1])->object();
  const auto [parts, deviation] = detail::at_place(place_of(call[1]), [&] { return edited(object, steps); });
  return assign_all(call[0], parts, std::vector(deviation ? parts.size() : 0, deviation.value_or(0)));
}

std::string edit_variable(const Call& call) {
  std::vector<detail::Step> steps = steps_in(call, Stage::edit, Stage::transform);
  if (steps.empty()) throw UsageError("no operation given");
  call.require_with({"-tol", "-decimal"}, "-displace");
  for (detail::Step& step : steps) step.tolerance = call.value("-tol", length_in);
  return assign_edited(call, steps);
}

/// For a command that is one edit, with its values as further operands.
std::string edit_by(const Call& call, std::string_view name,
                    const std::map<std::string_view, Words>& settings = {}) {
  const Words values(call.operands().begin() + 2, call.operands().end());
  return assign_edited(call, {syntax().step(detail::declaration(name), values, settings)});
}

std::string elevate_variable(const Call& call) {
  return call.has("-best-start") ? edit_by(call, "elevate", {{"best_start", {}}}) : edit_by(call, "elevate");
}

std::string take_isocurve(const Call& call) {
  if (call[2] != "u" && call[2] != "v" && call[2] != "s" && call[2] != "t")
    throw UsageError("the parameter to hold is u or v");
  return edit_by(call, "isocurve");
}

std::string offset_variable(const Call& call) {
  const auto offsets =
      detail::offset_objects({object_in(call[1])}, length_in(call[2]), call.value("-tol", length_in));
  return assign(call[0], {variable(call[1])->object().name, offsets[0].form.geometry}, offsets[0].deviation);
}

std::string ring_through_variables(const Call& call) {
  std::vector<Object> sections;
  for (std::size_t i = 1; i < call.operands().size(); ++i) sections.push_back(object_in(call[i]));
  const Fitted<Object> ring = detail::ring_through(sections, call.value("-tol", length_in));
  return assign(call[0], {variable(call[1])->object().name, ring.form.geometry}, ring.deviation);
}

}  // namespace

std::vector<Command> editing_commands() {
  std::string summary = "Applies the tools in their order. Parameters are in radians.";
  for (const detail::Declaration& tool : detail::declarations()) {
    if (tool.stage <= Stage::transform)
      summary += fmt::format("\n  -{}: {}", detail::dashed(tool.name), tool.help);
  }
  return {
      {"epi_edit",
       "result object " + usage_of(Stage::edit, Stage::transform) + "[-tol L] [-decimal MARK] ...", summary,
       edit_variable},
      {"epi_basis", "result object basis", "The same curve or surface in another basis.",
       [](const Call& call) { return edit_by(call, "basis"); }},
      {"epi_elevate", "result object r [-best-start]",
       "The same shape at degree + r; {r s} on a surface; degree * r for a p-spline.", elevate_variable},
      {"epi_offset", "result object distance [-tol L]",
       "The closed plane curve or surface at this distance outside, or inside if negative.", offset_variable},
      {"epi_ring", "result section... [-tol L]",
       "The cyclic surface through three or more smooth closed curves, as a ring.", ring_through_variables},
      {"epi_split", "result p-spline t", "The parts before and after t, as result_1 and result_2.",
       [](const Call& call) { return edit_by(call, "split"); }},
      {"epi_isocurve", "result surface u|v value", "The curve on which u, or v, has this value.",
       take_isocurve}};
}

}  // namespace epicycle::draw
