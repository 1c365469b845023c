#pragma once

#include "drawable.hpp"
#include "words.hpp"

/// DRAW's variables, by name.
namespace epicycle::draw {

/// Throws Error if there is no such DRAW variable.
Handle(Draw_Drawable3D) any_variable(const std::string& name);
/// Throws Error unless the variable holds one of Epicycle's objects.
Handle(Epicycle_Drawable) variable(const std::string& name);
/// An object without a name of its own takes the variable's.
Object object_in(const std::string& name);
/// How a message names the variable's object.
std::string place_of(const std::string& name);

/// The name in Tcl's spelling. Throws Error where DRAW would drop the result without a word, or lose an
/// array.
std::string settable(const std::string& name);

/// Each gives the list of the variables that it set. Several objects go into name_1, name_2 and so on.
std::string assign(const std::string& name, const Object& object, std::optional<double> deviation = {},
                   std::optional<CamReport> cam = {});
std::string assign_all(const std::string& name, const std::vector<Object>& objects,
                       const std::vector<double>& deviations = {}, const std::vector<CamReport>& cams = {});

/// Dictionaries with the keys of the JSON report.
std::string dictionary_of(const NurbsReport& nurbs);
std::string dictionary_of(const ObjectReport& report);

}  // namespace epicycle::draw
