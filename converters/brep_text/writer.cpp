#include "brep_text/writer.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <map>

#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

void put(std::string& text, double number) {
  std::array<char, 32> digits{};
  text.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{} "), number));
}

void put(std::string& text, const Vector& vector) {
  for (const double coordinate : vector) put(text, coordinate);
}

/// A record of a curve or a surface begins with the format's number for its kind.
void put_record(std::string& text, const auto&... fields) {
  (put(text, fields), ...);
  text += '\n';
}

void put_placed(std::string& text, int kind, const Plane& plane, const auto&... radius) {
  put_record(text, kind, plane.origin, plane.normal, plane.x_axis, plane.y_axis(), radius...);
}

void put_poles(std::string& text, const Points& poles, const Values& weights, bool rational) {
  for (Index i = 0; i < poles.rows(); ++i) {
    put(text, row_of(poles, i));
    if (rational) put(text, weights[i]);
  }
}

void put_knots(std::string& text, const SplineAxis& axis) {
  for (Index i = 0; i < axis.knots.size(); ++i) put_record(text, axis.knots[i], axis.multiplicities[i]);
}

void put_curve(std::string& text, const brep::Trace& trace) {
  if (const auto* line = std::get_if<brep::Line>(&trace.curve))
    return put_record(text, 1, line->origin, line->direction);
  if (const auto* circle = std::get_if<brep::Circle>(&trace.curve))
    return put_placed(text, 2, circle->plane, circle->radius);
  const auto& nurbs = std::get<NurbsCurve>(trace.curve);
  text += fmt::format("7 {:d} {:d} {} {} {}\n", nurbs.rational(), nurbs.periodic, nurbs.degree,
                      nurbs.poles.rows(), nurbs.knots.size());
  put_poles(text, nurbs.poles, nurbs.weights, nurbs.rational());
  put_knots(text, nurbs);
}

void put_surface(std::string& text, const brep::Elementary& surface) {
  put_placed(text, static_cast<int>(surface.kind) + 1, surface.frame);
  for (const double size : surface.sizes) put_record(text, size);
}

void put_surface(std::string& text, const brep::Extruded& patch) {
  put_record(text, 6, patch.direction);
  put_curve(text, patch.profile);
}

void put_surface(std::string& text, const brep::Revolved& patch) {
  put_record(text, 7, patch.axis.origin, patch.axis.direction);
  // Trimmed, since the rest of an arc's circle lies across the axis.
  if (std::holds_alternative<brep::Circle>(patch.profile.curve))
    put_record(text, 8, patch.profile.range.low, patch.profile.range.high);
  put_curve(text, patch.profile);
}

void put_surface(std::string& text, const NurbsSurface& patch) {
  text += fmt::format("9 {0:d} {0:d} 0 0 {1} {2} {3} {4} {5} {6}\n", patch.rational(), patch.u.degree,
                      patch.v.degree, patch.u.pole_count(), patch.v.pole_count(), patch.u.knots.size(),
                      patch.v.knots.size());
  put_poles(text, patch.poles, patch.weights, patch.rational());
  put_knots(text, patch.u);
  put_knots(text, patch.v);
}

/// Open CASCADE integrates along both sides of a face with as many points as v calls for. Two rows of poles
/// would get 8, too few for a long strip.
bool is_ruled_strip(const NurbsSurface& patch) {
  return patch.v.pole_count() == 2 && patch.u.pole_count() > 2;
}

/// The same strip with -v as its first parameter and u as its second, which keeps its normal.
NurbsSurface turned_strip(const NurbsSurface& strip) {
  NurbsSurface turned{strip.v, strip.u, strip.poles, strip.weights};
  turned.u.knots = 0 - strip.v.knots.reverse().array();
  const Index count = strip.u.pole_count();
  for (Index pole = 0; pole < 2 * count; ++pole) {
    const Index place = (1 - pole % 2) * count + pole / 2;
    turned.poles.row(place) = strip.poles.row(pole);
    turned.weights[place] = strip.weights[pole];
  }
  return turned;
}

}  // namespace

brep::Use BrepText::add_element(Element element) {
  elements_.push_back(std::move(element));
  return {elements_.size() - 1};
}

