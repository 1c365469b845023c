#include "inputs.hpp"
#include "numeric/numeric.hpp"

namespace epicycle::bench {
namespace {

/// A cell of the paper's Table 1: simple inner knots at random, over half a turn less a little.
PSpline table_curve(int inner_knots, int degree) {
  const double end = 3.0 / degree;
  Values inner = random_values(inner_knots, 0.1 * end, 0.9 * end);
  std::sort(inner.begin(), inner.end());
  Values knots(inner_knots + 2 * (degree + 1));
  knots << Values::Zero(degree + 1), inner, Values::Constant(degree + 1, end);
  return PSpline::from_knots(degree, knots, Values::Ones(inner_knots + degree + 1));
}

/// The trigonometric B-splines that are not zero at a parameter, with two calls of sine for each.
class LocalSplines {
 public:
  LocalSplines(int degree, const Values& knots)
      : degree_(degree), knots_(knots), cos_(knots.size()), sin_(knots.size()), values_(degree + 1) {
    for (int i = 0; i < knots.size(); ++i) {
      const bool repeated = i > 0 && knots[i] == knots[i - 1];
      cos_[i] = repeated ? cos_[i - 1] : std::cos(knots[i]);
      sin_[i] = repeated ? sin_[i - 1] : std::sin(knots[i]);
    }
  }

  /// Gives the index of the first; `values` then holds them.
  int move_to(double t) {
    const auto inner = knots_.begin() + degree_ + 1;
    const int span =
        degree_ + static_cast<int>(std::upper_bound(inner, knots_.end() - degree_ - 1, t) - inner);
    const double cosine = std::cos(t);
    const double sine = std::sin(t);
    values_[0] = 1;
    for (int order = 1; order <= degree_; ++order) {
      double carried = 0;
      for (int r = 0; r < order; ++r) {
        const int low = span + r + 1 - order;
        const int high = span + r + 1;
        const double share = values_[r] / (sin_[high] * cos_[low] - cos_[high] * sin_[low]);
        values_[r] = carried + (sin_[high] * cosine - cos_[high] * sine) * share;
        carried = (sine * cos_[low] - cosine * sin_[low]) * share;
      }
      values_[order] = carried;
    }
    return span - degree_;
  }

  const Values& values() const { return values_; }

 private:
  int degree_;
  const Values& knots_;
  Values cos_;
  Values sin_;
  Values values_;
};

/// Collocation at the Greville parameters, with the knots given. The system is banded and totally
/// positive, so it needs no pivots.
PSpline elevated_by_interpolation(const PSpline& curve, int factor, const Values& knots) {
  const int degree = factor * curve.degree();
  const int count = static_cast<int>(knots.size()) - degree - 1;
  LocalSplines before(curve.degree(), curve.knots());
  LocalSplines after(degree, knots);
  Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> system(count, count);
  system.setZero();
  Values sides(count);
  std::vector<int> ends(count);
  for (int i = 0; i < count; ++i) {
    const double t = knots.segment(i + 1, degree).mean();
    const int source = before.move_to(factor * t);
    sides[i] = before.values().cwiseQuotient(curve.radii().segment(source, curve.degree() + 1)).sum();
    const int first = after.move_to(t);
    ends[i] = first + degree + 1;
    system.row(i).segment(first, degree + 1) = after.values();
    for (int j = first; j < i; ++j) {
      const double share = system(i, j) / system(j, j);
      for (int k = j + 1; k < ends[j]; ++k) system(i, k) -= share * system(j, k);
      sides[i] -= share * sides[j];
    }
  }
  for (int i = count - 1; i >= 0; --i) {
    for (int k = i + 1; k < ends[i]; ++k) sides[i] -= system(i, k) * sides[k];
    sides[i] /= system(i, i);
  }
  return PSpline::from_knots(degree, knots, sides.cwiseInverse());
}

void p_spline_elevation(benchmark::State& state) {
  const PSpline curve = table_curve(state.range(0), state.range(1));
  measure(state, [&] { return curve.elevated(state.range(2)); });
}

void p_spline_by_interpolation(benchmark::State& state) {
  const PSpline curve = table_curve(state.range(0), state.range(1));
  const PSpline right = curve.elevated(state.range(2));
  const auto work = [&] { return elevated_by_interpolation(curve, state.range(2), right.knots()); };
  if (!work().radii().isApprox(right.radii(), 1e-6)) state.SkipWithError("the two methods disagree");
  measure(state, work);
}

const std::vector<std::vector<int64_t>> table_cells{{1, 3}, {1, 2, 3, 4}, {2, 3, 4, 5}};
BENCHMARK(p_spline_elevation)->ArgsProduct(table_cells)->MinTime(0.01);
BENCHMARK(p_spline_by_interpolation)->ArgsProduct(table_cells)->MinTime(0.01);

}  // namespace
}  // namespace epicycle::bench
