#include "brep/crossing.hpp"

#include <algorithm>

#include "brep/face_hull.hpp"
#include "numeric/box_tree.hpp"
#include "numeric/convex.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail::brep {
namespace {

/// Pieces this flat turn by a few degrees, so Newton's method finds any place where two of them meet.
constexpr Flatness crossing_flatness{0.01, 1e-4};
/// Of the smaller face. Neighbours that cut no deeper than this only show the error of their splines.
constexpr double shallowest_cut = 1e-6;
/// The angle that sheets count for that lie on one another, which they must thus do over 1 % of a face.
constexpr double angle_of_coincidence = 1e-4;

/// Directions, taken forward or backward.
struct Legs {
  const Points* directions;
  double sign;

  bool operator==(const Legs&) const = default;
};

/// Whether no positive sum of the directions is zero.
bool lead_away(const std::array<Legs, 4>& sets) {
  Vector guess = Vector::Zero();
  for (const Legs& set : sets) {
    if (set.directions->rows() == 0) return false;
    guess += set.sign * row_of(*set.directions, set.directions->rows() / 2);
  }
  const auto farthest = [&](const Vector& way) {
    Vector best = sets[0].sign * row_of(*sets[0].directions, 0);
    for (std::size_t i = 0; i < sets.size(); ++i) {
      const Legs& set = sets[i];
      if (i > 0 && set == sets[i - 1]) continue;
      const Vector own = set.sign * farthest_row(*set.directions, set.sign * way);
      if (own.dot(way) > best.dot(way)) best = own;
    }
    return best;
  };
  return clear_of_origin(farthest, guess, half_precision);
}

/// A side of one patch that is a side of another.
struct Joint {
  Side first;
  Side second;
};

int axis_along(Side side) { return side.along_u ? 0 : 1; }

bool ranges_touch(Interval a, Interval b) {
  return a.low <= b.high + rounding_noise && b.low <= a.high + rounding_noise;
}

bool reaches_side(const Piece& piece, Side side) {
  const Interval across = piece.range(1 - axis_along(side));
  return side.high ? across.high == 1 : across.low == 0;
}

/// A way from one piece to the other leads across the first to the joint, along that, and across the second.
/// If no such way can come back to its start, they meet only at the joint.
bool meet_only_at(const Joint& joint, const Piece& a, const Piece& b) {
  const int along_a = axis_along(joint.first);
  const int along_b = axis_along(joint.second);
  return std::ranges::all_of(std::array{1.0, -1.0}, [&](double sign) {
    return lead_away({{{&a.legs(1 - along_a), joint.first.high ? 1.0 : -1.0},
                       {&b.legs(1 - along_b), joint.second.high ? -1.0 : 1.0},
                       {&a.legs(along_a), sign},
                       {&b.legs(along_b), sign}}});
  });
}

/// The same for one piece, or two that touch within a patch.
bool one_sheet(const Piece& a, const Piece& b) { return meet_only_at({{false, true}, {false, false}}, a, b); }

/// Whether a plane through a common corner parts the two hulls.
bool meet_only_at(const Vector& corner, const Piece& a, const Piece& b, double noise) {
  const auto rays = [&](const Piece& piece) {
    Points directions(piece.poles().rows(), 3);
    Index count = 0;
    for (Index i = 0; i < directions.rows(); ++i) {
      const Vector ray = row_of(piece.poles(), i) - corner;
      if (const double length = ray.norm(); length > noise) directions.row(count++) = ray * (1 / length);
    }
    return Points(directions.topRows(count));
  };
  const Points into_a = rays(a);
  const Points into_b = rays(b);
  return lead_away({{{&into_a, 1}, {&into_a, 1}, {&into_b, -1}, {&into_b, -1}}});
}

/// Looks for a crossing of two faces, or of one with itself. If just one is plane, it is the first.
class FacePair {
 public:
  FacePair(const Brep& brep, const FaceHull& first, const FaceHull& second)
      : first_(first),
        second_(second),
        size_(std::min(first.whole.box().diagonal(), second.whole.box().diagonal())),
        noise_(rounding_noise * size_ +
               storage_noise * std::max(first.whole.box().low.norm(), first.whole.box().high.norm())) {
    if (first.plane != nullptr) return;
    const Loop& own = first.face->loops[0];
    const Loop& other = second.face->loops[0];
    for (std::size_t i = 0; i < own.size(); ++i) {
      for (std::size_t j = 0; j < other.size(); ++j) {
        if (brep.first_vertex(own[i]) == brep.first_vertex(other[j]))
          vertices_.push_back(brep.vertices[brep.first_vertex(own[i])]);
        if (own[i].index == other[j].index && (!one_face() || i != j) &&
            !brep.edges[own[i].index].trace.degenerate())
          joints_.push_back({sides_in_loop.at(i), sides_in_loop.at(j)});
      }
    }
  }

  std::optional<Vector> crossing() {
    if (one_face() ? within(first_.whole) : between(first_.whole, second_.whole)) return found_;
    return std::nullopt;
  }

