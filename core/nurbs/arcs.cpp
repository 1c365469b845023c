#include "nurbs/arcs.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <span>

#include "numeric/tolerances.hpp"

// A biarc must regain the curve's tangent at every second joint. Arcs that only end on the curve, with
// whatever tangent they then have, can be half as long again. So this is a shortest path among waypoints and
// tangents, and only its last two arcs are a biarc.
namespace epicycle::detail {
namespace {

using Waypoints = std::span<const Waypoint>;

double turn_sine(const Vector& from, const Vector& to) { return from.x() * to.y() - from.y() * to.x(); }

/// A controller would choke on the radius of a flatter arc.
Segment arc_or_line(const Vector& start, const Vector& end, double angle) {
  return {start, end, std::abs(angle) < half_precision ? 0 : angle};
}

Segment arc_leaving(const Vector& start, const Vector& heading, const Vector& end) {
  return arc_or_line(start, end, 2 * turn_between(heading, end - start));
}

/// An arc of less than half a turn, ready for many distances.
class ArcGauge {
 public:
  explicit ArcGauge(const Segment& arc)
      : start_(arc.start()),
        end_(arc.end()),
        leaving_(arc.heading(0)),
        arriving_(arc.heading(1)),
        curvature_(2 * std::sin(arc.angle() / 2) / (end_ - start_).norm()) {}

  double distance(const Vector& point) const {
    const Vector way = point - start_;
    if (way.dot(leaving_) < 0 || (point - end_).dot(arriving_) > 0)
      return std::min(way.norm(), (point - end_).norm());
    const double power = curvature_ * way.squaredNorm() - 2 * turn_sine(leaving_, way);
    return std::abs(power) / (1 + std::sqrt(std::max(0.0, 1 + curvature_ * power)));
  }

  double sag(double squared_chord) const { return std::abs(curvature_) * squared_chord / 8; }

 private:
  Vector start_;
  Vector end_;
  Vector leaving_;
  Vector arriving_;
  double curvature_;
};

/// How far one arc or two get from the curve through these waypoints. It stops once that is past `enough`.
double departure_of_arcs(std::span<const Segment> arcs, Waypoints waypoints, double enough = infinity) {
  const std::array gauges{ArcGauge(arcs.front()), ArcGauge(arcs.back())};
  double worst = 0;
  double before = 0;
  std::size_t nearer_before = 0;
  for (std::size_t i = 1; i < waypoints.size() && worst <= enough; ++i) {
    const std::array distances{gauges[0].distance(waypoints[i].point),
                               gauges[1].distance(waypoints[i].point)};
    const std::size_t nearer = distances[1] <= distances[0] || i + 1 == waypoints.size() ? 1 : 0;
    const double step = (waypoints[i].point - waypoints[i - 1].point).squaredNorm();
    const double bulge =
        waypoints[i].sag + std::max(gauges[nearer].sag(step), gauges[nearer_before].sag(step));
    worst = std::max(worst, std::max(before, distances[nearer]) + bulge);
    before = distances[nearer];
    nearer_before = nearer;
  }
  return worst;
}

/// One arc or two, from the first waypoint at this heading to the last at its own. Empty if they stray too
/// far.
std::vector<Segment> landing_arcs(const Vector& heading, Waypoints waypoints, double tolerance) {
  const Vector& start = waypoints.front().point;
  const Waypoint& end = waypoints.back();
  constexpr double widest = 0.95 * pi;
  constexpr double tangent = 1e-7;  // in radians: above the error of a waypoint's heading
  const Segment single = arc_leaving(start, heading, end.point);
  if (start == end.point) return {};
  if (std::abs(single.angle()) < widest && std::abs(turn_between(single.heading(1), end.heading)) < tangent &&
      departure_of_arcs({&single, 1}, waypoints, tolerance) <= tolerance) {
    return {single};
  }
  // The joints of all biarcs lie on the arc that turns as much as they do.
  const Segment joints(start, end.point, single.angle() / 2 + turn_between(end.point - start, end.heading));
  for (const double share : {0.5, 0.4, 0.6, 0.3, 0.7}) {
    const Vector joint = joints.at(share);
    const std::array pair{arc_leaving(start, heading, joint),
                          arc_or_line(joint, end.point, 2 * turn_between(end.point - joint, end.heading))};
    if (std::max(std::abs(pair[0].angle()), std::abs(pair[1].angle())) < widest &&
        departure_of_arcs(pair, waypoints, tolerance) <= tolerance) {
      return {pair.begin(), pair.end()};
    }
  }
  return {};
}

/// The fewest arcs from the first waypoint to each of the others, for each of some headings there.
class ArcSearch {
 public:
  ArcSearch(Waypoints waypoints, double tolerance)
      : waypoints_(waypoints), tolerance_(tolerance), waiting_(1) {
    waiting_[0][0] = {waypoints[0].heading, 0, 0, 0};
    for (; !waiting_.empty(); ++current_) {
      const Headings arrivals = waiting_.front();
      waiting_.pop_front();
      const int fewest = std::ranges::min(arrivals, {}, &Arrival::count).count;
      for (const Arrival& arrival : arrivals) {
        // One arc more may buy a better heading.
        if (arrival.count == unreached || arrival.count - 1 > fewest) continue;
        arrivals_.push_back(arrival);
        extend(arrival);
      }
      // Where arcs are long, they need not end at every waypoint.
      constexpr std::size_t choices = 16;
      if (longest_ > 0)
        stride_ = std::bit_floor(std::max<std::size_t>(std::exchange(longest_, 0) / choices, 1));
    }
  }

