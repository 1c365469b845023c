#include <Draw.hxx>

#include "api/edit.hpp"
#include "api/report.hpp"
#include "call.hpp"
#include "variables.hpp"

namespace epicycle::draw {
namespace {

std::string describe_variable(const Call& call) {
  Report report =
      detail::describe_with_nurbs({object_in(call[0])}, nurbs_options(call), !call.options().empty());
  report.objects.front().deviation = variable(call[0])->deviation();
  report.objects.front().cam = variable(call[0])->cam();
  warn(report.warnings);
  return dictionary_of(report.objects.front());
}

/// Gives what `query` finds in the first operand.
template <class Query>
std::string answer(const Call& call, const Query& query) {
  const Object object = object_in(call[0]);
  return detail::at_place(detail::object_place(object, 0), [&] { return query(object.geometry); });
}

std::string evaluate_variable(const Call& call) {
  const Values t = syntax().numbers(call[1]);
  const Values v = call.operands().size() == 3 ? syntax().numbers(call[2]) : Values();
  const auto orders_in = [](const std::string& list) { return syntax().orders(list); };
  const std::vector<int> orders = call.value("-derivative", +orders_in).value_or(std::vector{0});
  return answer(call, [&](const Geometry& geometry) {
    const Curve* curve = as_curve(geometry);
    if (call.operands().size() != (curve != nullptr ? 2U : 3U)) {
      detail::fail("a curve takes one list of parameters, and a surface two");
    }
    if (curve != nullptr && orders.size() == 2) detail::fail("a curve's derivative has one order");
    if (curve == nullptr && orders.size() == 1 && orders[0] != 0) {
      detail::fail("a surface's derivative has two orders; give {{{0} 0}} for u, or {{0 {0}}} for v",
                   orders[0]);
    }
    const Points columns =
        (curve != nullptr ? curve->evaluate(t, orders[0])
                          : as_surface(geometry)->evaluate(t, v, orders.front(), orders.back()))
            .transpose();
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
    const Surface& surface = *as_surface(geometry);
    const double v = real_in(call[2]);
    const SurfaceCurvature curvature = surface.curvature(t, v);
    return list_of({"normal", list_of_numbers(surface.normal(t, v)), "gaussian", word_of(curvature.gaussian),
                    "mean", word_of(curvature.mean)});
  });
}

std::string weight_range_of_variable(const Call& call) {
  return answer(call, [&](const Geometry& geometry) {
    const Interval range = detail::weight_range(geometry, whole_in(call[1]));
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

/// As epi_contour takes them.
std::string list_of_pieces(const detail::JsonValue& pieces) {
  Words items;
  for (const detail::JsonValue& piece : pieces.items(std::string::npos)) {
    Words words{piece.at("kind").text()};
    if (const auto degree = piece.find("degree"))
      words.push_back(std::to_string(static_cast<int>(degree->number())));
    for (const auto& [key, depth] : {std::pair{"start", 1}, {"knots", 1}, {"points", 2}, {"weights", 1}}) {
      if (const auto list = piece.find(key)) words.push_back(list_of_json(*list, depth));
    }
    if (const auto angle = piece.find("angle")) words.push_back(word_of(angle->number()));
    items.push_back(list_of(words));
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
  const Surface* surface = as_surface(object.geometry);
  for (const char* key : {"degree", "spare"}) {
    const auto count = entry.find(key);
    if (!count) continue;
    add(key, surface != nullptr ? fmt::format("{} {}", surface->degree_u(), surface->degree_v())
                                : std::to_string(static_cast<int>(count->number())));
  }
  const int axes = surface != nullptr ? 2 : 1;
  const std::pair<const char*, int> lists[] = {
      {"points", axes + 1}, {"weights", axes}, {"cos", 2},     {"sin", 2},      {"tangents", 2},
      {"nodes", 1},         {"nodes_u", 1},    {"nodes_v", 1}, {"knots", axes}, {"radii", axes},
      {"centre", 1},        {"origin", 1},     {"x_axis", 1},  {"normal", 1}};
  for (const auto& [key, depth] : lists) {
    if (const auto list = entry.find(key)) add(key, list_of_json(*list, depth));
  }
  if (const auto pieces = entry.find("pieces")) add("pieces", list_of_pieces(*pieces));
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