 private:
  bool one_face() const { return &first_ == &second_; }

  bool within(const Piece& piece) {
    if (one_sheet(piece, piece) || piece.flat(crossing_flatness)) return false;
    const auto& [low, high] = piece.halves();
    return between(low, high) || within(low) || within(high);
  }

  bool between(const Piece& one, const Piece& other) {
    return any_flat_pair(
        one, other, crossing_flatness, [&](const Piece& a, const Piece& b) { return settled(a, b); },
        [&](const Piece& a, const Piece& b) {
          const auto meeting = meeting_near({&first_.whole, &second_.whole}, {&a, &b}, noise_);
          if (!meeting || !is_crossing(*meeting)) return false;
          found_ = meeting->jets[0].point;
          return true;
        });
  }

  bool settled(const Piece& a, const Piece& b) const {
    if (boxes_apart(a.box(), b.box(), noise_)) return true;
    if (first_.plane != nullptr) return on_one_side(*first_.plane, b) || hulls_apart(a, b, noise_);
    if (one_face() && ranges_touch(a.range(0), b.range(0)) && ranges_touch(a.range(1), b.range(1)))
      return one_sheet(a, b);
    for (const Joint& joint : joints_) {
      if (reaches_side(a, joint.first) && reaches_side(b, joint.second) &&
          ranges_touch(a.range(axis_along(joint.first)), b.range(axis_along(joint.second))))
        return meet_only_at(joint, a, b);
    }
    for (const Vector& vertex : vertices_) {
      const auto at_vertex = [&](const Vector& corner) { return (corner - vertex).norm() <= noise_; };
      if (std::ranges::any_of(a.corners(), at_vertex) && std::ranges::any_of(b.corners(), at_vertex))
        return meet_only_at(vertex, a, b, noise_);
    }
    return hulls_apart(a, b, noise_);
  }

  bool on_one_side(const Plane& plane, const Piece& piece) const {
    return std::ranges::any_of(std::array{1.0, -1.0}, [&](double side) {
      const Vector up = side * plane.normal;
      return (farthest_row(piece.poles(), up) - plane.origin).dot(up) <= shallowest_cut * size_ + noise_;
    });
  }

  /// Faces also meet where they are joined, and a face meets itself everywhere.
  bool is_crossing(const Meeting& meeting) const {
    const double angle = cross(meeting.jets[0].normal(), meeting.jets[1].normal()).norm();
    const double least = (shallowest_cut * size_ + noise_) / (angle + angle_of_coincidence);
    if (first_.plane == nullptr) return way_round(meeting) > least;
    const auto holds = [&](const FaceHull& face) {
      return face.plane == nullptr || face.holds(meeting.jets[0].point, least).value_or(false);
    };
    return holds(first_) && holds(second_);
  }

  /// About how far from the meeting the shortest way leads that joins its two places on the faces.
  double way_round(const Meeting& meeting) const {
    const Vector& point = meeting.jets[0].point;
    const auto distance = [&](const FaceHull& face, const Place& place) {
      return (face.whole.jet(place).point - point).norm();
    };
    const auto on_side = [](Side side, double along) {
      return side.along_u ? Place(along, side.high ? 1 : 0) : Place(side.high ? 1 : 0, along);
    };
    double way = one_face() ? distance(first_, (meeting.places[0] + meeting.places[1]) / 2) : infinity;
    for (const Vector& vertex : vertices_) way = std::min(way, (vertex - point).norm());
    for (const Joint& joint : joints_) {
      const double from = meeting.places[0][axis_along(joint.first)];
      const double to = meeting.places[1][axis_along(joint.second)];
      way = std::min(way, std::max({distance(first_, on_side(joint.first, from)),
                                    distance(first_, on_side(joint.first, (from + to) / 2)),
                                    distance(second_, on_side(joint.second, to))}));
    }
    return way;
  }

  const FaceHull& first_;
  const FaceHull& second_;
  double size_;
  double noise_;
  std::vector<Joint> joints_;
  std::vector<Vector> vertices_;
  Vector found_ = Vector::Zero();
};

}  // namespace

std::optional<Vector> self_crossing(const Brep& brep) {
  std::vector<FaceHull> faces;
  for (const Use& use : brep.sheet) faces.emplace_back(brep, use);
  for (const std::vector<Shell>& solid : brep.solids) {
    for (const Shell& shell : solid) {
      for (const Use& use : shell) faces.emplace_back(brep, use);
    }
  }
  std::vector<Box> boxes;
  boxes.reserve(faces.size());
  for (const FaceHull& face : faces) {
    boxes.push_back(face.whole.box());
    if (face.plane != nullptr) continue;
    if (auto point = FacePair(brep, face, face).crossing()) return point;
  }
  std::optional<Vector> point;
  any_overlap(boxes, [&](Index i, Index j) {
    if (faces[j].plane != nullptr) std::swap(i, j);
    point = FacePair(brep, faces[i], faces[j]).crossing();
    return point.has_value();
  });
  return point;
}

}  // namespace epicycle::detail::brep
