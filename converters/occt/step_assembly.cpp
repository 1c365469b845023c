#include "occt/step_assembly.hpp"

#include <fmt/ranges.h>

#include <StepBasic_ApplicationContext.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepBasic_ProductDefinitionContext.hxx>
#include <StepGeom_Axis2Placement3d.hxx>
#include <StepRepr_PropertyDefinition.hxx>
#include <StepRepr_Representation.hxx>
#include <StepRepr_RepresentationContext.hxx>
#include <StepShape_ShapeDefinitionRepresentation.hxx>

#include "numeric/check.hpp"
#include "occt/names.hpp"

namespace epicycle::detail {
namespace {

/// The numbers of a product's entities.
struct StepProduct {
  int definition = 0;
  int application = 0;
  int representation = 0;
  int context = 0;
  int origin = 0;
  std::vector<int> shapes{};
};

/// In the order in which they were transferred.
std::vector<StepProduct> products_in(const StepData_StepModel& model) {
  std::vector<StepProduct> products;
  for (int entity = 1; entity <= model.NbEntities(); ++entity) {
    const auto link = Handle(StepShape_ShapeDefinitionRepresentation)::DownCast(model.Value(entity));
    if (link.IsNull()) continue;
    const Handle(StepBasic_ProductDefinition) definition =
        link->Definition().PropertyDefinition()->Definition().ProductDefinition();
    const Handle(StepRepr_Representation) representation = link->UsedRepresentation();
    StepProduct& product = products.emplace_back(StepProduct{
        model.Number(definition), model.Number(definition->FrameOfReference()->FrameOfReference()),
        model.Number(representation), model.Number(representation->ContextOfItems())});
    for (int i = 1; i <= representation->NbItems(); ++i) {
      const Handle(StepRepr_RepresentationItem) item = representation->ItemsValue(i);
      if (item->IsKind(STANDARD_TYPE(StepGeom_Axis2Placement3d))) {
        product.origin = model.Number(item);
      } else {
        product.shapes.push_back(model.Number(item));
      }
    }
  }
  return products;
}

/// Each method follows the CAx-IF's recommended practice for its subject.
class StepEntities {
 public:
  explicit StepEntities(int last) : last_(last) {}

  std::string text() && { return std::move(text_); }

  template <class... Args>
  int add(fmt::format_string<Args...> format, Args&&... args) {
    text_ += fmt::format("#{} = {};\n", ++last_, fmt::format(format, std::forward<Args>(args)...));
    return last_;
  }

  int placement(const Eigen::Matrix3d& turn) {
    const auto direction = [&](int axis) {
      return add("DIRECTION('',({:.16E},{:.16E},{:.16E}))", turn(0, axis), turn(1, axis), turn(2, axis));
    };
    const int origin = add("CARTESIAN_POINT('',(0.,0.,0.))");
    const int z = direction(2);
    return add("AXIS2_PLACEMENT_3D('',#{},#{},#{})", origin, z, direction(0));
  }

  int millimetre_context() {
    const int length = add("( LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.) )");
    const int angle = add("( NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.) )");
    const int solid_angle = add("( NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT() )");
    const int accuracy =
        add("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.E-07),#{},'distance_accuracy_value','')", length);
    return add(
        "( GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#{})) "
        "GLOBAL_UNIT_ASSIGNED_CONTEXT((#{},#{},#{})) REPRESENTATION_CONTEXT('','3D') )",
        accuracy, length, angle, solid_angle);
  }

  StepProduct assembly(const std::string& name, int application, const std::vector<int>& placements) {
    const int product = add("PRODUCT({0},{0},'',(#{1}))", step_string(name),
                            add("PRODUCT_CONTEXT('',#{},'mechanical')", application));
    add("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#{}))", product);
    const int formation = add("PRODUCT_DEFINITION_FORMATION('','',#{})", product);
    const int definition =
        add("PRODUCT_DEFINITION('design','',#{},#{})", formation,
            add("PRODUCT_DEFINITION_CONTEXT('part definition',#{},'design')", application));
    const int origin = placement(Eigen::Matrix3d::Identity());
    const int representation = add("SHAPE_REPRESENTATION('',(#{},\n  #{}),#{})", origin,
                                   fmt::join(placements, ",\n  #"), millimetre_context());
    add("SHAPE_DEFINITION_REPRESENTATION(#{},#{})", add("PRODUCT_DEFINITION_SHAPE('','',#{})", definition),
        representation);
    return {definition, application, representation};
  }

