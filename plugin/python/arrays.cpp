#include "arrays.hpp"

#include <array>
#include <cstdint>
#include <cstring>

#include "api/support.hpp"

namespace epicycle::python {
namespace {

constexpr Py_ssize_t number_bytes = sizeof(double);

/// Never released, as the interpreter may be gone before static objects are.
py::handle numpy_asarray() {
  static PyObject* function = nullptr;
  if (function == nullptr)
    function = py::object(py::module_::import("numpy").attr("asarray")).release().ptr();
  return function;
}

py::object as_doubles(py::handle numbers) {
  try {
    const py::object array = numpy_asarray()(numbers);
    const auto kind = array.attr("dtype").attr("kind").cast<char>();
    if (std::strchr("biufO", kind) == nullptr) {
      throw py::type_error(std::string("expected real numbers, not ") +
                           (kind == 'c' ? "complex ones" : "text or records"));
    }
    return array.attr("astype")("float64");
  } catch (const py::error_already_set& error) {
    if (!error.matches(PyExc_ValueError)) throw;
    detail::fail("expected numbers, or rows of them that are equally long");
  }
}

class BorrowedNumbers {
 public:
  explicit BorrowedNumbers(py::handle numbers) {
    if (!borrow(numbers) && !borrow(as_doubles(numbers))) throw py::type_error("expected real numbers");
  }
  ~BorrowedNumbers() { PyBuffer_Release(&view_); }
  BorrowedNumbers(const BorrowedNumbers&) = delete;
  BorrowedNumbers& operator=(const BorrowedNumbers&) = delete;

  int axes() const { return view_.ndim; }
  Py_ssize_t count(int axis) const { return view_.shape[axis]; }

  /// Null unless the numbers stand side by side, and are aligned.
  const double* in_place() const {
    const bool aligned = reinterpret_cast<std::uintptr_t>(view_.buf) % alignof(double) == 0;
    return aligned && PyBuffer_IsContiguous(&view_, 'F') != 0 ? static_cast<const double*>(view_.buf)
                                                              : nullptr;
  }

  void copy_by_columns(double* target) {
    if (view_.len > 0 && PyBuffer_ToContiguous(target, &view_, view_.len, 'F') != 0)
      throw py::error_already_set();
  }

 private:
  bool borrow(py::handle source) {
    if (PyObject_CheckBuffer(source.ptr()) == 0) return false;
    if (PyObject_GetBuffer(source.ptr(), &view_, PyBUF_RECORDS_RO) != 0) {
      PyErr_Clear();
      return false;
    }
    if (view_.format != nullptr && std::strcmp(view_.format, "d") == 0) return true;
    PyBuffer_Release(&view_);
    return false;
  }

  Py_buffer view_{};
};

/// The Python object that lends Eigen's memory to NumPy.
struct Lender {
  PyObject head;
  PyObject* owner;
  Py_buffer view;
  std::array<Py_ssize_t, 2> shape;
  std::array<Py_ssize_t, 2> strides;
};

int lend_buffer(PyObject* self, Py_buffer* view, int flags) {
  const Py_buffer& own = reinterpret_cast<Lender*>(self)->view;
  if (((flags & PyBUF_WRITABLE) != 0 && own.readonly != 0) || (flags & PyBUF_STRIDES) != PyBUF_STRIDES) {
    PyErr_SetString(PyExc_BufferError, "the numbers are read-only, or need strides");
    view->obj = nullptr;
    return -1;
  }
  *view = own;
  view->obj = Py_NewRef(self);
  return 0;
}

void free_lender(PyObject* self) {
  PyTypeObject* type = Py_TYPE(self);
  Py_XDECREF(reinterpret_cast<Lender*>(self)->owner);
  type->tp_free(self);
  Py_DECREF(type);
}

PyTypeObject* lender_type() {
  static std::array<PyType_Slot, 3> slots{{{Py_bf_getbuffer, reinterpret_cast<void*>(&lend_buffer)},
                                           {Py_tp_dealloc, reinterpret_cast<void*>(&free_lender)},
                                           {0, nullptr}}};
  static PyType_Spec spec{"epicycle._core.Lender", sizeof(Lender), 0,
                          Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots.data()};
  static PyObject* type = nullptr;
  if (type == nullptr) type = PyType_FromSpec(&spec);
  if (type == nullptr) throw py::error_already_set();
  return reinterpret_cast<PyTypeObject*>(type);
}

py::object lent_array(const double* numbers, int axes, Py_ssize_t rows, Py_ssize_t columns, py::handle owner,
                      bool writable) {
  static double nothing = 0;
  static std::array<char, 2> format{'d', 0};
  const auto object = py::reinterpret_steal<py::object>(PyType_GenericAlloc(lender_type(), 0));
  if (!object) throw py::error_already_set();
  Lender& lender = *reinterpret_cast<Lender*>(object.ptr());
  lender.owner = Py_NewRef(owner.ptr());
  lender.shape = {rows, columns};
  lender.strides = {number_bytes, rows * number_bytes};
  Py_buffer& view = lender.view;
  view.buf = numbers == nullptr ? &nothing : const_cast<double*>(numbers);
  view.len = rows * columns * number_bytes;
  view.itemsize = number_bytes;
  view.readonly = writable ? 0 : 1;
  view.ndim = axes;
  view.format = format.data();
  view.shape = lender.shape.data();
  view.strides = lender.strides.data();
  PyObject* array = PyObject_CallOneArg(numpy_asarray().ptr(), object.ptr());
  if (array == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(array);
}

}  // namespace

Values values_from(py::handle numbers) {
  if (numbers.is_none()) return {};
  BorrowedNumbers borrowed(numbers);
  if (borrowed.axes() != 1)
    detail::fail("expected a list of numbers, not an array with {} axes", borrowed.axes());
  Values values(borrowed.count(0));
  borrowed.copy_by_columns(values.data());
  return values;
}

Points with_view_of(py::handle numbers, const std::function<Points(const detail::ValuesView&)>& work) {
  const BorrowedNumbers borrowed(numbers);
  if (borrowed.axes() != 1 || borrowed.in_place() == nullptr) return work(values_from(numbers));
  return work(Eigen::Map<const Values>(borrowed.in_place(), borrowed.count(0)));
}

Points points_from(py::handle rows) {
  if (rows.is_none()) return {};
  BorrowedNumbers borrowed(rows);
  if (borrowed.axes() == 1 && borrowed.count(0) == 0) return {};
  if (borrowed.axes() != 2)
    detail::fail("expected rows of numbers, which have 2 axes, not {}", borrowed.axes());
  Points points(borrowed.count(0), borrowed.count(1));
  borrowed.copy_by_columns(points.data());
  return points;
}

py::object array_on(const Values& values, py::handle owner, bool writable) {
  return lent_array(values.data(), 1, values.size(), 1, owner, writable);
}

py::object array_on(const Points& points, py::handle owner, bool writable) {
  return lent_array(points.data(), 2, points.rows(), points.cols(), owner, writable);
}

}  // namespace epicycle::python
