#pragma once

#include <optional>
#include <string_view>

#include "drawing/placement.hpp"
#include "forms/contour/segment.hpp"

/// The small languages of SVG's attributes. Each function throws Error for text that is not of its kind.
namespace epicycle::detail {

/// Numbers, which may run together as in "1.5.5-2", and the letters between them.
class SvgScanner {
 public:
  explicit SvgScanner(std::string_view text) : text_(text) {}

  /// After any blanks and commas; 0 at the end.
  char peek();
  char letter();
  /// Letters, or a percent sign.
  std::string_view word();
  void expect(char mark);
  bool at_number();
  double number();
  Vector point();
  /// A single digit, which needs nothing after it.
  bool flag();
  [[noreturn]] void refuse(std::string_view needed) const;

 private:
  std::string_view text_;
  std::size_t at_ = 0;
};

/// CSS's inch has 96 px.
inline constexpr double millimetres_per_px = 25.4 / 96;

/// In px. A percentage is of `whole`.
double svg_length(std::string_view text, double whole);
std::vector<double> svg_numbers(std::string_view text);
Placement svg_transform(std::string_view text);
/// Two lengths, or words such as "center" or "left top". The origin, if the text is empty.
Vector svg_transform_origin(std::string_view text, const Vector& viewport);

struct SvgSubpath {
  std::vector<Segment> pieces{};
  /// By Z, whose line is not among the pieces.
  bool closed = false;
};

/// Circular arcs stay arcs.
std::vector<SvgSubpath> svg_path(std::string_view data);

/// As the command A draws it, between two different points. `degrees` turns the axes.
Segment svg_arc(const Vector& start, const Vector& end, Vector radii, double degrees, bool large, bool sweep);

}  // namespace epicycle::detail
