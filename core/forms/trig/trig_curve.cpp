#include "epicycle/trig_curve.hpp"

#include "epicycle/limits.hpp"
#include "forms/trig/curve_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {

using namespace detail;

namespace {

TrigCurve curve_of(NetAndSeries parts) {
  const auto data = std::make_shared<TrigCurveData>();
  data->net = std::move(parts.net);
  data->series.get([&] { return std::move(parts.series); });
  return Access::make<TrigCurve>(data);
}

TrigCurve checked_curve(BarycentricForm form) {
  require_barycentric(form);
  TrigCurve curve = curve_keeping_shape(std::move(form));
  series_of(curve);  // proves it free of poles
  return curve;
}

/// A barycentric curve has its own formula for points, and for low derivatives where the denominator
/// swings so widely that the series would lose digits.
bool series_serves(const TrigCurve& curve, int derivative) {
  if (curve.basis() != Basis::barycentric || derivative > barycentric_orders) return true;
  if (derivative == 0) return false;
  const Series& series = series_of(curve);
  constexpr double mild_swing = 1e3;  // costs the series three digits for each order
  return !series.rational() || series.channel(3)(0, 0) < mild_swing * series.floor;
}

TrigCurve rebased_curve(const TrigCurve& curve, const Rebase& target) {
  if (target.basis != Basis::barycentric)
    return curve_of(rebased(Access::data(curve).net, series_of(curve), target));
  if (target.elevation_u < 0) fail("the degree can only be raised, not changed by {}", target.elevation_u);
  const Index count = 2 * (Index{curve.degree()} + target.elevation_u) + 1;
  if (count > limits::nodes) fail("{} nodes are past the limit of {}", count, limits::nodes);
  return curve.with_nodes(uniform_angles(count));
}

ControlNet polygon(const Points& points, Basis basis, const Values& weights) {
  if (points.rows() < 3) fail("a closed curve needs at least 3 points, not {}", points.rows());
  return {basis, static_cast<int>(points.rows()), 1, points, weights};
}

/// Rows of 1, cos t, sin t, ... from rows of cosines and rows of sines.
Matrix interleaved(const Matrix& cos, const Matrix& sin, Index degree, Index columns) {
  Matrix result = Matrix::Zero(2 * degree + 1, columns);
  for (Index k = 0; k < cos.rows(); ++k)
    result.row(std::max<Index>(2 * k - 1, 0)).head(cos.cols()) = cos.row(k);
  for (Index k = 1; k < sin.rows(); ++k) result.row(2 * k).head(sin.cols()) = sin.row(k);
  return result;
}

double edge_length_variance(const Points& points) {
  Values lengths(points.rows());
  for (Index i = 0; i < points.rows(); ++i)
    lengths[i] = (points.row((i + 1) % points.rows()) - points.row(i)).norm();
  return (lengths.array() - lengths.mean()).square().mean();
}

}  // namespace

TrigCurve detail::curve_from(ControlNet net) {
  Series series = series_of(net);
  return curve_of({std::move(net), std::move(series)});
}

TrigCurve detail::curve_keeping_shape(BarycentricForm form) {
  const auto data = std::make_shared<TrigCurveData>();
  data->terms = terms_of(form);
  data->net = {Basis::barycentric, static_cast<int>(form.nodes.size()), 1, std::move(form.points),
               std::move(form.weights)};
  data->net.nodes_u = std::move(form.nodes);
  data->state = std::move(form.state);
  return Access::make<TrigCurve>(data);
}

TrigCurve detail::curve_from_coefficients(const Matrix& coefficients, Index dimension, const Vector& origin) {
  ControlNet net{Basis::fourier, static_cast<int>(coefficients.rows()), 1};
  set_from_homogeneous(net, coefficients, origin, dimension);
  return curve_from(std::move(net));
}

TrigCurve::TrigCurve(std::shared_ptr<const TrigCurveData> data) : data_(std::move(data)) {}

TrigCurve TrigCurve::from_polygon(const Points& points, Basis basis, const Values& weights) {
  return curve_from(polygon(points, basis, weights));
}

TrigCurve TrigCurve::from_nodes(const Points& points, const Values& nodes, const Values& weights) {
  ControlNet net = polygon(points, Basis::lagrange, weights);
  if (nodes.size() == 0) fail("there are 0 nodes for {} points", points.rows());
  net.nodes_u = nodes;
  return curve_from(std::move(net));
}

TrigCurve TrigCurve::from_fourier(const Points& cos, const Points& sin, const Values& denominator_cos,
                                  const Values& denominator_sin) {
  if (cos.rows() > 0) require_points(cos, "cos");
  if (sin.rows() > 0) require_points(sin, "sin");
  if ((sin.rows() > 0 && !sin.row(0).isZero(0)) || (denominator_sin.size() > 0 && denominator_sin[0] != 0)) {
    fail("sin[0] multiplies sin 0t and must be zero; rows count from harmonic 0");
  }
  const Index rows =
      std::max({cos.rows(), sin.rows(), denominator_cos.size(), denominator_sin.size(), Index{2}});
  const bool rational = denominator_cos.size() + denominator_sin.size() > 0;
  return from_polygon(
      interleaved(cos, sin, rows - 1, std::max({cos.cols(), sin.cols(), Index{2}})), Basis::fourier,
      rational ? Values(interleaved(denominator_cos, denominator_sin, rows - 1, 1)) : Values());
}

