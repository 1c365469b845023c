#pragma once

#include <string>

#include "brep/brep.hpp"
#include "brep/elementary.hpp"
#include "modelling/assembly.hpp"

namespace epicycle::detail {

/// The one way from a Brep to a kernel: Open CASCADE's BREP text, which every version reads, in this process
/// and in a Python host that brings a version of its own. Every double arrives unchanged.
class BrepText {
 public:
  /// Throws Error if the shape is faulty, or too small for the kernel to resolve.
  void add(const brep::Brep& shape);
  /// Each body once, and each instance as a location of it. Errors name the body.
  void add(const Assembly& assembly);
  /// The shape that was added, or a compound of several.
  std::string finish() &&;

 private:
  /// A numbered list of curves or surfaces.
  struct Section {
    std::string text{};
    std::size_t count = 0;
  };
  /// A vertex, edge, wire, face, shell, solid or compound, and the earlier ones that it consists of.
  struct Element {
    std::string head;
    bool closed = false;
    std::vector<brep::Use> children{};
    /// For each child, if any has one; 0 is none.
    std::vector<std::size_t> locations{};
  };

  brep::Use add_element(Element element);
  void add_edge(const brep::Edge& edge);
  brep::Use add_wire(const brep::Brep& shape, brep::Loop loop);
  brep::Use add_face(const brep::Brep& shape, const brep::Face& face);
  void add_isolines(const brep::Patch& patch, const brep::Loop& loop, brep::ParameterMap u,
                    brep::ParameterMap v, bool turned = false);

  Section locations_;
  Section isolines_;
  Section curves_;
  Section surfaces_;
  std::vector<Element> elements_;
  Element roots_{"Co\n"};
  /// Of the shape being added.
  double tolerance_ = 0;
  std::size_t first_vertex_ = 0;
  std::size_t first_edge_ = 0;
};

}  // namespace epicycle::detail
