#include "numeric/fft.hpp"

#include <unsupported/Eigen/FFT>

namespace epicycle::detail {
namespace {

bool has_only_factors_up_to(Index size, Index largest) {
  for (Index factor = 2; factor <= largest; ++factor) {
    while (size % factor == 0) size /= factor;
  }
  return size == 1;
}

}  // namespace

/// The transform is Eigen's. That is quadratic in each prime factor, and over 100 times slower at 10,007
/// points, so sizes with a large one are rewritten as a convolution with a chirp (Bluestein), which may be
/// padded to a fast size.
struct Fft::Plan {
  Eigen::FFT<double> engine;
  Signal chirp;
  Signal kernel;
  Signal padded;
  Signal spectrum;

  void run(const Signal& input, Signal& output) {
    output.resize(input.size());
    engine.fwd(output.data(), input.data(), static_cast<Index>(input.size()));
  }
};

Fft::Fft(Index size) : plan_(std::make_unique<Plan>()) {
  constexpr Index largest_direct_factor =
      23;  // weighed against the chirp's three transforms of twice the size
  if (has_only_factors_up_to(size, largest_direct_factor)) return;
  const Index length = fast_size(2 * size - 1);
  plan_->padded.resize(length);
  for (Index j = 0; j < size; ++j) {
    plan_->chirp.push_back(std::polar(1.0, -pi * (j * j % (2 * size)) / size));
    plan_->padded[j] = plan_->padded[(length - j) % length] = std::conj(plan_->chirp[j]) / (1.0 * length);
  }
  plan_->run(plan_->padded, plan_->kernel);
}

Fft::~Fft() = default;

void Fft::transform(Signal& signal) {
  Plan& plan = *plan_;
  if (signal.size() == 1) return;
  if (plan.chirp.empty()) {
    plan.run(signal, plan.spectrum);
    signal.swap(plan.spectrum);
    return;
  }
  std::fill(plan.padded.begin(), plan.padded.end(), 0.0);
  for (size_t j = 0; j < signal.size(); ++j) plan.padded[j] = signal[j] * plan.chirp[j];
  plan.run(plan.padded, plan.spectrum);
  // Conjugating before and after inverts the transform with the same twiddle table.
  for (size_t j = 0; j < plan.kernel.size(); ++j)
    plan.padded[j] = std::conj(plan.spectrum[j] * plan.kernel[j]);
  plan.run(plan.padded, plan.spectrum);
  for (size_t j = 0; j < signal.size(); ++j) signal[j] = std::conj(plan.spectrum[j]) * plan.chirp[j];
}

Index Fft::fast_size(Index size) {
  while (!has_only_factors_up_to(size, 5)) ++size;
  return size;
}

double fft_rounding(Index size) { return 12 * epsilon * std::log2(4.0 * size); }

}  // namespace epicycle::detail
