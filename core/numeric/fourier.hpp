#pragma once

#include "numeric/numeric.hpp"

/// Operations on real trigonometric polynomials. Each column of a matrix is one polynomial, and
/// its rows multiply 1, cos t, sin t, cos 2t, sin 2t, ...
///
/// Each way to evaluate one is the fastest for some need:
///   - few points, or a low degree: the waves summed on vectors (simd/harmonic_sums.hpp);
///   - a uniform grid at a high degree: the FFT;
///   - many scattered points at a high degree, and the transpose of that: the non-uniform FFT (gridding.hpp);
///   - very many points of a curve of middling degree: Taylor polynomials (taylor_table.hpp).
/// `synthesise` and `evaluate_series` choose among the first three, whose rounding the proven bounds allow
/// for.
namespace epicycle::detail {

inline Index degree_of(const Matrix& coefficients) { return coefficients.rows() / 2; }

/// The interpolant of samples at 2πi/m. An even m gives degree m/2, with no sine at the top.
Matrix analyse(const Matrix& samples);
/// Up to this degree, summing the waves on vectors beats the transform.
inline constexpr Index summed_degree = 64;
/// From this degree on, many scattered points come from the non-uniform FFT: a Taylor table would outgrow the
/// caches.
inline constexpr Index gridded_degree = 512;
/// The rounding of summed waves, relative to the sum of its coefficients' sizes. A wave gains under 3.2 ε
/// from each step of its recurrence, and a sum ε/2 from each term.
inline double sum_rounding(Index degree) { return 4 * epsilon * (degree + 1); }

/// The values at 2πi/count, for any count.
Matrix synthesise(const Matrix& coefficients, Index count);
Matrix synthesise_by_fft(const Matrix& coefficients, Index count);
/// The values at any parameters, one row each.
Matrix evaluate_series(const Matrix& coefficients, const ValuesView& t);
/// The basis functions themselves at each parameter, one row each.
Matrix harmonics_at(const Values& t, Index degree);

Matrix differentiated(const Matrix& coefficients, int order);
Matrix phase_shifted(const Matrix& coefficients, double phase);
Matrix time_reversed(Matrix coefficients);
/// Drops harmonics, or adds zero ones.
Matrix with_degree(const Matrix& coefficients, Index degree);
/// Scales harmonic k by factors[k].
Matrix multiplied(Matrix coefficients, const Values& factors);

/// The largest |a cos t + b sin t|: the semi-major axis of that ellipse.
double wave_amplitude(const Vector& a, const Vector& b);

}  // namespace epicycle::detail
