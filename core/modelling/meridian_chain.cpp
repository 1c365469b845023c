#include "modelling/meridian_chain.hpp"

#include <algorithm>

#include "modelling/measure.hpp"
#include "numeric/box_tree.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

/// Of a curve's size. A gap this small is more likely a lack of digits than a hole that is meant.
constexpr double suspect_gap = 1e-3;

/// End 2k is the start of meridian k, and end 2k + 1 its end.
struct MeridianEnd {
  Vector point = Vector::Zero();
  bool on_axis = false;
  std::optional<std::size_t> joined{};
  /// To the nearest end that it does not join, if that is suspect.
  double gap = infinity;
};

class MeridianChainer {
 public:
  MeridianChainer(const std::vector<Object>& objects, const std::vector<Meridian>& meridians,
                  const brep::Line& axis)
      : objects_(objects), meridians_(meridians), axis_(axis), taken_(meridians.size()) {
    std::vector<Box> boxes;
    for (const Meridian& meridian : meridians) {
      for (const bool last : {false, true}) {
        const bool on_axis = meridian.on_axis(last);
        const Vector point = on_axis ? foot_on(axis, meridian.end(last)) : meridian.end(last);
        ends_.push_back({point, on_axis});
        const double reach = std::max(suspect_gap * meridian.size(), meridian.slack());
        boxes.push_back({point.array() - reach, point.array() + reach});
      }
    }
    any_overlap(boxes, [&](Index i, Index j) {
      if (!ends_[i].on_axis && !ends_[j].on_axis) meet(std::min(i, j), std::max(i, j));
      return false;
    });
  }

  std::vector<MeridianChain> chains() {
    std::vector<MeridianChain> all;
    for (std::size_t k = 0; k < meridians_.size(); ++k) {
      if (!taken_[k] && !meridians_[k].radial().isZero(0)) all.push_back(chain_through(k));
    }
    for (std::size_t k = 0; k < meridians_.size(); ++k) {
      if (!taken_[k]) chain_closed_by(k, all).closers.push_back(k);
    }
    return all;
  }

 private:
  std::string place(std::size_t k) const { return object_place(objects_[k], k); }

  void meet(std::size_t i, std::size_t j) {
    if (meridians_[i / 2].slack() > meridians_[j / 2].slack()) std::swap(i, j);
    MeridianEnd& kept = ends_[i];
    MeridianEnd& moved = ends_[j];
    const double gap = (kept.point - moved.point).norm();
    if (gap > meridians_[j / 2].slack()) {
      kept.gap = std::min(kept.gap, gap);
      return;
    }
    if (kept.joined || moved.joined) {
      fail("{}, {} and {} all end at {}, so they make no one profile; leave one out", place(i / 2),
           place(j / 2), place(kept.joined.value_or(moved.joined.value_or(0)) / 2), point_text(kept.point));
    }
    kept.joined = j;
    moved = {kept.point, false, i};
  }

  /// It runs the way that this meridian does.
  MeridianChain chain_through(std::size_t k) {
    std::size_t first = 2 * k;
    while (const auto before = ends_[first].joined) {
      first = *before ^ 1U;
      if (first == 2 * k) break;
    }
    MeridianChain chain{.closed = ends_[first].joined.has_value()};
    std::size_t last = first;
    for (std::optional<std::size_t> next = first; next && !taken_[*next / 2]; next = ends_[last].joined) {
      const std::size_t own = *next / 2;
      taken_[own] = true;
      chain.links.push_back({own, *next % 2 == 1, {ends_[2 * own].point, ends_[2 * own + 1].point}});
      last = *next ^ 1U;
    }
    chain.on_axis = {ends_[first].on_axis, ends_[last].on_axis};
    for (const std::size_t end : {first, last}) {
      if (!chain.closed && !ends_[end].on_axis) warn_if_nearly_closed(end, chain.warnings);
    }
    return chain;
  }

  void warn_if_nearly_closed(std::size_t end, std::vector<std::string>& warnings) const {
    const Vector& point = ends_[end].point;
    const double radius = (point - foot_on(axis_, point)).norm();
    const double gap = std::min(radius, ends_[end].gap);
    if (gap > suspect_gap * meridians_[end / 2].size() && ends_[end].gap == infinity) return;
    warnings.push_back(fmt::format("{} ends {:.2g} mm from {}, at {}, which leaves its shell open there",
                                   place(end / 2), gap, gap == radius ? "the axis" : "another end",
                                   point_text(point)));
  }

  MeridianChain& chain_closed_by(std::size_t k, std::vector<MeridianChain>& all) const {
    for (MeridianChain& chain : all) {
      const double slack = meridians_[k].slack() + meridians_[chain.links[0].object].slack();
      const auto joins = [&](bool last) {
        return (chain.end(last) - ends_[2 * k].point).norm() <= slack &&
               (chain.end(!last) - ends_[2 * k + 1].point).norm() <= slack;
      };
      if (joins(false) || joins(true)) return chain;
    }
    fail("{} lies on the axis, from {} to {}, so it sweeps nothing", place(k), point_text(ends_[2 * k].point),
         point_text(ends_[2 * k + 1].point));
  }

  const std::vector<Object>& objects_;
  const std::vector<Meridian>& meridians_;
  brep::Line axis_;
  std::vector<MeridianEnd> ends_;
  std::vector<bool> taken_;
};

}  // namespace

Vector MeridianChain::end(bool last) const {
  const Link& link = last ? links.back() : links.front();
  return link.ends[link.backward == last ? 0 : 1];
}

std::vector<MeridianChain> chains_of_meridians(const std::vector<Object>& objects,
                                               const std::vector<Meridian>& meridians,
                                               const brep::Line& axis) {
  return MeridianChainer(objects, meridians, axis).chains();
}

}  // namespace epicycle::detail
