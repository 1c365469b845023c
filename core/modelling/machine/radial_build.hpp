#pragma once

#include "epicycle/machine.hpp"
#include "modelling/assembly.hpp"
#include "modelling/wall/skin.hpp"
#include "modelling/wall/survey.hpp"

namespace epicycle::detail {

/// The plasma and its layers. Skin 0 is the boundary, and skin k the outside of layer k. Threads may share
/// the work of each step, by skins. The machine must outlive it.
class RadialBuild {
 public:
  /// A sector must rise, by at most a turn.
  RadialBuild(const Machine& machine, std::optional<Interval> sector);
  RadialBuild(const RadialBuild&) = delete;
  RadialBuild& operator=(const RadialBuild&) = delete;

  std::size_t size() const { return skins_.size(); }
  const std::string& name(std::size_t k) const { return skins_[k].name; }
  const BaseSurface& base() const { return base_; }

  /// First for all: throws Error if the layer folds or runs into itself, and finds its least thickness.
  void inspect(std::size_t k);
  /// Of the outside of the last layer, once that is inspected.
  const Survey& outermost() const { return *skins_.back().survey; }
  /// Then for all.
  void fit(std::size_t k, double tolerance, int degree);
  /// Last. It becomes the assembly's next body.
  void add_to(Assembly& assembly) &&;

 private:
  struct Skin {
    std::string name;
    std::string material;
    Parallel parallel;
    std::optional<Survey> survey{};
    double room = infinity;
    double least_thickness = infinity;
    ParallelSkin fitted{};
  };

  std::string place(std::size_t k) const;

  const Machine& machine_;
  BaseSurface base_;
  std::optional<Interval> sector_;
  std::vector<Skin> skins_;
};

}  // namespace epicycle::detail