  /// Adds the way to the farthest waypoint that can be left along the curve, and returns its index; 0 if none
  /// can.
  std::size_t add_to(ArcChain& chain) {
    std::vector<std::size_t> order(arrivals_.size());
    for (std::size_t i = 0; i < order.size(); ++i) order[i] = order.size() - 1 - i;
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return arrivals_[i].count; });
    // The last arrival may be up to a stride short of the end.
    for (std::size_t end = std::min(current_ + 2 * stride_, waypoints_.size() - 1); end > 0; --end) {
      const auto there = std::ranges::lower_bound(arrivals_, end, {}, &Arrival::waypoint);
      const int hopeless = (there == arrivals_.end() ? arrivals_.back() : *there).count - 4;
      for (const std::size_t i : order) {
        const Arrival& from = arrivals_[i];
        if (from.waypoint >= end || from.count < hopeless) continue;
        const std::vector<Segment> landing =
            landing_arcs(from.heading, between(from.waypoint, end), tolerance_);
        if (landing.empty()) continue;
        add_way(i, chain);
        add_arcs(landing, between(from.waypoint, end), chain);
        return end;
      }
    }
    return 0;
  }

 private:
  static constexpr int unreached = std::numeric_limits<int>::max();
  struct Arrival {
    Vector heading = Vector::Zero();
    int count = unreached;
    std::size_t waypoint = 0;
    std::size_t previous = 0;
  };
  static constexpr int headings_aside = 20;
  using Headings = std::array<Arrival, 2 * headings_aside + 1>;

  Waypoints between(std::size_t first, std::size_t last) const {
    return waypoints_.subspan(first, last - first + 1);
  }

  static void add_arcs(std::span<const Segment> arcs, Waypoints waypoints, ArcChain& chain) {
    chain.arcs.insert(chain.arcs.end(), arcs.begin(), arcs.end());
    chain.deviation = std::max(chain.deviation, departure_of_arcs(arcs, waypoints));
  }

  void add_way(std::size_t last, ArcChain& chain) const {
    std::vector<std::size_t> way;
    for (std::size_t i = last; i != 0; i = arrivals_[i].previous) way.push_back(i);
    std::ranges::reverse(way);
    for (const std::size_t i : way) {
      const Arrival& from = arrivals_[arrivals_[i].previous];
      const Waypoints waypoints = between(from.waypoint, arrivals_[i].waypoint);
      const Segment arc = arc_leaving(waypoints.front().point, from.heading, waypoints.back().point);
      add_arcs({&arc, 1}, waypoints, chain);
    }
  }

