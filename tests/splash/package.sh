#!/bin/sh
# Usage: package.sh PACKAGE.deb. Installs it in a scratch root, which needs no privilege.
package=$(realpath "${1:?names a package from scripts/build-deb}")
TOP_SRCDIR=$(realpath "$(dirname "$0")/../..")
FBSCENE=root/usr/bin/fbscene
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

root=$scratch/root
PATH=$PATH:/usr/sbin:/sbin

in_root() {
    dpkg --root="$root" --log=dpkg.log --force-not-root "$@"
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

# run_hook SETTING...: runs it with its paths in the root, and lists what it adds to an initramfs.
run_hook() {
    printf '%s\n' "$@" >settings
    echo "copy_exec() { install -D \"\$1\" image\${2-\$1}; }" >hook-functions
    sed -e "s|/etc/default/fbscene|./settings|g" -e "s|/usr/share/initramfs-tools/|./|" \
        -e "s|/usr/bin/fbscene |$root&|" root/usr/share/initramfs-tools/hooks/fbscene >hook
    rm -rf image && mkdir image
    DESTDIR=image sh hook 2>errors || echo failed
    find image -type f ! -name 'lib*.so.*' -printf '%f\n' | sort | xargs
}

mkdir theme
echo 'include "part.scene"' >theme/boot.scene
same "$(run_hook "SPLASH_SCENE=$scratch/theme/boot.scene" SPLASH_IN_INITRAMFS=yes)" ''
must says errors 'has errors'
echo 'circle 1 2 3' >theme/part.scene
same "$(run_hook "SPLASH_SCENE=$scratch/theme/boot.scene")" ''
same "$(run_hook "SPLASH_SCENE=$scratch/theme/boot.scene" SPLASH_IN_INITRAMFS=yes)" \
    'boot.scene fbscene fbscene part.scene'
same "$(head -n 1 image/conf/fbscene)" "$scratch/theme/boot.scene"

# What the program loads on first use is in the initramfs, and the package depends on it.
"$FBSCENE" info --libraries >libraries
must says libraries 'library png: /'
while read -r _ _ file; do
    must test -f "image$file"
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
same "$(systemd-analyze verify --root="$root" --man=no --recursive-errors=no fbscene-kiosk.service \
    fbscene-splash.service fbscene-splash-quit.service 2>&1; echo $?)" 0

in_root --purge fbscene 2>errors || fail "purging: $(grep -v 'files list file' errors)"
same "$(find root -name '*fbscene*')" ''