TrigCurve TrigCurve::from_barycentric(const Points& points, const Values& nodes, const Values& weights,
                                      const BarycentricState& state) {
  return checked_curve({points, nodes, weights, state});
}

int TrigCurve::degree() const { return data_->net.count_u / 2; }
int TrigCurve::dimension() const { return static_cast<int>(points().cols()); }
Interval TrigCurve::domain() const { return {0, two_pi}; }
bool TrigCurve::rational() const { return series_of(*this).rational(); }
Basis TrigCurve::basis() const { return data_->net.basis; }
const Points& TrigCurve::points() const { return data_->net.points; }
const Values& TrigCurve::weights() const { return data_->net.weights; }
const Values& TrigCurve::nodes() const { return data_->net.nodes_u; }
const BarycentricState& TrigCurve::barycentric_state() const { return data_->state; }

Points TrigCurve::values_at(const ValuesView& t, int derivative) const {
  if (series_serves(*this, derivative)) return evaluate_pairs(series_of(*this), t, {}, derivative);
  Points result(t.size(), 3);
  for (Index i = 0; i < t.size(); ++i) {
    result.row(i) =
        derivative == 0 ? point_at(data_->terms, t[i]) : derivative_at(data_->terms, t[i], derivative);
  }
  return result;
}

Points TrigCurve::values_on_grid(int count, int derivative) const {
  if (!series_serves(*this, derivative)) return values_at(uniform_angles(count), derivative);
  return evaluate_uniform(series_of(*this), count, 1, derivative);
}

Values TrigCurve::panels() const {
  return Values::LinSpaced((rational() ? 2 : 1) * (degree() + 4) + 1, 0, two_pi);
}

TrigCurve TrigCurve::with_basis(Basis basis) const {
  return basis == this->basis() ? *this : rebased_curve(*this, {basis});
}

TrigCurve TrigCurve::with_nodes(const Values& nodes) const {
  BarycentricForm form = form_on_nodes(*this, nodes);
  const char* const remedy = "spread the nodes more evenly";
  try {
    TrigCurve result = checked_curve(std::move(form));
    require_same_shape(series_of(*this), series_of(result), remedy);
    return result;
  } catch (const Error&) {
    fail(
        "the barycentric form on these nodes cannot hold the curve to 1e-10 of its size; {}, or even out the "
        "weights",
        remedy);
  }
}

TrigCurve TrigCurve::elevated(int r) const { return r == 0 ? *this : rebased_curve(*this, {basis(), r}); }

TrigCurve TrigCurve::elevated_from_best_start(int r) const {
  if (basis() != Basis::tangent1 && basis() != Basis::tangent2) {
    fail("choosing the start needs the tangent1 or tangent2 basis, not {}", to_string(basis()));
  }
  TrigCurve best = elevated(r);
  if (best.points().rows() > limits::nodes) {
    fail("choosing the start among {} points is past the limit of {}", best.points().rows(), limits::nodes);
  }
  const double variance = edge_length_variance(points());
  const auto cost = [&](const TrigCurve& curve) {
    return std::abs(edge_length_variance(curve.points()) - variance);
  };
  // Mirror-image candidates tie; rounding must not pick among them.
  const double tie = rounding_noise * std::pow(extent(series_of(*this)), 2);
  for (Index start = 1; r > 0 && start < points().rows(); ++start) {
    const TrigCurve candidate = rebased_curve(*this, {basis(), r, 0, two_pi * start / points().rows()});
    if (cost(candidate) < cost(best) - tie) best = candidate;
  }
  return best;
}

TrigCurve TrigCurve::transformed(const Eigen::Matrix3d& linear, const Vector& shift) const {
  if (basis() != Basis::barycentric) return curve_from(detail::transformed(data_->net, linear, shift));
  BarycentricForm form = form_of(*this);
  form.points = transformed_points(form.points, {}, linear, shift);
  if (Points& tangents = form.state.tangents; tangents.rows() > 0) {
    tangents = transformed_points(tangents, {}, linear, Vector::Zero());
    if (tangents.cols() != form.points.cols()) {
      tangents = in_space(tangents);
      form.points = in_space(form.points);
    }
  }
  return checked_curve(std::move(form));
}

TrigCurve TrigCurve::reversed() const {
  if (basis() == Basis::barycentric) return checked_curve(reparametrised(form_of(*this), -1, 0));
  return curve_from(detail::reversed(data_->net, true));
}

TrigCurve TrigCurve::shifted(double phase) const {
  require_finite(phase, "the phase");
  if (basis() == Basis::barycentric) return checked_curve(reparametrised(form_of(*this), 1, phase));
  if (nodes().size() == 0) return rebased_curve(*this, {basis(), 0, 0, phase});
  ControlNet net = data_->net;
  net.nodes_u = nodes().unaryExpr([phase](double node) { return wrapped(node - phase); });
  return curve_from(std::move(net));
}

}  // namespace epicycle
