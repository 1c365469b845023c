#pragma once

// What a front end may use of the layers below, besides their public headers. It includes no other.
#include "forms/basis.hpp"                // basis_names
#include "forms/evaluate.hpp"             // evaluate_view: at parameters in the caller's memory
#include "forms/rational/form.hpp"        // rational::points_by: the same, by a chosen method
#include "formula/noted_formula.hpp"      // a formula's fit, with its warnings
#include "model/json.hpp"                 // the fields of a model file
#include "modelling/loft/loft.hpp"        // ring_through
#include "modelling/machine/machine.hpp"  // a machine's assembly, and its field periods
#include "modelling/measure.hpp"          // object_place, basis_of
#include "modelling/symmetry.hpp"         // copies of forms
#include "numeric/check.hpp"              // refusals
#include "platform/platform.hpp"          // paths, and the terminal
#include "svg/drawing.hpp"                // the strokes of a view
#include "text/file.hpp"                  // read_bytes
#include "text/text.hpp"                  // numbers
#include "text/units.hpp"                 // lengths
