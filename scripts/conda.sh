# Environments from conda-forge, for the scripts that have sourced common.sh.
# shellcheck shell=bash

# Or CMake would quietly take the system's library where it does not accept the environment's.
# shellcheck disable=SC2034
no_system_libraries='CMAKE_IGNORE_PREFIX_PATH=/;/usr;/usr/local'

conda_program() {
  command -v micromamba || command -v mamba || command -v conda
}

require_conda() {
  conda_program >/dev/null || die "this needs micromamba, mamba or conda, and none is on the PATH"
}

# conda_environment NAME FILE prints the folder of the file's environment, after making it if need be. The
# folder is named by the file's content, so checkouts share it, and an edit of the file gets a new one.
conda_environment() (
  cache=${XDG_CACHE_HOME:-$HOME/.cache}/epicycle
  prefix=$cache/$1-$(sha256sum <"$2" | cut -c-12)
  # shellcheck disable=SC2154
  mkdir -p "$cache" "$build"
  exec 9>"$prefix.lock"
  flock 9
  if [[ ! -e $prefix/.whole ]]; then
    rm -rf "$prefix"
    logged "conda-$1" "$(conda_program)" env create --yes --quiet --prefix "$prefix" --file "$2"
    touch "$prefix/.whole"
  fi
  echo "$prefix"
)

# in_environment FOLDER COMMAND... runs with the environment's compiler and flags.
in_environment() {
  local program options=()
  program=$(conda_program)
  if [[ ${program##*/} == conda ]]; then options=(--no-capture-output); fi
  "$program" run "${options[@]}" --prefix "$1" "${@:2}"
}
