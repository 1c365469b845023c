#include "modelling/loft/rails.hpp"

#include <algorithm>

#include "modelling/loft/phases.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// Each makes a row of faces.
constexpr std::size_t most_rails = 5000;

/// How far round, as shares, a landmark may lie from where its neighbour points, and still be matched.
/// Like patterns get enough to take a flat rectangle to an upright one. Otherwise the reach grows with the
/// turn, from one that only prevents slivers, since a rail that zigzags between slight joints would show.
constexpr double pattern_reach = 0.27;
constexpr double corner_reach = 1.0 / 16;
constexpr double joint_reach = 1.0 / 200;
constexpr double sliver_reach = 1e-4;

/// A rising map from the shares of one rib to those of the next, which is linear between its anchors.
class Correspondence {
 public:
  struct Anchor {
    double from = 0;
    double to = 0;
  };

  explicit Correspondence(std::vector<Anchor> anchors) : anchors_(std::move(anchors)) {
    for (Anchor& anchor : anchors_)
      anchor = {share_within_round(anchor.from), anchor.to - std::floor(anchor.from)};
    std::ranges::sort(anchors_, {}, &Anchor::from);
    anchors_.push_back({anchors_[0].from + 1, anchors_[0].to + 1});
  }

  double forward(double share) const { return mapped(share, &Anchor::from, &Anchor::to); }
  double back(double share) const { return mapped(share, &Anchor::to, &Anchor::from); }

 private:
  double mapped(double share, double Anchor::*given, double Anchor::*found) const {
    const double rounds = std::floor(share - anchors_[0].*given);
    const auto after =
        std::ranges::upper_bound(anchors_.begin() + 1, anchors_.end() - 1, share - rounds, {}, given);
    const Anchor& low = *(after - 1);
    const Anchor& high = *after;
    return rounds +
           std::lerp(low.*found, high.*found, (share - rounds - low.*given) / (high.*given - low.*given));
  }

  std::vector<Anchor> anchors_;
};

/// A landmark of the last rib, or a rail that passes through it, and the next rib's landmark that it leads
/// to.
struct Link {
  std::size_t rail = 0;
  std::size_t landmark = 0;
  /// The landmark's share, in the round that keeps the links in order.
  double to = 0;
};

std::vector<std::size_t> indices_by_share(const std::vector<Landmark>& marks,
                                          const std::function<bool(std::size_t)>& chosen) {
  std::vector<std::size_t> indices;
  for (std::size_t i = 0; i < marks.size(); ++i) {
    if (chosen(i)) indices.push_back(i);
  }
  std::ranges::sort(indices, {}, [&](std::size_t i) { return marks[i].share; });
  return indices;
}

/// Grows the rails one rib at a time.
class RailLayer {
 public:
  /// Unless `following`, it links only landmarks that the shift alone brings together.
  RailLayer(const std::vector<Landmark>& first, bool following)
      : following_(following), tips_(first), seen_(first.size()) {
    for (const Landmark& mark : first) rails_.push_back({mark.kind, {mark.share}});
  }

  /// `shift` is how much later than the last rib this one should start.
  void add_rib(const std::vector<Landmark>& marks, double shift) {
    std::vector<Link> links = links_of_pattern(marks, shift, Rail::Kind::nose);
    if (links.empty()) links = links_of_pattern(marks, shift, Rail::Kind::corner);
    link_neighbours(marks, correspondence_of(links, shift), links);
    maps_.push_back(correspondence_of(links, shift));
    for (std::size_t r = 0; r < rails_.size(); ++r) {
      tips_[r].share = share_within_round(maps_.back().forward(tips_[r].share));
      rails_[r].shares.push_back(tips_[r].share);
    }
    std::vector<bool> linked(marks.size());
    for (const Link& link : links) {
      linked[link.landmark] = true;
      tips_[link.rail] = marks[link.landmark];
      seen_[link.rail] = maps_.size();
      rails_[link.rail].kind = std::max(rails_[link.rail].kind, tips_[link.rail].kind);
    }
    for (std::size_t k = 0; k < marks.size(); ++k) {
      if (!linked[k]) add_rail(marks[k]);
    }
  }

