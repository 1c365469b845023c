# What scripts/wheel builds with. The sysroot's glibc is the oldest that the wheels run on.
name: epicycle-wheel
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gxx_linux-64=14
  - sysroot_linux-64=2.28
  - cmake
  - ninja
  - ccache
  - occt=8.0.*=novtk*
  - eigen
  - nlohmann_json
  - tomlplusplus
  - cli11
  - pybind11
  - python=3.12
  - patchelf
  - wheel
