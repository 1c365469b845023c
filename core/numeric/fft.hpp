#pragma once

#include <complex>
#include <memory>
#include <vector>

#include "numeric/numeric.hpp"

namespace epicycle::detail {

/// The forward discrete Fourier transform of one size, in O(n log n) for every n.
class Fft {
 public:
  using Signal = std::vector<std::complex<double>>;

  explicit Fft(Index size);
  ~Fft();
  Fft(const Fft&) = delete;
  Fft& operator=(const Fft&) = delete;

  void transform(Signal& signal);

  /// The least size from `size` up with no prime factor above 5.
  static Index fast_size(Index size);

 private:
  struct Plan;
  std::unique_ptr<Plan> plan_;
};

/// The relative rounding error of a transform, in the 2-norm. Higham (Accuracy and Stability of
/// Numerical Algorithms, Theorem 24.2) gives under 4 ε a stage, and a prime size takes three passes.
double fft_rounding(Index size);

}  // namespace epicycle::detail
