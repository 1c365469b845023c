#pragma once

// As api/support.hpp, for a front end that shares Open CASCADE with its host.
#include "modelling/build.hpp"  // offsets and builds, with their reports
#include "occt/kernel.hpp"      // the kernel's exceptions and points
#include "occt/shape.hpp"       // a build as the kernel's shape
