#include <algorithm>

#include "forms/access.hpp"
#include "forms/rational/form.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail::rational {
namespace {

/// Π |t - t_j| over the nodes other than t. At a node it is 1 / |w_i| of (4).
Real node_product(const Values& nodes, double t) {
  Real product = 1;
  for (const double node : nodes) product *= node == t ? 1 : wide::abs(Real{t} - node);
  return product;
}

/// The homogeneous curve at t, with the denominator of (5).
Row homogeneous_at(const Form& form, const Rows& rows, double t) {
  const Row sum = blended(rows, blend_at(form, t));
  return node_product(form.nodes, t) * (sum.w < 0 ? -sum : sum);
}

/// Proposition 1.
Form barycentric_form(const Form& form, const Values& nodes) {
  const Rows rows = rows_of(form);
  Form result{Basis::barycentric, form.points, {}, nodes};
  std::vector<Real> weights;
  for (Index i = 0; i < nodes.size(); ++i) {
    const Row value = homogeneous_at(form, rows, nodes[i]);
    set_point(result, i, form.origin() + value.point());
    weights.push_back(value.w / node_product(nodes, nodes[i]));
  }
  const Index n = form.degree();
  if (nodes[n] == 1 && (form.bezier() || form.nodes[n] == 1)) result.points.row(n) = form.points.row(n);
  set_weights(result, weights);
  return result;
}

}  // namespace

Piece whole_piece(const Form& form) {
  const Rows rows = rows_of(form);
  if (form.bezier()) return {0, 1, rows, 2 * real_epsilon};

  // Each Lagrange polynomial has Bernstein coefficients of alternating sign, found without
  // cancellation: this applies the inverse of (10), accurate entry by entry. The second round
  // corrects the first by its residual.
  std::vector<std::pair<Real, Real>> factors;
  for (const double node : form.nodes) factors.emplace_back(node, Real{node} - 1);
  Piece piece{0, 1, Rows(rows.size())};
  for (int round = 0; round < 2; ++round) {
    Rows terms;
    for (Index i = 0; i < form.nodes.size(); ++i) {
      const Row rest = rows[i] - 1 / node_product(form.nodes, form.nodes[i]) * value_at(piece, form.nodes[i]);
      terms.push_back(i % 2 == 0 ? rest : -rest);
    }
    const Rows change = sum_of_products(terms, factors);
    for (size_t i = 0; i < rows.size(); ++i) piece.rows[i] = as_given(piece.rows[i] + change[i]);
  }
  return piece;
}

Form bezier_form(const Rows& rows, const Form& original) {
  const Index n = std::ssize(rows) - 1;
  Real reach = 0;
  Real mass = 0;
  for (const Row& row : rows) {
    reach += row.norm();
    mass += wide::abs(row.w);
  }
  std::vector<Real> weights;
  for (Index i = 0; i <= n; ++i) {
    // A point this far out is a control vector, but for rounding.
    const bool vector =
        i > 0 && i < n && wide::abs(rows[i].w) * reach < rounding_noise / 10 * rows[i].norm() * mass;
    weights.push_back(vector ? 0 : rows[i].w);
  }
  Form result{Basis::bezier, Points(n + 1, original.points.cols())};
  const Real scale = set_weights(result, weights);
  for (Index i = 0; i <= n; ++i) {
    const Row& row = rows[i];
    set_point(
        result, i,
        weights[i] == 0 ? Row{row.x, row.y, row.z, 1 / scale}.point() : original.origin() + row.point());
  }
  const Index last = original.degree();
  if (original.bezier() || original.nodes[0] == 0) result.points.row(0) = original.points.row(0);
  if (original.bezier() || original.nodes[last] == 1) result.points.row(n) = original.points.row(last);
  return result;
}

Values chebyshev_nodes(int degree) {
  Values nodes(degree + 1);
  for (int i = 0; 2 * i <= degree; ++i) {
    nodes[i] = 2 * i == degree ? 0.5 : std::pow(std::sin(pi * i / (2 * degree)), 2);
    nodes[degree - i] = 1 - nodes[i];
  }
  return nodes;
}

RationalCurve if_same(const RationalCurve& before, RationalCurve after, std::string_view remedy,
                      const ScalarFunction& map) {
  const Values panels = Access::panels(before);
  std::vector<double> probes{1};
  for (Index i = 0; i + 1 < panels.size(); ++i) {
    for (const double share : {0.0, 0.3, 0.7}) probes.push_back(std::lerp(panels[i], panels[i + 1], share));
  }
  const Values t = to_values(probes);
  const Points wanted = before.evaluate(t);
  const Points miss = after.evaluate(map ? map(t) : t) - wanted;
  const double size = diagonal_of(wanted);
  const double deviation = miss.allFinite() ? miss.rowwise().norm().maxCoeff() : infinity;
  if (deviation <= same_shape * size + storage_noise * wanted.cwiseAbs().maxCoeff()) return after;
  fail("the result is too ill-conditioned: it would miss the curve by {:.2g} of its size; {}",
       deviation / size, remedy);
}

}  // namespace epicycle::detail::rational

namespace epicycle {

namespace rational = detail::rational;

RationalCurve RationalCurve::with_basis(Basis basis) const {
  if (basis == this->basis()) return *this;
  if (basis == Basis::barycentric) return with_nodes(rational::chebyshev_nodes(degree()));
  if (basis != Basis::bezier) {
    detail::fail("an open rational curve has no {} basis; use bezier or barycentric", to_string(basis));
  }
  constexpr std::string_view remedy = "keep the barycentric basis";
  std::optional<RationalCurve> result;
  try {
    const rational::Rows rows = rational::whole_piece(data_->form).rows;
    result = rational::pole_free_curve_of(rational::bezier_form(rows, data_->form));
  } catch (const Error&) {
    detail::fail("the result is too ill-conditioned: doubles cannot hold this Bézier form of degree {}; {}",
                 degree(), remedy);
  }
  return rational::if_same(*this, *result, remedy);
}

RationalCurve RationalCurve::with_nodes(const Values& nodes) const {
  rational::require_nodes(nodes, degree() + 1);
  return rational::if_same(*this, rational::curve_of(rational::barycentric_form(data_->form, nodes)),
                           "choose nodes that crowd towards the ends, or weights more alike");
}

}  // namespace epicycle
