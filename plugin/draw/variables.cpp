#include "variables.hpp"

#include <tcl.h>

#include <Draw.hxx>
#include <numbers>

namespace epicycle::draw {
namespace {

std::string list_of_degrees(const std::vector<int>& degrees) {
  Words words;
  words.reserve(degrees.size());
  for (const int degree : degrees) words.push_back(std::to_string(degree));
  return list_of(words);
}

bool is_tcl_array(const std::string& name) {
  Draw_Interpretor& draw = Draw::GetInterpretor();
  return draw.Eval(to_tcl(list_of({"::array", "exists", name})).c_str()) == TCL_OK &&
         std::string_view(draw.Result()) == "1";
}

}  // namespace

Handle(Draw_Drawable3D) any_variable(const std::string& name) {
  if (name == ".") detail::fail("to pick an object in a view, write [dname .]");
  Handle(Draw_Drawable3D) drawable = Draw::GetExisting(to_tcl(name).c_str());
  if (drawable.IsNull()) detail::fail("there is no DRAW variable {}", detail::in_quotes(name));
  return drawable;
}

Handle(Epicycle_Drawable) variable(const std::string& name) {
  Handle(Epicycle_Drawable) drawable = Handle(Epicycle_Drawable)::DownCast(any_variable(name));
  if (!drawable.IsNull()) return drawable;
  detail::fail("{} is no curve or surface of Epicycle's; epi_fitshape makes one from a closed curve or wire",
               detail::in_quotes(name));
}

Object object_in(const std::string& name) {
  Object object = variable(name)->object();
  if (object.name.empty()) object.name = name;
  return object;
}

std::string place_of(const std::string& name) { return detail::object_place(object_in(name), 0); }

std::string settable(const std::string& name) {
  std::string spelling = to_tcl(name);
  if (name.empty()) detail::fail("the result needs a name");
  if (name == ".") return spelling;
  const Handle(Draw_Drawable3D) old = Draw::GetExisting(spelling.c_str());
  if (!old.IsNull() && old->Protected()) {
    detail::fail("the variable {} is protected; choose another name", detail::in_quotes(name));
  }
  if (is_tcl_array(name)) detail::fail("{} is a Tcl array; choose another name", detail::in_quotes(name));
  Tcl_Interp* const tcl = Draw::GetInterpretor().Interp();
  if (Tcl_GetVar(tcl, spelling.c_str(), 0) != nullptr) return spelling;
  if (Tcl_SetVar(tcl, spelling.c_str(), "", 0) == nullptr) {
    detail::fail("Tcl cannot set a variable {}; choose another name", detail::in_quotes(name));
  }
  Tcl_UnsetVar(tcl, spelling.c_str(), 0);
  return spelling;
}

std::string assign(const std::string& name, const Object& object, std::optional<double> deviation,
                   std::optional<CamReport> cam) {
  const Handle(Draw_Drawable3D) drawable = new Epicycle_Drawable(object, deviation, cam);
  Draw::Set(settable(name).c_str(), drawable);
  return list_of({name});
}

std::string assign_all(const std::string& name, const std::vector<Object>& objects,
                       const std::vector<double>& deviations, const std::vector<CamReport>& cams) {
  Words names(objects.size(), name);
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names.size() > 1 && !name.empty() && name != ".") names[i] += fmt::format("_{}", i + 1);
    settable(names[i]);  // all or none
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    assign(names[i], objects[i], deviations.empty() ? std::nullopt : std::optional(deviations[i]),
           cams.empty() ? std::nullopt : std::optional(cams[i]));
  }
  return list_of(names);
}

std::string dictionary_of(const NurbsReport& nurbs) {
  return list_of({"degree", list_of_degrees(nurbs.degree), "poles", std::to_string(nurbs.poles), "exact",
                  nurbs.exact ? "1" : "0", "error_bound", word_of(nurbs.error_bound)});
}

std::string dictionary_of(const ObjectReport& report) {
  Words words{"name", report.name, "type", report.type};
  const auto add = [&](const char* key, const std::string& value) {
    words.insert(words.end(), {key, value});
  };
  if (!report.basis.empty()) add("basis", report.basis);
  add("degree", list_of_degrees(report.degree));
  if (report.domain) add("domain", list_of({word_of(report.domain->low), word_of(report.domain->high)}));
  add("box", list_of({"low", list_of_numbers(report.box.low), "high", list_of_numbers(report.box.high)}));
  if (!report.shape.empty()) add("shape", report.shape);
  if (report.length) add("length", word_of(*report.length));
  if (report.area) add("area", word_of(*report.area));
  if (report.volume) add("volume", word_of(*report.volume));
  if (!report.material.empty()) add("material", report.material);
  if (!report.colour.empty()) add("colour", report.colour);
  if (report.least_thickness) add("least_thickness", word_of(*report.least_thickness));
  if (report.clearance) add("clearance", word_of(*report.clearance));
  if (report.corners) add("corners", std::to_string(*report.corners));
  if (const auto& cam = report.cam) {
    add("pressure_angle", word_of(cam->pressure_angle * (180 / std::numbers::pi)));
    add("least_radius_of_curvature", word_of(cam->least_radius));
  }
  if (report.segments) add("segments", std::to_string(*report.segments));
  if (report.nurbs) add("nurbs", dictionary_of(*report.nurbs));
  if (report.deviation) add("deviation", word_of(*report.deviation));
  return list_of(words);
}

}  // namespace epicycle::draw
