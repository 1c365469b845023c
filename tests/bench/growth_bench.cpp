#include "epicycle/fit.hpp"
#include "epicycle/nurbs.hpp"
#include "epicycle/report.hpp"
#include "epicycle/shapes.hpp"
#include "inputs.hpp"
#include "memory.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::bench {
namespace {

template <class Work>
void measure_with_memory(benchmark::State& state, const Work& work) {
  state.counters["MB"] = peak_megabytes([&] { benchmark::DoNotOptimize(work()); });
  measure(state, work);
}

/// A scan of a wavy outline, with noise a tenth of the finest spacing.
Points scanned_outline(long count) {
  const Values noise = random_values(count, -1e-3, 1e-3);
  Points points(count, 2);
  for (int i = 0; i < count; ++i) {
    const double angle = detail::two_pi * i / count;
    const double radius = 100 + 12 * std::cos(5 * angle) + 2 * std::sin(23 * angle) + noise[i];
    points.row(i) << radius * std::cos(angle), radius * std::sin(angle);
  }
  return points;
}

void growth_of_fit(benchmark::State& state) {
  const Points points = scanned_outline(state.range(0));
  measure_with_memory(state, [&] { return fit(points, {.degree = 100}); });
}
BENCHMARK(growth_of_fit)->Arg(10'000)->Arg(100'000);

/// Every harmonic matters in it, so no step can leave any out.
TrigCurve random_polygon(long count) {
  return TrigCurve::from_polygon(random_values(3 * count, -1, 1).reshaped(count, 3), Basis::tangent1);
}

void growth_of_change_of_basis(benchmark::State& state) {
  const TrigCurve curve = random_polygon(state.range(0));
  measure_with_memory(state, [&] { return curve.with_basis(Basis::lagrange); });
}

void growth_of_elevation(benchmark::State& state) {
  const TrigCurve curve = random_polygon(state.range(0));
  measure_with_memory(state, [&] { return curve.elevated(2); });
}

void growth_of_conversion(benchmark::State& state) {
  const TrigCurve curve = random_polygon(state.range(0));
  measure_with_memory(state, [&] { return to_nurbs(curve, {.tolerance = 1e-3}); });
}

/// The box, the length and the plane, which a report holds and the default tolerance needs.
void growth_of_measures(benchmark::State& state) {
  const std::vector<Object> objects{{"", ellipse(3, 2, Basis::tangent1).elevated(state.range(0) / 2 - 1)}};
  measure_with_memory(state, [&] { return describe(objects); });
}

const std::vector<int64_t> prime_counts{1'009, 10'007, 100'003};
BENCHMARK(growth_of_change_of_basis)->ArgsProduct({prime_counts});
BENCHMARK(growth_of_elevation)->ArgsProduct({prime_counts});
BENCHMARK(growth_of_conversion)->ArgsProduct({prime_counts});
BENCHMARK(growth_of_measures)->Arg(1'009)->Arg(10'007);

}  // namespace
}  // namespace epicycle::bench
