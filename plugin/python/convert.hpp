#pragma once

#include <typeinfo>

#include "arrays.hpp"
#include "epicycle/build.hpp"
#include "epicycle/measures.hpp"
#include "epicycle/model.hpp"
#include "epicycle/nurbs.hpp"
#include "epicycle/outline.hpp"
#include "epicycle/table.hpp"

/// Values between C++ and Python. Small structures travel as tuples, and forms, splines and builds as
/// capsules, which the package's classes hold. _core.pyi gives each its type.
namespace epicycle::python {

template <class Value>
struct As {};

template <class Value>
py::object capsule_of(Value value) {
  const auto destroy = [](PyObject* capsule) {
    delete static_cast<Value*>(PyCapsule_GetPointer(capsule, typeid(Value).name()));
  };
  auto owned = std::make_unique<Value>(std::move(value));
  PyObject* capsule = PyCapsule_New(owned.get(), typeid(Value).name(), destroy);
  if (capsule == nullptr) throw py::error_already_set();
  static_cast<void>(owned.release());  // NOLINT(bugprone-unused-return-value): the capsule has it now
  return py::reinterpret_steal<py::object>(capsule);
}

py::handle load(As<py::handle>, py::handle value);
bool load(As<bool>, py::handle value);
int load(As<int>, py::handle value);
double load(As<double>, py::handle value);
std::string load(As<std::string>, py::handle value);
std::string load(As<std::string_view>, py::handle value);
/// A decimal mark, or 0 for "".
char load(As<char>, py::handle value);
std::filesystem::path load(As<std::filesystem::path>, py::handle value);
Values load(As<Values>, py::handle value);
Points load(As<Points>, py::handle value);
/// A missing z is 0.
Vector load(As<Vector>, py::handle value);
Eigen::Vector3i load(As<Eigen::Vector3i>, py::handle value);
Eigen::Matrix3d load(As<Eigen::Matrix3d>, py::handle value);
Interval load(As<Interval>, py::handle value);
Symmetry load(As<Symmetry>, py::handle value);
Plane load(As<Plane>, py::handle value);
Basis load(As<Basis>, py::handle value);
PolarBasis load(As<PolarBasis>, py::handle value);
/// From its table, its periods and its two lists of angles.
Thickness load(As<Thickness>, py::handle value);
Evaluation load(As<Evaluation>, py::handle value);
NurbsOptions load(As<NurbsOptions>, py::handle value);
TableOptions load(As<TableOptions>, py::handle value);
PolarOptions load(As<PolarOptions>, py::handle value);
/// From the command's words for them; corners are where they are needed for None.
Corners load(As<Corners>, py::handle value);
Follower load(As<Follower>, py::handle value);
SvgOptions load(As<SvgOptions>, py::handle value);
SplineAxis load(As<SplineAxis>, py::handle value);
Object load(As<Object>, py::handle value);
const Geometry& load(As<Geometry>, py::handle value);
const Curve& load(As<Curve>, py::handle value);
const Surface& load(As<Surface>, py::handle value);
const TrigCurve& load(As<TrigCurve>, py::handle value);
const RationalCurve& load(As<RationalCurve>, py::handle value);
const PSpline& load(As<PSpline>, py::handle value);
const Contour& load(As<Contour>, py::handle value);
const CyclicSurface& load(As<CyclicSurface>, py::handle value);
const PSplineSurface& load(As<PSplineSurface>, py::handle value);
const NurbsCurve& load(As<NurbsCurve>, py::handle value);
const NurbsSurface& load(As<NurbsSurface>, py::handle value);
const Build& load(As<Build>, py::handle value);

template <class Value>
std::optional<Value> load(As<std::optional<Value>> /*type*/, py::handle value) {
  if (value.is_none()) return std::nullopt;
  return load(As<Value>{}, value);
}

template <class Value>
std::vector<Value> load(As<std::vector<Value>> /*type*/, py::handle value) {
  std::vector<Value> values;
  for (const py::handle item : value) values.push_back(load(As<Value>{}, item));
  return values;
}

inline py::object to_python(py::object value) { return value; }
py::object to_python(bool value);
py::object to_python(int value);
py::object to_python(double value);
py::object to_python(std::string_view text);
py::object to_python(Basis basis);
py::object to_python(Values values);
py::object to_python(Points points);
py::object to_python(const Vector& vector);
py::object to_python(const Interval& interval);
py::object to_python(const Box& box);
py::object to_python(const Plane& plane);
py::object to_python(const SplineAxis& axis);
py::object to_python(Geometry geometry);
py::object to_python(NurbsCurve curve);
py::object to_python(NurbsSurface surface);
py::object to_python(Build build);
py::object to_python(const Object& object);
py::object to_python(const CamReport& cam);
py::object to_python(const Model& model);
py::object to_python(const Outline& outline);
py::object to_python(const Outlines& table);
py::object to_python(const PolarOutline& outline);
py::object to_python(const PolarOutlines& table);

template <class Value>
py::object to_python(std::optional<Value> value) {
  return value ? to_python(std::move(*value)) : py::none();
}

template <class Form>
py::object to_python(const Fitted<Form>& fitted) {
  return py::make_tuple(to_python(Geometry(fitted.form)), fitted.deviation);
}

template <class Value>
py::object to_python(std::vector<Value> values) {
  py::object list = py::list(values.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    PyList_SET_ITEM(list.ptr(), i, to_python(std::move(values[i])).release().ptr());
  return list;
}

template <class... Items>
py::object tuple_of(const Items&... items) {
  return py::make_tuple(to_python(items)...);
}

/// Runs `work` while other Python threads run.
template <class Work>
auto without_gil(const Work& work) {
  const py::gil_scoped_release released;
  return work();
}

}  // namespace epicycle::python
