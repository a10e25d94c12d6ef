# Shared by the scripts for C and ns-3, which source it at the top of the checkout.
# shellcheck shell=bash disable=SC2034

crate=$PWD/crates/radix-wheel-c
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
warnings="-Wall -Wextra -Werror"

fail() {
    echo "$1" >&2
    exit 1
}

# Installs those of the named Debian packages that are missing, by sudo unless run as root.
apt_install() {
    local package missing=()
    for package in "$@"; do
        dpkg-query --show --showformat='${db:Status-Status}\n' "$package" 2>/dev/null |
            grep -qx installed || missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    command -v apt-get >/dev/null || fail "There is no apt-get to install ${missing[*]}."
    local apt_get=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
    ((EUID == 0)) || apt_get=(sudo "${apt_get[@]}")
    # An unreachable source of other packages need not stop the install.
    "${apt_get[@]}" update || true
    "${apt_get[@]}" install --yes --no-install-recommends "${missing[@]}"
}

# Usage: cmake_build SOURCE BUILD TARGET [OPTION...]. All projects share one build of the library.
cmake_build() {
    cmake -S "$1" -B "$2" --log-level=WARNING -DRADIX_WHEEL_TARGET_DIR="$target" "${@:4}"
    cmake --build "$2" --target "$3" --parallel "$jobs"
}
