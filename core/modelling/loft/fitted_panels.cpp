#include <algorithm>

#include "modelling/loft/panels.hpp"
#include "numeric/check.hpp"
#include "numeric/cyclic_band.hpp"
#include "numeric/tolerances.hpp"
#include "nurbs/approximate.hpp"
#include "nurbs/rounding.hpp"

namespace epicycle::detail {
namespace {

/// Below, an end cannot keep its tangent; above, the normal equations lose too many digits.
constexpr int least_panel_degree = 3;
constexpr int most_panel_degree = 9;
/// With so many for each new pole, a spline that meets them all stays within twice that between them.
constexpr int samples_in_a_span = 12;
constexpr double share_at_samples = 0.5;
/// Of spans times ribs, which is what the samples' memory grows with.
constexpr Index most_panel_spans = 400'000;

/// One rib from a rail to the next, with a parameter from 0 to 1. Its share is a cubic of that.
struct PanelRun {
  const RibPace* pace = nullptr;
  Interval shares{};
  std::array<double, 2> rates{};

  double share_at(double x) const {
    const double width = shares.high - shares.low;
    return shares.low + x * width + x * (1 - x) * ((1 - x) * (rates[0] - width) - x * (rates[1] - width));
  }
  Points points(const Values& x) const {
    return pace->points(x.unaryExpr([&](double at) { return share_at(at); }));
  }
  Vector velocity(bool at_end) const {
    return pace->length() *
           (at_end ? rates[1] * pace->heading(shares.high, -1) : rates[0] * pace->heading(shares.low, 1));
  }
  /// Whether samples of this span could step over a bump, which takes three smooth stretches or more.
  bool may_hide_bump(Interval span) const {
    const auto breaks_up_to = [&](double share) {
      const std::vector<double>& breaks = pace->breaks();
      return std::floor(share) * std::ssize(breaks) +
             static_cast<double>(std::ranges::upper_bound(breaks, share_within_round(share)) -
                                 breaks.begin());
    };
    return breaks_up_to(share_at(span.high)) - breaks_up_to(share_at(span.low)) > 3;
  }
};

/// Across a rail that is no corner each rib keeps its speed, or the surface between the ribs would crease.
/// The harmonic mean keeps the cubic rising (Fritsch and Butland 1984).
std::vector<std::vector<PanelRun>> runs_between(const std::vector<RibPace>& paces,
                                                const std::vector<Rail>& rails) {
  const Index count = std::ssize(rails);
  Matrix widths(count, paces.size());
  std::vector<std::vector<PanelRun>> runs(count);
  for (Index r = 0; r < count; ++r) {
    for (Index i = 0; i < widths.cols(); ++i) {
      const Interval shares = shares_after(rails, r, i);
      widths(r, i) = shares.high - shares.low;
      runs[r].push_back({&paces[i], shares, {widths(r, i), widths(r, i)}});
    }
  }
  const Values means = widths.rowwise().mean();
  for (Index r = 0; r < count; ++r) {
    if (rails[r].kind == Rail::Kind::corner) continue;
    const Index before = (r + count - 1) % count;
    for (Index i = 0; i < widths.cols(); ++i) {
      const double speed = 2 / (means[before] / widths(before, i) + means[r] / widths(r, i));
      runs[before][i].rates[1] = speed * means[before];
      runs[r][i].rates[0] = speed * means[r];
    }
  }
  return runs;
}

/// Least squares for all ribs at once, three columns to a rib, each about its own start.
class PanelFit {
 public:
  PanelFit(const std::vector<PanelRun>& runs, int degree) : runs_(runs), degree_(degree) {
    const Index columns = 3 * std::ssize(runs);
    starts_.resize(columns);
    ends_.resize(3, columns);
    for (Index i = 0; i < std::ssize(runs); ++i) {
      const Points both = runs[i].points(Values{{0.0, 1.0}});
      starts_.segment<3>(3 * i) = both.row(0);
      ends_.middleCols<3>(3 * i) << runs[i].velocity(false).transpose(), runs[i].velocity(true).transpose(),
          both.row(1) - both.row(0);
    }
    add_span({0, 1}, spans_);
  }

