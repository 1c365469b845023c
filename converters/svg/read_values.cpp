#include "svg/read_values.hpp"

#include <algorithm>

#include "drawing/linework.hpp"
#include "numeric/check.hpp"
#include "numeric/tolerances.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

Placement svg_transform_step(std::string_view name, const std::vector<double>& v) {
  const std::size_t count = v.size();
  const auto slope = [&] { return std::tan(v[0] * pi / 180); };
  if (name == "matrix" && count == 6)
    return Placement::moving({v[4], v[5], 0}) * Placement::of_axes({v[0], v[1], 0}, {v[2], v[3], 0});
  if (name == "translate" && (count == 1 || count == 2))
    return Placement::moving({v[0], count == 2 ? v[1] : 0, 0});
  if (name == "scale" && (count == 1 || count == 2)) return Placement::scaling(v[0], v.back());
  if (name == "rotate" && count == 1) return Placement::turning(v[0]);
  if (name == "rotate" && count == 3)
    return Placement::moving({v[1], v[2], 0}) * Placement::turning(v[0]) *
           Placement::moving({-v[1], -v[2], 0});
  if (name == "skewX" && count == 1) return Placement::of_axes(Vector::UnitX(), {slope(), 1, 0});
  if (name == "skewY" && count == 1) return Placement::of_axes({1, slope(), 0}, Vector::UnitY());
  fail("{} with {} is no transform", in_quotes(name), counted_things(count, "number"));
}

class SvgPathReader {
 public:
  explicit SvgPathReader(std::string_view data) : scanner_(data) {}

  std::vector<SvgSubpath> read() && {
    if (const char first = scanner_.peek(); first != 0 && first != 'M' && first != 'm') scanner_.refuse("M");
    while (scanner_.peek() != 0) {
      constexpr std::string_view commands = "MZLHVCSQTAmzlhvcsqta";
      const std::size_t index = commands.find(scanner_.peek());
      if (index == commands.npos) scanner_.refuse("a command");
      relative_ = scanner_.letter() >= 'a';
      char command = commands[index % (commands.size() / 2)];
      do {
        step(command);
        previous_ = command;
        if (command == 'M') command = 'L';
      } while (command != 'Z' && scanner_.at_number());
    }
    return std::move(subpaths_);
  }

 private:
  Vector point() { return relative_ ? Vector(here_ + scanner_.point()) : scanner_.point(); }

  void add(Segment piece) {
    if (previous_ == 'M' || previous_ == 'Z') subpaths_.emplace_back();
    here_ = piece.end();
    subpaths_.back().pieces.push_back(std::move(piece));
    require_drawing_points(++pieces_);
  }

  void along_axis(Index axis) {
    Vector end = here_;
    end[axis] = scanner_.number() + (relative_ ? here_[axis] : 0);
    add({here_, end});
  }

  /// A smooth one mirrors the last handle of the curve before it, if that is of the same degree.
  void curve(Index degree, bool smooth) {
    const bool follows =
        degree == 3 ? previous_ == 'C' || previous_ == 'S' : previous_ == 'Q' || previous_ == 'T';
    Points poles(degree + 1, 3);
    poles.row(0) = here_;
    if (smooth) poles.row(1) = follows ? Vector(2 * here_ - handle_) : here_;
    for (Index i = smooth ? 2 : 1; i <= degree; ++i) poles.row(i) = point();
    handle_ = row_of(poles, degree - 1);
    add(Segment(bezier_curve(poles)));
  }

  void arc() {
    const Vector radii = scanner_.point();
    const double degrees = scanner_.number();
    const bool large = scanner_.flag();
    const bool sweep = scanner_.flag();
    const Vector end = point();
    add(end == here_ ? Segment(here_, end) : svg_arc(here_, end, radii, degrees, large, sweep));
  }

  void step(char command) {
    switch (command) {
      case 'M':
        start_ = here_ = point();
        return;
      case 'Z':
        if (previous_ != 'M' && previous_ != 'Z') subpaths_.back().closed = true;
        here_ = start_;
        return;
      case 'L':
        return add({here_, point()});
      case 'H':
      case 'V':
        return along_axis(command == 'H' ? 0 : 1);
      case 'C':
      case 'S':
        return curve(3, command == 'S');
      case 'Q':
      case 'T':
        return curve(2, command == 'T');
      default:
        return arc();
    }
  }

  SvgScanner scanner_;
  std::vector<SvgSubpath> subpaths_;
  Vector start_ = Vector::Zero();
  Vector here_ = Vector::Zero();
  Vector handle_ = Vector::Zero();
  char previous_ = 'M';
  bool relative_ = false;
  int pieces_ = 0;
};

}  // namespace

char SvgScanner::peek() {
  at_ = std::min(text_.size(), text_.find_first_not_of(" \t\r\n\f,", at_));
  return at_ < text_.size() ? text_[at_] : '\0';
}

char SvgScanner::letter() {
  const char next = peek();
  at_ += next != 0 ? 1 : 0;
  return next;
}

std::string_view SvgScanner::word() {
  const auto in_word = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '%'; };
  peek();
  const std::size_t start = at_;
  while (at_ < text_.size() && in_word(text_[at_])) ++at_;
  return text_.substr(start, at_ - start);
}

void SvgScanner::expect(char mark) {
  if (peek() != mark) refuse(mark == 0 ? "nothing more" : std::string(1, mark));
  letter();
}

bool SvgScanner::at_number() {
  const char next = peek();
  return is_digit(next) || next == '-' || next == '+' || next == '.';
}

