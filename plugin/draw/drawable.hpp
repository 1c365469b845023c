#pragma once

#include <Draw_Drawable3D.hxx>
#include <optional>

#include "api/support.hpp"
#include "epicycle/report.hpp"

namespace epicycle::draw {

/// A curve or a surface as a DRAW variable. DRAW's `save` writes the name of this class into files.
class Epicycle_Drawable : public Draw_Drawable3D {
  DEFINE_STANDARD_RTTI_INLINE(Epicycle_Drawable, Draw_Drawable3D)

 public:
  explicit Epicycle_Drawable(Object object, std::optional<double> deviation = {},
                             std::optional<CamReport> cam = {});

  const Object& object() const { return object_; }
  /// Of the fit or the offset that made it.
  std::optional<double> deviation() const { return deviation_; }
  /// Of the fit to a polar table that made it.
  const std::optional<CamReport>& cam() const { return cam_; }
  void show(const SvgOptions& style);

  void DrawOn(Draw_Display& display) const override;
  Handle(Draw_Drawable3D) Copy() const override;
  void Dump(Standard_OStream& stream) const override;
  void Save(Standard_OStream& stream) const override;
  void Whatis(Draw_Interpretor& draw) const override;
  /// The inverse of Save. Null, after a message, if the text is damaged.
  static Handle(Draw_Drawable3D) restored(Standard_IStream& stream);

 private:
  Object object_;
  std::optional<double> deviation_;
  std::optional<CamReport> cam_;
  SvgOptions style_;
  /// Made when a view first needs it, so that a batch run never pays for it.
  mutable std::optional<detail::Drawing> drawing_;
};

}  // namespace epicycle::draw
