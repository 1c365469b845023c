# fmt, Highway, muParser and pugixml as static libraries, built from Debian's source packages, for the targets
# that have no such libraries. For the scripts that have sourced common.sh.
# shellcheck shell=bash
# shellcheck disable=SC2154

sources=${EPICYCLE_SOURCES:-$build/sources}
source_names=(fmtlib highway muparser pugixml)

# Asks the mirror that apt uses, with lists of its own, so that the system's settings stay as they are.
fetch_sources() (
  [[ ! -d $sources/${source_names[-1]} ]] || return 0
  command -v apt-get >/dev/null ||
    die "without apt, set EPICYCLE_SOURCES to a folder with the sources of: ${source_names[*]}"
  install_packages dpkg-dev
  mirror() {
    # shellcheck disable=SC2016
    apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Label: Debian' | sort -u | head -n 1
  }
  [[ -n $(mirror) ]] || logged apt apt-get update || true
  [[ -n $(mirror) ]] || die "apt knows no mirror of Debian; set EPICYCLE_SOURCES as docs/installing.md says"

  download=$(mktemp -d "$build/download.XXXXXX")
  trap 'rm -rf "$download"' EXIT
  cd "$download" || exit
  mkdir -p lists/partial parts
  echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(mirror) main" >parts/debian.list
  apt=(apt-get -o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$PWD/parts"
    -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD" -o Acquire::Retries=3)
  logged sources "${apt[@]}" update
  logged sources "${apt[@]}" source "${source_names[@]}"
  mkdir -p "$sources"
  for name in "${source_names[@]}"; do
    rm -rf "${sources:?}/$name"
    mv "$name"-*/ "$sources/$name"
  done
)

# build_sources PREFIX [CMAKE_ARGUMENT...] installs them all there. `launcher` may name a command to run
# CMake through.
build_sources() {
  local prefix=$1 name
  shift
  [[ $(cat "$prefix/.whole" 2>/dev/null) != "${source_names[*]}" ]] || return 0
  fetch_sources
  for name in "${source_names[@]}"; do
    logged sources "${launcher[@]}" cmake -S "$sources/$name" -B "$prefix/build/$name" -G Ninja \
      -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib \
      -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_POLICY_VERSION_MINIMUM=3.5 -DBUILD_SHARED_LIBS=OFF \
      -D{BUILD_TESTING,FMT_DOC,FMT_TEST,HWY_ENABLE_{CONTRIB,EXAMPLES,TESTS},ENABLE_{OPENMP,SAMPLES}}=OFF "$@"
    logged sources "${launcher[@]}" cmake --build "$prefix/build/$name" --parallel "$jobs" --target install
  done
  echo "${source_names[*]}" >"$prefix/.whole"
}
