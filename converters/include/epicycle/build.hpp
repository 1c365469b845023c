#pragma once

// The builds, with the models that they are built from.
#include "epicycle/model.hpp"
#include "epicycle/modelling.hpp"
