#pragma once

#include <array>

#include "epicycle/trig_curve.hpp"
#include "forms/trig/series.hpp"
#include "numeric/half_angle.hpp"

/// The trigonometric barycentric form (Ramanantoanina and Hormann 2023).
namespace epicycle::detail {

/// The form as a user sees it. A double node has two rows, with the weights β̂' and β̂ of (11).
struct BarycentricForm {
  Points points;
  Values nodes;
  Values weights;
  BarycentricState state;
};

/// One partial fraction. With x = (t - node)/2 it adds csc x·(residue + second·cot x) to the
/// denominator, and that times `point`, plus 2 second·csc x·tangent, to the numerator.
struct NodeTerm {
  explicit NodeTerm(double t) : node(t), angle(t) {}
  double node;
  HalfAngle angle;
  int multiplicity = 1;
  Wide residue = 0;
  Wide second = 0;
  Vector point = Vector::Zero();
  Vector tangent = Vector::Zero();

  Wide leading() const { return multiplicity == 2 ? second : residue; }
};
using NodeTerms = std::vector<NodeTerm>;

/// Checks all but the denominator's zeros between the nodes.
void require_barycentric(const BarycentricForm& form);
NodeTerms terms_of(const BarycentricForm& form);
/// The inverse, for the terms of a curve without poles, in any order and whatever their signs.
BarycentricForm form_of(NodeTerms terms, Index dimension, std::optional<double> spare_node);
std::optional<double> spare_node_of(const BarycentricForm& form);

/// Weights matter only up to a common factor. This one is 1, which keeps the paper's scale, until
/// the largest weight strays far from 1.
Wide taming_factor(Wide largest);

struct TermSums {
  std::array<Wide, 3> numerator{};
  Wide denominator = 0;
  /// The denominator's sum without its cancellation.
  Wide magnitude = 0;
};
/// The sums of (11) about `origin`, without the term `skipped`.
TermSums sums_at(const NodeTerms& terms, const HalfAngle& t, const Vector& origin,
                 const NodeTerm* skipped = nullptr);

const NodeTerm* term_at(const NodeTerms& terms, double node);
/// Exact at a node.
Vector point_at(const NodeTerms& terms, double t);
inline constexpr int barycentric_orders = 3;
/// A derivative up to that order from the sums themselves: slower than from the series, but as
/// accurate where the denominator is small as where it is large.
Vector derivative_at(const NodeTerms& terms, double t, int order);
/// Proposition 6.
Vector tangent_at(const NodeTerms& terms, const NodeTerm& term);
/// What each row's weight multiplies in the denominator at t, over that denominator.
Values weight_shares(const NodeTerms& terms, double t);

/// Proposition 2, to Fourier coefficients, in O(n²). Throws Error for a pole.
Series series_of(const NodeTerms& terms);
/// Proposition 1.
BarycentricForm form_on_nodes(const TrigCurve& curve, Values nodes);

/// t ↦ curve(direction·t + phase), for a direction of 1 or -1.
BarycentricForm reparametrised(const BarycentricForm& form, double direction, double phase);

}  // namespace epicycle::detail
