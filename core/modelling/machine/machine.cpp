#include "modelling/machine/machine.hpp"

#include <set>

#include "epicycle/limits.hpp"
#include "modelling/build.hpp"
#include "modelling/machine/coil_set.hpp"
#include "modelling/machine/radial_build.hpp"
#include "modelling/tried_offer.hpp"
#include "numeric/check.hpp"
#include "numeric/workers.hpp"

namespace epicycle::detail {
namespace {

/// Of the boundary's diagonal. At the usual 1e-7, a blanket's STEP file would take hundreds of megabytes.
constexpr double machine_tolerance_share = 1e-5;

void require_machine_names(const Machine& machine) {
  if (machine.layers.size() > limits::layers)
    fail("there are more layers than the limit of {}", limits::layers);
  const auto require_short = [](const std::string& text) {
    if (text.size() > limits::name_bytes)
      fail("{} is longer than the limit of {} bytes", in_quotes(text), limits::name_bytes);
  };
  require_short(machine.boundary.name);
  std::set<std::string> taken{"plasma"};
  for (const Layer& layer : machine.layers) {
    if (layer.name.empty()) fail({Error::Kind::usage, "name"}, "layer {} has no name", taken.size());
    if (!taken.insert(layer.name).second)
      fail({Error::Kind::usage, "name"}, "two solids are named {}; give the layer another name",
           in_quotes(layer.name));
    require_short(layer.name);
    require_short(layer.material);
  }
  if (!machine.coils) return;
  for (const Object& curve : machine.coils->curves) require_short(curve.name);
  require_short(machine.coils->material);
  require_short(machine.coils->casing_material);
}

/// Jobs that need nothing of one another.
class MachineStage {
 public:
  void add(std::string label, std::function<void()> work) {
    jobs_.emplace_back(std::move(label), std::move(work));
  }

  void run(const MachineOptions& options) const {
    const auto tell = [&](std::size_t i) {
      if (options.progress)
        options.progress(fmt::format("{} ({} of {})", jobs_[i].first, i + 1, jobs_.size()));
    };
    in_parallel(
        jobs_.size(), [&](std::size_t i) { jobs_[i].second(); }, tell);
  }

 private:
  std::vector<std::pair<std::string, std::function<void()>>> jobs_;
};

Assembly machine_within(const Machine& machine, const MachineOptions& options, std::optional<double> asked) {
  const std::optional<Interval> sector =
      machine.sector ? std::optional(rising_sector(*machine.sector)) : std::nullopt;
  RadialBuild layers(machine, sector);
  NurbsOptions nurbs = options.nurbs;
  nurbs.tolerance = asked.value_or(machine_tolerance_share * layers.base().size);
  Assembly assembly{.name = machine.boundary.name.empty() ? "machine" : machine.boundary.name};
  std::optional<CoilSet> coils;
  if (machine.coils)
    at_place("the coils", [&] { coils.emplace(*machine.coils, sector, nurbs, assembly.warnings); });

  // What can be refused comes first, and then the longest jobs, which are the outermost skins.
  MachineStage checks;
  for (std::size_t k = 0; k < layers.size(); ++k)
    checks.add("checking " + in_quotes(layers.name(k)), [&, k] { layers.inspect(k); });
  for (std::size_t k = 0; coils && k < coils->shapes(); ++k)
    checks.add("sweeping " + in_quotes(coils->name_of_shape(k)), [&, k] { coils->build(k); });
  checks.run(options);

  const OuterSkin outside(layers.outermost());
  MachineStage fits;
  for (std::size_t k = layers.size(); k-- > 0;)
    fits.add("fitting " + in_quotes(layers.name(k)),
             [&, k] { layers.fit(k, *nurbs.tolerance, nurbs.degree); });
  for (std::size_t k = 0; coils && k < coils->size(); ++k)
    fits.add("measuring " + in_quotes(coils->name(k)), [&, k] { coils->measure(k, outside); });
  fits.run(options);

  const std::string outermost = layers.name(layers.size() - 1);
  std::move(layers).add_to(assembly);
  if (coils) std::move(*coils).add_to(assembly, outermost);
  return assembly;
}

}  // namespace

Assembly assembly_of(const Machine& machine, const MachineOptions& options) {
  require_machine_names(machine);
  if (options.nurbs.exact)
    fail({Error::Kind::unsuited, "exact"}, "a machine has no exact NURBS form; ask for a tolerance instead");
  if (options.nurbs.tolerance) require_positive(*options.nurbs.tolerance, "the tolerance");
  return with_offer_tried(options.nurbs.tolerance, [&](std::optional<double> tolerance) {
    return machine_within(machine, options, tolerance);
  });
}

int field_periods_of(const Geometry& boundary) {
  const Surface* surface = as_surface(boundary);
  if (!std::holds_alternative<CyclicSurface>(boundary) || surface->solid_defect()) return 1;
  const BaseSurface base(*surface);
  const int periods = Parallel(base, 0).periods();
  return periods == Parallel::most_periods ? 1 : periods;
}

}  // namespace epicycle::detail
