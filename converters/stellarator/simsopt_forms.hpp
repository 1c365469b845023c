#pragma once

#include "epicycle/trig_curve.hpp"
#include "model/json.hpp"
#include "stellarator/modes.hpp"

/// SIMSOPT's classes, each from its object in the JSON and its degrees of freedom, in millimetres. Each
/// function throws Error with the place.
namespace epicycle::detail {

TrigCurve curve_xyz_fourier(const JsonValue& object, const Values& dofs);
CyclicSurface surface_rz_fourier(const JsonValue& object, const Values& dofs);
CyclicSurface surface_xyz_tensor_fourier(const JsonValue& object, const Values& dofs);

}  // namespace epicycle::detail
