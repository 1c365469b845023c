#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <numbers>

#include "numeric/check.hpp"
#include "svg/drawing.hpp"
#include "svg/write.hpp"

namespace epicycle {
namespace detail {
namespace {

// Middle tones, which show on white and on black alike.
constexpr std::array<std::string_view, 6> object_colours{"#2f81f7", "#e5622e", "#1fa371",
                                                         "#a56de2", "#d6498b", "#b8900f"};
constexpr std::string_view polygon_colour = "#8590a0";
constexpr std::string_view comb_colour = "#e09a2b";

bool lies_level(const Object& object) {
  const Curve* curve = as_curve(object.geometry);
  if (curve == nullptr) return false;
  if (curve->dimension() == 2) return true;
  const Box box = box_around(View().of_rows(curve->sample(4 * curve->degree() + 5)));
  return box.high.z() - box.low.z() <= invisible * box.diagonal();
}

View view_from(double azimuth, double elevation) {
  const Vector level(std::cos(azimuth), std::sin(azimuth), 0);
  return {.right = {-level.y(), level.x(), 0},
          .up = std::cos(elevation) * Vector::UnitZ() - std::sin(elevation) * level,
          .eye = std::sin(elevation) * Vector::UnitZ() + std::cos(elevation) * level};
}

/// From above for curves parallel to the xy plane; else obliquely, with z up. A curve that runs
/// towards the eye shows a false cusp, so curves get the view in which they do so least.
View view_for(const std::vector<Object>& objects) {
  if (std::ranges::all_of(objects, lies_level)) return {};
  constexpr double usual_azimuth = -1.1;
  View best = view_from(usual_azimuth, 0.6);
  Stroke tangents;
  for (const Object& object : objects) {
    const Curve* curve = as_curve(object.geometry);
    if (curve == nullptr) return best;
    for (const Vector& velocity : View().of_rows(curve->sample(61, 1)))
      tangents.push_back(velocity.normalized());
  }
  const auto end_on = [&](const View& view) {
    double sum = 0;
    for (const Vector& tangent : tangents) sum += 1 / (1.02 - std::abs(tangent.dot(view.eye)));
    return sum;
  };
  double least = end_on(best);
  for (const double elevation : {0.35, 0.6, 0.85, 1.1}) {
    for (int turn = 0; turn < 12; ++turn) {
      const View view = view_from(usual_azimuth + turn * std::numbers::pi / 6, elevation);
      const double cost = end_on(view);
      if (cost > 0.98 * least) continue;
      least = cost;
      best = view;
    }
  }
  return best;
}

Drawing drawing_of(const Surface& surface, const View& view, const SvgOptions& /*options*/, double fineness) {
  return draw_surface(surface, view, fineness);
}

template <std::derived_from<Curve> Form>
Drawing drawing_of(const Form& curve, const View& view, const SvgOptions& options, double /*fineness*/) {
  Drawing drawing = draw_curve(curve, view, options.comb);
  if (options.polygon) add_handles(drawing, curve, view);
  return drawing;
}

/// What the page must hold. Control points far out are left to run off it, or the curve would be a speck.
Box frame_of(const std::vector<Drawing>& drawings) {
  Stroke points;
  for (const Drawing& drawing : drawings) {
    points.insert(points.end(), drawing.cubics.begin(), drawing.cubics.end());
    for (const auto* strokes :
         {&drawing.comb, &drawing.arrows, &drawing.isolines, &drawing.hidden_isolines}) {
      for (const Stroke& stroke : *strokes) points.insert(points.end(), stroke.begin(), stroke.end());
    }
  }
  const Box shapes = box_around(points);
  points = {shapes.low, shapes.high};
  for (const Drawing& drawing : drawings) {
    for (const Stroke* handles : {&drawing.control_points, &drawing.centre}) {
      for (const Vector& point : *handles) {
        if ((point - (shapes.low + shapes.high) / 2).norm() < 5 * shapes.diagonal()) points.push_back(point);
      }
    }
  }
  return box_around(points);
}

/// Writes strokes in the page's pixels. It uses attributes and no style sheet, which would leak
/// into a notebook's other pictures.
class SvgPage {
 public:
  explicit SvgPage(const Box& frame)
      : frame_(frame),
        scale_(longer_side /
               std::max((frame.high - frame.low).head<2>().maxCoeff(), end_on_width * frame.diagonal())) {}

  std::string opening() const {
    const Vector size = scale_ * (frame_.high - frame_.low) + Vector::Constant(2 * margin);
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}")"
        R"( fill="none" stroke-linecap="round" stroke-linejoin="round">)"
        "\n",
        size.x(), size.y());
  }

