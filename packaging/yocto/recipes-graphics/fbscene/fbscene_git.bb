SUMMARY = "Draws boot splashes, kiosks and status screens on the Linux framebuffer"
LICENSE = "MIT"
LIC_FILES_CHKSUM = "file://LICENSE;md5=22ee0658410102524727115ba84ffd6a"

inherit autotools pkgconfig externalsrc

EXTERNALSRC = "${FBSCENE_SOURCE}"

PACKAGECONFIG ??= "drm png"
PACKAGECONFIG[drm] = "--with-libdrm,--without-libdrm,libdrm"
PACKAGECONFIG[png] = "--with-libpng,--without-libpng,libpng"
PACKAGECONFIG[jpeg] = "--with-libjpeg,--without-libjpeg,jpeg"
PACKAGECONFIG[webp] = "--with-libwebp,--without-libwebp,libwebp"
PACKAGECONFIG[svg] = "--with-expat --with-zlib,--without-expat --without-zlib,expat zlib"
PACKAGECONFIG[input] = "--with-libevdev --with-xkbcommon,--without-libevdev,libevdev libxkbcommon"
# These two need meta-oe.
PACKAGECONFIG[json] = "--with-jansson,--without-jansson,jansson"
PACKAGECONFIG[fonts] = "--with-freetype --with-default-font=${datadir}/fonts/truetype/DejaVuSans.ttf,\
--without-freetype --with-default-font=builtin,freetype harfbuzz fribidi,ttf-dejavu-sans"

# Linked libraries become the package's dependencies, and loaded ones would not.
EXTRA_OECONF = "--disable-lazy-loading --without-cmocka --without-cairo"

do_install:append() {
    oe_runmake DESTDIR=${D} install-plymouth
    rm -r ${D}${datadir}/initramfs-tools ${D}${prefix}/lib/dracut ${D}${datadir}/bash-completion
}

# With systemd, adding fbscene-plymouth to an image gives it a boot splash.
PACKAGES =+ "${PN}-plymouth"
FILES:${PN} += "${prefix}/lib/systemd/system"
FILES:${PN}-plymouth = "${bindir}/plymouth ${sbindir}/plymouthd \
    ${prefix}/lib/systemd/system/*plymouth* ${prefix}/lib/systemd/system/*.wants"
RDEPENDS:${PN}-plymouth = "${PN}"
RCONFLICTS:${PN}-plymouth = "plymouth"
