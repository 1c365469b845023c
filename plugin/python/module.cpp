#include <fmt/format.h>

#include "binder.hpp"

namespace epicycle::python {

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
      const py::object type = py::module_::import("epicycle._types").attr("Error");
      const py::object reworded = py::module_::import("epicycle._wording").attr("in_python_words");
      PyErr_SetObject(type.ptr(), reworded(to_python(std::string_view(error.what()))).ptr());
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
  epicycle::python::bind_forms(bind);
  epicycle::python::bind_operations(bind);
}