  const std::vector<Rail>& rails() const { return rails_; }
  /// The rails on which the last rib has a landmark.
  bool at_landmark(std::size_t rail) const { return seen_[rail] == maps_.size(); }

 private:
  void add_rail(const Landmark& mark) {
    Rail rail{mark.kind, std::vector<double>(maps_.size() + 1, mark.share)};
    for (std::size_t i = maps_.size(); i-- > 0;) rail.shares[i] = maps_[i].back(rail.shares[i + 1]);
    rails_.push_back(std::move(rail));
    tips_.push_back(mark);
    seen_.push_back(maps_.size());
  }

  Correspondence correspondence_of(const std::vector<Link>& links, double shift) const {
    std::vector<Correspondence::Anchor> anchors;
    anchors.reserve(links.size() + 1);
    for (const Link& link : links) anchors.push_back({tips_[link.rail].share, link.to});
    if (links.empty()) anchors.push_back({0, shift});
    return Correspondence(std::move(anchors));
  }

  /// Links all landmarks from the kind `least` up, if the latest rib that had any has the same in turn.
  std::vector<Link> links_of_pattern(const std::vector<Landmark>& marks, double shift,
                                     Rail::Kind least) const {
    const std::size_t latest = seen_.empty() ? 0 : std::ranges::max(seen_);
    const auto own =
        indices_by_share(tips_, [&](std::size_t r) { return seen_[r] == latest && tips_[r].kind >= least; });
    const auto next = indices_by_share(marks, [&](std::size_t k) { return marks[k].kind >= least; });
    const std::size_t count = own.size();
    std::vector<Link> best;
    double least_cost = infinity;
    for (std::size_t turn = 0; following_ && count == next.size() && turn < count; ++turn) {
      const double rounds = std::round(marks[next[turn]].share - tips_[own[0]].share - shift);
      std::vector<Link> links;
      double cost = 0;
      for (std::size_t j = 0; j < count && cost < least_cost; ++j) {
        const std::size_t k = next[(j + turn) % count];
        links.push_back({own[j], k, marks[k].share - rounds + (j + turn < count ? 0 : 1)});
        const double slip = links.back().to - tips_[own[j]].share - shift;
        cost +=
            marks[k].kind == tips_[own[j]].kind && std::abs(slip) < pattern_reach ? slip * slip : infinity;
      }
      if (cost >= least_cost) continue;
      least_cost = cost;
      best = std::move(links);
    }
    return best;
  }

  /// Adds links between what lies close together, the sharpest and closest first, unless they would cross.
  void link_neighbours(const std::vector<Landmark>& marks, const Correspondence& guide,
                       std::vector<Link>& links) const {
    std::vector<double> aims(tips_.size());
    std::vector<std::pair<double, Link>> offers;
    for (std::size_t r = 0; r < tips_.size(); ++r) {
      aims[r] = guide.forward(tips_[r].share);
      for (std::size_t k = 0; k < marks.size(); ++k) {
        const double slip = std::remainder(marks[k].share - aims[r], 1.0);
        const double reach = following_
                                 ? std::lerp(joint_reach, corner_reach,
                                             std::min({tips_[r].turn, marks[k].turn, pi / 2}) / (pi / 2))
                                 : sliver_reach;
        if (std::abs(slip) < reach) offers.push_back({reach - std::abs(slip), {r, k, aims[r] + slip}});
      }
    }
    std::ranges::stable_sort(offers, std::greater(), &std::pair<double, Link>::first);
    for (const auto& offer : offers) {
      const Link& link = offer.second;
      const auto crosses = [&](const Link& other) {
        const double rounds = std::round(aims[link.rail] - aims[other.rail]);
        return link.rail == other.rail || link.landmark == other.landmark ||
               (aims[link.rail] - aims[other.rail] - rounds) * (link.to - other.to - rounds) <= 0;
      };
      if (std::ranges::none_of(links, crosses)) links.push_back(link);
    }
  }

