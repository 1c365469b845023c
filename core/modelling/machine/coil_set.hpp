#pragma once

#include "epicycle/machine.hpp"
#include "modelling/assembly.hpp"
#include "modelling/machine/gap.hpp"

namespace epicycle::detail {

/// The coils that a machine keeps, of which those that are images of one another are built once. Threads may
/// share the work of each step. The coils must outlive it.
class CoilSet {
 public:
  /// A sector must rise, by at most a turn. Warnings say what was left out.
  CoilSet(const Coils& coils, const std::optional<Interval>& sector, const NurbsOptions& options,
          std::vector<std::string>& warnings);

  std::size_t shapes() const { return shapes_.size(); }
  std::size_t size() const { return coils_.size(); }
  const std::string& name(std::size_t coil) const { return coils_[coil].path.name; }
  const std::string& name_of_shape(std::size_t shape) const { return name(shapes_[shape].coil); }

  /// First for all shapes.
  void build(std::size_t shape);
  /// Then for all coils. One that is another, turned by whole periods of the skin, is measured with that.
  void measure(std::size_t coil, const OuterSkin& skin);
  /// Last. `outermost` is how a warning names that skin's solid.
  void add_to(Assembly& assembly, const std::string& outermost) &&;

 private:
  struct Coil {
    Object path;
    std::size_t shape = 0;
    /// From its shape's first coil, and how far that then is from this one.
    Eigen::Matrix3d turn = Eigen::Matrix3d::Identity();
    double miss = 0;
    std::size_t measured_as = 0;
    double clearance = 0;
  };
  struct Shape {
    std::size_t coil = 0;
    brep::Brep brep{};
    /// Of the coil, and of its casing.
    std::vector<ObjectReport> pieces{};
  };

  void sort_into_shapes(double slack);

  const Coils& given_;
  NurbsOptions options_;
  std::vector<Coil> coils_;
  std::vector<Shape> shapes_;
};

}  // namespace epicycle::detail
