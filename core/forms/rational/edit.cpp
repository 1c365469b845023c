#include <algorithm>

#include "epicycle/limits.hpp"
#include "forms/evaluate.hpp"
#include "forms/rational/form.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail::rational {
namespace {

void require_barycentric(const Form& form, std::string_view tool) {
  if (form.bezier()) fail("{} needs the barycentric basis; change the basis first", tool);
}

/// Propositions 5 and 7: the same curve with a node at t, in place of node `dropped` if there is one.
/// All weights have one sign, so their sizes are enough, in whatever order the nodes end up.
Form with_node(const Form& form, double t, std::optional<int> dropped) {
  const auto gap = [&](double node) { return dropped ? wide::abs(Real{node} - form.nodes[*dropped]) : 1; };
  std::vector<int> sources;
  for (int i = 0; i <= form.degree(); ++i) {
    if (i != dropped) sources.push_back(i);
  }
  constexpr int fresh = -1;
  sources.insert(std::find_if(sources.begin(), sources.end(), [&](int i) { return form.nodes[i] > t; }),
                 fresh);

  const Row value = blended(rows_of(form), blend_at(form, t));
  const Index count = std::ssize(sources);
  Form result{Basis::barycentric, Points(count, form.points.cols()), {}, Values(count)};
  std::vector<Real> weights;
  for (Index at = 0; at < count; ++at) {
    const int i = sources[at];
    result.nodes[at] = i == fresh ? t : form.nodes[i];
    set_point(result, at, i == fresh ? form.origin() + value.point() : row_of(form.points, i));
    weights.push_back(gap(result.nodes[at]) * (i == fresh
                                                   ? form.sign() * wide::abs(value.w)
                                                   : form.weights[i] / wide::abs(Real{t} - form.nodes[i])));
  }
  set_weights(result, weights);
  return result;
}

/// The ends of the domain and the middles between nodes; entries i and i + 1 flank node i.
std::vector<double> gaps_of(const Values& nodes) {
  std::vector<double> gaps{0};
  for (Index i = 1; i < nodes.size(); ++i) gaps.push_back((nodes[i - 1] + nodes[i]) / 2);
  gaps.push_back(1);
  return gaps;
}

/// Refuses nodes that magnify the rounding of points and weights too much. To stay O(n) it looks
/// at a few gaps only: those near the change, the outermost, and some spread between.
void require_spread(const Form& before, const Form& after, double t, double vacated) {
  const std::vector<double> gaps = gaps_of(after.nodes);
  const Index last = std::ssize(gaps) - 1;
  std::vector<Index> chosen{1, last - 1};
  for (Index step = 0; step <= 8; ++step) chosen.push_back(last * step / 8);
  for (const double place : {t, vacated}) {
    const Index near = (after.nodes.array() < place).count();
    for (Index i = std::max<Index>(near - 2, 0); i <= std::min(near + 3, last); ++i) chosen.push_back(i);
  }
  const auto lebesgue = [&](const Form& form) {
    const Rows rows = rows_of(form);
    Real largest = 0;
    for (const Index i : chosen) {
      const Row sum = blended(rows, blend_at(form, gaps[i]));
      largest = std::max(largest, sum.mass / wide::abs(sum.w));
    }
    return static_cast<double>(largest);
  };
  const double gain = lebesgue(after);
  constexpr double harmless_gain = 2e4;  // raises ε to under half of `same_point`
  if (gain <= harmless_gain || gain <= lebesgue(before)) return;
  fail(
      "a node at t = {} would bunch the nodes so that rounding grows {:.1e} times and the curve is lost; "
      "keep the nodes further apart",
      t, gain);
}

/// `with_node` at a parameter of the user's choice.
RationalCurve with_chosen_node(const Form& form, double t, std::optional<int> dropped) {
  require_finite(t, "t");
  if (t < 0 || t > 1) fail("t = {} lies outside the curve's domain [0, 1]", t);
  for (int i = 0; i <= form.degree(); ++i) {
    if (i != dropped && std::abs(form.nodes[i] - t) < least_node_gap) {
      fail("t = {} is already node {}; choose a parameter between nodes", t, i);
    }
  }
  Form result = with_node(form, t, dropped);
  require_spread(form, result, t, dropped ? form.nodes[*dropped] : t);
  return curve_of(std::move(result));
}

/// The gap where the sum below the line in (3) is least. A node there does most to keep the form
/// well conditioned, as Leja's points do for polynomials.
double best_new_node(const Form& form) {
  const Rows rows = rows_of(form);
  std::pair<Real, double> best{infinity, 0};
  for (const double t : gaps_of(form.nodes)) {
    if ((form.nodes.array() == t).any()) continue;
    best = std::min(best, {wide::abs(blended(rows, blend_at(form, t)).w), t});
  }
  return best.second;
}

Rows elevated_once(const Rows& rows) {
  const auto count = static_cast<Real>(rows.size());
  Rows result{rows.front()};
  for (size_t i = 1; i < rows.size(); ++i) {
    result.push_back(i / count * rows[i - 1] + (count - i) / count * rows[i]);
  }
  result.push_back(rows.back());
  return result;
}

}  // namespace
}  // namespace epicycle::detail::rational