  /// Whether every rib runs along its chord at an even pace.
  bool straight(double slack) const {
    return std::ranges::all_of(
        spans_, [&](const Span& span) { return (span.samples - span.x * ends_.row(2)).isZero(slack); });
  }

  std::vector<NurbsCurve> chords() const {
    Matrix poles = Matrix::Zero(2, ends_.cols());
    poles.row(1) = ends_.row(2);
    return curves_on(simple_axis(1, {0, 1}), poles);
  }

  /// Halves the spans that miss, until none does.
  std::vector<NurbsCurve> within(double tolerance, const std::vector<Rib>& ribs, double& deviation) {
    for (;;) {
      std::vector<double> breaks{0};
      for (const Span& span : spans_) breaks.push_back(span.range.high);
      const SplineAxis axis = simple_axis(degree_, breaks);
      const Matrix poles = solved(axis);
      std::vector<Span> finer;
      Miss worst;
      bool spent = 2 * std::ssize(spans_) * std::ssize(runs_) > most_panel_spans;
      for (Index k = 0; k < std::ssize(spans_); ++k) {
        const Miss miss = miss_of(spans_[k], poles.middleRows(k, degree_ + 1));
        if (miss.distance > worst.distance) worst = miss;
        const auto [low, high] = spans_[k].range;
        if (miss.distance <= share_at_samples * tolerance) {
          finer.push_back(std::move(spans_[k]));
        } else if (!(spent = spent || high - low < half_precision)) {
          add_span({low, (low + high) / 2}, finer);
          add_span({(low + high) / 2, high}, finer);
        }
      }
      if (worst.distance <= share_at_samples * tolerance) {
        deviation = std::max(deviation, worst.distance);
        return curves_on(axis, poles);
      }
      if (spent) {
        const double needed = rounded_up_for_message(2 * worst.distance / share_at_samples);
        fail(out_of_reach("tolerance", needed),
             "{} is not smooth enough near {} for a loft within {:.3g} mm; ask for a tolerance of {:.2g} mm "
             "or more",
             ribs[worst.rib].place, point_text(worst.point), tolerance, needed);
      }
      spans_ = std::move(finer);
    }
  }

 private:
  struct Span {
    Interval range;
    Values x;
    Matrix samples;
    /// The B-splines at x, on the present knots.
    Matrix basis{};
  };
  struct Miss {
    double distance = 0;
    Index rib = 0;
    Vector point = Vector::Zero();
  };

  void add_span(Interval range, std::vector<Span>& spans) const {
    const auto [low, high] = range;
    const bool coarse = high - low > half_precision && std::ranges::any_of(runs_, [&](const PanelRun& run) {
                          return run.may_hide_bump(range);
                        });
    if (coarse) {
      add_span({low, (low + high) / 2}, spans);
      return add_span({(low + high) / 2, high}, spans);
    }
    static const Values nodes = gauss_legendre(samples_in_a_span).nodes;
    Span& span = spans.emplace_back(
        Span{range, low + (high - low) / 2 * (nodes.array() + 1), Matrix(samples_in_a_span, starts_.size())});
    for (Index i = 0; i < std::ssize(runs_); ++i) span.samples.middleCols<3>(3 * i) = runs_[i].points(span.x);
    span.samples.rowwise() -= starts_;
  }

