#pragma once

#include <functional>

#include "convert.hpp"

namespace epicycle::python {

/// Adds functions with positional arguments to the module. The package's classes give them their names,
/// defaults and help. pybind11 sees one signature for all, which keeps the build short.
class Binder {
 public:
  using Call = std::function<py::object(PyObject* const*)>;

  explicit Binder(py::module_ module) : module_(std::move(module)) {}

  /// For work that may take long: other Python threads run meanwhile.
  template <class Function>
  void work(const char* name, Function function) {
    add(name, plain(function), true);
  }

  /// For a look-up, or a function that handles Python objects. A reference to numbers inside the first
  /// argument becomes a read-only array on them.
  template <class Function>
  void quick(const char* name, Function function) {
    add(name, plain(function), false);
  }

 private:
  template <class Function>
  static auto plain(Function function) {
    if constexpr (std::is_class_v<Function>) {
      return +function;
    } else {
      return function;
    }
  }

  template <class Result, class... Parameters>
  void add(const char* name, Result (*function)(Parameters...), bool release) {
    add_as<Result, Parameters...>(name, function, release, std::index_sequence_for<Parameters...>{});
  }

  template <class Result, class Class, class... Parameters>
  void add(const char* name, Result (Class::*method)(Parameters...) const, bool release) {
    add_as<Result, const Class&, Parameters...>(name, method, release,
                                                std::index_sequence_for<Class, Parameters...>{});
  }

  template <class Function, class... Arguments>
  static decltype(auto) run(Function function, bool release, const Arguments&... arguments) {
    std::optional<py::gil_scoped_release> released;
    if (release) released.emplace();
    return std::invoke(function, arguments...);
  }

  template <class Result, class... Parameters, class Function, std::size_t... index>
  void add_as(const char* name, Function function, bool release, std::index_sequence<index...> /*indices*/) {
    define(name, sizeof...(index), [function, release]([[maybe_unused]] PyObject* const* given) {
      Result result = run(function, release, load(As<std::remove_cvref_t<Parameters>>{}, given[index])...);
      if constexpr (std::is_same_v<Result, const Points&> || std::is_same_v<Result, const Values&>) {
        return array_on(result, given[0], false);
      } else if constexpr (std::is_constructible_v<Geometry, Result>) {
        return to_python(Geometry(std::move(result)));
      } else {
        return to_python(std::forward<Result>(result));
      }
    });
  }

  void define(const char* name, std::size_t count, Call call);

  py::module_ module_;
};

void bind_files(Binder& bind);
void bind_forms(Binder& bind);
void bind_machines(Binder& bind);
void bind_operations(Binder& bind);

}  // namespace epicycle::python
