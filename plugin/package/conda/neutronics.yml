# OpenMC with DAGMC, for the check of a machine's mesh in scripts/check-peers.
name: epicycle-neutronics
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - openmc=*=dagmc_nompi*
  - cad_to_dagmc
  - cadquery
  - setuptools<81
  - pytest
