#include "drawing/linework.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "epicycle/limits.hpp"
#include "forms/contour/contour_data.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

/// Of a drawing's size: what is lost by writing six or seven digits, as many programs do.
constexpr double drawing_rounding = 1e-6;
/// Of its size: a gap that the author cannot have seen on a screen.
constexpr double unseen_gap = 1e-3;
/// In mm, so that a large sheet or one stray line coarsens nothing. A tab that holds a cut part is wider.
constexpr double widest_closed_gap = 0.1;
/// A longer arc has so short a chord that to move an end would swing it about.
constexpr double longest_whole_arc = 5 * pi / 3;

/// Points that span about what the piece does.
Points outline_points_of(const Segment& piece) {
  if (const NurbsCurve* spline = piece.spline()) return spline->poles;
  Points points(3, 3);
  points << piece.start().transpose(), piece.at(0.5).transpose(), piece.end().transpose();
  return points;
}

/// A line, for a spline that only runs along its chord.
Segment straightened(const Segment& piece) {
  const NurbsCurve* spline = piece.spline();
  const Vector chord = piece.end() - piece.start();
  if (spline == nullptr || chord.isZero(0)) return piece;
  for (Index i = 0; i < spline->poles.rows(); ++i) {
    const Vector leg = row_of(spline->poles, i) - piece.start();
    const double share = std::clamp(leg.dot(chord) / chord.squaredNorm(), 0.0, 1.0);
    if (!((leg - share * chord).norm() <= drawing_rounding * chord.norm())) return piece;
  }
  return {piece.start(), piece.end()};
}

/// Each piece ends where the next starts, and has a length.
std::vector<Segment> welded_loop(const std::vector<Segment>& pieces, double rounding) {
  std::vector<Segment> kept;
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    const Vector& start = kept.empty() ? pieces[0].start() : kept.back().end();
    Segment joined = pieces[k].with_ends(start, pieces[(k + 1) % pieces.size()].start());
    if (joined.reach() > rounding) kept.push_back(std::move(joined));
  }
  return kept;
}

bool lies_on_a_line(const std::vector<Segment>& loop, double rounding) {
  Vector longest = Vector::Zero();
  std::vector<Vector> legs;
  for (const Segment& piece : loop) {
    const Points points = outline_points_of(piece);
    for (Index i = 0; i < points.rows(); ++i) {
      legs.emplace_back(row_of(points, i) - loop[0].start());
      if (legs.back().norm() > longest.norm()) longest = legs.back();
    }
  }
  return std::ranges::all_of(
      legs, [&](const Vector& leg) { return cross(leg, longest).norm() <= rounding * longest.norm(); });
}

/// The plane into which `place` takes the xy plane; with the drawing's own axes if it is parallel to that.
Plane image_plane_of(const Placement& place) {
  const Vector x = place.linear.col(0).stableNormalized();
  const Vector normal = cross(x, place.linear.col(1).stableNormalized());
  if (normal.norm() < half_precision || normal.head<2>().norm() <= drawing_rounding * normal.norm())
    return {{0, 0, place.shift.z()}};
  return {place.shift, x, normal.normalized()};
}

/// Numbers those that share a name, from 1.
void make_names_distinct(std::vector<Object>& objects) {
  std::map<std::string, int> uses;
  for (const Object& object : objects) ++uses[object.name];
  std::map<std::string, int> last;
  for (Object& object : objects) {
    if (uses[object.name] == 1) continue;
    const std::string shared = object.name;
    while (uses.contains(object.name)) object.name = fmt::format("{}-{}", shared, ++last[shared]);
  }
}

}  // namespace

void Linework::add(const std::vector<Segment>& pieces, const Placement& place, StrokeSource source,
                   double rise) {
  if (!place.linear.allFinite() || !place.shift.allFinite()) fail("its place or its scale is not finite");
  DrawnStroke stroke{{}, source, image_plane_of(place), rise};
  const Plane& frame = stroke.frame;
  Placement into_frame{Placement::of_axes(frame.x_axis, frame.y_axis(), Vector::Zero()).linear.transpose()};
  into_frame = into_frame * Placement::moving(-frame.origin) * place;
  const auto add_piece = [&](const Segment& piece) {
    for (const Segment& part : piece.mapped(into_frame.linear, into_frame.shift).smooth_parts()) {
      const Points points = outline_points_of(part);
      for (Index i = 0; i < points.rows(); ++i) {
        const Vector point = point_from(frame, row_of(points, i));
        if (!(point.array().abs() <= limits::coordinate).all())
          fail("it reaches past the limit of {:g} mm", limits::coordinate);
        box_ = {box_.low.cwiseMin(point), box_.high.cwiseMax(point)};
      }
      points_ += part.spline() != nullptr ? points.rows() - 1 : 1;
      require_drawing_points(static_cast<double>(points_));
      stroke.pieces.push_back(straightened(part));
    }
  };
  for (const Segment& piece : pieces) {
    const bool halved = std::abs(piece.angle()) > longest_whole_arc;
    add_piece(halved ? piece.part({0, 0.5}) : piece);
    if (halved) add_piece(piece.part({0.5, 1}));
  }
  if (!stroke.pieces.empty()) strokes_.push_back(std::move(stroke));
}

