#include "api/cad/assembly_file.hpp"

#include <TopoDS_Iterator.hxx>
#include <algorithm>

#include "epicycle/limits.hpp"
#include "modelling/split.hpp"
#include "numeric/check.hpp"
#include "occt/exchange.hpp"
#include "occt/shape.hpp"
#include "stl/ply.hpp"

namespace epicycle::detail {
namespace {

/// The same clamping as the error bound allows for. BREP keeps a spline periodic.
void clamp_periodic_edges(brep::Brep& shape) {
  for (brep::Edge& edge : shape.edges) {
    if (auto* nurbs = std::get_if<NurbsCurve>(&edge.trace.curve); nurbs != nullptr && nurbs->periodic)
      *nurbs = clamped(*nurbs);
  }
}

/// The body where the instance stands.
brep::Brep placed_body(const Assembly& assembly, const Instance& instance) {
  const brep::Brep& shape = assembly.bodies[instance.body].brep;
  return instance.turn.isIdentity(0) ? shape : moved_shape(shape, {instance.turn});
}

void add_pieces(const brep::Brep& body, const std::vector<ObjectReport>& pieces, CadFormat format,
                std::vector<NamedShape>& shapes) {
  const TopoDS_Shape whole = shape_of(body);
  TopoDS_Iterator solids(whole);
  for (const ObjectReport& piece : pieces) {
    shapes.push_back({piece.name, with_readable_solids(pieces.size() == 1 ? whole : solids.Value(), format)});
    if (pieces.size() > 1) solids.Next();
  }
}

/// Each body is written once, under the names of its first instance.
std::string step_tree_bytes(const Assembly& assembly) {
  std::vector<NamedShape> shapes;
  ProductTree tree{*assembly.name};
  std::vector<std::optional<std::size_t>> first_product(assembly.bodies.size());
  for (const auto& [body, turn, pieces] : assembly.instances) {
    if (!first_product[body]) {
      first_product[body] = shapes.size();
      const Body& built = assembly.bodies[body];
      at_place(built.place, [&, &own = pieces] { add_pieces(built.brep, own, CadFormat::step, shapes); });
      for (const ObjectReport& piece : pieces) tree.finishes.push_back({piece.colour, piece.material});
    }
    for (std::size_t k = 0; k < pieces.size(); ++k)
      tree.occurrences.push_back({pieces[k].name, *first_product[body] + k, turn});
  }
  return cad_bytes(CadFormat::step, shapes, &tree);
}

std::string exchange_bytes(CadFormat format, const Assembly& assembly) {
  if (assembly.name && format == CadFormat::brep) return cad_bytes(format, {{"", shape_of(assembly)}});
  // A wireframe has no placement by which to make an instance of it.
  const bool has_wire =
      std::ranges::any_of(assembly.bodies, [](const Body& body) { return !body.brep.wire.empty(); });
  if (assembly.name && format == CadFormat::step && !has_wire) return step_tree_bytes(assembly);
  std::vector<NamedShape> shapes;
  for (const Instance& instance : assembly.instances) {
    const Body& body = assembly.bodies[instance.body];
    at_place(body.place, [&] {
      if (instance.turn.isIdentity(0)) return add_pieces(body.brep, instance.pieces, format, shapes);
      add_pieces(placed_body(assembly, instance), instance.pieces, format, shapes);
    });
  }
  return cad_bytes(format, shapes);
}

/// Of a mesh's tolerance. Splines gain digits far more cheaply than triangles, which get the rest.
constexpr double share_of_splines = 1.0 / 20;

Assembly assembly_under_mesh(NurbsOptions splines, const std::function<double()>& least_size,
                             const AssemblyMaker& make) {
  const auto usual_tolerance = [&] { return default_mesh_tolerance * least_size(); };
  const double tolerance = splines.tolerance ? *splines.tolerance : usual_tolerance();
  require_positive(tolerance, "the tolerance");
  splines.tolerance = share_of_splines * tolerance;
  splines.nurbs_only = false;  // a mesh holds no surface of either kind
  try {
    return make(splines);
  } catch (const Error& error) {
    if (offered_tolerance(error) == 0) throw;
    // The least that splines reach would take too many triangles.
    throw offering(std::max(offered_tolerance(error) / share_of_splines, usual_tolerance()), error,
                   "a mesh's splines get a twentieth of it");
  }
}

/// Also puts the mesh's figures into the reports.
FaceMeshes meshed_pieces(const brep::Brep& shape, std::vector<ObjectReport>& pieces,
                         std::optional<double> asked, std::size_t most_facets) {
  double spent = 0;
  for (const ObjectReport& piece : pieces)
    spent = std::max(spent, piece.nurbs.value_or(NurbsReport{}).error_bound + piece.deviation.value_or(0));
  double tolerance =
      asked.value_or(std::max(default_mesh_tolerance * pieces[0].box.diagonal(), 2 * spent)) - spent;
  // The two sides of a layer or a casing must not cut through each other.
  constexpr double share_of_thickness = 0.25;
  if (pieces.size() > 1) tolerance = std::min(tolerance, share_of_thickness * shape.narrows.size);
  FaceMeshes mesh = face_meshes_of(shape, tolerance, most_facets);
  for (ObjectReport& piece : pieces) {
    piece.nurbs.reset();  // the file holds no spline, and its bound would mislead
    piece.deviation = mesh.deviation + spent;
  }
  return mesh;
}

/// The first instance holds the layers.
void warn_of_close_meshes(Assembly& assembly) {
  for (const Instance& coil : assembly.instances) {
    const ObjectReport& piece = coil.pieces[0];
    if (!piece.clearance || *piece.clearance < 0 ||
        *piece.clearance > *piece.deviation + *assembly.instances[0].pieces[0].deviation)
      continue;
    assembly.warnings.push_back(
        fmt::format("coil {} is so near the outermost layer that their triangles may cross; give a "
                    "`tolerance` below {:.2g} mm",
                    in_quotes(piece.name), *piece.clearance / 2));
    return;
  }
}

}  // namespace

OutputFile exchange_file(CadFormat format, Assembly assembly) {
  for (Body& body : assembly.bodies) {
    if (format != CadFormat::brep) clamp_periodic_edges(body.brep);
  }
  return {exchange_bytes(format, assembly), {assembly.reports(), assembly.warnings}};
}

OutputFile mesh_file(const Format& format, const NurbsOptions& options,
                     const std::function<double()>& least_size, const AssemblyMaker& make) {
  Assembly assembly = assembly_under_mesh(options, least_size, make);
  const bool stl = format.name == "stl";
  std::vector<Facet> facets;
  PlyMesh ply;
  std::size_t room = limits::triangles;
  for (Instance& instance : assembly.instances) {
    const brep::Brep shape = placed_body(assembly, instance);
    const FaceMeshes mesh = at_place(assembly.bodies[instance.body].place, [&] {
      return meshed_pieces(shape, instance.pieces, options.tolerance, room);
    });
    for (const std::vector<Facet>& face : mesh.faces) room -= std::min(room, face.size());
    if (stl) {
      add_shells(facets, shape, mesh);
    } else {
      std::vector<std::string> names(instance.pieces.size());
      std::ranges::transform(instance.pieces, names.begin(), &ObjectReport::name);
      ply.add(shape, mesh, names);
    }
  }
  warn_of_close_meshes(assembly);
  return {stl ? stl_bytes(facets) : ply.bytes(), {assembly.reports(), assembly.warnings}};
}

}  // namespace epicycle::detail