  /// Each waypoint that an arc passes narrows the range of its curvature, until none is left.
  void extend(const Arrival& from) {
    const double arc_sag = 3 * waypoint_flatness * tolerance_;
    const double reach = tolerance_ - arc_sag - 2 * waypoint_flatness * tolerance_;
    constexpr double least_advance = 0.1;  // the cosine of half the widest arc
    Interval curvature{-infinity, infinity};
    double farthest = 0;
    for (std::size_t i = current_ + 1; i < waypoints_.size() && curvature.low <= curvature.high; ++i) {
      const Vector chord = waypoints_[i].point - waypoints_[current_].point;
      const double square = chord.squaredNorm();
      const double ahead = chord.dot(from.heading);
      if (square <= farthest || ahead <= 0 || ahead * ahead < least_advance * least_advance * square) return;
      if (waypoints_[i].sag > 2 * waypoint_flatness * tolerance_) return;
      farthest = square;
      const double aside = turn_sine(from.heading, chord);
      const double bend = 8 * arc_sag / (waypoints_[i].point - waypoints_[i - 1].point).squaredNorm();
      curvature = {std::max(curvature.low, -bend), std::min(curvature.high, bend)};
      if (const double room = (square - reach * reach) / 2; room > 0)
        curvature = {std::max(curvature.low, (aside - reach) / room),
                     std::min(curvature.high, (aside + reach) / room)};
      longest_ = std::max(longest_, i - current_);
      if ((i & (stride_ - 1)) != 0) continue;
      if (2 * aside < curvature.low * square || 2 * aside > curvature.high * square) continue;
      arrive({2 * ahead / square * chord - from.heading, from.count + 1, i, arrivals_.size() - 1},
             std::sqrt(square));
    }
  }

  /// Of headings that would part by less than half the tolerance over the arc's length, only one is kept.
  void arrive(Arrival arrival, double length) {
    arrival.heading.normalize();
    const Vector& tangent = waypoints_[arrival.waypoint].heading;
    const double slot = std::round(2 * turn_sine(tangent, arrival.heading) * length / tolerance_);
    constexpr double widest_slant = 0.9;  // a cosine
    if (std::abs(slot) > headings_aside || tangent.dot(arrival.heading) < widest_slant) return;
    const std::size_t ahead = arrival.waypoint - current_ - 1;
    if (waiting_.size() <= ahead) waiting_.resize(ahead + 1);
    Arrival& rival = waiting_[ahead][static_cast<std::size_t>(slot + headings_aside)];
    if (arrival.count < rival.count) rival = arrival;
  }

  Waypoints waypoints_;
  double tolerance_;
  std::size_t current_ = 0;
  std::size_t longest_ = 0;          ///< of the arcs from the current waypoint, in steps
  std::size_t stride_ = 1;           ///< a power of two
  std::deque<Headings> waiting_;     ///< for the waypoints after the current one
  std::vector<Arrival> arrivals_{};  ///< by waypoint
};

void add_run(const WaypointRun& run, double tolerance, ArcChain& chain) {
  constexpr std::size_t most_waypoints =
      4096;  // of one search, which bounds its memory and costs about one arc
  for (Waypoints rest = run; rest.size() > 1;) {
    std::size_t reached =
        ArcSearch(rest.first(std::min(rest.size(), most_waypoints)), tolerance).add_to(chain);
    if (reached == 0) {
      // The curve turns on the spot, as at a cusp.
      if (rest[0].point != rest[1].point) chain.arcs.emplace_back(rest[0].point, rest[1].point);
      chain.deviation = std::max(chain.deviation, rest[1].sag);
      reached = 1;
    }
    rest = rest.subspan(reached);
  }
}

/// Where the curve turns on the spot, it leaves pieces too short for any machine. A neighbour takes in each.
ArcChain without_stubs(const ArcChain& chain, double shortest) {
  ArcChain result{.deviation = chain.deviation};
  Vector anchor = chain.arcs.empty() ? Vector::Zero() : chain.arcs.front().start();
  for (const Segment& arc : chain.arcs) {
    const bool stub =
        (arc.end() - anchor).norm() < shortest && (!result.arcs.empty() || &arc != &chain.arcs.back());
    // The middle of an arc moves by less than twice what its ends do.
    if (stub)
      result.deviation = std::max(result.deviation, chain.deviation + 2 * (arc.end() - anchor).norm());
    if (stub && !result.arcs.empty())
      result.arcs.back() = result.arcs.back().with_ends(result.arcs.back().start(), arc.end());
    if (stub) continue;
    result.arcs.push_back(result.arcs.empty() ? arc.with_ends(anchor, arc.end()) : arc);
    anchor = arc.end();
  }
  return result;
}

}  // namespace

ArcChain tangent_arcs(const std::vector<WaypointRun>& runs, double tolerance) {
  const double shortest = 0.015 * tolerance;
  ArcChain chain;
  for (const WaypointRun& run : runs) add_run(run, tolerance - 2 * shortest, chain);
  return without_stubs(chain, shortest);
}

}  // namespace epicycle::detail
