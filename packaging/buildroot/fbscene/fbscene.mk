################################################################################
#
# fbscene
#
################################################################################

FBSCENE_SITE = $(abspath $(BR2_EXTERNAL_FBSCENE_PATH)/../..)
FBSCENE_SITE_METHOD = local
FBSCENE_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = --exclude '/build*'
FBSCENE_LICENSE = MIT
FBSCENE_LICENSE_FILES = LICENSE
FBSCENE_INSTALL_STAGING = YES
FBSCENE_AUTORECONF = YES
FBSCENE_CONF_OPTS = --without-cmocka --without-cairo

# configure uses what it finds, so the libraries only have to be built first.
FBSCENE_OPTIONAL = expat fontconfig freetype giflib harfbuzz jansson jpeg lcms2 \
	libdrm libevdev libfribidi libpng libqrencode libunibreak libxkbcommon webp zlib
FBSCENE_DEPENDENCIES = host-pkgconf $(foreach library,$(FBSCENE_OPTIONAL),\
	$(if $(BR2_PACKAGE_$(call UPPERCASE,$(library))),$(library)))

ifeq ($(BR2_PACKAGE_DEJAVU_SANS),y)
FBSCENE_CONF_OPTS += --with-default-font=/usr/share/fonts/dejavu/DejaVuSans.ttf
else
FBSCENE_CONF_OPTS += --with-default-font=builtin
endif

ifeq ($(BR2_PACKAGE_FBSCENE_SPLASH),y)
FBSCENE_INSTALL_TARGET_OPTS = DESTDIR=$(TARGET_DIR) install install-plymouth

define FBSCENE_INSTALL_INIT_SYSV
	$(INSTALL) -D $(@D)/packaging/init-script $(TARGET_DIR)/etc/init.d/S00fbscene
	ln -sf S00fbscene $(TARGET_DIR)/etc/init.d/S99fbscene-quit
endef
endif

# Buildroot enables every unit that no preset disables.
define FBSCENE_INSTALL_INIT_SYSTEMD
	mkdir -p $(TARGET_DIR)/usr/lib/systemd/system-preset
	echo 'disable fbscene-*' >$(TARGET_DIR)/usr/lib/systemd/system-preset/50-fbscene.preset
endef

$(eval $(autotools-package))
