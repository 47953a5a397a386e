# shellcheck shell=bash
# Installing and building, sourced by demos/run, tests/run and the scripts beside this file.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build

# Debian packages. PACKAGE:COMMAND is not needed where that command exists, whoever installed it.
# shellcheck disable=SC2034  # each script reads the lists that it needs
{
  demo_packages=(gcc:cc g++:c++ libc6-dev cmake:cmake ninja-build:ninja pkg-config:pkg-config
    libeigen3-dev libbullet-dev nlohmann-json3-dev libcli11-dev libfmt-dev libpugixml-dev
    libassimp-dev)
  window_packages=(libglfw3-dev libimgui-dev libgl-dev libgl1-mesa-dri fonts-dejavu-core)
  test_packages=("${demo_packages[@]}" "${window_packages[@]}" xvfb:Xvfb xdotool:xdotool
    python3:python3 python3-jsonschema libgtest-dev libgmock-dev libcmocka-dev locales)
  sanitizer_packages=(clang-14:clang++-14 libclang-rt-14-dev llvm-14:llvm-symbolizer-14)
  benchmark_packages=(libbenchmark-dev libompl-dev librecast-dev)
  embedding_packages=(git:git dpkg-dev file:file abigail-tools:abidiff libmujoco-dev
    python3-matplotlib python3-numpy python3-pip python3-setuptools python3-venv python3-wheel
    mono-mcs:mcs mono-runtime:mono g++-mingw-w64-x86-64-posix wine64 g++-aarch64-linux-gnu
    qemu-user:qemu-aarch64)
}

say() { printf '%s\n' "$*" >&2; }

fail() {
  say "error: $*"
  exit 1
}

has_command() { command -v "$1" >/dev/null; }

is_installed() {
  if [[ $1 == *:* ]]; then
    has_command "${1#*:}"
  else
    [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
  fi
}

# Without apt, libraries are left for CMake to find, but a missing tool ends the run here.
explain_packages() {
  local entry
  say "Nothing is installed for you on this system. It needs CMake 3.21, a C++20 compiler and the"
  say "equivalents of these Debian packages: ${*%%:*}"
  for entry in "$@"; do
    if [[ $entry == *:* ]] && ! is_installed "$entry"; then
      fail "${entry#*:} was not found: install it and run this again"
    fi
  done
}

install_missing() {
  if ! has_command apt-get || ! has_command dpkg-query; then
    explain_packages "$@"
    return
  fi

  local entry missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120)
  for entry in "$@"; do
    is_installed "$entry" || missing+=("${entry%%:*}")
  done
  ((${#missing[@]})) || return 0

  local remedy="as root, run: apt-get update && apt-get install ${missing[*]}"
  if (($(id -u) != 0)); then
    has_command sudo || fail "packages are missing and there is no sudo; $remedy"
    apt=(sudo "${apt[@]}")
  fi
  say "Installing ${missing[*]}"
  # One unreachable source fails the update, though the others may hold all that is needed.
  "${apt[@]}" update >&2 || say "The package lists could not all be updated; trying anyway."
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >&2 ||
    fail "the packages could not be installed; $remedy"
}

# PyBullet is not in Debian. Prints the path of a Python that has it.
find_pybullet() {
  local python=${CRANE_PYBULLET_PYTHON:-$build/pybullet/bin/python}
  if [[ -z ${CRANE_PYBULLET_PYTHON:-} && ! -x $python ]]; then
    has_command micromamba || fail "PyBullet is missing: install micromamba and run this again," \
      "or set CRANE_PYBULLET_PYTHON to a Python 3.10 or newer that has pybullet and numpy"
    say "Installing PyBullet from conda-forge into $build/pybullet"
    micromamba create --quiet --yes --prefix "$build/pybullet" --override-channels \
      --channel conda-forge pybullet numpy >&2 || fail "PyBullet could not be installed"
  fi
  printf '%s\n' "$python"
}

core_count() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

# Arguments go to CMake. A build folder that is already there keeps its generator, and whether it
# compiles each target as one unit, which is three times quicker from scratch.
configure() {
  [[ -f $build/CMakeCache.txt ]] ||
    set -- -G Ninja -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 "$@"
  cmake -S "$root" -B "$build" --log-level=WARNING "$@" >&2
}

# Ninja's default of two more jobs than cores runs small machines out of memory.
compile() {
  cmake --build "$build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(core_count)}" --target "$@" >&2
}