  void occurrence(const std::string& name, std::size_t number, const StepProduct& whole,
                  const StepProduct& part, int placement) {
    const int usage = add("NEXT_ASSEMBLY_USAGE_OCCURRENCE('{}',{},'',#{},#{},$)", number, step_string(name),
                          whole.definition, part.definition);
    const int relation = add(
        "( REPRESENTATION_RELATIONSHIP('','',#{},#{}) REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#{}) "
        "SHAPE_REPRESENTATION_RELATIONSHIP() )",
        part.representation, whole.representation,
        add("ITEM_DEFINED_TRANSFORMATION('','',#{},#{})", part.origin, placement));
    add("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#{},#{})", relation,
        add("PRODUCT_DEFINITION_SHAPE('Placement','Placement of an item',#{})", usage));
  }

  void colour(const StepProduct& product, const std::string& code) {
    const auto channel = [&](std::size_t k) {
      return std::stoi(code.substr(1 + 2 * k, 2), nullptr, 16) / 255.0;
    };
    int style = add("COLOUR_RGB('',{:.6f},{:.6f},{:.6f})", channel(0), channel(1), channel(2));
    style = add("FILL_AREA_STYLE_COLOUR('',#{})", style);
    style = add("FILL_AREA_STYLE('',(#{}))", style);
    style = add("SURFACE_STYLE_FILL_AREA(#{})", style);
    style = add("SURFACE_SIDE_STYLE('',(#{}))", style);
    style = add("SURFACE_STYLE_USAGE(.BOTH.,#{})", style);
    style = add("PRESENTATION_STYLE_ASSIGNMENT((#{}))", style);
    for (const int shape : product.shapes) {
      add("MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(#{}),#{})",
          add("STYLED_ITEM('color',(#{}),#{})", style, shape), product.context);
    }
  }

  void material(const StepProduct& product, const std::string& name) {
    const int property =
        add("PROPERTY_DEFINITION('material property','material name',#{})", product.definition);
    const int item = add("DESCRIPTIVE_REPRESENTATION_ITEM({},'')", step_string(name));
    add("PROPERTY_DEFINITION_REPRESENTATION(#{},#{})", property,
        add("REPRESENTATION('material name',(#{}),#{})", item, product.context));
  }

 private:
  int last_;
  std::string text_;
};

}  // namespace

std::string step_assembly_text(const StepData_StepModel& model, const ProductTree& tree, int last_entity) {
  const std::vector<StepProduct> products = products_in(model);
  if (products.size() != tree.finishes.size() || std::ranges::count(products, 0, &StepProduct::origin) > 0)
    fail("Open CASCADE did not make one STEP product of each solid");
  StepEntities entities(last_entity);
  std::vector<int> placements;
  placements.reserve(tree.occurrences.size());
  for (const ProductTree::Occurrence& each : tree.occurrences)
    placements.push_back(entities.placement(each.turn));
  const StepProduct whole = entities.assembly(tree.name, products[0].application, placements);
  for (std::size_t i = 0; i < placements.size(); ++i) {
    const ProductTree::Occurrence& each = tree.occurrences[i];
    entities.occurrence(each.name.empty() ? fmt::format("object {}", i) : each.name, i + 1, whole,
                        products.at(each.product), placements[i]);
  }
  for (std::size_t i = 0; i < products.size(); ++i) {
    if (!tree.finishes[i].colour.empty()) entities.colour(products[i], tree.finishes[i].colour);
    if (!tree.finishes[i].material.empty()) entities.material(products[i], tree.finishes[i].material);
  }
  return std::move(entities).text();
}

}  // namespace epicycle::detail
