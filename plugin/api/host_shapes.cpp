#include "api/host_shapes.hpp"

#include "brep_text/writer.hpp"
#include "modelling/build.hpp"
#include "modelling/machine/machine.hpp"
#include "modelling/measure.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {

HostShape built_shape(const std::vector<Object>& objects, const Build& build, double offset,
                      const NurbsOptions& options, const std::optional<Interval>& sector,
                      const Symmetry& symmetry) {
  if (objects.empty()) fail("there is nothing to build from");
  const Assembly assembly = assembly_of(objects, parts_of(objects, build, offset, options, sector), symmetry);
  BrepText text;
  text.add(assembly);
  return {std::move(text).finish(), assembly.warnings};
}

HostMachine machine_shape(const Machine& machine, const NurbsOptions& options) {
  const Assembly assembly = assembly_of(machine, {options});
  BrepText text;
  text.add(assembly);
  return {std::move(text).finish(), {assembly.reports(), assembly.warnings}};
}

HostShape jointed_shape(const Object& object, const NurbsOptions& options, const std::vector<double>& joints,
                        bool face) {
  const Part part = jointed_part(object, options, joints, face);
  BrepText text;
  at_place(object_place(object, 0), [&] { text.add(part.brep); });
  return {std::move(text).finish(), part.warnings};
}

}  // namespace epicycle::detail
