#include "brep/material.hpp"

#include <algorithm>

#include "numeric/box_tree.hpp"
#include "numeric/convex.hpp"
#include "numeric/tolerances.hpp"

namespace epicycle::detail::brep {
namespace {

/// Pieces this flat turn by 20° at most. Where solids touch over an area, every such piece is looked at.
constexpr Flatness overlap_flatness{0.05, 1e-6};
/// A guess lies this many depths below the faces that suggest it, which leaves room for their curvature.
constexpr double depths_to_a_guess = 2;

/// Counts how often a ray from a point leaves the material, less how often it enters. That is the number of
/// times that the borders of the faces ahead wind round the ray, so no hit has to be found.
class Sounding {
 public:
  Sounding(const std::vector<FaceHull>& faces, const Vector& point, double depth) : depth_(depth) {
    const Vector ray = Vector(0.3711, 0.5477, 0.7499).normalized();  // along nothing that people draw
    view_ = {point, perpendicular(ray), ray};
    for (const FaceHull& face : faces) {
      if (face.plane != nullptr) {
        add_plane(face);
      } else {
        add_piece(face.whole, face.sense);
      }
      if (way_in_) return;
    }
  }

  /// Away from a face that lies within the depth, if there is one.
  const std::optional<Vector>& way_in() const { return way_in_; }
  bool inside() const { return angle_ > pi; }

 private:
  bool misses(const Box& box) const {
    const Vector enters = (box.low - view_.origin).array() - depth_;
    const Vector leaves = (box.high - view_.origin).array() + depth_;
    return std::max(0.0, enters.cwiseQuotient(view_.normal).maxCoeff()) >
           leaves.cwiseQuotient(view_.normal).minCoeff();
  }

  void add_curve(const Spline& curve, double sense) {
    const auto angle =
        angle_round(curve, view_, storage_noise * view_.origin.norm() + rounding_noise * depth_);
    if (angle) {
      angle_ += sense * *angle;
    } else {
      way_in_ = view_.x_axis;  // the ray hits an edge, and one beside it will not
    }
  }

  void add_plane(const FaceHull& face) {
    if (misses(face.whole.box())) return;
    const double height = (view_.origin - face.plane->origin).dot(face.plane->normal);
    if (std::abs(height) < depth_ && face.holds(view_.origin, depth_).value_or(true)) {
      way_in_ = -face.sense * face.plane->normal;
    } else if (height * face.plane->normal.dot(view_.normal) < 0) {
      for (const auto& [curve, sense] : face.border) add_curve(curve, face.sense * sense);
    }
  }

  void add_piece(const Piece& piece, double sense) {
    if (way_in_ || misses(piece.box())) return;
    Vector away = Vector::Zero();  // from the hull, once that is found clear
    const auto hull = [&](const Vector& way) -> Vector {
      away = way;
      return farthest_row(piece.poles(), way) - view_.origin;
    };
    if (clear_of_origin(hull, piece.box().low + piece.box().high - 2 * view_.origin, depth_)) {
      if (away.dot(view_.normal) >= 0) return;
      for (const Side& side : sides_in_loop)
        add_curve(piece.side(side), side.along_u == side.high ? -sense : sense);
    } else if (piece.thickness() <= depth_ / 4 + storage_noise * view_.origin.norm()) {
      way_in_ = -sense * piece.jet(piece.centre()).normal();
    } else {
      for (const Piece& half : piece.halves()) add_piece(half, sense);
    }
  }

