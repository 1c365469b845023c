#include "api/report.hpp"

#include <fmt/ranges.h>

#include <array>
#include <nlohmann/json.hpp>
#include <numbers>

#include "modelling/measure.hpp"
#include "numeric/check.hpp"
#include "numeric/workers.hpp"
#include "nurbs/edge_nurbs.hpp"

namespace epicycle {
namespace {

using ReportJson = nlohmann::ordered_json;

constexpr double degrees_in_radian = 180 / std::numbers::pi;

/// A name taken from a file name need not be UTF-8.
std::string json_lines(const ReportJson& json) {
  return json.dump(2, ' ', false, ReportJson::error_handler_t::replace) + "\n";
}

ReportJson degree_entry(const std::vector<int>& degree) {
  return degree.size() == 1 ? ReportJson(degree.front()) : ReportJson(degree);
}

ReportJson corner_entry(const Vector& corner) { return {corner.x(), corner.y(), corner.z()}; }

ReportJson report_entry(const ObjectReport& object) {
  ReportJson entry;
  entry["name"] = object.name;
  entry["type"] = object.type;
  if (!object.basis.empty()) entry["basis"] = object.basis;
  entry["degree"] = degree_entry(object.degree);
  if (object.domain) entry["domain"] = {object.domain->low, object.domain->high};
  entry["box"]["low"] = corner_entry(object.box.low);
  entry["box"]["high"] = corner_entry(object.box.high);
  if (!object.shape.empty()) entry["shape"] = object.shape;
  if (object.length) entry["length"] = *object.length;
  if (object.area) entry["area"] = *object.area;
  if (object.volume) entry["volume"] = *object.volume;
  if (!object.material.empty()) entry["material"] = object.material;
  if (!object.colour.empty()) entry["colour"] = object.colour;
  if (object.least_thickness) entry["least_thickness"] = *object.least_thickness;
  if (object.clearance) entry["clearance"] = *object.clearance;
  if (object.corners) entry["corners"] = *object.corners;
  if (object.cam) {
    entry["pressure_angle"] = object.cam->pressure_angle * degrees_in_radian;
    entry["least_radius_of_curvature"] = object.cam->least_radius;
  }
  if (object.segments) entry["segments"] = *object.segments;
  if (object.nurbs) {
    ReportJson& nurbs = entry["nurbs"];
    nurbs["degree"] = degree_entry(object.nurbs->degree);
    nurbs["poles"] = object.nurbs->poles;
    nurbs["exact"] = object.nurbs->exact;
    nurbs["error_bound"] = object.nurbs->error_bound;
  }
  if (object.deviation) entry["deviation"] = *object.deviation;
  return entry;
}

std::string degree_text(const std::vector<int>& degree) {
  return fmt::format("{}", fmt::join(degree, " x "));
}

/// Three digits, rounded up so that the figure shown is still a bound.
std::string bound_text(double bound) {
  if (bound <= 0) return "0";
  const double last_digit = std::pow(10.0, std::floor(std::log10(bound)) - 2);
  return fmt::format("{:.3g}", std::ceil(bound / last_digit) * last_digit);
}

std::string report_lines(const ObjectReport& object, std::size_t index) {
  std::string text = fmt::format(
      "{}{}: {}", index, object.name.empty() ? "" : " " + detail::in_quotes(object.name), object.type);
  if (!object.basis.empty()) text += ", " + object.basis;
  text += ", degree " + degree_text(object.degree) + "\n";

  const auto add = [&](std::string_view label, const std::string& value) {
    text += fmt::format("  {:<10}{}\n", label, value);
  };
  if (object.domain)
    add("domain", fmt::format("{:.10g} to {:.10g}", object.domain->low, object.domain->high));
  add("box", detail::point_text(object.box.low) + " to " + detail::point_text(object.box.high) + " mm");
  if (object.length) add("length", fmt::format("{:.10g} mm", *object.length));
  if (object.area) add("area", fmt::format("{:.10g} mm^2", *object.area));
  if (object.volume) add("volume", fmt::format("{:.10g} mm^3", *object.volume));
  if (!object.material.empty()) add("material", detail::in_quotes(object.material));
  if (object.least_thickness)
    add("thickness", fmt::format("at least {:.6g} mm (sampled)", *object.least_thickness));
  if (object.clearance) add("clearance", fmt::format("{:.6g} mm (sampled)", *object.clearance));
  if (object.corners) add("corners", std::to_string(*object.corners));
  if (const auto& cam = object.cam) {
    add("cam", fmt::format("greatest pressure angle {:.3g} degrees, least radius of curvature {:.4g} mm",
                           cam->pressure_angle * degrees_in_radian, cam->least_radius));
  }
  if (object.segments) add("segments", std::to_string(*object.segments));
  if (!object.shape.empty()) add("shape", object.shape);
  if (const auto& nurbs = object.nurbs) {
    add("NURBS", fmt::format("{}degree {}, {} poles, within {} mm", nurbs->exact ? "exact, " : "",
                             degree_text(nurbs->degree), nurbs->poles, bound_text(nurbs->error_bound)));
  }
  if (object.deviation) add("deviation", fmt::format("{:.3g} mm (sampled)", *object.deviation));
  return text;
}

NurbsReport figures_as_written(const Geometry& geometry, const NurbsOptions& options) {
  const Curve* const curve = as_curve(geometry);
  if (curve == nullptr) return detail::figures_of_nurbs(to_nurbs(*as_surface(geometry), options));
  // An exact form has its figures even where no shape may have it.
  return detail::figures_of_nurbs(options.exact ? to_nurbs(*curve, options)
                                                : detail::edge_nurbs(*curve, options));
}

}  // namespace

Report describe(const std::vector<Object>& objects) {
  Report report;
  for (std::size_t i = 0; i < objects.size(); ++i) {
    report.objects.push_back(detail::at_place(
        detail::object_place(objects[i], i), [&] { return detail::report_on(objects[i], report.warnings); }));
  }
  return report;
}

Report detail::describe_with_nurbs(const std::vector<Object>& objects, const NurbsOptions& options,
                                   bool insist, const std::function<void(std::size_t)>& progress) {
  Report report;
  std::vector<std::optional<NurbsReport>> figures(objects.size());
  std::vector<std::string> warnings;
  const auto convert_each = [&] {
    for (std::size_t i = 0; i < objects.size(); ++i) {
      if (progress) progress(i);
      try {
        const NurbsReport own = figures_as_written(objects[i].geometry, options);
        warn_if_approximated(objects[i], own, warnings);
        figures[i] = own;
      } catch (const Error& error) {
        const std::string place = object_place(objects[i], i);
        if (insist) throw placed(place, error);
        warnings.push_back(fmt::format("{} has no NURBS by default: {}", place, error.what()));
      }
    }
  };
  // A surface keeps its area for the report, which meanwhile goes on to other things.
  const auto find_areas = [&] {
    for (const Object& object : objects) {
      if (const auto* surface = std::get_if<CyclicSurface>(&object.geometry)) surface->area();
    }
  };
  const std::array<std::function<void()>, 3> jobs{find_areas, convert_each,
                                                  [&] { report = describe(objects); }};
  in_parallel(jobs.size(), [&](std::size_t job) { jobs[job](); });
  for (std::size_t i = 0; i < objects.size(); ++i) report.objects[i].nurbs = figures[i];
  report.warnings.insert(report.warnings.end(), warnings.begin(), warnings.end());
  return report;
}

std::string to_json(const Report& report) {
  ReportJson json;
  ReportJson& objects = json["objects"] = ReportJson::array();
  for (const ObjectReport& object : report.objects) objects.push_back(report_entry(object));
  json["warnings"] = report.warnings;
  return json_lines(json);
}

std::string detail::refusal_json(const Error& error) {
  constexpr std::array kinds{"invalid", "usage", "unsuited", "ambiguous", "out_of_reach", "file"};
  const auto& [kind, parameter, value, place] = error.fault();
  ReportJson json{{"kind", kinds.at(static_cast<std::size_t>(kind))},
                  {"place", place},
                  {"cause", std::string(error.cause())},
                  {"parameter", parameter},
                  {"working_value", nullptr}};
  if (const auto* number = std::get_if<double>(&value)) json["working_value"] = *number;
  if (const auto* text = std::get_if<std::string>(&value)) json["working_value"] = *text;
  return json_lines(json);
}

std::string to_text(const Report& report) {
  std::string text;
  for (std::size_t i = 0; i < report.objects.size(); ++i) text += report_lines(report.objects[i], i);
  return text;
}

}  // namespace epicycle