  bool following_;
  std::vector<Rail> rails_{};
  /// For each rail: its latest landmark, with the share on the last rib, and the rib that had it.
  std::vector<Landmark> tips_;
  std::vector<std::size_t> seen_;
  std::vector<Correspondence> maps_{};
};

/// Noses count only where every rib has as many, since one that comes and goes would bend its rail.
std::vector<std::vector<Landmark>> landmarks_of(const std::vector<Rib>& ribs,
                                                const std::vector<RibPace>& paces) {
  std::vector<std::vector<Landmark>> marks;
  std::vector<std::vector<Landmark>> noses;
  bool alike = true;
  for (std::size_t i = 0; i < ribs.size(); ++i) {
    marks.push_back(joints_of(ribs[i], paces[i]));
    if (alike) noses.push_back(noses_of(paces[i], marks[i]));
    alike = !noses.back().empty() && noses.back().size() == noses[0].size();
  }
  for (std::size_t i = 0; alike && i < ribs.size(); ++i)
    marks[i].insert(marks[i].end(), noses[i].begin(), noses[i].end());
  return marks;
}

RailLayer laid_rails(const std::vector<Rib>& ribs, const std::vector<std::vector<Landmark>>& marks,
                     const std::vector<double>& starts, bool following) {
  RailLayer layer(marks[0], following);
  for (std::size_t i = 1; i < ribs.size(); ++i) {
    if (std::max(layer.rails().size(), marks[i].size()) <= most_rails)
      layer.add_rib(marks[i], starts[i] - starts[i - 1]);
    if (std::max(layer.rails().size(), marks[i].size()) > most_rails) {
      fail(
          "up to {}, the sections have more than the limit of {} corners and joints; first make them smooth "
          "(`smooth`)",
          ribs[i].place, most_rails);
    }
  }
  return layer;
}

/// After a whole round, each of the first rib's landmarks must be back on its own rail.
bool closes_ring(RailLayer layer, const std::vector<Landmark>& first, double shift) {
  layer.add_rib(first, shift);
  for (std::size_t r = 0; r < layer.rails().size(); ++r) {
    const std::vector<double>& shares = layer.rails()[r].shares;
    if (layer.at_landmark(r) && std::abs(std::remainder(shares.back() - shares.front(), 1.0)) > same_shape)
      return false;
  }
  return true;
}

}  // namespace

std::vector<Rail> rails_of(const std::vector<Rib>& ribs, const std::vector<RibPace>& paces, bool ring) {
  const std::vector<double> starts = phases_by_length(ribs, paces, ring).starts;
  const std::vector<std::vector<Landmark>> marks = landmarks_of(ribs, paces);
  RailLayer layer = laid_rails(ribs, marks, starts, true);
  if (ring && !closes_ring(layer, marks[0], -starts.back())) {
    // Where every corner leads to the next, the section is meant to turn, and a blend would only blur it.
    const auto corner = [](const Landmark& mark) { return mark.kind == Rail::Kind::corner; };
    if (layer.rails().size() == marks[0].size() && std::ranges::any_of(marks[0], corner) &&
        std::ranges::all_of(marks, [&](const auto& own) { return own.size() == marks[0].size(); })) {
      fail(
          "round the ring, the corners of {} do not come back to themselves; turn the sections less, or "
          "sweep one of them with a twist",
          ribs[0].place);
    }
    layer = laid_rails(ribs, marks, starts, false);
  }
  std::vector<Rail> rails = layer.rails();
  if (rails.empty()) return {{Rail::Kind::nose, starts}};
  std::ranges::sort(rails, {}, [](const Rail& rail) { return share_within_round(rail.shares[0]); });
  const std::vector<double> first = rails[0].shares;
  for (Rail& rail : rails) {
    for (std::size_t i = 0; i < ribs.size(); ++i)
      rail.shares[i] = first[i] + share_within_round(rail.shares[i] - first[i]);
  }
  return rails;
}

Interval shares_after(const std::vector<Rail>& rails, std::size_t rail, std::size_t rib) {
  return {rails[rail].shares[rib],
          rail + 1 < rails.size() ? rails[rail + 1].shares[rib] : rails[0].shares[rib] + 1};
}

}  // namespace epicycle::detail
