#pragma once

#include <algorithm>
#include <array>

#include "numeric/fft.hpp"
#include "numeric/fourier.hpp"

namespace epicycle::detail {

/// The non-uniform FFT, in O(degree·log degree + count): one transform to a uniform grid of `Oversampling`
/// points for each harmonic, and Lagrange's interpolation through the `Width` of them round each parameter.
/// That misses the top harmonic by about (π/Oversampling)^Width·√(2/(π·Width)) of its size.
template <int Width, int Oversampling>
class FineGrid {
 public:
  using Weights = Eigen::Matrix<double, Width, 1>;
  struct Stencil {
    Index first;  ///< a row of `tabulated`
    Weights weights;
  };

  /// Even for a circle, the grid holds a whole stencil.
  explicit FineGrid(Index degree)
      : size_(Fft::fast_size(Oversampling * std::max<Index>(degree, 8))),
        scale_(size_ * per_turn),
        scale_low_(product_rounding(size_, per_turn) + size_ * per_turn_low) {}

  Index size() const { return size_; }

  Stencil stencil(double t) const {
    const double cell = std::floor(t * scale_);
    const double x = (t * scale_ - cell) + product_rounding(t, scale_) + t * scale_low_;
    Stencil result{static_cast<Index>(cell) + first_node, Weights::Map(node_scales.data())};
    if (result.first < 0 || result.first >= size_) result.first = (result.first % size_ + size_) % size_;
    double before = 1;
    double after = 1;
#pragma GCC unroll 32
    for (int j = 0; j < Width; ++j) {
      result.weights[j] *= before;
      result.weights[Width - 1 - j] *= after;
      before *= x - (first_node + j);
      after *= x - (first_node + Width - 1 - j);
    }
    return result;
  }

  /// The series on the grid, and on past its end so that no stencil wraps round.
  Matrix tabulated(const Matrix& series) const {
    Matrix rows = synthesise(series, size_);
    rows.conservativeResize(size_ + Width, Eigen::NoChange);
    rows.bottomRows(Width) = rows.topRows(Width);
    return rows;
  }

  /// The series at `count` parameters, of which the i-th has the stencil `stencil_of(i)`.
  template <class StencilOf>
  Matrix values(Matrix series, Index count, const StencilOf& stencil_of) const {
    // The constant may dwarf the waves, and needs no interpolation.
    const Values constant = series.row(0);
    series.row(0).setZero();
    const Matrix rows = tabulated(series);
    Matrix result(count, series.cols());
    for (Index i = 0; i < count; ++i) {
      const Stencil& at = stencil_of(i);
      for (Index c = 0; c < result.cols(); ++c)
        result(i, c) = constant[c] + at.weights.dot(Weights::Map(&rows(at.first, c)));
    }
    return result;
  }

  Matrix values(const Matrix& series, const ValuesView& t) const {
    return values(series, t.size(), [&](Index i) { return stencil(t[i]); });
  }

  /// The series of Σ heights[i]·δ(t - t[i]) up to `degree`, scaled so that its mean is the heights' sum.
  template <class StencilOf>
  Matrix impulses(const Matrix& heights, Index degree, const StencilOf& stencil_of) const {
    Matrix rows = Matrix::Zero(size_ + Width, heights.cols());
    for (Index i = 0; i < heights.rows(); ++i) {
      const Stencil& at = stencil_of(i);
      for (Index c = 0; c < rows.cols(); ++c) Weights::Map(&rows(at.first, c)) += heights(i, c) * at.weights;
    }
    rows.topRows(Width) += rows.bottomRows(Width);
    return with_degree(analyse(rows.topRows(size_)), degree) * static_cast<double>(size_);
  }

 private:
  /// 1/2π in two doubles, so that high harmonics keep their phase.
  static constexpr double per_turn = 0.15915494309189535;
  static constexpr double per_turn_low = -9.839338337591243e-18;
  /// The parameter lies between nodes 0 and 1.
  static constexpr int first_node = 1 - Width / 2;
  static constexpr auto node_scales = [] {
    std::array<double, Width> scales{};
    for (int j = 0; j < Width; ++j) {
      double product = 1;
      for (int k = 0; k < Width; ++k) product *= k == j ? 1 : j - k;
      scales[j] = 1 / product;
    }
    return scales;
  }();

  Index size_;
  double scale_;
  double scale_low_;
};

/// Misses by 1e-16, and so errs no more than the transform does.
using ExactGrid = FineGrid<30, 10>;
/// Misses by 1e-12: for iterations, which correct that as they go.
using QuickGrid = FineGrid<16, 16>;

/// Whether `evaluate_series` takes the grid: for about so many waves and points it beats summing each
/// wave, and up to such an angle the stencil keeps its phase.
inline bool gridding_pays(Index degree, const ValuesView& t) {
  constexpr Index least_points = 4096;
  constexpr double largest_angle = 1e6;
  return degree >= gridded_degree && t.size() >= least_points && t.cwiseAbs().maxCoeff() < largest_angle;
}

}  // namespace epicycle::detail