void BrepText::add_edge(const brep::Edge& edge) {
  std::string head = fmt::format("Ed\n{} 1 1 {:d}\n", tolerance_, edge.trace.degenerate());
  if (!edge.trace.degenerate()) {
    put_curve(curves_.text, edge.trace);
    head += fmt::format("1 {} 0 {} {}\n", ++curves_.count, edge.trace.range.low, edge.trace.range.high);
  }
  add_element(
      {head, edge.start == edge.end, {{first_vertex_ + edge.start}, {first_vertex_ + edge.end, true}}});
}

brep::Use BrepText::add_wire(const brep::Brep& shape, brep::Loop loop) {
  const bool closed = shape.first_vertex(loop.front()) == shape.last_vertex(loop.back());
  for (brep::Use& use : loop) use.index += first_edge_;
  return add_element({"Wi\n", closed, std::move(loop)});
}

/// Tells the edges where they lie on the last surface. A seam lies there twice, first as it runs forward.
void BrepText::add_isolines(const brep::Patch& patch, const brep::Loop& loop, brep::ParameterMap u,
                            brep::ParameterMap v, bool turned) {
  const std::size_t first = isolines_.count + 1;
  isolines_.count += loop.size();
  for (std::size_t k = 0; k < loop.size(); ++k) {
    const auto [along_u, high] = brep::sides_in_loop[k];
    const Interval range = range_of(patch, along_u);
    const Interval across = range_of(patch, !along_u);
    const double level = high ? across.high : across.low;
    if (turned) {
      isolines_.text +=
          along_u ? fmt::format("1 {} 0 0 1\n", 0 - level) : fmt::format("1 0 {} -1 0\n", level);
    } else {
      isolines_.text += along_u ? fmt::format("1 {} {} {} 0\n", u.shift, v(level), u.sense)
                                : fmt::format("1 {} {} 0 {}\n", u(level), v.shift, v.sense);
    }
    const std::size_t opposite = (k + 2) % loop.size();
    const bool seam = loop[opposite].index == loop[k].index;
    if (seam && loop[k].reversed == (u.sense == v.sense)) continue;
    elements_[first_edge_ + loop[k].index].head +=
        (seam ? fmt::format("3 {} {} CN", first + k, first + opposite) : fmt::format("2 {}", first + k)) +
        fmt::format(" {} 0 {} {}\n", surfaces_.count, range.low, range.high);
  }
}

/// Reversed where the surface's normal is opposite to the patch's.
brep::Use BrepText::add_face(const brep::Brep& shape, const brep::Face& face) {
  Element element{fmt::format("Fa\n0 {} {} 0\n", tolerance_, ++surfaces_.count)};
  bool flipped = false;
  const auto* patch = std::get_if<brep::Patch>(&face.surface);
  if (patch == nullptr) {
    put_placed(surfaces_.text, 1, std::get<Plane>(face.surface));
  } else if (const auto elementary = elementary_of(*patch)) {
    put_surface(surfaces_.text, *elementary);
    add_isolines(*patch, face.loops[0], elementary->u, elementary->v);
    flipped = elementary->u.sense != elementary->v.sense;
  } else if (const auto* strip = std::get_if<NurbsSurface>(patch);
             strip != nullptr && is_ruled_strip(*strip)) {
    put_surface(surfaces_.text, turned_strip(*strip));
    add_isolines(*patch, face.loops[0], {}, {}, true);
  } else {
    std::visit([&](const auto& surface) { put_surface(surfaces_.text, surface); }, *patch);
    add_isolines(*patch, face.loops[0], {}, {});
  }
  for (const brep::Loop& loop : face.loops)
    element.children.push_back(add_wire(shape, flipped ? brep::reversed_loop(loop) : loop));
  return {add_element(std::move(element)).index, flipped};
}