void Linework::skip(const std::string& kind, std::size_t line) {
  constexpr std::size_t most_kinds = 24;  // on one line of a message
  const auto find = [&](std::string_view name) { return std::ranges::find(skipped_, name, &Skipped::kind); };
  const std::string name =
      find(kind) != skipped_.end() || skipped_.size() < most_kinds ? kind : "of other kinds";
  if (find(name) == skipped_.end()) skipped_.push_back({name, line, 0});
  ++find(name)->count;
}

std::string Linework::skipped_text() const {
  std::vector<std::string> kinds;
  kinds.reserve(skipped_.size());
  for (const auto& [kind, line, count] : skipped_)
    kinds.push_back(fmt::format("{} {} ({}line {})", count, kind, count == 1 ? "" : "from ", line));
  return fmt::format("skipped {}", fmt::join(kinds, ", "));
}

JoinTolerances Linework::tolerances() const {
  const double size = strokes_.empty() ? 0 : box_.diagonal();
  const double magnitude = strokes_.empty() ? 0 : box_.low.cwiseAbs().cwiseMax(box_.high.cwiseAbs()).norm();
  const double noise = same_shape * size + 4 * storage_noise * magnitude + vanishing_length;
  const double gap = std::min(unseen_gap * size, widest_closed_gap);
  return {std::max(noise, gap * drawing_rounding / unseen_gap), std::max(noise, gap)};
}

Model Linework::outlines(const std::string& name) && {
  const JoinTolerances within = tolerances();
  ChainedLoops chained = chain_strokes(std::move(strokes_), within);
  Model model{.warnings = chained.warnings};
  for (const DrawnStroke& loop : chained.loops) {
    const std::vector<Segment> pieces = welded_loop(loop.pieces, within.rounding);
    if (lies_on_a_line(pieces, within.rounding)) {
      skip("with no area", loop.source.line);
      continue;
    }
    if (model.objects.size() == limits::objects)
      fail("there are more outlines than the limit of {}", limits::objects);
    constexpr std::size_t room_for_number = 8;
    const std::string_view own = loop.source.name;
    const bool usable = !own.empty() && own.size() + room_for_number <= limits::name_bytes;
    model.objects.push_back(
        {usable ? utf8_of(characters_of(own)) : name,
         at_place(fmt::format("line {}", loop.source.line), [&] { return contour_of(pieces, loop.frame); })});
  }
  if (!skipped_.empty()) chained.left_out.push_back(skipped_text());
  if (model.objects.empty()) {
    if (chained.left_out.empty()) fail("there is no closed outline: nothing with a length is drawn");
    fail("there is no closed outline: {}", fmt::join(chained.left_out, "; "));
  }
  model.warnings.insert(model.warnings.end(), chained.left_out.begin(), chained.left_out.end());
  make_names_distinct(model.objects);
  return model;
}

std::vector<Segment> unit_arcs(const Vector& start, const Vector& end, double angle) {
  if (angle <= longest_whole_arc) return {{start, end, angle}};
  const Vector middle = -(start + end).normalized();
  return {{start, middle, angle / 2}, {middle, end, angle / 2}};
}

std::vector<Segment> unit_circle() { return unit_arcs(Vector::UnitX(), Vector::UnitX(), two_pi); }

bool is_straight_run(const std::vector<Segment>& pieces) {
  return lies_on_a_line(pieces, drawing_rounding * (pieces.back().end() - pieces.front().start()).norm());
}

std::string word_for_message(std::string_view word) {
  const auto plain = [](char letter) {
    return is_digit(letter) || (letter >= 'A' && letter <= 'Z') || (letter >= 'a' && letter <= 'z') ||
           letter == '_';
  };
  constexpr std::size_t longest = 30;
  return !word.empty() && word.size() <= longest && std::ranges::all_of(word, plain) ? std::string(word)
                                                                                     : in_quotes(word);
}

void require_drawing_points(double count) {
  if (count > limits::drawing_points) {
    fail("with every copy drawn out, the drawing is past the limit of {} points", limits::drawing_points);
  }
}

void require_drawing_depth(std::size_t depth) {
  if (depth > limits::drawing_nesting)
    fail("the drawing is nested past the limit of {}", limits::drawing_nesting);
}

}  // namespace epicycle::detail
