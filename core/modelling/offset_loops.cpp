#include "modelling/offset_loops.hpp"

#include <algorithm>
#include <array>

#include "forms/contour/contour_data.hpp"
#include "numeric/box_tree.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// Of the size. Crossings are those of chords this close to the parallels, which a few dozen ε still allow.
constexpr double finest_sag = 1e-13;

/// A stretch, and whether the next one goes on from its end.
struct ParallelLink {
  ParallelStretch stretch;
  bool joined = false;
};

/// The arc about a corner, as the parallel of an arc at half the distance.
ParallelStretch round_about(const Vector& corner, const Vector& arriving, const Vector& leaving, double turn,
                            double distance) {
  const auto halfway = [&](const Vector& heading) -> Vector {
    return corner - distance / 2 * to_the_left(heading);
  };
  return {{halfway(arriving), halfway(leaving), turn}, distance / 2};
}

std::vector<ParallelLink> raw_parallel(const std::vector<Segment>& segments, double distance, double weld) {
  std::vector<ParallelLink> links;
  const auto add = [&](const ParallelStretch& stretch) {
    const Vector middle = stretch.at((stretch.range.low + stretch.range.high) / 2);
    if ((middle - stretch.first()).norm() + (stretch.last() - middle).norm() > weld / 2)
      links.push_back({stretch});
  };
  for (std::size_t k = 0; k < segments.size(); ++k) {
    const Segment& next = segments[(k + 1) % segments.size()];
    for (const ParallelStretch& stretch : forward_stretches(segments[k], distance)) add(stretch);
    double turn = turn_between(segments[k].heading(1), next.heading(0));
    if (pi - std::abs(turn) < typed_angle) {
      // At a cusp only the bends tell a spike from a slit.
      constexpr double aside = 1e-3;
      turn = std::copysign(pi, turn_between(segments[k].heading(1 - aside), next.heading(aside)));
    }
    if (turn * distance > 0)
      add(round_about(next.start(), segments[k].heading(1), next.heading(0), turn, distance));
  }
  return links;
}

/// Where two stretches overlap too little for their crossing to be found, the first gives way.
bool yield_overlap(ParallelStretch& stretch, const Vector& next_start, double longest, double weld) {
  const Vector heading = stretch.source.heading(stretch.range.high);
  const auto past = [&](double s) { return (stretch.at(s) - next_start).dot(heading) > 0; };
  if ((stretch.last() - next_start).norm() > longest || !past(stretch.range.high)) return false;
  Interval bracket{stretch.range.high, stretch.range.high};
  for (double step = shortest_span; past(bracket.low); step *= 2) {
    if (bracket.low == stretch.range.low) return false;
    bracket = {std::max(stretch.range.high - step, stretch.range.low), bracket.low};
  }
  while (bracket.high - bracket.low > 4 * epsilon) {
    const double middle = (bracket.low + bracket.high) / 2;
    (past(middle) ? bracket.high : bracket.low) = middle;
  }
  if ((stretch.at(bracket.high) - next_start).norm() > weld) return false;
  stretch.range.high = bracket.high;
  return true;
}

struct ParallelChord {
  std::size_t link = 0;
  Interval range;
  Vector start;
  Vector end;
  Vector middle = Vector::Zero();
  /// Twice what its middle and its first quarter show, since an inflection hides from the middle. It is
  /// 0 for a chord that is not halved again.
  double sag = 0;
};

/// A place on a link, and the number of the crossing there.
struct ParallelCut {
  double s = 0;
  std::size_t crossing = 0;
};

/// Each chord is halved by its own flatness alone, and sides are told by exact signs. So a crossing at the
/// end of a chord is found once.
class ParallelCrossings {
 public:
  ParallelCrossings(const std::vector<ParallelLink>& links, double size)
      : links_(links),
        cuts_(links.size()),
        finest_(finest_sag * size + storage_noise * links[0].stretch.first().norm()) {
    std::vector<ParallelChord> chords;
    for (std::size_t k = 0; k < links.size(); ++k) {
      const auto& [stretch, joined] = links[k];
      const std::vector<double> steps = stretch.steps();
      for (std::size_t i = 1; i < steps.size(); ++i)
        add_flat(chords, {k, {steps[i - 1], steps[i]}, stretch.at(steps[i - 1]), stretch.at(steps[i])});
      if (!joined) breaks_.push_back(std::ssize(chords) - 1);
    }
    std::vector<Box> boxes(chords.size());
    std::ranges::transform(chords, boxes.begin(),
                           [&](const ParallelChord& chord) { return box_of_chord(chord); });
    any_overlap(boxes, [&](Index i, Index j) {
      if ((j + 1) % std::ssize(chords) == i) std::swap(i, j);
      const bool follow = (i + 1) % std::ssize(chords) == j && !std::ranges::binary_search(breaks_, i);
      if (!follow) intersect(chords[i], chords[j]);
      return exhausted();
    });
    for (std::vector<ParallelCut>& cuts : cuts_) std::ranges::sort(cuts, {}, &ParallelCut::s);
  }

