#pragma once

#include "drawing/chaining.hpp"
#include "drawing/placement.hpp"
#include "epicycle/model.hpp"

namespace epicycle::detail {

/// What a reader finds in a drawing, in millimetres, and the closed outlines that this makes.
class Linework {
 public:
  /// Pieces in an xy plane of their own, which `place` puts into the drawing. `rise` is as in DrawnStroke.
  /// Throws Error past a limit.
  void add(const std::vector<Segment>& pieces, const Placement& place, StrokeSource source, double rise = 0);
  /// For the warning. The kind must be fit for a message.
  void skip(const std::string& kind, std::size_t line);

  /// A contour for each loop, with a name of its own, which is made from `name` if its source has none.
  /// Throws Error, with the reasons, if there is none.
  Model outlines(const std::string& name) &&;

 private:
  struct Skipped {
    std::string kind;
    std::size_t first_line;
    std::size_t count;
  };
  JoinTolerances tolerances() const;
  std::string skipped_text() const;

  std::vector<DrawnStroke> strokes_;
  std::vector<Skipped> skipped_;
  Box box_{Vector::Constant(infinity), Vector::Constant(-infinity)};
  Index points_ = 0;
};

/// Of the unit circle, anticlockwise through at most a full turn, which is two halves.
std::vector<Segment> unit_arcs(const Vector& start, const Vector& end, double angle);
std::vector<Segment> unit_circle();

/// Whether the pieces stay on one line, to the rounding of a drawing.
bool is_straight_run(const std::vector<Segment>& pieces);

/// A name from a file, in quotes unless it is a short, plain word.
std::string word_for_message(std::string_view word);

/// Each throws Error past its limit.
void require_drawing_points(double count);
void require_drawing_depth(std::size_t depth);

}  // namespace epicycle::detail