  /// Two poles at each end are fixed by the point and the velocity there.
  Matrix solved(const SplineAxis& axis) {
    const Index count = axis.pole_count();
    const Index inner = count - 4;
    Matrix poles = Matrix::Zero(count, ends_.cols());
    poles.row(1) = ends_.row(0) * spans_.front().range.high / degree_;
    poles.row(count - 2) = ends_.row(2) - ends_.row(1) * (1 - spans_.back().range.low) / degree_;
    poles.row(count - 1) = ends_.row(2);
    const Values flat = flat_knots(axis);
    CyclicBand normal(std::max<Index>(inner, 1), degree_);
    Matrix right = Matrix::Zero(count, ends_.cols());
    LocalBasis local;
    for (Index k = 0; k < std::ssize(spans_); ++k) {
      Span& span = spans_[k];
      span.basis.resize(samples_in_a_span, degree_ + 1);
      for (Index j = 0; j < samples_in_a_span; ++j) {
        evaluate_basis(axis, flat, span.x[j], local);
        span.basis.row(j) = local.values;
      }
      right.middleRows(k, degree_ + 1) +=
          span.basis.transpose() * Matrix(span.samples - span.basis * poles.middleRows(k, degree_ + 1));
      for (Index a = std::max<Index>(k, 2); a <= std::min(k + degree_, count - 3); ++a) {
        for (Index b = std::max<Index>(k, 2); b <= a; ++b)
          normal.add(a - 2, b - 2, span.basis.col(a - k).dot(span.basis.col(b - k)));
      }
    }
    // Were it singular, the poles left at zero would miss, and be refused.
    if (inner == 0 || !normal.factorise()) return poles;
    for (Index c = 0; c < poles.cols(); ++c)
      poles.col(c).segment(2, inner) = normal.solve(right.col(c).segment(2, inner));
    return poles;
  }

  Miss miss_of(const Span& span, const Matrix& poles) const {
    const Matrix errors = span.basis * poles - span.samples;
    Miss worst;
    for (Index i = 0; i < std::ssize(runs_); ++i) {
      Index j = 0;
      const double distance = errors.middleCols<3>(3 * i).rowwise().norm().maxCoeff(&j);
      if (distance > worst.distance)
        worst = {distance, i, (span.samples.row(j) + starts_).segment<3>(3 * i).transpose()};
    }
    return worst;
  }

  std::vector<NurbsCurve> curves_on(const SplineAxis& axis, Matrix poles) const {
    poles.rowwise() += starts_;
    std::vector<NurbsCurve> curves;
    curves.reserve(runs_.size());
    for (Index i = 0; i < std::ssize(runs_); ++i)
      curves.push_back({axis, poles.middleCols<3>(3 * i), Values::Ones(poles.rows())});
    return curves;
  }

  const std::vector<PanelRun>& runs_;
  int degree_;
  Eigen::RowVectorXd starts_;
  /// The velocity at the start, that at the end, and the end.
  Matrix ends_;
  std::vector<Span> spans_;
};

}  // namespace

Panels fitted_panels(const std::vector<Rib>& ribs, const std::vector<RibPace>& paces,
                     const std::vector<Rail>& rails, int degree, double tolerance) {
  const Box box = box_of_ribs(ribs);
  // What the tables of lengths can hold.
  const double noise = std::ranges::max(paces, {}, &RibPace::length).length() * rounding_noise +
                       storage_noise * (box.low.norm() + box.diagonal());
  if (tolerance < 4 * noise) fail_below_rounding(tolerance, 4 * noise);
  Panels panels{.deviation = noise};
  for (const std::vector<PanelRun>& runs : runs_between(paces, rails)) {
    PanelFit fit(runs, std::clamp(degree, least_panel_degree, most_panel_degree));
    panels.curves.push_back(fit.straight(noise / 2) ? fit.chords()
                                                    : fit.within(tolerance, ribs, panels.deviation));
  }
  // The round closes bit for bit.
  for (std::size_t i = 0; i < ribs.size(); ++i)
    panels.curves.back()[i].poles.bottomRows(1) = panels.curves.front()[i].poles.topRows(1);
  return panels;
}

}  // namespace epicycle::detail
