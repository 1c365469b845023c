#pragma once

#include "stellarator/file_model.hpp"
#include "stellarator/modes.hpp"

namespace epicycle::detail {

/// What an input of VMEC says of the boundary, in a namelist or in the JSON of VMEC++.
struct Indata {
  std::optional<int> nfp{};
  std::optional<int> mpol{};
  std::optional<int> ntor{};
  bool lasym = false;
  bool lfreeb = true;
  std::string mgrid_file = "NONE";
  /// If positive, the volume to which the boundary is scaled; with `lvolume_rfix`, about its middle line.
  double tvolume = 0;
  bool lvolume_rfix = false;
  Modes modes{};
};

/// The boundary that VMEC starts from, with a warning wherever that is not simply the modes given.
FileModel model_of_indata(Indata data, const std::string& name, double scale);

}  // namespace epicycle::detail
