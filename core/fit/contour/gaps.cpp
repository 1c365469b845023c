#include <algorithm>

#include "fit/contour/breaks.hpp"

namespace epicycle::detail::contour_fit {
namespace {

/// Over its neighbours. A table's step seldom changes by more than 2.5 at once, as from 0.02 to 0.05.
constexpr double gap_ratio = 4;

/// Several long sides in a row are gaps too, if the outline turns this much from each to the next.
constexpr double turn_between_gaps = 0.3;
constexpr Index most_gaps_in_a_row = 64;

/// Points at random places have long sides by chance. The longest of n is ln n times the mean, and exceeds
/// that by 7 more once in a thousand outlines. Half as much again allows for an uneven density.
double longest_by_chance(const Ring& ring, const std::set<Index>& gaps) {
  Index pairs = 0;
  Index uneven = 0;
  double total = 0;
  for (Index i = 0; i < ring.count(); ++i) {
    if (gaps.contains(i) || gaps.contains(ring.wrapped(i + 1))) continue;
    ++pairs;
    total += ring.length(i);
    if (std::abs(std::log2(ring.length(i) / ring.length(i + 1))) > 1.1) ++uneven;
  }
  // At random, 64 in 100 neighbours differ so much.
  if (uneven < 2 || 3 * uneven < pairs) return 0;
  return 1.5 * (std::log(ring.count()) + 7) * total / static_cast<double>(pairs);
}

}  // namespace

std::set<Index> gaps_in(const Ring& ring) {
  std::set<Index> gaps;
  for (Index first = 0; first < ring.count(); ++first) {
    double shortest = infinity;
    for (Index last = first; last < first + std::min(most_gaps_in_a_row, ring.count() - 1); ++last) {
      shortest = std::min(shortest, ring.length(last));
      if (shortest <= gap_ratio * ring.length(first - 1)) break;
      if (shortest > gap_ratio * ring.length(last + 1)) {
        for (Index i = first; i <= last; ++i) gaps.insert(ring.wrapped(i));
        break;
      }
      if (ring.turn(last + 1) < turn_between_gaps) break;
    }
  }
  const double by_chance = longest_by_chance(ring, gaps);
  std::erase_if(gaps, [&](Index i) { return ring.length(i) <= by_chance; });
  return gaps;
}

}  // namespace epicycle::detail::contour_fit
