#include "stellarator/indata.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/check.hpp"
#include "text/text.hpp"

namespace epicycle::detail {
namespace {

/// What VMEC takes where the input is silent.
constexpr int vmec_default_mpol = 6;
constexpr int vmec_default_ntor = 0;

/// Removes these modes, and says which they were. Empty if there were none.
template <class Test>
std::string dropped_modes(Modes& modes, double scale, std::string_view aside, const Test& ignored) {
  std::pair<Mode, Amplitude> largest;
  const size_t count = std::erase_if(modes, [&](const auto& entry) {
    if (!ignored(entry.first)) return false;
    if (std::abs(entry.second.value) > std::abs(largest.second.value)) largest = entry;
    return true;
  });
  if (count == 0) return "";
  const auto [value, line] = largest.second;
  return fmt::format("{} non-zero coefficient{}{}; the largest is {}{}, {:.3g} mm", count,
                     count == 1 ? "" : "s", aside, mode_label(largest.first),
                     line > 0 ? fmt::format(" on line {}", line) : "", std::abs(value) * scale);
}

/// Removes the modes that the input tells VMEC to ignore, with a warning for each cause.
void drop_ignored_modes(Indata& data, double scale, std::vector<std::string>& warnings) {
  const auto drop = [&](const std::string& cause, std::string_view remedy, const auto& ignored) {
    const std::string dropped = dropped_modes(data.modes, scale, ", as in VMEC", ignored);
    if (!dropped.empty()) warnings.push_back(fmt::format("{} leaves out {}; {}", cause, dropped, remedy));
  };
  if (!data.lasym) {
    drop("LASYM = F", "set LASYM = T to keep RBS and ZBC",
         [](const Mode& mode) { return mode.array >= rbs; });
  }
  if (data.mpol) {
    drop(fmt::format("MPOL = {}", *data.mpol), "raise MPOL to keep more",
         [&](const Mode& mode) { return mode.m >= *data.mpol; });
  }
  if (data.ntor) {
    drop(fmt::format("NTOR = {}", *data.ntor), "raise NTOR to keep more",
         [&](const Mode& mode) { return std::abs(mode.n) > *data.ntor; });
  }
}

/// ∫ R²/2 dZ dφ, in the modes' own units. `CyclicSurface::volume` would first search for a double cover,
/// which takes seconds at a high degree.
double volume_within(const Modes& modes, int nfp) {
  int highest_m = 0;
  int highest_n = 0;
  for (const auto& entry : modes) {
    highest_m = std::max(highest_m, entry.first.m);
    highest_n = std::max(highest_n, std::abs(entry.first.n));
  }
  // The integrand is a cubic in the waves, which this grid sums exactly.
  const CyclicSurface surface = boundary_of(modes, nfp, 1);
  const int count_u = 3 * highest_n * nfp + 1;
  const int count_v = 3 * highest_m + 1;
  const Values squares = surface.sample(count_u, count_v).leftCols(2).rowwise().squaredNorm();
  const double turn = surface.domain_u().high;
  return turn * turn / 2 * std::abs(squares.dot(surface.sample(count_u, count_v, 0, 1).col(2))) /
         squares.size();
}

/// Many files are written for other programs, which keep every mode. So these stay, and the warning says
/// what VMEC would make of them.
void warn_of_default_cuts(const Indata& data, double scale, std::vector<std::string>& warnings) {
  Modes kept = data.modes;
  std::vector<std::string> found;
  const auto try_default = [&](std::string_view key, int value, const auto& ignored) {
    const std::string dropped = dropped_modes(kept, scale, "", ignored);
    if (dropped.empty()) return;
    found.push_back(
        fmt::format("{0} is not set, so every mode is kept, but VMEC would take {0} = {1} and leave out {2}; "
                    "set {0} to say which is meant",
                    key, value, dropped));
  };
  if (!data.mpol)
    try_default("MPOL", vmec_default_mpol, [](const Mode& mode) { return mode.m >= vmec_default_mpol; });
  if (!data.ntor)
    try_default("NTOR", vmec_default_ntor,
                [](const Mode& mode) { return std::abs(mode.n) > vmec_default_ntor; });
  if (found.empty()) return;
  const double cubic_metres = std::pow(scale / 1000, 3);
  const double own = volume_within(data.modes, data.nfp.value_or(1));
  try {
    found.back() += fmt::format(" (VMEC's boundary holds {:.3g} m^3, and this one {:.3g})",
                                cubic_metres * volume_within(kept, data.nfp.value_or(1)), cubic_metres * own);
  } catch (const Error&) {
    found.back() += " (VMEC would have no boundary left)";
  }
  warnings.insert(warnings.end(), found.begin(), found.end());
}

/// With LVOLUME_RFIX, VMEC takes the volume to grow as the sections' area does, so it is met only nearly.
void scale_to_volume(Indata& data, std::vector<std::string>& warnings) {
  const double ratio = data.tvolume / volume_within(data.modes, data.nfp.value_or(1));
  if (!std::isfinite(ratio)) fail("the boundary encloses no volume, so TVOLUME cannot scale it");
  const double factor = data.lvolume_rfix ? std::sqrt(ratio) : std::cbrt(ratio);
  for (auto& [mode, amplitude] : data.modes) {
    if (mode.m > 0 || !data.lvolume_rfix) amplitude.value *= factor;
  }
  warnings.push_back(
      fmt::format("TVOLUME = {:g} scales {} by {:.6g}, as in VMEC; remove it to keep the modes as given",
                  data.tvolume, data.lvolume_rfix ? "the modes with m > 0" : "the boundary", factor));
}

}  // namespace

FileModel model_of_indata(Indata data, const std::string& name, double scale) {
  FileModel model{{}, data.nfp};
  erase_idle_modes(data.modes);
  drop_ignored_modes(data, scale, model.warnings);
  warn_of_default_cuts(data, scale, model.warnings);
  if (data.lfreeb && lower_case(trimmed(data.mgrid_file)) != "none") {
    model.warnings.emplace_back(
        "MGRID_FILE is set and LFREEB is not F, so this boundary is only the first guess of a free-boundary "
        "run; "
        "the plasma's final shape is in that run's wout file");
  } else if (data.tvolume > 0) {
    scale_to_volume(data, model.warnings);
  }
  if (!data.nfp && std::ranges::any_of(data.modes, [](const auto& mode) { return mode.first.n != 0; }))
    model.warnings.emplace_back("NFP is not set, so the boundary has one field period");
  model.objects.push_back({name, boundary_of(std::move(data.modes), data.nfp.value_or(1), scale)});
  return model;
}

}  // namespace epicycle::detail