void BrepText::add(const brep::Brep& shape) {
  tolerance_ = kernel_tolerance(shape);
  check(shape);
  first_vertex_ = elements_.size();
  for (const Vector& point : shape.vertices)
    add_element({fmt::format("Ve\n{}\n{} {} {}\n0 0\n", tolerance_, point.x(), point.y(), point.z())});
  first_edge_ = elements_.size();
  for (const brep::Edge& edge : shape.edges) add_edge(edge);

  std::vector<brep::Use> faces;
  std::map<std::size_t, std::size_t> first_surface;  // of each smooth edge
  std::vector<int> uses(shape.edges.size());
  for (const brep::Face& face : shape.faces) {
    faces.push_back(add_face(shape, face));
    if (!std::holds_alternative<brep::Patch>(face.surface)) continue;
    for (const auto& [edge, reversed] : face.loops[0]) {
      uses[edge] += shape.edges[edge].trace.degenerate() ? 2 : 1;
      const std::size_t other = first_surface.try_emplace(edge, surfaces_.count).first->second;
      if (shape.edges[edge].smooth && other != surfaces_.count)
        elements_[first_edge_ + edge].head += fmt::format("4 G1 {} 0 {} 0\n", other, surfaces_.count);
    }
  }
  for (std::size_t i = 0; i < shape.edges.size(); ++i) elements_[first_edge_ + i].head += "0\n";

  const auto written = [&](brep::Use use) {
    return brep::Use{faces[use.index].index, faces[use.index].reversed != use.reversed};
  };
  const auto add_shell = [&](brep::Shell shell, bool closed) {
    std::ranges::transform(shell, shell.begin(), written);
    return add_element({"Sh\n", closed, std::move(shell)});
  };
  if (!shape.wire.empty()) roots_.children.push_back(add_wire(shape, shape.wire));
  if (!shape.sheet.empty()) {
    const bool plane_face = shape.faces.size() == 1 && std::holds_alternative<Plane>(shape.faces[0].surface);
    roots_.children.push_back(plane_face ? written(shape.sheet[0])
                                         : add_shell(shape.sheet, std::ranges::count(uses, 1) == 0));
  }
  for (const std::vector<brep::Shell>& shells : shape.solids) {
    Element solid{"So\n"};
    for (const brep::Shell& shell : shells) solid.children.push_back(add_shell(shell, true));
    roots_.children.push_back(add_element(std::move(solid)));
  }
}

void BrepText::add(const Assembly& assembly) {
  std::vector<std::vector<brep::Use>> bodies;
  Element all = std::exchange(roots_, {"Co\n"});
  all.locations.resize(all.children.size());
  for (const Body& body : assembly.bodies) {
    at_place(body.place, [&] { add(body.brep); });
    bodies.push_back(std::exchange(roots_.children, {}));
  }
  for (const auto& [body, turn, pieces] : assembly.instances) {
    const std::size_t location = turn.isIdentity(0) ? 0 : ++locations_.count;
    if (location > 0)
      put_record(locations_.text, 1, Vector(turn.row(0)), 0, Vector(turn.row(1)), 0, Vector(turn.row(2)), 0);
    all.children.insert(all.children.end(), bodies[body].begin(), bodies[body].end());
    all.locations.resize(all.children.size(), location);
  }
  roots_ = std::move(all);
}

std::string BrepText::finish() && {
  const brep::Use root =
      roots_.children.size() == 1 && locations_.count == 0 ? roots_.children[0] : add_element(roots_);
  // The format counts elements from the last.
  const auto reference = [&](const brep::Use& use, std::size_t location = 0) {
    return fmt::format("{}{} {} ", use.reversed ? '-' : '+', elements_.size() - use.index, location);
  };
  std::string text = fmt::format(
      "\nCASCADE Topology V1, (c) Matra-Datavision\nLocations {}\n{}Curve2ds {}\n{}Curves {}\n{}Polygon3D 0\n"
      "PolygonOnTriangulations 0\nSurfaces {}\n",
      locations_.count, locations_.text, isolines_.count, isolines_.text, curves_.count, curves_.text,
      surfaces_.count);
  text = std::move(surfaces_.text.insert(0, text));  // the bulk, which is not copied to new memory
  text += fmt::format("Triangulations 0\n\nTShapes {}\n", elements_.size());
  for (const Element& element : elements_) {
    // The flags: free, modified, checked, orientable, closed, infinite, convex.
    text += fmt::format("{}\n1101{:d}00\n", element.head, element.closed);
    for (std::size_t i = 0; i < element.children.size(); ++i)
      text += reference(element.children[i], i < element.locations.size() ? element.locations[i] : 0);
    text += "*\n";
  }
  return std::move(text) + "\n" + reference(root) + "\n";
}

}  // namespace epicycle::detail
