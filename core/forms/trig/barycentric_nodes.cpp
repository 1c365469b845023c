// Sliding and insertion. The sums of the barycentric form are trigonometric polynomials over
// Π sin((t - node)/2), so a change of nodes multiplies them by a few sines and cosecants. The new
// weights are the partial fractions of that product: Propositions 4, 5 and 7 of 2023 at once.

#include <algorithm>

#include "forms/evaluate.hpp"
#include "forms/trig/curve_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle {

using namespace detail;

namespace {

/// One node more (1) or fewer (-1) at an angle.
struct NodeChange {
  NodeChange(double t, int by) : node(t), angle(t), count(by) {}
  double node;
  HalfAngle angle;
  int count;
};
using NodeChanges = std::vector<NodeChange>;

double angle_between(double a, double b) { return std::min(std::abs(a - b), two_pi - std::abs(a - b)); }

/// Two simple nodes nearer than this would cost over four digits.
constexpr double collision_distance = 1e-4;

/// The nearest row, other than `ignored`, whose node collides with t.
std::optional<Index> colliding_row(const Values& nodes, double t, Index ignored = -1) {
  std::optional<Index> row;
  double least = collision_distance;
  for (Index i = 0; i < nodes.size(); ++i) {
    if (i == ignored || angle_between(nodes[i], t) >= least) continue;
    least = angle_between(nodes[i], t);
    row = i;
  }
  return row;
}

/// The term after the changes, from the first two Laurent coefficients of each factor at its node.
NodeTerm changed_term(const NodeTerms& terms, const NodeTerm& old, const NodeChanges& changes) {
  NodeTerm term = old;
  Wide factor = 1;
  Wide slope = 0;
  for (const NodeChange& change : changes) {
    if (change.node == old.node) {
      term.multiplicity += change.count;
      continue;
    }
    const Wide sine = half_sine(old.angle, change.angle);
    factor *= change.count > 0 ? 1 / sine : sine;
    slope -= change.count * half_cosine(old.angle, change.angle) / sine;
  }
  if (term.multiplicity < 2) {
    term.residue = factor * old.leading();
    term.second = 0;
    return term;
  }
  const Wide next =
      old.multiplicity == 2 ? old.residue : sums_at(terms, old.angle, old.point, &old).denominator;
  term.second = factor * old.leading();
  term.residue = factor * (next + slope * old.leading());
  term.tangent = tangent_at(terms, old);
  return term;
}

NodeTerms changed_terms(const NodeTerms& terms, const NodeChanges& changes) {
  NodeTerms result;
  for (const NodeTerm& old : terms) {
    const NodeTerm term = changed_term(terms, old, changes);
    if (term.multiplicity > 0) result.push_back(term);
  }
  for (const NodeChange& change : changes) {
    if (term_at(terms, change.node) != nullptr) continue;
    NodeTerm fresh(change.node);
    fresh.multiplicity = 0;
    fresh.point = point_at(terms, change.node);
    fresh.residue = sums_at(terms, fresh.angle, fresh.point).denominator;
    const auto place = std::partition_point(result.begin(), result.end(),
                                            [&](const NodeTerm& term) { return term.node < fresh.node; });
    result.insert(place, changed_term(terms, fresh, changes));
  }
  Wide largest = 0;
  for (const NodeTerm& term : result) largest = std::max(largest, wide::abs(term.leading()));
  for (NodeTerm& term : result) {
    term.residue *= taming_factor(largest);
    term.second *= taming_factor(largest);
  }
  return result;
}

struct NodeGap {
  double middle;
  double width;
};

std::vector<NodeGap> gaps_between(const Values& nodes) {
  std::vector<NodeGap> gaps;
  for (Index i = 0; i < nodes.size(); ++i) {
    const double width = (i + 1 < nodes.size() ? nodes[i + 1] : nodes[0] + two_pi) - nodes[i];
    gaps.push_back({wrapped(nodes[i] + width / 2), width});
  }
  return gaps;
}

/// Where the rounding of the new form shows most: where a node left, in the widest gaps, and here and
/// there all round. Their number is fixed, which keeps an edit linear.
std::vector<double> probes_for(const Values& nodes, const NodeChanges& changes) {
  constexpr Index some = 12;
  std::vector<NodeGap> gaps = gaps_between(nodes);
  std::vector<double> probes;
  for (const NodeChange& change : changes) {
    if (change.count < 0) probes.push_back(change.node);
  }
  const Index count = std::ssize(gaps);
  for (Index i = 0; count > some && i < some; ++i) probes.push_back(gaps[i * count / some].middle);
  const auto last = gaps.begin() + std::min(some, count);
  std::partial_sort(gaps.begin(), last, gaps.end(), [](NodeGap a, NodeGap b) { return a.width > b.width; });
  for (auto gap = gaps.begin(); gap != last; ++gap) probes.push_back(gap->middle);
  return probes;
}

void require_kept(const NodeTerms& before, const BarycentricForm& form, const NodeChanges& changes) {
  const NodeTerms after = terms_of(form);
  Vector low = before.front().point;
  Vector high = low;
  double miss = 0;
  bool steady = true;
  for (const double t : probes_for(form.nodes, changes)) {
    const Vector point = point_at(before, t);
    low = low.cwiseMin(point);
    high = high.cwiseMax(point);
    miss = std::max(miss, (point_at(after, t) - point).norm());
    const TermSums sums = sums_at(after, HalfAngle(t), point);
    steady = steady && half_precision * sums.magnitude < wide::abs(sums.denominator);
  }
  // Far from zero, the new points cannot be stored any better than this.
  const double storage = storage_noise * low.norm();
  constexpr double at_probes = 0.3 * same_point;  // between them the miss may be larger
  if (!steady || !(miss <= at_probes * (high - low).norm() + storage)) {
    fail("the nodes would be too bunched to keep the curve to 1e-11 of its size; spread them out first");
  }
}

TrigCurve with_changed_nodes(const TrigCurve& curve, const NodeChanges& changes,
                             std::optional<double> spare_node) {
  const NodeTerms& terms = Access::data(curve).terms;
  BarycentricForm form = form_of(changed_terms(terms, changes), curve.dimension(), spare_node);
  require_barycentric(form);
  require_kept(terms, form, changes);
  return curve_keeping_shape(std::move(form));
}

double vacant_node(const Values& nodes, double t, Index ignored = -1) {
  require_finite(t, "the new node");
  if (const std::optional<Index> row = colliding_row(nodes, wrapped(t), ignored)) {
    fail("t = {:.9g} is already the node of point {}; insert between the nodes", t, *row);
  }
  return wrapped(t);
}

/// The middle of the widest gap that a new node at t leaves; of equal gaps, the farthest from t.
double place_for_spare(const Values& nodes, double t) {
  std::vector<double> all(nodes.begin(), nodes.end());
  all.insert(std::upper_bound(all.begin(), all.end(), t), t);
  const std::vector<NodeGap> gaps = gaps_between(to_values(all));
  constexpr double tie_break = 1e-3;  // above rounding, and below any difference that matters
  const auto room = [t](NodeGap gap) { return gap.width * (1 + tie_break * angle_between(gap.middle, t)); };
  return std::max_element(gaps.begin(), gaps.end(), [&](NodeGap a, NodeGap b) { return room(a) < room(b); })
      ->middle;
}

void require_barycentric_basis(const TrigCurve& curve, std::string_view tool) {
  if (curve.basis() == Basis::barycentric) return;
  fail("{} needs the barycentric basis, not {}; change the basis first", tool, to_string(curve.basis()));
}

}  // namespace

