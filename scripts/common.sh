# shellcheck shell=sh
# shellcheck disable=SC2034
# What scripts/demo and scripts/test share. They run in the top folder of the source.

build_packages='gcc libc6-dev make autoconf automake libtool pkg-config libpng-dev libdrm-dev
    libwebp-dev libgif-dev liblcms2-dev
    libjansson-dev libqrencode-dev
    libevdev-dev libxkbcommon-dev
    libjpeg-dev libfreetype-dev libharfbuzz-dev libfribidi-dev fonts-dejavu-core
    libfontconfig-dev libunibreak-dev libthai-dev
    libexpat1-dev zlib1g-dev'
jobs=$(nproc 2>/dev/null || echo 1)
top=$PWD

has_command() {
    command -v "$1" >/dev/null 2>&1
}

has_library() {
    pkg-config --exists "$1" 2>/dev/null
}

# Whether what a Debian package provides is here, from that package or from anywhere else.
has_package() {
    case $1 in
    gcc) has_command "${CC:-cc}" || has_command gcc ;;
    libc6-dev) echo '#include <stdio.h>' | "${CC:-cc}" -E - >/dev/null 2>&1 ;;
    g++) has_command "${CXX:-c++}" ;;
    libtool) has_command libtoolize ;;
    libpng-dev) has_library libpng ;;
    libexpat1-dev) has_library expat ;;
    zlib1g-dev) has_library zlib ;;
    libdrm-dev) has_library libdrm ;;
    libjpeg-dev) has_library libjpeg ;;
    libwebp-dev) has_library libwebp ;;
    libgif-dev) has_library libgif ;;
    liblcms2-dev) has_library lcms2 ;;
    libfreetype-dev) has_library freetype2 ;;
    libharfbuzz-dev) has_library harfbuzz ;;
    libfribidi-dev) has_library fribidi ;;
    libfontconfig-dev) has_library fontconfig ;;
    libunibreak-dev) has_library libunibreak ;;
    libthai-dev) has_library libthai ;;
    libjansson-dev) has_library jansson ;;
    libqrencode-dev) has_library libqrencode ;;
    libevdev-dev) has_library libevdev ;;
    libxkbcommon-dev) has_library xkbcommon ;;
    zbar-tools) has_command zbarimg ;;
    fonts-dejavu-core) find /usr/share/fonts -name DejaVuSans.ttf 2>/dev/null | grep -q . ;;
    libcmocka-dev) has_library cmocka ;;
    libcairo2-dev) has_library cairo ;;
    locales) [ -e /usr/share/i18n/locales/tr_TR ] || ! has_command apt-get ;;
    groff-base) has_command groff ;;
    musl-tools) has_command musl-gcc ;;
    qemu-user) has_command qemu-aarch64 && has_command qemu-arm && has_command qemu-s390x ;;
    *) has_command "$1" || dpkg-query -W -f '${Status}' "$1" 2>/dev/null | grep -q 'ok installed' ;;
    esac
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing, or says which they are.
need_packages() {
    missing=
    for package; do
        case "$missing " in *" $package "*) continue ;; esac
        has_package "$package" || missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    if ! has_command apt-get; then
        echo "Install this system's equivalents of these Debian packages:$missing" >&2
        return 1
    fi
    if [ "$(id -u)" != 0 ] && ! has_command sudo; then
        echo "Packages are missing. As root, run: apt-get install$missing" >&2
        return 1
    fi
    echo "Installing:$missing"
    # One unreachable source fails the update, but the others may well have what is needed.
    as_root apt-get update -qq || true
    # shellcheck disable=SC2086
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq -y --no-install-recommends -o DPkg::Lock::Timeout=300 $missing
}

# configure_in FOLDER [OPTION]...
configure_in() {
    [ -n "$(find configure -newer configure.ac 2>/dev/null)" ] || autoreconf --install || return
    mkdir -p "$1" || return
    # A relative path, since configure refuses one that holds a blank. libtool, which runs for every
    # file, starts much sooner in dash than in the bash that configure would choose.
    (cd "$1" && shift &&
        CONFIG_SHELL=/bin/sh "$(realpath --relative-to=. "$top")/configure" -q "$@")
}