  Plane view_;
  double depth_;
  double angle_ = 0;
  std::optional<Vector> way_in_;
};

/// How far a point lies below a face's surface, near a place of that.
double depth_below(const FaceHull& face, Place place, const Vector& point) {
  constexpr int steps = 3;  // the error in the depth is the square of that in the place
  Jet jet = face.whole.jet(place);
  for (int step = 0; step < steps; ++step) {
    const Vector normal = cross(jet.along[0], jet.along[1]);
    if (normal.squaredNorm() < near_underflow) break;
    const Vector offset = point - jet.point;
    place += Place(cross(offset, jet.along[1]).dot(normal), cross(jet.along[0], offset).dot(normal)) /
             normal.squaredNorm();
    place = place.cwiseMax(0.0).cwiseMin(1.0);
    jet = face.whole.jet(place);
  }
  return face.sense * (jet.point - point).dot(jet.normal());
}

/// A point below both faces, in the wedge that they make where two of their pieces meet.
std::optional<Vector> guess_in_wedge(const std::array<const FaceHull*, 2>& faces,
                                     const std::array<const Piece*, 2>& pieces, double depth) {
  constexpr double gap_in_depths = 0.05;
  const auto meeting = meeting_near({&faces[0]->whole, &faces[1]->whole}, pieces, gap_in_depths * depth);
  if (!meeting) return std::nullopt;
  const Vector outward =
      faces[0]->sense * meeting->jets[0].normal() + faces[1]->sense * meeting->jets[1].normal();
  if (outward.norm() < half_precision) return std::nullopt;
  const Vector guess =
      meeting->jets[0].point - 2 * depths_to_a_guess * depth / outward.squaredNorm() * outward;
  for (std::size_t k = 0; k < 2; ++k) {
    if (depth_below(*faces[k], meeting->places[k], guess) < depth) return std::nullopt;
  }
  return guess;
}

}  // namespace

Material::Material(const Brep& brep) {
  for (const std::vector<Shell>& solid : brep.solids) {
    for (const Shell& shell : solid) {
      std::optional<std::size_t> on_patch;
      for (const Use& use : shell) {
        const FaceHull& face = faces_.emplace_back(brep, use);
        box_ = {box_.low.cwiseMin(face.whole.box().low), box_.high.cwiseMax(face.whole.box().high)};
        if (face.plane == nullptr) on_patch = faces_.size() - 1;
      }
      if (on_patch) face_of_shell_.push_back(*on_patch);
    }
  }
}

std::optional<Vector> Material::shared_with(const Material& other, double depth) const {
  if (auto point = shared_at_a_crossing(other, depth)) return point;
  // Shells that do not cross lie wholly inside or outside.
  if (auto point = shared_below_a_shell(other, depth)) return point;
  return other.shared_below_a_shell(*this, depth);
}

std::optional<Vector> Material::shared_near(Vector point, const Material& other, double depth) const {
  constexpr int most_moves = 3;  // as many faces as meet in a corner
  for (int move = 0; move <= most_moves; ++move) {
    std::optional<Vector> way_in;
    for (const Material* material : {&other, this}) {
      if (boxes_apart(material->box_, {point, point}, 0)) return std::nullopt;
      const Sounding sounding(material->faces_, point, depth);
      way_in = sounding.way_in();
      if (way_in) break;
      if (!sounding.inside()) return std::nullopt;
    }
    if (!way_in) return point;
    point += depths_to_a_guess * depth * *way_in;
  }
  return std::nullopt;
}

std::optional<Vector> Material::shared_below_a_shell(const Material& other, double depth) const {
  for (const std::size_t index : face_of_shell_) {
    const FaceHull& face = faces_[index];
    const Jet jet = face.whole.jet(face.whole.centre());
    const Vector guess = jet.point - depths_to_a_guess * depth * face.sense * jet.normal();
    if (auto point = shared_near(guess, other, depth)) return point;
  }
  return std::nullopt;
}

std::optional<Vector> Material::shared_at_a_crossing(const Material& other, double depth) const {
  std::vector<const FaceHull*> faces;
  std::vector<Box> boxes;
  const auto add_faces = [&](const Material& from, const Box& near) {
    for (const FaceHull& face : from.faces_) {
      if (boxes_apart(face.whole.box(), near, 0)) continue;
      faces.push_back(&face);
      boxes.push_back(face.whole.box());
    }
    return std::ssize(faces);
  };
  const Index own = add_faces(*this, other.box_);
  if (own == 0 || add_faces(other, box_) == own) return std::nullopt;

  const PairOfPieces apart = [](const Piece& a, const Piece& b) {
    return boxes_apart(a.box(), b.box(), 0) || hulls_apart(a, b, 0);
  };
  std::optional<Vector> point;
  any_overlap(boxes, [&](Index i, Index j) {
    if ((i < own) == (j < own)) return false;
    return any_flat_pair(faces[i]->whole, faces[j]->whole, overlap_flatness, apart,
                         [&](const Piece& a, const Piece& b) {
                           const auto guess = guess_in_wedge({faces[i], faces[j]}, {&a, &b}, depth);
                           if (guess) point = shared_near(*guess, other, depth);
                           return point.has_value();
                         });
  });
  return point;
}

}  // namespace epicycle::detail::brep
