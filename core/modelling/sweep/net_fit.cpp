#include "modelling/sweep/net_fit.hpp"

#include <algorithm>

#include "fit/spline_least_squares.hpp"
#include "forms/spline.hpp"

namespace epicycle::detail {
namespace {

/// One direction of a tensor product. Its operations work along the rows of a matrix and transpose the
/// result, so that v and then u give a grid its own shape again.
class GrevilleRule {
 public:
  GrevilleRule(const SplineAxis& axis, Index steps) : degree_(axis.degree), steps_(steps) {
    const Values flat = flat_knots(axis);
    Values nodes(axis.pole_count());
    for (Index i = 0; i < nodes.size(); ++i)
      nodes[i] = flat[i + 1] + (flat.segment(i + 1, degree_).array() - flat[i + 1]).mean();
    probes_ = steps_between(nodes, steps);
    bases_.resize(probes_.size());
    for (Index i = 0; i < probes_.size(); ++i) evaluate_basis(axis, flat, probes_[i], bases_[i]);
    factorise(nodes.size());
  }

  /// The nodes, and equal steps between them.
  const Values& probes() const { return probes_; }
  bool is_node(Index probe) const { return probe % steps_ == 0; }

  /// From values at the probes, of which only the nodes count.
  Matrix poles_through(const Matrix& values) const {
    const Index count = band_.rows();
    Matrix poles(values.rows(), count);
    for (Index i = 0; i < count; ++i) {
      poles.col(i) = values.col(i * steps_);
      for (Index j = std::max<Index>(0, i - degree_); j < i; ++j) poles.col(i) -= entry(i, j) * poles.col(j);
    }
    for (Index i = count - 1; i >= 0; --i) {
      for (Index j = i + 1; j < std::min(count, i + degree_ + 1); ++j)
        poles.col(i) -= entry(i, j) * poles.col(j);
      poles.col(i) /= entry(i, i);
    }
    return poles.transpose();
  }

  Matrix values_of(const Matrix& poles) const {
    Matrix values = Matrix::Zero(poles.rows(), probes_.size());
    for (Index i = 0; i < probes_.size(); ++i) {
      for (Index k = 0; k <= degree_; ++k)
        values.col(i) += bases_[i].values[k] * poles.col(bases_[i].first + k);
    }
    return values.transpose();
  }

 private:
  double entry(Index i, Index j) const { return band_(i, j - i + degree_); }

  /// The matrix is totally positive, so it needs no pivots (de Boor and Pinkus 1977), and keeps its band.
  void factorise(Index count) {
    band_ = Matrix::Zero(count, 2 * degree_ + 1);
    for (Index i = 0; i < count; ++i) {
      const LocalBasis& basis = bases_[i * steps_];
      band_.row(i).segment(basis.first - i + degree_, degree_ + 1) = basis.values.transpose();
      for (Index j = basis.first; j < i; ++j) {
        const double factor = band_(i, j - i + degree_) /= entry(j, j);
        for (Index k = 1; k <= degree_; ++k) band_(i, j + k - i + degree_) -= factor * entry(j, j + k);
      }
    }
  }

