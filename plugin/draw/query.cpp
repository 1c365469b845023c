#include <Draw.hxx>

#include "api/operations.hpp"
#include "call.hpp"
#include "model/json.hpp"
#include "modelling/measure.hpp"
#include "variables.hpp"

namespace epicycle::draw {
namespace {

std::string describe_variable(const Call& call) {
  const Object object = object_in(call[0]);
  const NurbsOptions options = nurbs_options(call);
  Report described = describe({object});
  ObjectReport& report = described.objects.front();
  report.deviation = variable(call[0])->deviation();
  try {
    report.nurbs = detail::report_on_nurbs(object.geometry, options);
    detail::warn_if_approximated(object, *report.nurbs, described.warnings);
  } catch (const Error& error) {
    if (!call.options().empty()) detail::fail("{}: {}", place_of(call[0]), error.what());
    warn({error.what()}, place_of(call[0]) + " has no NURBS by default");
  }
  warn(described.warnings);
  return dictionary_of(report);
}

/// Gives what `query` finds in the first operand.
template <class Query>
std::string answer(const Call& call, const Query& query) {
  const Object object = object_in(call[0]);
  return detail::at_place(detail::object_place(object, 0), [&] { return query(object.geometry); });
}

std::string evaluate_variable(const Call& call) {
  detail::Parameters at{reals_in(call[1])};
  if (call.operands().size() == 3) at.v = reals_in(call[2]);
  const std::vector<int> orders = call.value("-derivative", orders_in).value_or(std::vector{0});
  const detail::DerivativeOrder order{orders[0],
                                      orders.size() == 2 ? std::optional(orders[1]) : std::nullopt};
  return answer(call, [&](const Geometry& geometry) {
    // The library's own remedies are in the command's syntax, with colons.
    if ((as_curve(geometry) == nullptr) != at.v.has_value()) {
      detail::fail("a curve takes one list of parameters, and a surface two");
    }
    if (!at.v && order.v) detail::fail("a curve's derivative has one order");
    if (at.v && !order.v && order.t != 0) {
      detail::fail("a surface's derivative has two orders; give {{{0} 0}} for u, or {{0 {0}}} for v",
                   order.t);
    }
    const Points columns = detail::evaluate(geometry, at, order).transpose();
    return list_of_numbers(Eigen::Map<const Values>(columns.data(), columns.size()));
  });
}

std::string frame_of_variable(const Call& call) {
  return answer(call, [&](const Geometry& geometry) {
    const Curve* curve = as_curve(geometry);
    if (call.operands().size() != (curve != nullptr ? 2U : 3U)) {
      detail::fail("a curve takes one parameter, and a surface two");
    }
    const double t = real_in(call[1]);
    if (curve != nullptr) {
      return list_of({"tangent", list_of_numbers(curve->tangent(t)), "normal",
                      list_of_numbers(curve->normal(t)), "binormal", list_of_numbers(curve->binormal(t)),
                      "curvature", word_of(curve->curvature(t)), "torsion", word_of(curve->torsion(t))});
    }
    const auto& surface = std::get<CyclicSurface>(geometry);
    const double v = real_in(call[2]);
    const SurfaceCurvature curvature = surface.curvature(t, v);
    return list_of({"normal", list_of_numbers(surface.normal(t, v)), "gaussian", word_of(curvature.gaussian),
                    "mean", word_of(curvature.mean)});
  });
}

std::string weight_range_of_variable(const Call& call) {
  return answer(call, [&](const Geometry& geometry) {
    const auto* closed = std::get_if<TrigCurve>(&geometry);
    const auto* open = std::get_if<RationalCurve>(&geometry);
    if (closed == nullptr && open == nullptr)
      detail::fail("this tool does not suit a {}", type_name(geometry));
    const int k = whole_in(call[1]);
    const Interval range = closed != nullptr ? closed->weight_range(k) : open->weight_range(k);
    return list_of({word_of(range.low), word_of(range.high)});
  });
}

std::string list_of_json(const detail::JsonValue& value, int depth) {
  if (depth == 1) return list_of_numbers(value.numbers());
  Words items;
  for (const detail::JsonValue& item : value.items(std::string::npos)) {
    items.push_back(list_of_json(item, depth - 1));
  }
  return list_of(items);
}

/// Read from the model file's text, so that both have the same keys.
std::string data_of_variable(const Call& call) {
  const Object object = object_in(call[0]);
  const detail::JsonValue entry = detail::JsonValue::parse(to_json({object})).at("objects").items(1).front();
  Words words{"name", object.name, "type", entry.at("type").text()};
  const auto add = [&](const char* key, const std::string& value) {
    words.insert(words.end(), {key, value});
  };
  if (const auto basis = entry.find("basis")) add("basis", basis->text());
  if (const auto closed = entry.find("closed")) add("closed", closed->flag() ? "1" : "0");
  for (const char* key : {"degree", "spare"}) {
    if (const auto count = entry.find(key)) add(key, std::to_string(static_cast<int>(count->number())));
  }
  const int axes = as_curve(object.geometry) == nullptr ? 2 : 1;
  const std::pair<const char*, int> lists[] = {
      {"points", axes + 1}, {"weights", axes}, {"cos", 2},     {"sin", 2},   {"tangents", 2},
      {"nodes", 1},         {"nodes_u", 1},    {"nodes_v", 1}, {"knots", 1}, {"radii", 1},
      {"centre", 1},        {"x_axis", 1},     {"normal", 1}};
  for (const auto& [key, depth] : lists) {
    if (const auto list = entry.find(key)) add(key, list_of_json(*list, depth));
  }
  if (const auto below = entry.find("denominator")) {
    add("denominator",
        list_of({"cos", list_of_json(below->at("cos"), 1), "sin", list_of_json(below->at("sin"), 1)}));
  }
  return list_of(words);
}

std::string show_variables(const Call& call) {
  for (const std::string& name : call.operands()) {
    variable(name)->show({.polygon = !call.has("-no-polygon"), .comb = call.has("-comb")});
  }
  Draw::Repaint();
  return "";
}

}  // namespace

std::vector<Command> querying_commands() {
  return {{"epi_info", std::string("object ") + nurbs_usage,
           "A dictionary of the form, its measures and the figures of its NURBS.", describe_variable},
          {"epi_data", "object", "A dictionary of the points, weights and so on, as in a model file.",
           data_of_variable},
          {"epi_eval", "object t [v] [-derivative K]",
           "x y z for each parameter of the list t, or for each pair from the lists t and v.\nOn a surface K "
           "is a list of two orders.",
           evaluate_variable},
          {"epi_frame", "object t [v]",
           "A dictionary of a curve's Frenet frame, or a surface's normal, and the curvatures.",
           frame_of_variable},
          {"epi_weightrange", "curve k", "The open range in which weight k keeps the curve free of poles.",
           weight_range_of_variable},
          {"epi_style", "object... [-comb] [-no-polygon]",
           "What the views show: a curvature comb, and the control polygon.", show_variables}};
}

}  // namespace epicycle::draw
