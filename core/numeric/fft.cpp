#include "numeric/fft.hpp"

namespace epicycle::detail {
namespace {

bool has_only_factors_up_to(Index size, Index largest) {
  for (Index factor = 2; factor <= largest; ++factor) {
    while (size % factor == 0) size /= factor;
  }
  return size == 1;
}

}  // namespace

Fft::Fft(Index size) {
  // Weighed against the chirp's three transforms of twice the size.
  constexpr Index largest_direct_factor = 23;
  if (has_only_factors_up_to(size, largest_direct_factor)) return;
  const Index length = fast_size(2 * size - 1);
  padded_.resize(length);
  for (Index j = 0; j < size; ++j) {
    chirp_.push_back(std::polar(1.0, -pi * (j * j % (2 * size)) / size));
    padded_[j] = padded_[(length - j) % length] = std::conj(chirp_[j]) / (1.0 * length);
  }
  engine_.fwd(kernel_, padded_);
}

void Fft::transform(Signal& signal) {
  if (signal.size() == 1) return;
  if (chirp_.empty()) {
    engine_.fwd(spectrum_, signal);
    signal.swap(spectrum_);
    return;
  }
  std::fill(padded_.begin(), padded_.end(), 0.0);
  for (size_t j = 0; j < signal.size(); ++j) padded_[j] = signal[j] * chirp_[j];
  engine_.fwd(spectrum_, padded_);
  // Conjugating before and after inverts the transform with the same twiddle table.
  for (size_t j = 0; j < kernel_.size(); ++j) padded_[j] = std::conj(spectrum_[j] * kernel_[j]);
  engine_.fwd(spectrum_, padded_);
  for (size_t j = 0; j < signal.size(); ++j) signal[j] = std::conj(spectrum_[j]) * chirp_[j];
}

Index Fft::fast_size(Index size) {
  while (!has_only_factors_up_to(size, 5)) ++size;
  return size;
}

double fft_rounding(Index size) { return 12 * epsilon * std::log2(4.0 * size); }

}  // namespace epicycle::detail