  Index degree_;
  Index steps_;
  Values probes_;
  std::vector<LocalBasis> bases_;
  Matrix band_;
};

/// For each probe of u, and of v, the largest miss that its direction is to blame for.
struct SkinMisses {
  Values u;
  Values v;
};

/// On a line through nodes only the other direction is to blame. Off those lines both are, for what the
/// lines do not explain.
SkinMisses blamed_misses(const Matrix& misses, const GrevilleRule& u, const GrevilleRule& v) {
  constexpr double shared_blame = 0.25;
  SkinMisses blame{Values::Zero(misses.rows()), Values::Zero(misses.cols())};
  for (Index j = 0; j < misses.cols(); ++j) {
    for (Index i = 0; i < misses.rows(); ++i) {
      if (v.is_node(j)) blame.u[i] = std::max(blame.u[i], misses(i, j));
      if (u.is_node(i)) blame.v[j] = std::max(blame.v[j], misses(i, j));
    }
  }
  if (std::max(blame.u.maxCoeff(), blame.v.maxCoeff()) >= shared_blame * misses.maxCoeff()) return blame;
  return {misses.rowwise().maxCoeff(), misses.colwise().maxCoeff().transpose()};
}

SplineAxis halved_where_missed(const SplineAxis& axis, const Values& probes, const Values& misses,
                               double allowed, int repeats) {
  constexpr double narrowest = 1e-6;  // well above what a kernel takes for one parameter
  const Index spans = axis.knots.size() - 1;
  const Index period = spans / repeats;
  std::vector<bool> marked(spans);
  Index span = 0;
  for (Index i = 0; i < probes.size(); ++i) {
    while (span + 1 < spans && probes[i] >= axis.knots[span + 1]) ++span;
    if (misses[i] <= allowed || axis.knots[span + 1] - axis.knots[span] < narrowest) continue;
    for (Index copy = span % period; copy < spans; copy += period) marked[copy] = true;
  }
  return with_spans_halved(axis, marked);
}

/// The knots at which to cut, with both ends; two pieces or more.
std::vector<double> skin_cuts(const SplineAxis& axis, Index most_spans) {
  const Index last = axis.knots.size() - 1;
  std::vector<double> cuts{axis.knots[0]};
  for (Index from = 0, to = 1; to <= last; ++to) {
    if (axis.multiplicities[to] < axis.degree) continue;
    const Index spans = to - from;
    const Index pieces = std::max<Index>((spans + most_spans - 1) / most_spans, spans == last ? 2 : 1);
    for (Index piece = 1; piece <= pieces; ++piece) cuts.push_back(axis.knots[from + spans * piece / pieces]);
    from = to;
  }
  return cuts;
}

/// Along the columns of each coordinate, which stand side by side.
std::vector<Spline> skin_pieces(const SplineAxis& axis, const CoordinateGrid& poles, Index most_spans) {
  Spline whole{axis.degree, flat_knots(axis), Matrix(poles[0].rows(), 3 * poles[0].cols())};
  whole.poles << poles[0], poles[1], poles[2];
  const std::vector<double> cuts = skin_cuts(axis, most_spans);
  std::vector<Spline> pieces;
  pieces.reserve(cuts.size());
  for (std::size_t i = 1; i < cuts.size(); ++i) pieces.push_back(segment(whole, {cuts[i - 1], cuts[i]}));
  return pieces;
}

}  // namespace

Values steps_between(const Values& knots, Index steps) {
  Values all((knots.size() - 1) * steps + 1);
  for (Index i = 0; i + 1 < knots.size(); ++i)
    all.segment(i * steps, steps + 1) = brep::stepped({knots[i], knots[i + 1]}, steps);
  return all;
}

SkinFit refined_skin(SkinFit start, const GridFunction& function, double tolerance, double most_poles) {
  constexpr double seen = 0.7;  // of a miss, since its peak may fall between two probes
  // A miss spreads to the spans round it, which need no halving of their own.
  constexpr double share_to_mend = 1.0 / 8;
  SkinFit best = start;
  for (SkinFit fit = std::move(start); 1.0 * fit.u.pole_count() * fit.v.pole_count() <= most_poles;) {
    const GrevilleRule u(fit.u, 4);
    const GrevilleRule v(fit.v, 2);
    const CoordinateGrid samples = function(u.probes(), v.probes());
    Matrix misses = Matrix::Zero(u.probes().size(), v.probes().size());
    for (std::size_t c = 0; c < 3; ++c) {
      fit.poles[c] = u.poles_through(v.poles_through(samples[c]));
      misses += (u.values_of(v.values_of(fit.poles[c])) - samples[c]).cwiseAbs2();
    }
    misses = misses.cwiseSqrt();
    Index row = 0;
    fit.deviation = misses.rowwise().maxCoeff().maxCoeff(&row) / seen;
    fit.worst_u = u.probes()[row];
    if (fit.deviation < best.deviation) best = fit;
    if (best.deviation <= tolerance) break;

    const SkinMisses blame = blamed_misses(misses, u, v);
    const double allowed = share_to_mend * std::max(blame.u.maxCoeff(), blame.v.maxCoeff());
    const Index knots = fit.u.knots.size() + fit.v.knots.size();
    fit.u = halved_where_missed(fit.u, u.probes(), blame.u, allowed, 1);
    fit.v = halved_where_missed(fit.v, v.probes(), blame.v, allowed, fit.repeats);
    if (fit.u.knots.size() + fit.v.knots.size() == knots) break;
  }
  return best;
}

brep::PatchGrid patches_of_skin(const SkinFit& fit) {
  // Open CASCADE integrates over a face with 32 points each way or more, and along a cap's edge with 18.
  constexpr Index spans_along = 16;
  constexpr Index spans_across = 8;
  brep::PatchGrid grid;
  for (const Spline& strip : skin_pieces(fit.u, fit.poles, spans_along)) {
    CoordinateGrid across;
    const Index width = fit.poles[0].cols();
    for (Index c = 0; c < 3; ++c) across[c] = strip.poles.middleCols(c * width, width).transpose();
    const std::vector<Spline> pieces = skin_pieces(fit.v, across, spans_across);
    for (std::size_t j = 0; j < pieces.size(); ++j) {
      const Index count = pieces[j].poles.size() / 3;
      grid.patches.emplace_back(NurbsSurface{axis_of(strip),
                                             axis_of(pieces[j % (pieces.size() / fit.repeats)]),
                                             pieces[j].poles.reshaped(count, 3), Values::Ones(count)});
    }
    ++grid.count_u;
    grid.count_v = static_cast<int>(pieces.size());
  }
  return grid;
}

}  // namespace epicycle::detail
