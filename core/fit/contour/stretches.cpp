#include "fit/contour/stretches.hpp"

#include <algorithm>

namespace epicycle::detail::contour_fit {
namespace {

using StretchKind = Stretch::Kind;

/// Any smooth curve follows a line or a circle for a while, and the farther the more room it has: with 30
/// times the tolerance, at least 30^(1/4) = 2.3 times as far. A true line or arc ends where it ends.
constexpr double wider_tolerance = 30;
constexpr double most_growth = 1.6;

/// In radians: directions that the points give, and that are meant to be one.
constexpr double same_heading = 0.03;

struct Search {
  bool straight = false;
  double share_of_tolerance = 1;
  Index least_steps = 0;
};

/// First for points that are far better than the tolerance, then for noisy ones, of which it takes more.
constexpr std::array<Search, 4> searches{
    {{true, 1 / wider_tolerance, 3}, {false, 1 / wider_tolerance, 4}, {true, 1, 10}, {false, 1, 10}}};

class StretchFinder {
 public:
  StretchFinder(const Ring& ring, double tolerance) : ring_(ring), tolerance_(tolerance) {}

  /// A run without a corner, as one stretch.
  Stretch whole(Run run) const {
    if (run.steps() == 1) return {StretchKind::chord, run};
    if (run.steps() >= ring_.count()) return {StretchKind::spline, run};
    if (Round::along(ring_, run, true, tolerance_)) return {StretchKind::line, run};
    return {Round::along(ring_, run, false, tolerance_) ? StretchKind::arc : StretchKind::spline, run};
  }

  /// The lines and arcs within `free`, in order. The outline is smooth throughout `smooth`.
  std::vector<Stretch> rounds(Run free, Run smooth, std::size_t search = 0) const {
    std::vector<Stretch> found;
    if (search == searches.size()) return found;
    for (Index from = free.first; from < free.last;) {
      const std::optional<Run> run = next_round({from, free.last}, smooth, searches[search]);
      const std::vector<Stretch> before = rounds({from, run ? run->first : free.last}, smooth, search + 1);
      found.insert(found.end(), before.begin(), before.end());
      if (!run) break;
      found.push_back({searches[search].straight ? StretchKind::line : StretchKind::arc, *run, true});
      from = run->last;
    }
    return found;
  }

  /// With what lies between its lines and arcs.
  std::vector<Stretch> parted(Run run, Run smooth) const {
    const Stretch one = whole(run);
    if (!one.is_spline()) return {one};
    std::vector<Stretch> all;
    Index from = run.first;
    for (const Stretch& round : rounds(run, smooth)) {
      if (from < round.run.first) all.push_back(filler({from, round.run.first}));
      all.push_back(round);
      from = round.run.last;
    }
    if (from < run.last) all.push_back(filler({from, run.last}));
    return all;
  }

  /// Settles each lone side between tangent joints, and joins lines that are one.
  std::vector<Stretch> tidied(std::vector<Stretch> all, bool may_add_corners) const {
    for (std::size_t k = 0; k < all.size() && all.size() > 2;) {
      const std::size_t next = (k + 1) % all.size();
      Stretch& own = all[k];
      const Run both{own.run.first, own.run.last + all[next].run.steps()};
      bool absorbed = false;
      if (is_straight(own) && is_straight(all[next]) &&
          (all[next].tangent || (may_add_corners && in_line(own.run, all[next].run)))) {
        absorbed = Round::along(ring_, both, true, tolerance_).has_value();
        if (absorbed) own = {StretchKind::line, both, own.tangent};
        all[next].tangent = !may_add_corners;
      } else if (all[next].is_spline() && all[next].run.steps() == 1 &&
                 holds_joint(own, all[next], all[(k + 2) % all.size()])) {
        absorbed = true;
        own.run = both;
      }
      if (absorbed) all.erase(all.begin() + static_cast<Index>(next));
      if (!absorbed || next == 0) ++k;
    }
    return all;
  }

 private:
  static bool is_straight(const Stretch& each) {
    return each.kind == StretchKind::chord || each.kind == StretchKind::line;
  }

