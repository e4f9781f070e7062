# One make process; each folder lists its own files in a fragment.
ACLOCAL_AMFLAGS = -I build-aux

AM_CPPFLAGS = -include config.h -I$(top_srcdir)/include -I$(top_srcdir)/src $(LIBRARY_CFLAGS)
AM_CFLAGS = $(FBS_CFLAGS) $(FBS_WARNINGS) $(FBS_STRICT)

EXTRA_DIST = .ci .clang-format .clang-tidy LICENSE docs scripts src/libfbscene.map
# Or a parallel "make check" could compile against a stale one.
BUILT_SOURCES = config.h
CLEANFILES =
TESTS =
check_PROGRAMS =
check_LTLIBRARIES =

pkgconfig_DATA = fbscene.pc
pkginclude_HEADERS = \
	include/fbscene/algorithms.h \
	include/fbscene/base.h \
	include/fbscene/canvas.h \
	include/fbscene/display.h \
	include/fbscene/fbscene.h \
	include/fbscene/media.h \
	include/fbscene/paint.h \
	include/fbscene/scene.h \
	include/fbscene/shape.h \
	include/fbscene/surface.h \
	include/fbscene/text.h

# libcore is the library with its internal symbols in reach, for the program and the tests.
# libsystem is what the program adds: its own build of the displays, and the daemon.
noinst_LTLIBRARIES = libcore.la libsystem.la
libcore_la_SOURCES =
libcore_la_LIBADD = $(LIBRARY_LIBS)
libsystem_la_SOURCES =
libsystem_la_LIBADD =

lib_LTLIBRARIES = libfbscene.la
libfbscene_la_SOURCES =
libfbscene_la_LIBADD = libcore.la
libfbscene_la_LDFLAGS = -version-info 1:0:1 -no-undefined -Wl,--gc-sections \
	-Wl,--version-script=$(top_srcdir)/src/libfbscene.map
EXTRA_libfbscene_la_DEPENDENCIES = src/libfbscene.map

include src/base/files.am
include src/geometry/files.am
include src/kernels/files.am
include src/pixel/files.am
include src/raster/files.am
include src/algorithms/files.am
include src/codec/files.am
include src/text/files.am
include src/canvas/files.am
include src/render/files.am
include src/svg/files.am
include src/scene/files.am
include src/input/files.am
include src/display/files.am
include src/present/files.am
include src/terminal/files.am
include src/daemon/files.am
include src/cli/files.am
include tests/files.am
include examples/files.am
include bench/files.am
include tests/fuzz/files.am
include packaging/files.am
include packaging/editors/files.am
