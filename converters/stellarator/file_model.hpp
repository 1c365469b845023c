#pragma once

#include "epicycle/limits.hpp"
#include "epicycle/model.hpp"
#include "epicycle/modelling.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {

/// A model, and what its file says of symmetry.
struct FileModel : Model {
  /// Of its surface, which may be more symmetric than that.
  std::optional<int> field_periods{};
  /// Whether the reader has made the copies that `nfp` asks for, as a FOCUS file's flags say.
  bool copied = false;
};

/// The copies that are still to be made, of those that were asked for.
inline Symmetry copies_left(const FileModel& model, const Symmetry& asked,
                            std::vector<std::string>& warnings) {
  if (model.copied && asked.stellsym)
    warnings.emplace_back("stellsym has no effect, as the file's flags say which coils have images");
  return model.copied ? Symmetry{} : asked;
}

/// A few bytes can ask for a large net, or refer to one again. This keeps a file's sum within memory.
class NetBudget {
 public:
  void spend_on(const Geometry& form) {
    constexpr Eigen::Index most = 10 * limits::net_points;
    if (const auto* surface = std::get_if<CyclicSurface>(&form)) spent_ += surface->net().points.rows();
    if (const auto* curve = std::get_if<TrigCurve>(&form)) spent_ += curve->points().rows();
    if (spent_ > most) fail("the file's shapes are past the limit of {} coefficients together", most);
  }

 private:
  Eigen::Index spent_ = 0;
};

}  // namespace epicycle::detail