  std::string group(const Drawing& drawing, std::string_view name, std::string_view colour) const {
    const std::string grey = fmt::format(R"(stroke="{}" stroke-width="1.2")", polygon_colour);
    return fmt::format("<g stroke=\"{}\">\n", colour) +
           (name.empty() ? "" : "<title>" + xml_text(name) + "</title>\n") +
           path("hidden", lines(drawing.hidden_isolines), R"(stroke-width="0.6" stroke-opacity="0.22")") +
           path("isolines", lines(drawing.isolines), R"(stroke-width="1")") +
           path("outline", lines(drawing.outline), R"(stroke-width="1.8")") +
           path("comb", lines(drawing.comb),
                fmt::format(R"(stroke="{}" stroke-width="0.8" stroke-opacity="0.75")", comb_colour)) +
           path("rays", lines(drawing.rays),
                fmt::format(R"(stroke="{}" stroke-width="0.6" stroke-opacity="0.6")", polygon_colour)) +
           path("polygon", lines(drawing.polygon), grey + R"( stroke-dasharray="5 4")") +
           path("vectors", arrows(drawing.arrows), grey) +
           path("curve", cubics(drawing.cubics, drawing.closed), R"(stroke-width="2.6")") +
           dots("control-points", drawing.control_points, polygon_colour) +
           dots("farin-points", drawing.farin_points, comb_colour) +
           dots("centre", drawing.centre, comb_colour) + dots("points", drawing.points_on_curve, colour) +
           "</g>\n";
  }

 private:
  static constexpr double longer_side = 600;
  static constexpr double margin = 20;
  /// Keeps the scale finite for a line that points at the eye.
  static constexpr double end_on_width = 1e-6;

  std::string pixel(const Vector& point) const {
    return fmt::format("{:.2f},{:.2f}", margin + scale_ * (point.x() - frame_.low.x()),
                       margin + scale_ * (frame_.high.y() - point.y()));
  }

  static std::string path(std::string_view kind, const std::string& data, std::string_view style) {
    return data.empty() ? "" : fmt::format("<path class=\"{}\" {} d=\"{}\"/>\n", kind, style, data);
  }

  std::string joined(const Stroke& stroke, char command) const {
    if (stroke.size() < 2) return "";
    std::string data = 'M' + pixel(stroke[0]);
    for (size_t i = 1; i < stroke.size(); ++i) data += (i == 1 ? command : ' ') + pixel(stroke[i]);
    return data;
  }

  std::string cubics(const Stroke& stroke, bool closed) const {
    return joined(stroke, 'C') + (closed ? "Z" : "");
  }

  std::string lines(const std::vector<Stroke>& strokes) const {
    std::string data;
    for (const Stroke& stroke : strokes) data += joined(stroke, 'L');
    return data;
  }

  std::string arrows(const std::vector<Stroke>& shafts) const {
    std::string data = lines(shafts);
    for (const Stroke& shaft : shafts) {
      const Vector& tip = shaft.back();
      const Vector back =
          Vector(shaft[0].x() - tip.x(), shaft[0].y() - tip.y(), 0).normalized() * (11 / scale_);
      const Vector side(-0.4 * back.y(), 0.4 * back.x(), 0);
      data += joined({tip + back + side, tip, tip + back - side}, 'L');
    }
    return data;
  }

  /// Each dot is the round cap of a line without length; a crowd gets smaller ones.
  std::string dots(std::string_view kind, const Stroke& points, std::string_view colour) const {
    std::string data;
    for (const Vector& point : points) data += 'M' + pixel(point) + "h.01";
    return path(kind, data,
                fmt::format(R"(stroke="{}" stroke-width="{}")", colour, points.size() > 60 ? 5 : 9));
  }

  Box frame_;
  double scale_;
};

}  // namespace
}  // namespace detail

std::string to_svg(const std::vector<Object>& objects, const SvgOptions& options) {
  if (objects.empty()) detail::fail("there is no object to draw");
  if (options.to_scale) return detail::svg_to_scale(detail::cut_sheet(objects, {}));
  const detail::View view = detail::view_for(objects);
  const double fineness = std::min(1.0, 1.5 / std::sqrt(static_cast<double>(objects.size())));
  std::vector<detail::Drawing> drawings;
  drawings.reserve(objects.size());
  for (const Object& object : objects) {
    drawings.push_back(
        std::visit([&](const auto& form) { return detail::drawing_of(form, view, options, fineness); },
                   object.geometry));
  }
  const detail::SvgPage page(detail::frame_of(drawings));
  std::string text = page.opening();
  for (size_t i = 0; i < objects.size(); ++i) {
    text +=
        page.group(drawings[i], objects[i].name, detail::object_colours[i % detail::object_colours.size()]);
  }
  return text + "</svg>\n";
}

}  // namespace epicycle
