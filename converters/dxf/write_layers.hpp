#pragma once

#include <map>
#include <string>
#include <vector>

namespace epicycle::detail {

/// Gives each name a layer of its own, within what DXF allows. Objects without a name go to the layer 0.
class LayerNames {
 public:
  /// The same name gets the same layer. Adds a warning if the two differ.
  std::string layer_for(const std::string& name, std::vector<std::string>& warnings);
  const std::vector<std::string>& all() const { return layers_; }

 private:
  std::vector<std::string> layers_{"0"};
  std::map<std::string, std::string> layer_of_{{"", "0"}, {"0", "0"}};
  /// Layers ignore letter case. Each has the last number that told another name from it. What is on Defpoints
  /// is never plotted.
  std::map<std::u32string, int> taken_{{U"0", 1}, {U"defpoints", 1}};
};

}  // namespace epicycle::detail
