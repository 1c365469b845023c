#pragma once

#include <complex>
#include <unsupported/Eigen/FFT>
#include <vector>

#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// The forward discrete Fourier transform of one size, in O(n log n) for every n. The transform is Eigen's.
/// That is quadratic in each prime factor, and over 100 times slower at 10,007 points, so sizes with a large
/// one are rewritten as a convolution with a chirp (Bluestein), which may be padded to a fast size.
class Fft {
 public:
  using Signal = std::vector<std::complex<double>>;

  explicit Fft(Index size);
  void transform(Signal& signal);

  /// The least size from `size` up with no prime factor above 5.
  static Index fast_size(Index size);

 private:
  Eigen::FFT<double> engine_;
  Signal chirp_;
  Signal kernel_;
  Signal padded_;
  Signal spectrum_;
};

/// The relative rounding error of a transform, in the 2-norm. Higham (Accuracy and Stability of
/// Numerical Algorithms, Theorem 24.2) gives under 4 ε a stage, and a prime size takes three passes.
double fft_rounding(Index size);

}  // namespace epicycle::detail
