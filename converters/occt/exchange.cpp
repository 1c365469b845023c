#include "occt/exchange.hpp"

#include <APIHeaderSection_MakeHeader.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepLib.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <IGESBasic_Name.hxx>
#include <IGESControl_Writer.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESData_IGESWriter.hxx>
#include <IGESData_Protocol.hxx>
#include <IGESGeom_Line.hxx>
#include <IGESGeom_SurfaceOfRevolution.hxx>
#include <IGESSelect_WorkLibrary.hxx>
#include <STEPControl_Writer.hxx>
#include <StepBasic_Product.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>
#include <gp_Ax1.hxx>
#include <sstream>

#include "numeric/check.hpp"
#include "occt/borrowed_kernel.hpp"
#include "occt/kernel.hpp"
#include "occt/names.hpp"
#include "occt/step_assembly.hpp"
#include "occt/step_sharing.hpp"
#include "occt/step_splines.hpp"
#include "occt/step_wires.hpp"

namespace epicycle::detail {
namespace {

/// The 16 digits that error bounds allow for. A 17th could overrun the writers' buffers.
/// Setting it also drops their shorter format for numbers near 1.
constexpr const char* real_format = "%.15E";

/// The printers of STEP and IGES are alike, but have no common base.
template <class Printer, class Protocol>
void print_model(Printer printer, const Protocol& protocol, std::string_view format, std::ostream& stream) {
  printer.FloatWriter().SetFormat(real_format);
  printer.SendModel(protocol);
  if (!printer.Print(stream)) fail("Open CASCADE could not print the {} model", format);
}

/// Null unless the edge lies on a periodic spline.
Handle(Geom_BSplineCurve) periodic_spline_of(const TopoDS_Shape& edge) {
  TopLoc_Location location;
  double first = 0;
  double last = 0;
  const auto spline =
      Handle(Geom_BSplineCurve)::DownCast(BRep_Tool::Curve(TopoDS::Edge(edge), location, first, last));
  return !spline.IsNull() && spline->IsPeriodic() ? spline : Handle(Geom_BSplineCurve)();
}

/// The writers would unroll a periodic spline without clamping it, which some readers misread.
TopoDS_Shape with_clamped_edges(const TopoDS_Shape& shape) {
  TopExp_Explorer edges(shape, TopAbs_EDGE);
  while (edges.More() && periodic_spline_of(edges.Current()).IsNull()) edges.Next();
  if (!edges.More()) return shape;

  TopoDS_Shape copy = BRepBuilderAPI_Copy(shape).Shape();
  for (edges.Init(copy, TopAbs_EDGE); edges.More(); edges.Next()) {
    const Handle(Geom_BSplineCurve) spline = periodic_spline_of(edges.Current());
    if (spline.IsNull()) continue;
    double first = 0;
    double last = 0;
    BRep_Tool::Range(TopoDS::Edge(edges.Current()), first, last);
    // About a pole of its own, so that the rounding follows the size and not the distance from the origin.
    const gp_Vec shift(spline->Pole(1).XYZ());
    spline->Translate(-shift);
    spline->Segment(first, last);
    spline->Translate(shift);
  }
  return copy;
}

bool has_locations(const TopoDS_Shape& shape) {
  if (!shape.Location().IsIdentity()) return true;
  for (TopoDS_Iterator parts(shape); parts.More(); parts.Next()) {
    if (has_locations(parts.Value())) return true;
  }
  return false;
}

/// A copy that the STEP writer is quicker at. A shape with locations stays, as a copy would part its
/// instances.
TopoDS_Shape lightened_for_step(const TopoDS_Shape& shape, StepSplines& splines) {
  TopExp_Explorer faces(shape, TopAbs_FACE);
  if (!faces.More() || has_locations(shape)) return shape;
  const bool with_geometry = false;
  TopoDS_Shape copy = BRepBuilderAPI_Copy(shape, with_geometry).Shape();
  // For each edge of a plane face, the writer would project every edge of that face again.
  for (faces.Init(copy, TopAbs_FACE); faces.More(); faces.Next()) {
    for (TopExp_Explorer edges(faces.Current(), TopAbs_EDGE); edges.More(); edges.Next())
      BRepLib::BuildPCurveForEdgeOnPlane(TopoDS::Edge(edges.Current()), TopoDS::Face(faces.Current()));
  }
  splines.stand_in(copy);
  return copy;
}

/// Open CASCADE's versions differ in how they escape and wrap text, so it sees only these marks.
constexpr std::string_view name_mark = "@name";

void mark_products(const StepData_StepModel& model, int first_entity, std::size_t index) {
  for (int entity = first_entity; entity <= model.NbEntities(); ++entity) {
    const auto product = Handle(StepBasic_Product)::DownCast(model.Value(entity));
    if (product.IsNull()) continue;
    product->SetId(kernel_text(fmt::format("{}{}", name_mark, index)));
    product->SetName(product->Id());
  }
}

std::string with_names(const std::string& text, const std::vector<NamedShape>& shapes) {
  const std::string opening = fmt::format("'{}", name_mark);
  std::string result;
  result.reserve(text.size());
  std::size_t done = 0;
  for (auto at = text.find(opening); at != std::string::npos; at = text.find(opening, done)) {
    const std::size_t digits = at + opening.size();
    const std::size_t closing = text.find('\'', digits);
    const std::size_t index = std::stoul(text.substr(digits, closing - digits));
    const std::string& name = shapes.at(index).name;
    result.append(text, done, at - done);
    result += step_string(name.empty() ? fmt::format("object {}", index) : name);
    done = closing + 1;
  }
  return result.append(text, done);
}

void write_step_header(const Handle(StepData_StepModel) & model) {
  APIHeaderSection_MakeHeader header(model);
  header.SetName(kernel_text(""));
  header.SetDescriptionValue(1, kernel_text("Epicycle model"));
  header.SetAuthorValue(1, kernel_text(""));
  header.SetOrganizationValue(1, kernel_text(""));
  header.SetOriginatingSystem(kernel_text("Epicycle"));
}

void write_iges_header(IGESData_IGESModel& model) {
  IGESData_GlobalSection header = model.GlobalSection();
  header.SetSendName(kernel_text("Epicycle model"));
  header.SetReceiveName(kernel_text("Epicycle model"));
  header.SetFileName(kernel_text("model.igs"));
  header.SetSystemId(kernel_text("Epicycle"));
  header.SetAuthorName(kernel_text(""));
  header.SetCompanyName(kernel_text(""));
  model.SetGlobalSection(header);
}

std::vector<gp_Ax1> axes_of_revolution(const TopoDS_Shape& shape) {
  std::vector<gp_Ax1> axes;
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    const auto surface =
        Handle(Geom_SurfaceOfRevolution)::DownCast(BRep_Tool::Surface(TopoDS::Face(faces.Current())));
    if (!surface.IsNull()) axes.push_back(surface->Axis());
  }
  return axes;
}

/// IGES gives an axis by two points, and Open CASCADE puts them 1 mm apart. Far from the origin, rounding
/// would then tilt the axis; so the second moves as far out as the first is.
void lengthen_axes(const IGESData_IGESModel& model, int first_entity, const std::vector<gp_Ax1>& axes) {
  for (int entity = first_entity; entity <= model.NbEntities(); ++entity) {
    const auto surface = Handle(IGESGeom_SurfaceOfRevolution)::DownCast(model.Value(entity));
    if (surface.IsNull()) continue;
    IGESGeom_Line& line = *surface->AxisOfRevolution();
    const gp_XYZ start = line.StartPoint().XYZ();
    const auto axis = std::ranges::find_if(axes, [&](const gp_Ax1& each) {
      return each.Location().Distance(start) == 0 &&
             line.EndPoint().Distance(start - each.Direction().XYZ()) == 0;
    });
    if (axis != axes.end()) line.Init(start, start - (1 + start.Modulus()) * axis->Direction().XYZ());
  }
}

void add_to_iges(IGESControl_Writer& writer, const NamedShape& item) {
  const int root = writer.Model()->NbEntities() + 1;  // an entity comes before those it refers to
  if (!writer.AddShape(with_clamped_edges(item.shape))) fail("Open CASCADE cannot express the shape in IGES");
  lengthen_axes(*writer.Model(), root, axes_of_revolution(item.shape));
  if (item.name.empty()) return;
  const Handle(IGESBasic_Name) name = new IGESBasic_Name;
  name->Init(1, kernel_text(iges_string(item.name)));
  writer.Model()->Entity(root)->AddProperty(name);
  writer.AddEntity(name);
}

std::string step_text(const std::vector<NamedShape>& shapes, const ProductTree* tree,
                      std::ostringstream stream) {
  STEPControl_Writer writer;
  const Handle(StepData_StepModel) model = writer.Model();
  std::vector<TransferredWire> wires;
  StepSplines splines;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    for (const TopoDS_Shape& product : step_products_of(with_clamped_edges(shapes[i].shape))) {
      const int first_entity = model->NbEntities() + 1;
      const bool update_graph = false;  // it would cost the whole model's size for each shape
      if (writer.Transfer(lightened_for_step(product, splines), STEPControl_AsIs, update_graph) !=
          IFSelect_RetDone)
        fail("Open CASCADE cannot express the shape in STEP");
      mark_products(*model, first_entity, i);
      if (product.ShapeType() == TopAbs_WIRE) wires.push_back({product, first_entity});
    }
  }
  recast_wires(model, wires);
  if (tree != nullptr) share_equal_surfaces(*model);
  const int last_entity = splines.settle(*model);
  write_step_header(model);
  print_model(StepData_StepWriter(model), Handle(StepData_Protocol)::DownCast(model->Protocol()), "STEP",
              stream);
  std::string text = with_names(splines.restored(std::move(stream).str()), shapes);
  if (tree != nullptr) text.insert(text.rfind("ENDSEC;"), step_assembly_text(*model, *tree, last_entity));
  return text;
}

