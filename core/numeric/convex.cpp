#include "numeric/convex.hpp"

#include <array>
#include <optional>

#include "numeric/tolerances.hpp"

namespace epicycle::detail {
namespace {

struct Simplex {
  std::array<Vector, 4> corners{Vector::Zero(), Vector::Zero(), Vector::Zero(), Vector::Zero()};
  int count = 0;
  /// Its point nearest to the origin.
  Vector nearest = Vector::Zero();
};

/// The foot of the perpendicular from the origin, if it falls inside.
std::optional<Vector> foot_within(const Simplex& simplex) {
  const auto& [a, b, c, d] = simplex.corners;
  if (simplex.count == 1) return a;
  if (simplex.count == 2) {
    const Vector edge = b - a;
    if (a.dot(edge) >= 0 || b.dot(edge) <= 0) return std::nullopt;
    return a - a.dot(edge) / edge.squaredNorm() * edge;
  }
  if (simplex.count == 3) {
    const Vector normal = cross(b - a, c - a);
    const auto inside = [&](const Vector& p, const Vector& q) { return cross(p, q - p).dot(normal) > 0; };
    if (!inside(a, b) || !inside(b, c) || !inside(c, a)) return std::nullopt;
    return a.dot(normal) / normal.squaredNorm() * normal;
  }
  // The sign of a flat tetrahedron's volumes is noise.
  const double noise = storage_noise * a.norm() * b.norm() * c.norm();
  const std::array volumes{cross(b, c).dot(d), -cross(a, c).dot(d), cross(a, b).dot(d), -cross(a, b).dot(c)};
  for (const double volume : volumes) {
    if (volume * volumes[0] <= 0 || std::abs(volume) <= noise) return std::nullopt;
  }
  return Vector::Zero();
}

/// The corner, edge or face that holds the nearest point. It always includes the last corner.
Simplex nearest_part(Simplex simplex) {
  if (const auto foot = foot_within(simplex)) {
    simplex.nearest = *foot;
    return simplex;
  }
  Simplex best;
  for (int dropped = 0; dropped + 1 < simplex.count; ++dropped) {
    Simplex part;
    for (int i = 0; i < simplex.count; ++i) {
      if (i != dropped) part.corners[part.count++] = simplex.corners[i];
    }
    part = nearest_part(part);
    if (dropped == 0 || part.nearest.squaredNorm() < best.nearest.squaredNorm()) best = part;
  }
  return best;
}

}  // namespace

bool clear_of_origin(const ConvexBody& body, Vector guess, double gap) {
  constexpr int most_steps = 100;  // a round body takes steps without end; giving up only answers "in doubt"
  Simplex simplex;
  for (int step = 0; step < most_steps; ++step) {
    const Vector corner = body(-guess);
    if (corner.dot(guess) > gap * guess.norm()) return true;
    simplex.corners[simplex.count++] = corner;
    simplex = nearest_part(simplex);
    guess = simplex.nearest;
    if (guess.norm() <= gap + rounding_noise / 10 * corner.norm()) break;
  }
  return false;
}

}  // namespace epicycle::detail
