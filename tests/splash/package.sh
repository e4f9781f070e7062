#!/bin/sh
# Usage: package.sh PACKAGE.deb..., as `scripts/build-deb --plymouth --library` prints them.
# Installs them in a scratch root, which needs no privilege.
package=${1:?names the packages from scripts/build-deb}
shift
TOP_SRCDIR=$(realpath "$(dirname "$0")/../..")
FBSCENE=root/usr/bin/fbscene
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

root=$scratch/root
PATH=$PATH:/usr/sbin:/sbin

in_root() {
    dpkg --root="$root" --log=dpkg.log --force-not-root --force-script-chrootless "$@"
}

# The root has this machine's list of packages, and none of their files, so Depends is checked.
mkdir -p root/var/lib/dpkg/info root/var/lib/dpkg/updates
cp /var/lib/dpkg/status root/var/lib/dpkg/
cp /var/lib/dpkg/arch root/var/lib/dpkg/ 2>/dev/null
in_root --install "$package" 2>errors || { grep -v 'files list file' errors && exit 1; }
same "$(dpkg-query --root="$root" -W -f '${Status}' fbscene)" 'install ok installed'
same "$(in_root --verify fbscene 2>/dev/null)" ''

for scene in root/usr/share/fbscene/examples/*.scene; do
    expect 0 '' render "$scene" --size 160x120 -o example.png
done
expect 0 '0 of' render root/usr/share/fbscene/examples/dial.scene \
    --expect "$TOP_SRCDIR/docs/gallery/dial.png"

for file in share/man/man1/fbscene.1.gz share/man/man5/fbscene-scene.5.gz \
    share/bash-completion/completions/fbscene share/doc/fbscene/guide-splash.md; do
    must test -s "root/usr/$file"
done
for folder in hooks scripts/init-premount scripts/init-bottom scripts/panic; do
    same "$("root/usr/share/initramfs-tools/$folder/fbscene" prereqs; echo $?)" 0
done
must test ! -e root/usr/bin/psplash

cat >hook-functions <<'EOF'
copy_exec() { install -D "$1" "image${2-$1}"; }
copy_file() { install -D "$2" "image$2"; }
manual_add_modules() { :; }
EOF
paths="s|/etc/default/fbscene|$scratch/settings|g; s|/usr/share/initramfs-tools/|./|
    s|/usr/share/fbscene/splash/settings|./settings|; s|/usr/share/fbscene|$root&|
    s|/usr/bin/fbscene[ )]|$root&|; s|/usr/sbin/plymouthd|$root&|"
sed "$paths" root/usr/share/initramfs-tools/hooks/fbscene >hook
sed "$paths" root/usr/share/fbscene/splash/settings.sh >settings.sh

# run_hook SETTING...: runs it with its paths in the root, and lists what it adds to an initramfs.
run_hook() {
    printf '%s\n' "$@" >settings
    rm -rf image && mkdir image
    DESTDIR=image sh hook 2>errors || echo failed
    find image ! -type d ! -name 'lib*.so.*' -printf '%f\n' | LC_ALL=C sort | xargs
}

mkdir -p 'a theme/frames'
scene="$scratch/a theme/boot.scene"
always='DejaVuSans.ttf boot.scene fbscene fbscene'
echo 'include "../part.scene"' >"$scene"
same "$(run_hook "SPLASH_SCENE=$scene" SPLASH_IN_INITRAMFS=yes)" ''
must says errors 'has errors'
same "$(run_hook SPLASH_SCENE=boot.scene SPLASH_IN_INITRAMFS=yes)" ''
must says errors 'not a full path'
same "$(run_hook 'KIOSK_OPTIONS=--socket-group video' 'NOTE="unclosed')$(cat errors)" ''

echo 'circle 1 2 3' >part.scene
touch 'a theme/unused.png' 'a theme/frames/0.png'
ln -s nowhere 'a theme/dangling'
same "$(run_hook "SPLASH_SCENE=$scene")" ''
same "$(run_hook "SPLASH_SCENE=$scene" SPLASH_IN_INITRAMFS=yes 'SPLASH_OPTIONS=--rotate 90')" \
    "$always part.scene plymouth plymouthd"
same "$(sed 's/--tty 7 //' image/conf/fbscene | tr '\n' '|')" "$scene|--rotate 90|no|"
must test -f image/lib/*/libfreetype.so.6
same "$(run_hook "  SPLASH_SCENE = '$scene' " 'SPLASH_IN_INITRAMFS="yes"' '#SPLASH_IN_INITRAMFS=no' \
    'SPLASH_FILES="frames/*.png dangling absent"')" "0.png $always part.scene plymouth plymouthd"

# With the package that stands in for Plymouth, it needs no setting. Its link is made to stay inside.
in_root --install "$@" 2>errors || { grep -v 'files list file' errors && exit 1; }
same "$(readlink root/usr/sbin/plymouthd)" /usr/bin/fbscene
ln -sf ../bin/fbscene root/usr/sbin/plymouthd
same "$(run_hook)" "$always plymouth plymouthd"
same "$(run_hook SPLASH_IN_INITRAMFS=no)" ''
must test -x root/usr/lib/dracut/modules.d/50fbscene/module-setup.sh
must test -s root/usr/include/fbscene/fbscene.h
must test -s root/usr/lib/*/libfbscene.so

# What the program loads on first use is what the package depends on.
"$FBSCENE" info --libraries >libraries
must says libraries 'library png: /'
while read -r _ _ file; do
    owner=$(dpkg -S "*/$(basename "$(realpath "$file")")" | sed 's/:.*//; q')
    dpkg-deb -f "$package" Depends | grep -qw -e "${owner:?}" || fail "no dependency on $owner"
done <libraries

# The units' own scenes exist, and the program takes their command lines.
for unit in splash kiosk; do
    file=root/usr/lib/systemd/system/fbscene-$unit.service
    scene=root$(sed -n 's/^Environment=.*_SCENE=//p' "$file")
    options=$(sed -n 's/^ExecStart=.*_SCENE}\(.*\)\$.*/\1/p' "$file")
    expect 0 '' check "$scene"
    # shellcheck disable=SC2086
    expect 0 'Usage' show "$scene" $options --help
done

# It warns of a misspelt setting and still exits with 0, so it must also be silent.
cp -R /lib/systemd/system/. root/usr/lib/systemd/system/
cp "$(command -v systemctl)" root/usr/bin/
ln -s usr/lib root/lib
ln -sf ../../bin/fbscene root/usr/libexec/fbscene/plymouth
install -D /bin/sh root/bin/sh
install -D /bin/true root/etc/console-setup/cached_setup_font.sh
units=$(find root/usr/lib/systemd/system -maxdepth 1 -name 'fbscene-*' -printf '%f ' \
    -o -name 'plymouth-*' -printf '%f ' | sed 's/@/@reboot/')
# shellcheck disable=SC2086
same "$(systemd-analyze verify --root="$root" --man=no --recursive-errors=no $units 2>&1; echo $?)" 0

mkdir -p root/etc/systemd/system
must systemctl --root="$root" -q enable fbscene-splash fbscene-kiosk
echo 1 >root/var/lib/fbscene/boot-times
in_root --purge fbscene-plymouth fbscene libfbscene-dev libfbscene0 2>errors ||
    fail "purging: $(grep -v 'files list file' errors)"
same "$(find root -name '*fbscene*' -o -name 'plymouth*')" ''