TrigCurve TrigCurve::slid(int k, double t) const {
  require_barycentric_basis(*this, "sliding a point");
  require_point_index(k, nodes().size());
  require_finite(t, "the new node");
  t = wrapped(t);
  const std::optional<Index> hit = t == nodes()[k] ? std::nullopt : colliding_row(nodes(), t, k);
  if (hit) t = nodes()[*hit];
  BarycentricForm form = form_of(*this);
  if (form.state.spare == k) form.state.spare.reset();
  if (t == nodes()[k]) return curve_keeping_shape(std::move(form));
  if (hit && term_at(data_->terms, t)->multiplicity == 2) {
    fail("t = {:.9g} is a double node already; slide one of its points away first", t);
  }
  return with_changed_nodes(*this, {{nodes()[k], -1}, {t, 1}}, spare_node_of(form));
}

TrigCurve TrigCurve::inserted(double first, double second) const {
  require_barycentric_basis(*this, "inserting a point");
  first = vacant_node(nodes(), first);
  second = vacant_node(nodes(), second);
  if (angle_between(first, second) < collision_distance) {
    fail("both new nodes are at t = {:.9g}; set them apart", first);
  }
  return with_changed_nodes(*this, {{first, 1}, {second, 1}}, spare_node_of(form_of(*this)));
}

TrigCurve TrigCurve::inserted(double t) const {
  require_barycentric_basis(*this, "inserting a point");
  t = vacant_node(nodes(), t, data_->state.spare.value_or(-1));
  if (data_->state.spare) return slid(*data_->state.spare, t);
  const double spare = place_for_spare(nodes(), t);
  return with_changed_nodes(*this, {{t, 1}, {spare, 1}}, spare);
}

Vector TrigCurve::derivative_at_node(int k) const {
  require_barycentric_basis(*this, "the derivative at a node");
  require_point_index(k, nodes().size());
  return tangent_at(data_->terms, *term_at(data_->terms, nodes()[k]));
}

}  // namespace epicycle