  bool in_line(Run a, Run b) const {
    return std::abs(turn_between(ring_[a.last] - ring_[a.first], ring_[b.last] - ring_[b.first])) <
           same_heading;
  }

  Stretch filler(Run run) const {
    return {run.steps() == 1 ? StretchKind::spline : whole(run).kind, run, true};
  }

  /// Whether the points fall on either side as noise does. A smooth curve changes sides only a few times.
  bool scatters(Run run, bool straight) const {
    const auto round = Round::along(ring_, run, straight, tolerance_);
    Index changes = 0;
    for (Index i = run.first; round && i < run.last; ++i)
      changes += static_cast<Index>(round->distance(ring_[i]) * round->distance(ring_[i + 1]) < 0);
    return changes >= std::max<Index>(straight ? 4 : 5, run.steps() / 10);
  }

  std::optional<Run> next_round(Run free, Run smooth, const Search& search) const {
    const double fine = search.share_of_tolerance * tolerance_;
    const auto grown = [&](Run run, double tolerance, Run within) {
      const RunGrower grower{ring_, search.straight, tolerance};
      return grower.towards(grower.towards(run, within.last), within.first);
    };
    for (Index from = free.first; from + search.least_steps <= free.last + 1;) {
      const Run run = grown({from, from}, fine, free);
      from = std::max(from + 1, run.last);
      if (run.steps() < search.least_steps) continue;
      if (search.share_of_tolerance == 1 && !scatters(run, search.straight)) continue;
      const Index far = 4 * run.steps();
      const Run wide =
          grown(run, wider_tolerance * fine,
                {std::max(smooth.first, run.first - far), std::min(smooth.last, run.last + far)});
      // With a little more room, so that noise near the fine tolerance does not cut it short.
      if (ring_.length(wide) <= most_growth * ring_.length(run))
        return grown(run, std::min(3 * fine, tolerance_), free);
    }
    return std::nullopt;
  }

  /// Whether the lines or arcs on both sides of a lone side become parallel somewhere along it.
  bool holds_joint(const Stretch& before, const Stretch& side, const Stretch& after) const {
    if (before.is_spline() || after.is_spline() || !side.tangent || !after.tangent) return false;
    const auto first = Round::along(ring_, before.run, is_straight(before), tolerance_);
    const auto second = Round::along(ring_, after.run, is_straight(after), tolerance_);
    if (!first || !second) return false;
    const auto apart = [&](Index i) {
      return turn_between(first->heading(ring_[i]), second->heading(ring_[i]));
    };
    const double here = apart(side.run.first);
    const double there = apart(side.run.last);
    return here * there <= 0 || std::min(std::abs(here), std::abs(there)) < same_heading;
  }

  const Ring& ring_;
  double tolerance_;
};

/// A ring without a break starts where a line or an arc does.
std::vector<Stretch> unbroken_stretches(const StretchFinder& finder, Index count) {
  const Run laps{-count, 3 * count};
  for (const Stretch& round : finder.rounds({0, 2 * count}, laps)) {
    if (round.run.first == 0 || round.run.first > count) continue;
    std::vector<Stretch> all = finder.parted({round.run.first, round.run.first + count}, laps);
    all[0].tangent = true;
    return all.size() > 1 ? all : std::vector<Stretch>{};
  }
  return {};
}

}  // namespace

std::vector<Stretch> stretches_of(const Ring& ring, const Breaks& breaks, double tolerance) {
  const StretchFinder finder(ring, tolerance);
  std::set<Index> cuts = breaks.corners;
  for (const Index gap : breaks.gaps) cuts.insert({gap, ring.wrapped(gap + 1)});
  if (cuts.empty()) return finder.tidied(unbroken_stretches(finder, ring.count()), true);
  std::vector<Stretch> all;
  for (auto cut = cuts.begin(); cut != cuts.end(); ++cut) {
    const Run run{*cut, std::next(cut) == cuts.end() ? *cuts.begin() + ring.count() : *std::next(cut)};
    std::vector<Stretch> own = finder.parted(run, run);
    own[0].tangent = !breaks.corners.contains(*cut);
    all.insert(all.end(), own.begin(), own.end());
  }
  return finder.tidied(all, !breaks.complete);
}

}  // namespace epicycle::detail::contour_fit
