#include "api/host_shapes.hpp"

#include "brep_text/writer.hpp"
#include "modelling/build.hpp"
#include "modelling/measure.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {

HostShape built_shape(const std::vector<Object>& objects, const Build& build, double offset,
                      const NurbsOptions& options, const std::optional<Interval>& sector) {
  if (objects.empty()) fail("there is nothing to build from");
  BrepText text;
  std::vector<std::string> warnings;
  for (const Part& part : parts_of(objects, build, offset, options, sector)) {
    at_place(part_place(objects, part), [&] { text.add(part.brep); });
    warnings.insert(warnings.end(), part.warnings.begin(), part.warnings.end());
  }
  return {std::move(text).finish(), warnings};
}

HostShape jointed_shape(const Object& object, const NurbsOptions& options, const std::vector<double>& joints,
                        bool face) {
  const Part part = jointed_part(object, options, joints, face);
  BrepText text;
  at_place(object_place(object, 0), [&] { text.add(part.brep); });
  return {std::move(text).finish(), part.warnings};
}

}  // namespace epicycle::detail