void print_iges(const std::vector<NamedShape>& shapes, std::ostream& stream) {
  const int brep_mode = 1;  // solids stay solids
  IGESControl_Writer writer("MM", brep_mode);
  for (const NamedShape& item : shapes) add_to_iges(writer, item);
  write_iges_header(*writer.Model());
  writer.ComputeModel();
  print_model(IGESData_IGESWriter(writer.Model()), IGESSelect_WorkLibrary::DefineProtocol(), "IGES", stream);
}

void print_brep(const std::vector<NamedShape>& shapes, std::ostream& stream) {
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  for (const NamedShape& item : shapes) builder.Add(all, item.shape);

  stream << "DBRep_DrawableShape\n";  // DRAW's `restore` looks for it
  const bool with_triangles = false;
  const bool with_normals = false;
  BRepTools::Write(shapes.size() == 1 ? shapes.front().shape : all, stream, with_triangles, with_normals,
                   TopTools_FormatVersion_VERSION_1);
  if (!stream) fail("out of memory, or Open CASCADE could not print the BREP model");
}

}  // namespace

std::string cad_bytes(CadFormat format, const std::vector<NamedShape>& shapes, const ProductTree* tree) {
  return in_kernel([&] {
    BorrowedKernel kernel;
    if (format != CadFormat::brep) require_memory_to_write(shapes);
    kernel.pin_settings(format);
    std::ostringstream stream;
    stream.imbue(std::locale::classic());
    if (format == CadFormat::step) return step_text(shapes, tree, std::move(stream));
    (format == CadFormat::iges ? print_iges : print_brep)(shapes, stream);
    return std::move(stream).str();
  });
}

}  // namespace epicycle::detail
