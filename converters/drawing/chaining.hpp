#pragma once

#include <string>
#include <string_view>

#include "forms/contour/segment.hpp"

/// From what a drawing's entities draw to closed loops.
namespace epicycle::detail {

/// Where something stands in its file.
struct StrokeSource {
  std::size_t line = 0;
  /// Its id, block or layer, if it has one. The reader owns the text.
  std::string_view name{};
};

/// Smooth pieces that one entity draws, each from the end of the one before.
struct DrawnStroke {
  std::vector<Segment> pieces{};
  StrokeSource source{};
  Plane frame{};
  /// How far it really strays from that plane.
  double rise = 0;
};

struct JoinTolerances {
  /// Points this close are the same, and a piece this short is none.
  double rounding = 0;
  /// Two free ends this close are joined, with a warning.
  double gap = 0;
};

struct ChainedLoops {
  /// In the order of the strokes. A piece may end up to the tolerances away from the next.
  std::vector<DrawnStroke> loops{};
  /// Of what was mended.
  std::vector<std::string> warnings{};
  /// Of what closes no loop.
  std::vector<std::string> left_out{};
};

/// Keeps each closed stroke, and chains the rest by their ends, in any order and direction, where they are
/// parallel to the xy plane. What is drawn twice counts once. Takes n log n.
ChainedLoops chain_strokes(std::vector<DrawnStroke> strokes, JoinTolerances tolerances);

/// "1 gap" or "2 gaps".
std::string counted_things(std::size_t count, std::string_view thing);

}  // namespace epicycle::detail