  /// Parallels that coincide would be halved without end.
  bool exhausted() const { return halvings_ > 1'000'000 + 10'000 * std::ssize(links_); }
  std::size_t count() const { return count_; }
  const std::vector<ParallelCut>& on(std::size_t link) const { return cuts_[link]; }

 private:
  ParallelChord measured(ParallelChord chord) const {
    const ParallelStretch& stretch = links_[chord.link].stretch;
    chord.middle = stretch.at((chord.range.low + chord.range.high) / 2);
    const Vector quarter = stretch.at((3 * chord.range.low + chord.range.high) / 4);
    chord.sag = 2 * std::max((chord.middle - (chord.start + chord.end) / 2).norm(),
                             (quarter - (3 * chord.start + chord.end) / 4).norm());
    if (chord.sag <= finest_ || chord.range.high - chord.range.low < shortest_span) chord.sag = 0;
    return chord;
  }

  static std::array<ParallelChord, 2> halves_of(const ParallelChord& chord) {
    const double middle = (chord.range.low + chord.range.high) / 2;
    return {{{chord.link, {chord.range.low, middle}, chord.start, chord.middle},
             {chord.link, {middle, chord.range.high}, chord.middle, chord.end}}};
  }

  /// So flat that two which follow one another cannot cross.
  void add_flat(std::vector<ParallelChord>& chords, const ParallelChord& bare) const {
    constexpr double flat = 0.02;
    const ParallelChord chord = measured(bare);
    const Vector span = chord.end - chord.start;
    if (chord.sag == 0 || std::abs(cross(span, chord.middle - chord.start).z()) <= flat * span.squaredNorm())
      return chords.push_back(chord);
    for (const ParallelChord& half : halves_of(chord)) add_flat(chords, half);
  }

  Box box_of_chord(const ParallelChord& chord) const {
    const double margin = chord.sag + finest_;
    return {chord.start.cwiseMin(chord.end).array() - margin,
            chord.start.cwiseMax(chord.end).array() + margin};
  }

  /// Whether `b` lies wholly to one side of `a`, or beyond an end.
  bool clear_of(const ParallelChord& a, const ParallelChord& b) const {
    const double margin = a.sag + b.sag + finest_;
    const Vector along = (a.end - a.start).normalized();
    const auto outside = [&](const Vector& axis, double length) {
      const double first = axis.dot(b.start - a.start);
      const double last = axis.dot(b.end - a.start);
      return std::max(first, last) < -margin || std::min(first, last) > length + margin;
    };
    return outside(to_the_left(along), 0) || outside(along, (a.end - a.start).norm());
  }

  void intersect(const ParallelChord& a, const ParallelChord& b) {
    if (exhausted() || clear_of(a, b) || clear_of(b, a)) return;
    if (a.sag < b.sag) return intersect(b, a);
    if (a.sag > 0) {
      ++halvings_;
      for (const ParallelChord& half : halves_of(a)) intersect(measured(half), b);
      return;
    }
    const auto crossed_at = [](const ParallelChord& own,
                               const ParallelChord& other) -> std::optional<double> {
      const double before = cross(other.end - other.start, own.start - other.start).z();
      const double after = cross(other.end - other.start, own.end - other.start).z();
      if ((before > 0) == (after > 0)) return std::nullopt;
      return std::lerp(own.range.low, own.range.high, before / (before - after));
    };
    const std::optional<double> on_a = crossed_at(a, b);
    const std::optional<double> on_b = crossed_at(b, a);
    if (!on_a || !on_b) return;
    cuts_[a.link].push_back({*on_a, count_});
    cuts_[b.link].push_back({*on_b, count_++});
  }

  const std::vector<ParallelLink>& links_;
  std::vector<std::vector<ParallelCut>> cuts_;
  /// The chords, in order, from whose end no other goes on.
  std::vector<Index> breaks_;
  double finest_;
  std::size_t count_ = 0;
  Index halvings_ = 0;
};

/// A link's part between two crossings, and the slice that comes next, if any.
struct ParallelSlice {
  std::size_t link = 0;
  Interval range;
  std::optional<std::size_t> next{};
};

std::vector<ParallelSlice> slices_of(const std::vector<ParallelLink>& links,
                                     const ParallelCrossings& crossings) {
  std::vector<ParallelSlice> slices;
  std::vector<std::optional<std::size_t>> first_arrival(crossings.count());
  for (std::size_t k = 0; k < links.size(); ++k) {
    double from = links[k].stretch.range.low;
    for (const auto& [s, crossing] : crossings.on(k)) {
      slices.push_back({k, {std::exchange(from, s), s}});
      if (const auto other = std::exchange(first_arrival[crossing], slices.size() - 1)) {
        slices.back().next = *other + 1;
        slices[*other].next = slices.size();
      }
    }
    slices.push_back({k, {from, links[k].stretch.range.high}});
    if (links[k].joined) slices.back().next = k + 1 < links.size() ? slices.size() : 0;
  }
  return slices;
}

}  // namespace

std::vector<ParallelLoop> parallel_loops(const std::vector<Segment>& segments, double distance, double size,
                                         double weld) {
  std::vector<ParallelLink> links = raw_parallel(segments, distance, weld);
  // An overlap of length l parts two parallels by l²/distance, and a crossing needs that well above the sag.
  const double least_overlap = std::sqrt(1000 * finest_sag * size * std::abs(distance));
  for (std::size_t k = 0; k < links.size(); ++k) {
    const Vector next = links[(k + 1) % links.size()].stretch.first();
    links[k].joined = yield_overlap(links[k].stretch, next, least_overlap, weld) ||
                      (links[k].stretch.last() - next).norm() <= weld;
  }
  if (links.empty()) return {};
  const ParallelCrossings crossings(links, size);
  if (crossings.exhausted()) return {};
  const std::vector<ParallelSlice> slices = slices_of(links, crossings);
  std::vector<ParallelLoop> loops;
  std::vector<bool> walked(slices.size());
  for (std::size_t first = 0; first < slices.size(); ++first) {
    ParallelLoop loop;
    std::optional<std::size_t> at = first;
    for (; at && !walked[*at]; at = slices[*at].next) {
      walked[*at] = true;
      loop.push_back(links[slices[*at].link].stretch);
      loop.back().range = slices[*at].range;
    }
    if (at == first && !loop.empty()) loops.push_back(std::move(loop));
  }
  return loops;
}

}  // namespace epicycle::detail
