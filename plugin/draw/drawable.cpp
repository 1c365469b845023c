#include "drawable.hpp"

#include <Draw_Color.hxx>
#include <Draw_Display.hxx>
#include <Message.hxx>
#include <algorithm>

#include "api/cad/support.hpp"
#include "epicycle/limits.hpp"
#include "words.hpp"

namespace epicycle::draw {
namespace {

using detail::Drawing;
using detail::Stroke;

/// The lines of a grid in the order of a ControlNet: its rows, or its columns.
void add_grid_lines(std::vector<Stroke>& lines, const Points& grid, int count_u, int count_v, bool along_v,
                    bool closed = true) {
  const Stroke points = detail::View{}.of_rows(grid);
  const int length = along_v ? count_v : count_u;
  for (int line = 0; line < (along_v ? count_u : count_v); ++line) {
    Stroke& stroke = lines.emplace_back();
    for (int k = 0; k < length + (closed ? 1 : 0); ++k) {
      stroke.push_back(points[along_v ? line * count_v + k % length : k % length * count_v + line]);
    }
  }
}

Drawing drawing_of(const CyclicSurface& surface, const SvgOptions& style) {
  constexpr int isolines = 12;
  const int fine_u = std::max(96, 16 * surface.degree_u());
  const int fine_v = std::max(96, 16 * surface.degree_v());
  Drawing drawing;
  add_grid_lines(drawing.isolines, surface.sample(isolines, fine_v), isolines, fine_v, true);
  add_grid_lines(drawing.isolines, surface.sample(fine_u, isolines), fine_u, isolines, false);
  const ControlNet& net = surface.net();
  if (!style.polygon || net.basis == Basis::fourier) return drawing;

  const Stroke points = detail::View{}.of_rows(net.points);
  const auto is_place = [&](int k) { return net.weights.size() == 0 || net.weights[k] != 0; };
  for (int k = 0; k < net.points.rows(); ++k) {
    if (!is_place(k)) continue;
    (net.basis == Basis::lagrange ? drawing.points_on_curve : drawing.control_points).push_back(points[k]);
    const int next_u = (k + net.count_v) % (net.count_u * net.count_v);
    const int next_v = k - k % net.count_v + (k + 1) % net.count_v;
    for (const int next : {next_u, next_v}) {
      if (net.basis != Basis::lagrange && is_place(next))
        drawing.polygon.push_back({points[k], points[next]});
    }
  }
  return drawing;
}

Drawing drawing_of(const PSplineSurface& surface, const SvgOptions& style) {
  constexpr int isolines = 12;
  const auto fine = [](Eigen::Index radii) {
    return static_cast<int>(std::clamp<Eigen::Index>(8 * radii, 96, 2048));
  };
  const int fine_u = fine(surface.net().radii.rows());
  const int fine_v = fine(surface.net().radii.cols());
  Drawing drawing;
  add_grid_lines(drawing.isolines, surface.sample(isolines, fine_v), isolines, fine_v, true, false);
  add_grid_lines(drawing.isolines, surface.sample(fine_u, isolines), fine_u, isolines, false,
                 surface.periodic_u());
  if (style.polygon) detail::add_handles(drawing, surface, {});
  return drawing;
}

template <class Form>
Drawing drawing_of(const Form& curve, const SvgOptions& style) {
  Drawing drawing = detail::draw_curve(curve, {}, style.comb);
  if (style.polygon) detail::add_handles(drawing, curve, {});
  return drawing;
}

/// DRAW has only straight lines.
Stroke flattened(const Stroke& cubics) {
  // In a contour of few pieces, one cubic may span the whole view.
  const int steps = cubics.size() < 100 ? 32 : 8;
  Stroke line(cubics.begin(), cubics.begin() + (cubics.empty() ? 0 : 1));
  for (std::size_t i = 0; i + 3 < cubics.size(); i += 3) {
    for (int step = 1; step <= steps; ++step) {
      const double t = static_cast<double>(step) / steps;
      const double s = 1 - t;
      line.emplace_back(s * s * s * cubics[i] + 3 * s * t * (s * cubics[i + 1] + t * cubics[i + 2]) +
                        t * t * t * cubics[i + 3]);
    }
  }
  return line;
}

void trace_lines(Draw_Display& display, const std::vector<Stroke>& lines, Draw_ColorKind colour) {
  display.SetColor(Draw_Color(colour));
  for (const Stroke& line : lines) {
    if (line.empty()) continue;
    display.MoveTo(detail::kernel_point(line.front()));
    for (std::size_t i = 1; i < line.size(); ++i) display.DrawTo(detail::kernel_point(line[i]));
  }
}

void mark_points(Draw_Display& display, const Stroke& points, Draw_MarkerShape shape, Draw_ColorKind colour) {
  display.SetColor(Draw_Color(colour));
  for (const Vector& point : points) display.DrawMarker(detail::kernel_point(point), shape, 3);
}

}  // namespace

Epicycle_Drawable::Epicycle_Drawable(Object object, std::optional<double> deviation,
                                     std::optional<CamReport> cam)
    : object_(std::move(object)), deviation_(deviation), cam_(cam) {}

void Epicycle_Drawable::show(const SvgOptions& style) {
  style_ = style;
  drawing_.reset();
}

void Epicycle_Drawable::DrawOn(Draw_Display& display) const {
  if (!drawing_) {
    const UntrappedArithmetic untrapped;
    try {
      drawing_ = std::visit([&](const auto& form) { return drawing_of(form, style_); }, object_.geometry);
    } catch (const std::exception& error) {
      // This runs inside the window system's event loop, which no exception may cross.
      Message::SendWarning(fmt::format("Warning: an object cannot be drawn: {}", error.what()).c_str());
      drawing_ = Drawing{};
    }
  }
  // The colours are those of DRAW's own curves, surfaces and poles.
  trace_lines(display, drawing_->comb, Draw_vert);
  trace_lines(display, drawing_->rays, Draw_marron);
  trace_lines(display, drawing_->polygon, Draw_rouge);
  trace_lines(display, drawing_->arrows, Draw_magenta);
  trace_lines(display, drawing_->isolines, Draw_bleu);
  trace_lines(display, {flattened(drawing_->cubics)}, Draw_jaune);
  mark_points(display, drawing_->control_points, Draw_Square, Draw_rouge);
  mark_points(display, drawing_->points_on_curve, Draw_Losange, Draw_cyan);
  mark_points(display, drawing_->farin_points, Draw_X, Draw_orange);
  mark_points(display, drawing_->centre, Draw_Plus, Draw_blanc);
}

Handle(Draw_Drawable3D) Epicycle_Drawable::Copy() const {
  auto* const copy = new Epicycle_Drawable(object_, deviation_, cam_);
  copy->show(style_);
  return copy;
}

void Epicycle_Drawable::Dump(Standard_OStream& stream) const {
  try {
    stream << to_tcl(to_json({object_}));
  } catch (const Error& error) {
    stream << to_tcl(error.what()) << '\n';
  }
}

void Epicycle_Drawable::Save(Standard_OStream& stream) const {
  try {
    const std::string text = to_json({object_});
    stream << text.size() << '\n' << text;
  } catch (const Error& error) {
    Message::SendFail(error.what());
    stream.setstate(std::ios::failbit);
  }
}

Handle(Draw_Drawable3D) Epicycle_Drawable::restored(Standard_IStream& stream) {
  const UntrappedArithmetic untrapped;
  try {
    long size = 0;
    if (!(stream >> size) || size < 0 || size > limits::file_bytes) detail::fail("its size is damaged");
    std::string text(size, ' ');
    if (!stream.ignore().read(text.data(), size)) detail::fail("it is cut short");
    return new Epicycle_Drawable(from_json(text).front());
  } catch (const std::exception& error) {
    Message::SendFail(fmt::format("The saved object cannot be read: {}", error.what()).c_str());
    return {};
  }
}

void Epicycle_Drawable::Whatis(Draw_Interpretor& draw) const {
  std::string text(type_name(object_.geometry));
  if (const auto basis = detail::basis_of(object_.geometry)) text += fmt::format(", {}", to_string(*basis));
  draw << text.c_str();
}

}  // namespace epicycle::draw
