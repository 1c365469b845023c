#include "convert.hpp"

#include <limits>

#include "api/words.hpp"

namespace epicycle::python {
namespace {

[[noreturn]] void fail_type(std::string_view expected, py::handle value) {
  throw py::type_error(fmt::format("expected {}, not {}", expected, Py_TYPE(value.ptr())->tp_name));
}

py::object checked(PyObject* result) {
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

template <class Value>
const Value& held_by(py::handle capsule) {
  const void* value = PyCapsule_GetPointer(capsule.ptr(), typeid(Value).name());
  if (value == nullptr) throw py::error_already_set();
  return *static_cast<const Value*>(value);
}

template <class Form>
const Form& form_in(py::handle value, std::string_view expected) {
  const Form* form = std::get_if<Form>(&load(As<Geometry>{}, value));
  if (form == nullptr) fail_type(expected, value);
  return *form;
}

/// A sequence of a known length.
class Fields {
 public:
  Fields(py::handle value, Py_ssize_t count, std::string_view expected) {
    if (PySequence_Check(value.ptr()) == 0) fail_type(expected, value);
    items_ = checked(PySequence_Tuple(value.ptr()));
    const Py_ssize_t given = PyTuple_GET_SIZE(items_.ptr());
    if (given != count) detail::fail("expected {}, which has {} items, not {}", expected, count, given);
  }

  template <class Value>
  Value get(int index) const {
    return load(As<Value>{}, PyTuple_GET_ITEM(items_.ptr(), index));
  }

 private:
  py::object items_;
};

template <class Matrix>
py::object array_owning(Matrix matrix) {
  const py::object owner = capsule_of(std::move(matrix));
  return array_on(held_by<Matrix>(owner), owner, true);
}

}  // namespace

py::handle load(As<py::handle>, py::handle value) { return value; }

bool load(As<bool>, py::handle value) {
  const int truth = PyObject_IsTrue(value.ptr());
  if (truth < 0) throw py::error_already_set();
  return truth != 0;
}

int load(As<int>, py::handle value) {
  const Py_ssize_t number = PyNumber_AsSsize_t(value.ptr(), nullptr);
  if (number == -1 && PyErr_Occurred() != nullptr) throw py::error_already_set();
  if (number > std::numeric_limits<int>::max() || number < std::numeric_limits<int>::min())
    detail::fail("{} is far past the limit", detail::in_quotes(std::string(py::str(value))));
  return static_cast<int>(number);
}

double load(As<double>, py::handle value) {
  const double number = PyFloat_AsDouble(value.ptr());
  if (number == -1 && PyErr_Occurred() != nullptr) throw py::error_already_set();
  return number;
}

std::string load(As<std::string>, py::handle value) {
  if (!py::isinstance<py::str>(value)) fail_type("a str", value);
  return py::reinterpret_borrow<py::str>(value);
}

std::string load(As<std::string_view>, py::handle value) { return load(As<std::string>{}, value); }

char load(As<char>, py::handle value) {
  const std::string mark = load(As<std::string>{}, value);
  if (mark.empty()) return 0;
  if (mark == "." || mark == ",") return mark[0];
  detail::fail(R"({} is no decimal mark; use "." or ",")", detail::in_quotes(mark));
}

std::filesystem::path load(As<std::filesystem::path>, py::handle value) {
  PyObject* bytes = nullptr;
  if (PyUnicode_FSConverter(value.ptr(), &bytes) == 0) throw py::error_already_set();
  return detail::platform::path_of(std::string(py::reinterpret_steal<py::bytes>(bytes)));
}

Values load(As<Values>, py::handle value) { return values_from(value); }

Points load(As<Points>, py::handle value) { return points_from(value); }

Vector load(As<Vector>, py::handle value) {
  if (value.is_none()) fail_type("a point", value);
  const Values point = values_from(value);
  if (point.size() != 2 && point.size() != 3)
    detail::fail("a point has 2 or 3 coordinates, not {}", point.size());
  return {point[0], point[1], point.size() == 3 ? point[2] : 0};
}

Eigen::Vector3i load(As<Eigen::Vector3i>, py::handle value) {
  const Fields fields(value, 3, "a triple of integers");
  return {fields.get<int>(0), fields.get<int>(1), fields.get<int>(2)};
}

Eigen::Matrix3d load(As<Eigen::Matrix3d>, py::handle value) {
  const Points rows = points_from(value);
  if (rows.rows() != 3 || rows.cols() != 3)
    detail::fail("expected a 3 by 3 matrix, not {} by {}", rows.rows(), rows.cols());
  return Eigen::Matrix3d(rows.data());
}

Interval load(As<Interval>, py::handle value) {
  const Fields fields(value, 2, "a pair of numbers");
  return {fields.get<double>(0), fields.get<double>(1)};
}

Symmetry load(As<Symmetry> /*type*/, py::handle value) {
  const Fields fields(value, 2, "a count and a switch");
  return {fields.get<int>(0), fields.get<bool>(1)};
}

Plane load(As<Plane>, py::handle value) {
  const Fields fields(value, 3, "a Plane");
  return {fields.get<Vector>(0), fields.get<Vector>(1), fields.get<Vector>(2)};
}

Basis load(As<Basis>, py::handle value) { return parse_basis(load(As<std::string>{}, value)); }

PolarBasis load(As<PolarBasis>, py::handle value) {
  return parse_polar_basis(load(As<std::string>{}, value));
}

Thickness load(As<Thickness>, py::handle value) {
  const Fields fields(value, 4, "a Thickness");
  Thickness thickness;
  thickness.table = fields.get<Points>(0);
  thickness.periods = fields.get<int>(1);
  thickness.angles_u = fields.get<Values>(2);
  thickness.angles_v = fields.get<Values>(3);
  return thickness;
}

Evaluation load(As<Evaluation>, py::handle value) {
  const std::string name = load(As<std::string>{}, value);
  if (name == "de_casteljau") return Evaluation::de_casteljau;
  if (name == "linear_time") return Evaluation::linear_time;
  if (name == "barycentric") return Evaluation::barycentric;
  detail::fail("unknown method {}; use de_casteljau, linear_time or barycentric", detail::in_quotes(name));
}

NurbsOptions load(As<NurbsOptions>, py::handle value) {
  const bool has_nurbs_only = py::len(value) != 3;  // an older workbench leaves it out
  const Fields fields(value, has_nurbs_only ? 4 : 3, "NURBS options");
  return {fields.get<std::optional<double>>(0), fields.get<int>(1), fields.get<bool>(2),
          has_nurbs_only && fields.get<bool>(3)};
}

TableOptions load(As<TableOptions>, py::handle value) {
  const Fields fields(value, 4, "table options");
  return {fields.get<std::string>(0), fields.get<std::vector<std::string>>(1), fields.get<std::string>(2),
          fields.get<char>(3)};
}

PolarOptions load(As<PolarOptions>, py::handle value) {
  const Fields fields(value, 3, "polar options");
  return {fields.get<std::optional<double>>(0), fields.get<double>(1), fields.get<double>(2)};
}

Corners load(As<Corners>, py::handle value) {
  return value.is_none() ? Corners{} : detail::plain_syntax().corners(load(As<std::string>{}, value));
}

Follower load(As<Follower>, py::handle value) {
  return detail::plain_syntax().follower(load(As<std::string>{}, value));
}

SvgOptions load(As<SvgOptions>, py::handle value) {
  const Fields fields(value, 3, "SVG options");
  return {fields.get<bool>(0), fields.get<bool>(1), fields.get<bool>(2)};
}

SplineAxis load(As<SplineAxis>, py::handle value) {
  const Fields fields(value, 4, "a SplineAxis");
  SplineAxis axis{fields.get<int>(0), fields.get<Values>(1), fields.get<std::vector<int>>(2),
                  fields.get<bool>(3)};
  if (axis.knots.size() < 2 || axis.knots.size() != std::ssize(axis.multiplicities))
    detail::fail("an axis needs two knots or more, and one multiplicity for each");
  return axis;
}

Object load(As<Object>, py::handle value) {
  const Fields fields(value, 2, "a name and a form");
  return {fields.get<std::string>(0), fields.get<Geometry>(1)};
}

const Geometry& load(As<Geometry>, py::handle value) {
  if (PyCapsule_CheckExact(value.ptr())) return held_by<Geometry>(value);
  if (py::hasattr(value, "_form")) return held_by<Geometry>(value.attr("_form"));
  fail_type(py::hasattr(value, "form") ? "the .form of a fit" : "a curve or a surface", value);
}

const Curve& load(As<Curve>, py::handle value) {
  const Curve* curve = as_curve(load(As<Geometry>{}, value));
  if (curve == nullptr) fail_type("a curve", value);
  return *curve;
}

const Surface& load(As<Surface>, py::handle value) {
  const Surface* surface = as_surface(load(As<Geometry>{}, value));
  if (surface == nullptr) fail_type("a surface", value);
  return *surface;
}

const TrigCurve& load(As<TrigCurve>, py::handle value) { return form_in<TrigCurve>(value, "a TrigCurve"); }

const RationalCurve& load(As<RationalCurve>, py::handle value) {
  return form_in<RationalCurve>(value, "a RationalCurve");
}

const PSpline& load(As<PSpline>, py::handle value) { return form_in<PSpline>(value, "a PSpline"); }

const Contour& load(As<Contour>, py::handle value) { return form_in<Contour>(value, "a Contour"); }

const CyclicSurface& load(As<CyclicSurface>, py::handle value) {
  return form_in<CyclicSurface>(value, "a CyclicSurface");
}

const PSplineSurface& load(As<PSplineSurface>, py::handle value) {
  return form_in<PSplineSurface>(value, "a PSplineSurface");
}

const NurbsCurve& load(As<NurbsCurve>, py::handle value) { return held_by<NurbsCurve>(value); }

const NurbsSurface& load(As<NurbsSurface>, py::handle value) { return held_by<NurbsSurface>(value); }

const Build& load(As<Build>, py::handle value) { return held_by<Build>(value); }

py::object to_python(bool value) { return py::bool_(value); }

py::object to_python(int value) { return checked(PyLong_FromLong(value)); }

py::object to_python(double value) { return checked(PyFloat_FromDouble(value)); }

py::object to_python(std::string_view text) {
  return checked(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

py::object to_python(Basis basis) { return to_python(to_string(basis)); }

py::object to_python(Values values) { return array_owning(std::move(values)); }

py::object to_python(Points points) { return array_owning(std::move(points)); }

py::object to_python(const Vector& vector) { return array_owning(Values(vector)); }

py::object to_python(const Interval& interval) { return tuple_of(interval.low, interval.high); }

py::object to_python(const Box& box) { return tuple_of(box.low, box.high); }

py::object to_python(const Plane& plane) { return tuple_of(plane.origin, plane.x_axis, plane.normal); }

py::object to_python(const SplineAxis& axis) {
  return tuple_of(axis.degree, axis.knots, axis.multiplicities, axis.periodic);
}

py::object to_python(Geometry geometry) { return capsule_of(std::move(geometry)); }

py::object to_python(NurbsCurve curve) { return capsule_of(std::move(curve)); }

py::object to_python(NurbsSurface surface) { return capsule_of(std::move(surface)); }

py::object to_python(Build build) { return capsule_of(std::move(build)); }

py::object to_python(const Object& object) { return tuple_of(object.name, object.geometry); }

py::object to_python(const CamReport& cam) { return tuple_of(cam.pressure_angle, cam.least_radius); }

py::object to_python(const Model& model) { return tuple_of(model.objects, model.warnings); }

py::object to_python(const Outline& outline) { return tuple_of(outline.name, outline.points); }

py::object to_python(const Outlines& table) { return tuple_of(table.outlines, table.warnings); }

py::object to_python(const PolarOutline& outline) {
  return tuple_of(outline.name, outline.table.angles, outline.table.radii, outline.table.period);
}

py::object to_python(const PolarOutlines& table) { return tuple_of(table.outlines, table.warnings); }

}  // namespace epicycle::python
