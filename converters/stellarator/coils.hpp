#pragma once

#include "epicycle/model.hpp"
#include "table/table.hpp"

namespace epicycle::detail {

/// SIMSOPT's coils: row k is harmonic k, and each coil has the columns sin x, cos x, sin y, cos y,
/// sin z, cos z. They are named `name`-0, `name`-1, ... `scale` is the millimetres in one of the
/// file's units. Throws Error with the line.
Model read_coils(const Table& table, const std::string& name, double scale);

}  // namespace epicycle::detail
