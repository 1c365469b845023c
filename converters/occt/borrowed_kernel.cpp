#include "occt/borrowed_kernel.hpp"

#include <IGESControl_Controller.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Controller.hxx>
#include <UnitsMethods.hxx>

#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

constexpr std::pair<const char*, const char*> pinned_settings[] = {
    {"xstep.cascade.unit", "MM"},
    {"write.precision.mode", "Max"},
    {"write.step.assembly", "Off"},
    {"read.iges.bspline.continuity", "0"},  // or it would smooth corners away
    // The rest are Open CASCADE's defaults.
    {"read.encoderegularity.angle", "0.01"},
    {"read.iges.bspline.approxd1.mode", "Off"},
    {"read.iges.faulty.entities", "Off"},
    {"read.iges.onlyvisible", "Off"},
    {"read.iges.resource.name", "IGES"},
    {"read.iges.sequence", "FromIGES"},
    {"read.maxprecision.mode", "Preferred"},
    {"read.maxprecision.val", "1."},
    {"read.precision.mode", "File"},
    {"read.precision.val", "1.e-03"},
    {"read.stdsameparameter.mode", "Off"},
    {"read.step.all.shapes", "Off"},
    {"read.step.assembly.level", "all"},
    {"read.step.constructivegeom.relationship", "OFF"},
    {"read.step.ideas", "Off"},
    {"read.step.nonmanifold", "Off"},
    {"read.step.product.context", "all"},
    {"read.step.product.mode", "ON"},
    {"read.step.resource.name", "STEP"},
    {"read.step.root.transformation", "ON"},
    {"read.step.sequence", "FromSTEP"},
    {"read.step.shape.aspect", "ON"},
    {"read.step.shape.relationship", "ON"},
    {"read.step.shape.repr", "All"},
    {"read.surfacecurve.mode", "Default"},
    {"step.angleunit.mode", "File"},
    {"write.convertsurface.mode", "Off"},
    {"write.iges.offset.mode", "On"},
    {"write.iges.plane.mode", "Plane"},
    {"write.iges.resource.name", "IGES"},
    {"write.iges.sequence", "ToIGES"},
    {"write.step.nonmanifold", "Off"},
    {"write.step.resource.name", "STEP"},
    {"write.step.schema", "AP214IS"},
    {"write.step.sequence", "ToSTEP"},
    {"write.step.unit", "MM"},
    {"write.step.vertex.mode", "Compound"},
    {"write.surfacecurve.mode", "On"}};

}  // namespace

std::scoped_lock<std::mutex> turn_at_kernel() {
  static std::mutex mutex;
  return std::scoped_lock(mutex);
}

BorrowedKernel::BorrowedKernel()
    : lock_(turn_at_kernel()),
      printers_(Message::DefaultMessenger()->Printers()),
      length_unit_(UnitsMethods::GetCasCadeLengthUnit()) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
}

BorrowedKernel::~BorrowedKernel() {
  for (const auto& [name, value] : settings_) Interface_Static::SetCVal(name, value.c_str());
  UnitsMethods::SetCasCadeLengthUnit(length_unit_);
  Message::DefaultMessenger()->ChangePrinters() = printers_;
}

void BorrowedKernel::pin_settings(CadFormat format) {
  if (format == CadFormat::brep) return;
  // A setting exists only once its format's controller has been initialised.
  if (format == CadFormat::step) STEPControl_Controller::Init();
  if (format == CadFormat::iges) IGESControl_Controller::Init();
  for (const auto& [name, value] : pinned_settings) {
    if (!Interface_Static::IsPresent(name)) continue;
    std::string before = Interface_Static::CVal(name);
    if (before == value) continue;
    settings_.emplace_back(name, std::move(before));
    if (!Interface_Static::SetCVal(name, value))
      fail("Open CASCADE refuses the setting {} = {}", name, value);
  }
  UnitsMethods::SetCasCadeLengthUnit(1.0);
}

}  // namespace epicycle::detail