namespace epicycle {

namespace rational = detail::rational;

RationalCurve RationalCurve::elevated(int r) const {
  if (r < 0) detail::fail("the degree can only be raised, not changed by {}", r);
  if (r > limits::rational_degree - degree()) {
    detail::fail("degree {} + {} is past the limit of {} for a rational curve", degree(), r,
                 limits::rational_degree);
  }
  if (r == 0) return *this;
  rational::Form form = data_->form;
  if (form.bezier()) {
    rational::Rows rows = rational::rows_of(form);
    for (int step = 0; step < r; ++step) rows = rational::elevated_once(rows);
    form = rational::bezier_form(rows, form);
    if (weights().size() == 0) form.weights.resize(0);
    return rational::curve_of(std::move(form));
  }
  for (int step = 0; step < r; ++step) form = rational::with_node(form, rational::best_new_node(form), {});
  return rational::if_same(*this, rational::curve_of(std::move(form)), "raise the degree by less");
}

RationalCurve RationalCurve::moved(int k, const Vector& point) const {
  rational::Form form = data_->form;
  detail::require_point_index(k, degree() + 1);
  rational::set_point(form, k, point);
  return rational::curve_of(std::move(form));
}

RationalCurve RationalCurve::through(double t, const Vector& target) const {
  detail::require_finite(target, "the target");
  const Vector miss = target - evaluate(t);
  const rational::Rows rows = rational::rows_of(data_->form);
  const auto blend = rational::blend_at(data_->form, std::clamp(t, 0.0, 1.0));
  const auto say = [&](int i) { return blend[i] * rows[i].w; };
  int k = 0;
  for (int i = 1; i <= degree(); ++i) {
    if (detail::wide::abs(say(i)) > detail::wide::abs(say(k))) k = i;
  }
  const auto lever = static_cast<double>(rational::blended(rows, blend).w / say(k));
  return moved(k, detail::row_of(points(), k) + lever * miss);
}

Interval RationalCurve::weight_range(int k) const {
  detail::require_point_index(k, degree() + 1);
  return rational::pole_free_range(data_->form, k);
}

RationalCurve RationalCurve::with_weight(int k, double weight) const {
  rational::Form form = data_->form;
  detail::require_point_index(k, degree() + 1);
  detail::require_finite(weight, "the weight");
  if (form.weights.size() == 0) form.weights.setOnes(degree() + 1);
  const bool keeps_sign = form.sign() * weight > 0;
  form.weights[k] = weight;
  if (keeps_sign || (form.bezier() && k > 0 && k < degree())) {
    RationalCurve result = rational::curve_of(std::move(form));
    if (!rational::find_pole(result)) return result;
  }
  const auto [low, high] = weight_range(k);
  detail::fail("weight {} cannot be {}: the curve would have a pole; keep it well inside ({:.9g}, {:.9g})", k,
               weight, low, high);
}

RationalCurve RationalCurve::slid(int k, double t) const {
  rational::require_barycentric(data_->form, "sliding a point");
  detail::require_point_index(k, degree() + 1);
  return t == nodes()[k] ? *this : rational::with_chosen_node(data_->form, t, k);
}

RationalCurve RationalCurve::inserted(double t) const {
  rational::require_barycentric(data_->form, "inserting a point");
  return rational::with_chosen_node(data_->form, t, {});
}

Vector RationalCurve::derivative_at_node(int k) const {
  rational::require_barycentric(data_->form, "the derivative at a node");
  detail::require_point_index(k, degree() + 1);
  return evaluate(nodes()[k], 1);
}

}  // namespace epicycle
