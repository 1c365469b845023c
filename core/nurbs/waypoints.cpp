#include "nurbs/waypoints.hpp"

#include <algorithm>

#include "forms/contour/contour_data.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

/// In radians, between a step's chord and the tangent at either end.
constexpr double steepest_step = 0.1;

struct Probe {
  double t = 0;
  /// The tangent is taken at t + nudge, which gives it a side at a corner, and a direction at a cusp.
  double nudge = 0;
  Vector point = Vector::Zero();
  Vector velocity = Vector::Zero();
};

Vector from_above(const Points& points, Index i) { return {points(i, 0), points(i, 1), 0}; }

void evaluate_probes(const Curve& curve, std::vector<Probe>& probes, const std::vector<std::size_t>& fresh) {
  Values t(std::ssize(fresh));
  Values nudged(t.size());
  for (Index i = 0; i < t.size(); ++i) {
    t[i] = probes[fresh[i]].t;
    nudged[i] = t[i] + probes[fresh[i]].nudge;
  }
  const Points points = curve.evaluate(t);
  const Points velocities = curve.evaluate(nudged, 1);
  for (Index i = 0; i < t.size(); ++i) {
    probes[fresh[i]].point = from_above(points, i);
    probes[fresh[i]].velocity = from_above(velocities, i);
  }
}

/// Each panel has its own two ends, so a step between panels has no length.
std::vector<Probe> first_probes(const Values& panels) {
  constexpr int steps = 6;
  std::vector<Probe> probes;
  for (Index i = 0; i + 1 < panels.size(); ++i) {
    const double width = panels[i + 1] - panels[i];
    const double nudge = std::max(half_precision * width, domain_slack({panels[i], panels[i + 1]}));
    if (width <= 4 * steps * nudge) continue;
    for (int j = 0; j < steps; ++j) probes.push_back({panels[i] + width * j / steps, nudge});
    probes.push_back({panels[i + 1], -nudge});
  }
  return probes;
}

struct ProbeStep {
  double length = 0;
  double slant = 0;

  /// As a cubic with these ends and tangents would, at most.
  double sag() const { return length * slant / 4; }
};

ProbeStep step_between(const Probe& from, const Probe& to) {
  const Vector chord = to.point - from.point;
  const double travel = (to.t - from.t) * (from.velocity.norm() + to.velocity.norm()) / 2;
  return {std::max(chord.norm(), travel),
          std::max(std::abs(turn_between(from.velocity, chord)), std::abs(turn_between(chord, to.velocity)))};
}

int parts_needed(const Probe& from, const Probe& to, double flatness) {
  const ProbeStep step = step_between(from, to);
  if (step.length <= flatness / 4 || to.t - from.t <= 64 * from.nudge) return 1;
  constexpr double most = 16;
  const double parts = std::max(std::sqrt(step.sag() / flatness), step.slant / steepest_step);
  return static_cast<int>(std::ceil(std::clamp(parts, 1.0, most)));
}

std::optional<std::vector<Probe>> refined_probes(const Curve& curve, const Values& panels, double flatness) {
  constexpr std::size_t most_probes = 3'000'000;  // some hundred megabytes
  std::vector<Probe> probes = first_probes(panels);
  std::vector<std::size_t> fresh(probes.size());
  for (std::size_t i = 0; i < fresh.size(); ++i) fresh[i] = i;
  while (!fresh.empty()) {
    evaluate_probes(curve, probes, fresh);
    fresh.clear();
    std::vector<Probe> finer{probes.front()};
    for (std::size_t i = 1; i < probes.size(); ++i) {
      const int parts = parts_needed(probes[i - 1], probes[i], flatness);
      for (int j = 1; j < parts; ++j) {
        fresh.push_back(finer.size());
        finer.push_back(
            {std::lerp(probes[i - 1].t, probes[i].t, static_cast<double>(j) / parts), probes[i - 1].nudge});
      }
      finer.push_back(probes[i]);
      if (finer.size() > most_probes) return std::nullopt;
    }
    probes = std::move(finer);
  }
  return probes;
}

}  // namespace

std::optional<std::vector<WaypointRun>> waypoints_along(const Curve& curve, const Values& panels,
                                                        double flatness) {
  const auto probes = refined_probes(curve, panels, flatness);
  if (!probes) return std::nullopt;
  std::vector<WaypointRun> runs{{{probes->front().point, probes->front().velocity.normalized()}}};
  double skipped =
      0;  // how far the curve got from the last waypoint, among probes too near it to be waypoints
  for (std::size_t i = 1; i < probes->size(); ++i) {
    const Probe& from = (*probes)[i - 1];
    const Probe& to = (*probes)[i];
    const Waypoint last = runs.back().back();
    const ProbeStep step = step_between(from, to);
    const double turn = std::abs(turn_between(from.velocity, to.velocity));
    const bool corner = to.t == from.t ? turn > least_visible_corner : turn > 2 * steepest_step;
    if (corner && runs.back().size() > 1) runs.push_back({last});
    if (const double apart = (to.point - last.point).norm(); apart <= flatness / 2) {
      skipped = std::max(skipped, apart);
      if (runs.back().size() == 1) runs.back().back().heading = to.velocity.normalized();
    } else {
      runs.back().push_back({to.point, to.velocity.normalized(), std::max(step.sag(), skipped)});
      skipped = 0;
    }
  }
  if (runs.size() > 1 && runs.back().size() == 1) runs.pop_back();
  if (runs.back().size() == 1) runs.back().push_back(runs.back().back());
  Waypoint& end = runs.back().back();
  end.sag += std::max(skipped, (probes->back().point - end.point).norm());
  end.point = probes->back().point;
  if (const Vector heading = probes->back().velocity.normalized();
      heading.dot(end.heading) > std::cos(steepest_step))
    end.heading = heading;
  return runs;
}

}  // namespace epicycle::detail
