#include "modelling/assembly.hpp"

#include "epicycle/transform.hpp"
#include "modelling/build.hpp"
#include "modelling/overlap.hpp"
#include "modelling/symmetry.hpp"

namespace epicycle::detail {
namespace {

Box box_of_form(const Geometry& geometry) {
  return std::visit([](const auto& form) { return form.bounding_box(); }, geometry);
}

/// Points all over a shape, so close that their box misses its own by less than about 1e-4 of its size.
Points points_all_over(const brep::Brep& shape) {
  constexpr Index steps_on_an_edge = 512;
  constexpr Index steps_on_a_face = 96;
  std::vector<Points> blocks;
  blocks.reserve(shape.edges.size() + shape.faces.size());
  const Index thinning = 1 + static_cast<Index>(std::sqrt(static_cast<double>(shape.faces.size()))) / 8;
  for (const brep::Edge& edge : shape.edges)
    blocks.push_back(points_on(edge.trace, brep::stepped(edge.trace.range, 1 + steps_on_an_edge / thinning)));
  for (const brep::Face& face : shape.faces) {
    const auto* patch = std::get_if<brep::Patch>(&face.surface);
    if (patch == nullptr) continue;
    const Index steps = 1 + steps_on_a_face / thinning;
    blocks.push_back(grid_on(*patch, brep::stepped(range_of(*patch, true), steps),
                             brep::stepped(range_of(*patch, false), steps)));
  }
  Index rows = 0;
  for (const Points& block : blocks) rows += block.rows();
  Points all(rows, 3);
  for (const Points& block : blocks) all.middleRows(rows -= block.rows(), block.rows()) = block;
  return all;
}

/// What a part's report would give as its box, after any turn. A wire, a sweep or a bare surface has that of
/// its object.
std::function<Box(const Eigen::Matrix3d&)> turned_boxes(const Geometry& form, const Part& part) {
  const Box own = box_of_form(form);
  if (own.low == part.report.box.low && own.high == part.report.box.high)
    return [&form](const Eigen::Matrix3d& turn) { return box_of_form(transformed(form, turn)); };
  return [points = points_all_over(part.brep)](const Eigen::Matrix3d& turn) {
    const Points turned = points * turn.transpose();
    return Box{turned.colwise().minCoeff(), turned.colwise().maxCoeff()};
  };
}

}  // namespace

std::vector<ObjectReport> Assembly::reports() const {
  std::vector<ObjectReport> all;
  for (const Instance& instance : instances)
    all.insert(all.end(), instance.pieces.begin(), instance.pieces.end());
  return all;
}

Assembly assembly_of(const std::vector<Object>& objects, std::vector<Part> parts, const Symmetry& symmetry) {
  const std::vector<SymmetricPlace> places = places_of(symmetry, parts.size());
  Assembly assembly;
  assembly.instances.resize(places.size() * parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    Part& part = parts[i];
    const Object& object = objects[part.objects.front()];
    const auto box_after = places.size() > 1 ? turned_boxes(object.geometry, part) : nullptr;
    for (std::size_t k = 0; k < places.size(); ++k) {
      Instance& instance = assembly.instances[k * parts.size() + i] = {i, places[k].turn, {part.report}};
      if (k == 0) continue;
      instance.pieces[0].name = copy_name(part.report.name, places[k]);
      instance.pieces[0].box = box_after(places[k].turn);
    }
    assembly.warnings.insert(assembly.warnings.end(), part.warnings.begin(), part.warnings.end());
    assembly.bodies.push_back({std::move(part.brep), part_place(objects, part)});
  }
  if (places.size() == 1) return assembly;
  assembly.name = "copies";
  // Those that stand in one place were compared as they were built.
  warn_of_overlaps(assembly, [](const Instance& a, const Instance& b) { return a.turn != b.turn; });
  return assembly;
}

}  // namespace epicycle::detail
