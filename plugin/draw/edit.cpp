#include "api/edit.hpp"

#include <algorithm>

#include "api/operations.hpp"
#include "call.hpp"
#include "modelling/build.hpp"
#include "variables.hpp"

namespace epicycle::draw {
namespace {

/// What the tools of one epi_edit work on.
struct Draft {
  Geometry geometry;
  std::string name;
  std::optional<double> deviation{};

  void take(const Fitted<TrigCurve>& fitted) {
    geometry = fitted.form;
    deviation = deviation.value_or(0) + fitted.deviation;
  }
};

detail::Elevation elevation_in(const std::string& list, bool best_start = false) {
  const std::vector<int> steps = orders_in(list);
  return {steps[0], steps.size() == 2 ? std::optional(steps[1]) : std::nullopt, best_start};
}

/// For the two forms that have points along one parameter.
template <class Tool>
Geometry on_point_curve(const Geometry& geometry, const Tool& tool) {
  if (const auto* closed = std::get_if<TrigCurve>(&geometry)) return tool(*closed);
  if (const auto* open = std::get_if<RationalCurve>(&geometry)) return tool(*open);
  detail::fail("this tool does not suit a {}", type_name(geometry));
}

Geometry mapped(const Geometry& geometry, const Eigen::Matrix3d& linear, const Vector& shift) {
  if (const auto* surface = std::get_if<CyclicSurface>(&geometry)) return surface->transformed(linear, shift);
  return on_point_curve(geometry, [&](const auto& curve) { return curve.transformed(linear, shift); });
}

void transform_draft(Draft& draft, const Words& values) {
  const Words rows = items_of(values[0]);
  Eigen::Matrix3d linear;
  for (int i = 0; i < 3; ++i) {
    const Values row = rows.size() == 3 ? reals_in(rows[i]) : Values();
    if (row.size() != 3) detail::fail("the matrix needs three rows of three numbers");
    linear.row(i) = row.transpose();
  }
  draft.geometry = mapped(draft.geometry, linear, Vector::Zero());
}

void reverse_draft(Draft& draft, const Words& /*values*/) {
  if (const auto* surface = std::get_if<CyclicSurface>(&draft.geometry)) {
    draft.geometry = surface->reversed_u();
  } else {
    draft.geometry = on_point_curve(draft.geometry, [](const auto& curve) { return curve.reversed(); });
  }
}

void shift_draft(Draft& draft, const Words& values) {
  const Values phases = reals_in(values[0]);
  const auto* curve = std::get_if<TrigCurve>(&draft.geometry);
  const auto* surface = std::get_if<CyclicSurface>(&draft.geometry);
  if (curve != nullptr && phases.size() == 1) {
    draft.geometry = curve->shifted(phases[0]);
  } else if (surface != nullptr && phases.size() == 2) {
    draft.geometry = surface->shifted(phases[0], phases[1]);
  } else {
    detail::fail("give one phase for a trig-curve, or two for a cyclic-surface");
  }
}

void insert_in_draft(Draft& draft, const Words& values) {
  const Values at = reals_in(values[0]);
  if (at.size() != 1 && at.size() != 2) detail::fail("give one parameter or two; repeat the option for more");
  draft.geometry = detail::inserted(draft.geometry, at);
}

struct EditTool {
  std::string_view usage;
  void (*apply)(Draft&, const Words&);
};

// clang-format off
constexpr EditTool edit_tools[] = {
  {"-basis B", [](Draft& d, const Words& w) { d.geometry = detail::with_basis(d.geometry, parse_basis(w[0])); }},
  {"-elevate R", [](Draft& d, const Words& w) { d.geometry = detail::elevated(d.geometry, elevation_in(w[0])); }},
  {"-nodes LIST", [](Draft& d, const Words& w) {
     d.geometry = on_point_curve(d.geometry, [&](const auto& c) { return c.with_nodes(reals_in(w[0])); }); }},
  {"-slide K T", [](Draft& d, const Words& w) {
     d.geometry = detail::slid(d.geometry, whole_in(w[0]), real_in(w[1])); }},
  {"-insert T", insert_in_draft},
  {"-move K POINT", [](Draft& d, const Words& w) {
     d.geometry = detail::moved(d.geometry, whole_in(w[0]), point_in(w[1])); }},
  {"-through T POINT", [](Draft& d, const Words& w) {
     d.geometry = detail::through(d.geometry, real_in(w[0]), point_in(w[1])); }},
  {"-weight K B", [](Draft& d, const Words& w) {
     d.geometry = detail::with_weight(d.geometry, whole_in(w[0]), real_in(w[1])); }},
  {"-standard-form", [](Draft& d, const Words&) { d.geometry = detail::standard_form(d.geometry); }},
  {"-reparametrise LAMBDA", [](Draft& d, const Words& w) {
     d.geometry = detail::reparametrised(d.geometry, real_in(w[0])); }},
  {"-insert-knot T", [](Draft& d, const Words& w) { d.geometry = detail::with_knot(d.geometry, real_in(w[0])); }},
  {"-remove-knot T", [](Draft& d, const Words& w) {
     d.geometry = detail::without_knot(d.geometry, real_in(w[0])); }},
  {"-radius K L", [](Draft& d, const Words& w) {
     d.geometry = detail::with_radius(d.geometry, whole_in(w[0]), length_in(w[1])); }},
  {"-arc-length", [](Draft& d, const Words&) { d.take(detail::at_constant_speed(d.geometry)); }},
  {"-reduce L", [](Draft& d, const Words& w) { d.take(detail::at_lowest_degree(d.geometry, length_in(w[0]))); }},
  {"-translate VECTOR", [](Draft& d, const Words& w) {
     d.geometry = mapped(d.geometry, Eigen::Matrix3d::Identity(), vector_in(w[0])); }},
  {"-transform MATRIX", transform_draft},
  {"-reverse", reverse_draft},
  {"-shift PHASE", shift_draft},
  {"-name TEXT", [](Draft& d, const Words& w) { d.name = w[0]; }}};
// clang-format on

std::string run_tools(const std::string& result, const std::string& source,
                      const std::vector<Option>& steps) {
  const Object object = variable(source)->object();
  Draft draft{object.geometry, object.name};
  for (const Option& step : steps) {
    const auto* const tool = std::ranges::find_if(edit_tools, [&](const EditTool& each) {
      return each.usage.substr(0, each.usage.find(' ')) == step.name;
    });
    detail::at_place(place_of(source) + ": " + step.name, [&] { tool->apply(draft, step.values); });
  }
  return assign(result, {draft.name, draft.geometry}, draft.deviation);
}

std::string edit_variable(const Call& call) {
  if (call.options().empty()) throw UsageError("no operation given");
  return run_tools(call[0], call[1], call.options());
}

/// Sets the first operand to what `change` makes of the second.
template <class Change>
std::string assign_changed(const Call& call, const Change& change) {
  const Object object = variable(call[1])->object();
  const Geometry changed = detail::at_place(place_of(call[1]), [&] { return change(object.geometry); });
  return assign(call[0], {object.name, changed});
}

std::string change_basis(const Call& call) {
  return assign_changed(call, [&](const Geometry& g) { return detail::with_basis(g, parse_basis(call[2])); });
}

std::string elevate_variable(const Call& call) {
  return assign_changed(call, [&](const Geometry& g) {
    return detail::elevated(g, elevation_in(call[2], call.has("-best-start")));
  });
}

std::string take_isocurve(const Call& call) {
  if (call[2] != "u" && call[2] != "v") throw UsageError("the parameter to hold is u or v");
  return assign_changed(call, [&](const Geometry& geometry) {
    const auto* surface = std::get_if<CyclicSurface>(&geometry);
    if (surface == nullptr) detail::fail("only a surface has isocurves");
    return call[2] == "u" ? surface->isocurve_at_u(real_in(call[3]))
                          : surface->isocurve_at_v(real_in(call[3]));
  });
}

std::string split_variable(const Call& call) {
  const Object object = variable(call[1])->object();
  std::vector<Object> parts;
  for (const Geometry& part : detail::at_place(
           place_of(call[1]), [&] { return detail::split(object.geometry, real_in(call[2])); })) {
    parts.push_back({object.name.empty() ? "" : fmt::format("{}-{}", object.name, parts.size()), part});
  }
  return assign_all(call[0], parts);
}

std::string offset_variable(const Call& call) {
  const auto offsets =
      detail::offset_objects({object_in(call[1])}, length_in(call[2]), call.value("-tol", length_in));
  return assign(call[0], {variable(call[1])->object().name, offsets[0].form.geometry}, offsets[0].deviation);
}

}  // namespace

std::vector<Command> editing_commands() {
  std::string tools;
  for (const EditTool& tool : edit_tools) tools += fmt::format("[{}] ", tool.usage);
  return {{"epi_edit", "result object " + tools + "...",
           "Applies the tools in their order. K counts from 0. Parameters are in radians.", edit_variable},
          {"epi_basis", "result object basis", "The same curve or surface in another basis.", change_basis},
          {"epi_elevate", "result object r [-best-start]",
           "The same shape at degree + r; {r s} on a surface; degree * r for a p-spline.", elevate_variable},
          {"epi_offset", "result curve distance [-tol L]",
           "The closed plane curve at this distance outside, or inside if negative.", offset_variable},
          {"epi_split", "result p-spline t", "The parts before and after t, as result_1 and result_2.",
           split_variable},
          {"epi_isocurve", "result surface u|v value", "The curve on which u, or v, has this value.",
           take_isocurve}};
}

}  // namespace epicycle::draw
