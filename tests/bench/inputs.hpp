#pragma once

#include <benchmark/benchmark.h>

#include <cstdlib>
#include <random>
#include <string>

#include "epicycle/model.hpp"
#include "numeric/check.hpp"

/// What the benchmarks work on. compare.py names the files, and joins the results by their names.
namespace epicycle::bench {

inline std::string setting(const char* name) {
  const char* const value = std::getenv(name);
  if (value == nullptr) detail::fail("{} is not set; run the benchmarks with scripts/bench", name);
  return value;
}

inline const TrigCurve& coil() {
  static const auto curve = std::get<TrigCurve>(read(setting("EPICYCLE_COILS")).objects.front().geometry);
  return curve;
}

inline const CyclicSurface& boundary() {
  static const auto surface =
      std::get<CyclicSurface>(read(setting("EPICYCLE_BOUNDARY")).objects.front().geometry);
  return surface;
}

inline constexpr double coil_tolerance = 1e-6;
inline constexpr double boundary_tolerance = 1e-3;

inline Values random_values(Eigen::Index count, double low, double high, unsigned seed = 1) {
  std::mt19937_64 engine(seed);
  std::uniform_real_distribution<double> distribution(low, high);
  Values values(count);
  for (double& value : values) value = distribution(engine);
  return values;
}

template <class Work>
void measure(benchmark::State& state, const Work& work) {
  while (state.KeepRunning()) benchmark::DoNotOptimize(work());
}

}  // namespace epicycle::bench
