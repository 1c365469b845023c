#pragma once

#include <Standard_Failure.hxx>
#include <TCollection_HAsciiString.hxx>
#include <gp_Pnt.hxx>
#include <string>

#include "epicycle/types.hpp"

namespace epicycle::detail {

[[noreturn]] void fail_from_kernel(const Standard_Failure& failure);

/// Runs `work`, and turns Open CASCADE's exceptions into Error.
template <class Work>
auto in_kernel(Work&& work) {
  try {
    return work();
  } catch (const Standard_Failure& failure) {
    fail_from_kernel(failure);
  }
}

inline gp_Pnt kernel_point(const Vector& point) { return {point.x(), point.y(), point.z()}; }
inline Vector vector_of(const gp_XYZ& xyz) { return {xyz.X(), xyz.Y(), xyz.Z()}; }

inline Handle(TCollection_HAsciiString) kernel_text(const std::string& text) {
  return new TCollection_HAsciiString(text.c_str());
}

}  // namespace epicycle::detail
