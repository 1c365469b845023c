#include "api/report.hpp"
#include "api/words.hpp"
#include "binder.hpp"

namespace epicycle::python {
namespace {

/// The library's terms as keyword arguments and functions.
std::string in_python_words(const detail::Term& term) {
  const auto& [name, value] = term;
  std::string tuple;
  for (const char letter : value) tuple += letter == ',' ? std::string(", ") : std::string(1, letter);
  if (name.empty()) return '(' + tuple + ')';
  if (name == "read" || name == "read_machine" || name.starts_with("fit_")) return name;
  if (name == "arc_length") return "by_arc_length";
  if (name == "smooth") return "smoothed";
  if (name == "offset_contour" || name == "offset_surface" || name == "displace") return "offset";
  if (name == "surface_knot") return "with_knot_s or with_knot_t";
  if (name == "surface_radius") return "with_radius";
  if (name == "nurbs_degree") return "`degree`";
  if (value.empty()) return '`' + name + '`';
  if (name == "basis") return fmt::format(R"(with_basis("{}"))", value);
  if (name == "cycle" || name == "period" || name == "twist")
    return fmt::format("{}=math.radians({})", name, value);
  if (value == "true" || value == "false") return name + (value == "true" ? "=True" : "=False");
  if (tuple != value) return fmt::format("{}=({})", name, tuple);
  return fmt::format("{0}={2}{1}{2}", name, value, detail::parse_number(value) ? "" : "\"");
}

}  // namespace

void Binder::define(const char* name, std::size_t count, Call call) {
  // In this form, Python takes the help for the signature.
  std::string signature = std::string(name) + '(';
  for (std::size_t i = 0; i < count; ++i) signature += fmt::format("a{}, {}", i, i + 1 == count ? "/" : "");
  signature += ")\n--\n\n";
  const auto checked_call = [count, body = std::move(call)](const py::args& given) {
    if (given.size() != count) throw py::type_error(fmt::format("expected {} arguments", count));
    try {
      return body(PySequence_Fast_ITEMS(given.ptr()));
    } catch (const Error& error) {
      const py::object refusal =
          py::module_::import("epicycle._types").attr("refusal")(to_python(detail::refusal_json(error)));
      PyErr_SetObject(py::type::handle_of(refusal).ptr(), refusal.ptr());
      throw py::error_already_set();
    }
  };
  module_.def(name, checked_call, signature.c_str());
}

}  // namespace epicycle::python

PYBIND11_MODULE(_core, module) {
  pybind11::options options;
  options.disable_function_signatures();
  epicycle::python::Binder bind(module);
  bind.quick("version", [] { return std::string_view(EPICYCLE_VERSION); });
  bind.quick("spelled", [](const std::string& text) {
    return epicycle::detail::spelled(text, epicycle::python::in_python_words);
  });
  epicycle::python::bind_files(bind);
  epicycle::python::bind_forms(bind);
  epicycle::python::bind_machines(bind);
  epicycle::python::bind_operations(bind);
}