double SvgScanner::number() {
  if (!at_number()) refuse("a number");
  const auto after = [&](std::size_t at, std::string_view marks) {
    return at < text_.size() && marks.find(text_[at]) != marks.npos ? at + 1 : at;
  };
  const auto after_digits = [&](std::size_t at) {
    while (at < text_.size() && is_digit(text_[at])) ++at;
    return at;
  };
  std::size_t end = after_digits(after(after_digits(after(at_, "+-")), "."));
  if (const std::size_t exponent = after(end, "eE"); exponent > end) {
    const std::size_t digits = after(exponent, "+-");
    if (after_digits(digits) > digits) end = after_digits(digits);
  }
  const double value = parse_number(text_.substr(at_, end - at_)).value_or(infinity);
  if (!std::isfinite(value)) refuse("a finite number");
  at_ = end;
  return value;
}

Vector SvgScanner::point() {
  const double x = number();
  return {x, number(), 0};
}

bool SvgScanner::flag() {
  if (peek() != '0' && peek() != '1') refuse("a flag, 0 or 1,");
  return letter() == '1';
}

void SvgScanner::refuse(std::string_view needed) const {
  if (at_ == text_.size()) fail("it ends where {} belongs", needed);
  constexpr std::size_t shown = 16;
  fail("{} belongs at character {}, before {}", needed, at_ + 1,
       in_quotes(utf8_of(characters_of(text_.substr(at_, shown)))));
}

double svg_length(std::string_view text, double whole) {
  SvgScanner scanner(text);
  const double number = scanner.number();
  const std::string unit = lower_case(scanner.word());
  scanner.expect(0);
  const std::pair<std::string_view, double> units[] = {{"", 1},
                                                       {"px", 1},
                                                       {"mm", 1 / millimetres_per_px},
                                                       {"cm", 10 / millimetres_per_px},
                                                       {"q", 0.25 / millimetres_per_px},
                                                       {"in", 96},
                                                       {"pt", 96.0 / 72},
                                                       {"pc", 16},
                                                       {"%", whole / 100}};
  for (const auto& [name, px] : units) {
    if (unit != name) continue;
    if (std::isnan(px)) fail("a percentage needs a viewBox, or a width and a height, on the svg");
    return number * px;
  }
  fail("the unit {} has no fixed size; use px, mm, cm, in, pt or pc", in_quotes(unit));
}

std::vector<double> svg_numbers(std::string_view text) {
  std::vector<double> numbers;
  for (SvgScanner scanner(text); scanner.peek() != 0;) numbers.push_back(scanner.number());
  return numbers;
}

Placement svg_transform(std::string_view text) {
  Placement whole;
  if (trimmed(text) == "none") return whole;
  for (SvgScanner scanner(text); scanner.peek() != 0;) {
    const std::string_view name = scanner.word();
    scanner.expect('(');
    std::vector<double> numbers;
    while (scanner.at_number()) {
      numbers.push_back(scanner.number());
      // CSS writes the units that the attribute implies.
      const std::string_view unit = scanner.word();
      if (!unit.empty() && unit != "px" && unit != "deg")
        fail("a transform takes px and deg, not {}", in_quotes(unit));
    }
    scanner.expect(')');
    whole = whole * svg_transform_step(name, numbers);
  }
  return whole;
}

Vector svg_transform_origin(std::string_view text, const Vector& viewport) {
  if (text.empty()) return Vector::Zero();
  const std::size_t blank = text.find_first_of(" \t\n");
  std::string_view x = text.substr(0, blank);
  std::string_view y = blank == text.npos ? "center" : trimmed(text.substr(blank));
  if (x == "top" || x == "bottom" || y == "left" || y == "right") std::swap(x, y);
  const auto along = [](std::string_view word, double whole) {
    if (word == "left" || word == "top") return 0.0;
    if (word == "center") return svg_length("50%", whole);
    return svg_length(word == "right" || word == "bottom" ? "100%" : word, whole);
  };
  const double first = along(x, viewport.x());
  return {first, along(y, viewport.y()), 0};
}

std::vector<SvgSubpath> svg_path(std::string_view data) { return SvgPathReader(data).read(); }

Segment svg_arc(const Vector& start, const Vector& end, Vector radii, double degrees, bool large,
                bool sweep) {
  radii = radii.cwiseAbs();
  if (radii.x() == 0 || radii.y() == 0) return {start, end};
  const Placement turn = Placement::turning(degrees);
  // Where the ellipse is the unit circle. Radii too short for the chord grow until it is a diameter.
  const Vector chord =
      (turn.linear.transpose() * (end - start)).cwiseQuotient(Vector(radii.x(), radii.y(), 1));
  // Near a half turn, the angle magnifies the rounding of the ends to its square root.
  const double noise = storage_noise * (1 + start.norm() / std::min(radii.x(), radii.y()));
  const double lesser =
      chord.norm() / 2 >= 1 - std::min(noise, half_precision) ? pi : 2 * std::asin(chord.norm() / 2);
  if (!large && lesser < rounding_noise) return {start, end};
  const double angle = (sweep ? 1 : -1) * (large ? two_pi - lesser : lesser);
  if (radii.x() == radii.y()) return {start, end, angle};
  return Segment(Vector::Zero(), chord, angle)
      .mapped((turn * Placement::scaling(radii.x(), radii.y())).linear, start)
      .with_ends(start, end);
}

}  // namespace epicycle::detail
