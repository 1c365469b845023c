#include "modelling/machine/radial_build.hpp"

#include <algorithm>

#include "modelling/machine/gap.hpp"
#include "modelling/machine/palette.hpp"
#include "modelling/wall/room.hpp"
#include "modelling/wall/wall.hpp"
#include "numeric/check.hpp"

namespace epicycle::detail {
namespace {

constexpr SizeName layer_size{"a layer", "thickness"};

BaseSurface base_of_boundary(const Object& boundary) {
  return at_place("the boundary", [&] {
    const Surface* surface = as_surface(boundary.geometry);
    if (surface == nullptr)
      fail({Error::Kind::unsuited, "boundary"}, "it must be a closed surface, not a curve");
    return BaseSurface(*surface);
  });
}

}  // namespace

RadialBuild::RadialBuild(const Machine& machine, std::optional<Interval> sector)
    : machine_(machine), base_(base_of_boundary(machine.boundary)), sector_(sector) {
  const bool in_section = machine.normal == Machine::Normal::section;
  if (sector) at_place("the boundary", [&] { require_ring_about_z(base_); });
  if (in_section && !sector)
    at_place("the boundary", [&] { require_ring_about_z(base_, "a normal within sections", "normal"); });
  if (sector && is_whole_turn(*sector)) sector_.reset();
  skins_.reserve(machine.layers.size() + 1);  // a survey points to its parallel
  skins_.push_back({"plasma", "", Parallel::under_layers(base_, in_section)});
  for (const Layer& layer : machine.layers) {
    const Parallel parallel = at_place("layer " + in_quotes(layer.name), [&] {
      Parallel outside = skins_.back().parallel.with_layer(layer.thickness);
      if (const double least = layer.thickness.table.minCoeff(); least <= 0)
        fail({Error::Kind::invalid, "thickness"}, "a thickness must be positive, not {:.6g} mm", least);
      return outside;
    });
    skins_.push_back({layer.name, layer.material, parallel});
  }
}

std::string RadialBuild::place(std::size_t k) const {
  return k == 0 ? "the boundary" : "layer " + in_quotes(name(k));
}

void RadialBuild::inspect(std::size_t k) {
  Skin& skin = skins_[k];
  at_place(place(k), [&] {
    if (k > 0 || size() == 1) skin.survey.emplace(skin.parallel);
    if (k == 0) return;
    skin.room = room_beyond(*skin.survey, layer_size, sector_.has_value());
    skin.least_thickness = least_thickness_of(*skin.survey);
    if (k + 1 < size()) skin.survey.reset();
  });
}

void RadialBuild::fit(std::size_t k, double tolerance, int degree) {
  Skin& skin = skins_[k];
  const double thinnest = std::min(skin.least_thickness, skins_[std::min(k + 1, size() - 1)].least_thickness);
  const double volume_share = volume_share_for(*as_surface(machine_.boundary.geometry), thinnest);
  // The boundary is a short series, so a few more poles keep the volume of a thin first wall true.
  const double share = k == 0 ? 1.0 / 16 : 1;
  skin.fitted = at_place(place(k), [&] {
    return with_tolerance_share(share, "the boundary gets a sixteenth of it", [&] {
      return skin_within_room(skin.parallel, {share * tolerance, degree, volume_share, sector_},
                              std::min(skin.room, thinnest));
    });
  });
}

void RadialBuild::add_to(Assembly& assembly) && {
  const ObjectReport described = described_part(machine_.boundary, "solid").report;
  Instance instance{assembly.bodies.size()};
  brep::Brep shape;
  if (sector_) shape.narrows = narrows_of_sector(skins_.back().parallel, *sector_);
  std::optional<brep::Skin> inner;
  for (std::size_t k = 0; k < size(); ++k) {
    Skin& skin = skins_[k];
    ObjectReport& report = instance.pieces.emplace_back(described);
    report_on_skins(skin.fitted, k > 0 ? &skins_[k - 1].fitted : nullptr, report);
    report.name = skin.name;
    report.material = skin.material;
    report.colour = k == 0 ? plasma_colour : layer_colours[(k - 1) % layer_colours.size()];
    if (k > 0) report.least_thickness = skin.least_thickness;
    if (skin.least_thickness < shape.narrows.size) shape.narrows = {skin.least_thickness, "a layer"};

    std::vector<brep::Skin> sides{add_grid(shape, std::move(skin.fitted.grid))};
    if (inner) sides.push_back(inside_out(*inner));
    add_solid_between(shape, sides, sector_);
    inner = std::move(sides.front());
  }
  assembly.bodies.push_back({std::move(shape), "the plasma and its layers"});
  assembly.instances.push_back(std::move(instance));
}

}  // namespace epicycle::detail
