#pragma once

#include "numeric/numeric.hpp"

namespace epicycle::detail::point_fit {

/// Springs that pull on a curve, one in each row.
struct Springs {
  Values parameters;
  Matrix stiffness;  ///< the symmetric K: xx, yy, zz, xy, xz, yz
  Matrix force;      ///< f

  explicit Springs(const Values& t) : parameters(t), stiffness(t.size(), 6), force(t.size(), 3) {}
  /// Of stiffness `weight`, but only the share `along` of it in the direction of the unit tangent.
  void set(Index i, double weight, const Vector& stretch, const Vector& tangent, double along);
};

/// The series d that minimises Σ (d(tᵢ)·Kᵢ d(tᵢ) - 2 fᵢ·d(tᵢ)) + damping · mean |d|²
/// + tension · mean |c′ + d′|², for the curve c.
/// The normal equations are block Toeplitz, so conjugate gradients need only transforms and no matrix
/// (Feichtinger, Gröchenig and Strohmer, Numerische Mathematik 69, 1995).
Matrix displacement(const Matrix& curve, const Springs& springs, double damping, double tension);

/// The mean of |c′|². For a given length it is least at constant speed.
double mean_square_speed(const Matrix& curve);

}  // namespace epicycle::detail::point_fit
