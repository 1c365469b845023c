#pragma once

#include <array>

#include "support/support.hpp"

/// The papers' formulas as printed, in extended precision and with no Fourier transform.
namespace epicycle::test {

inline constexpr std::array polygon_bases{Basis::bezier, Basis::cyclic, Basis::lagrange, Basis::tangent1,
                                          Basis::tangent2};
inline constexpr std::array all_bases{Basis::fourier,  Basis::bezier,   Basis::cyclic,
                                      Basis::lagrange, Basis::tangent1, Basis::tangent2};

/// The `count` basis functions at t.
Values basis_functions(Basis basis, int count, double t);
/// Gauss's products of half-angle sines (2024, (2)), for an odd count of nodes.
Values cardinal_functions(const Values& nodes, double t);
/// Σ f·w·p / Σ f·w, where weight 0 marks a control vector and no weights mean all 1.
Vector blend(const Values& functions, const Points& points, const Values& weights);

/// The points of `path` at each parameter.
Points trace(const Values& t, const std::function<Vector(double)>& path);
/// Parameters off every grid, some of them outside the first period.
Values probe_angles();
/// The complete elliptic integral of the second kind, which libc++ lacks.
double elliptic_e(double modulus);
/// The points of `map` on a uniform grid, as a `lagrange` surface.
CyclicSurface surface_through(int count_u, int count_v, const std::function<Vector(double, double)>& map);

}  // namespace epicycle::test
