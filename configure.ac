AC_PREREQ([2.69])
AC_INIT([fbscene], [0.2.0])
AC_CONFIG_SRCDIR([include/fbscene/fbscene.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AC_PROG_CC
AM_PROG_AR
LT_INIT
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

# A 32-bit time_t ends in 2038. glibc has a wider one since 2.34, and our API has no time_t.
AC_COMPUTE_INT([time_size], [sizeof(time_t)], [#include <time.h>])
AS_IF([test "$time_size" = 4 && test "$enable_largefile" != no],
    [AC_DEFINE([_TIME_BITS], [64], [The width of time_t.])])

AC_SEARCH_LIBS([sqrt], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])

# A fused multiply-add rounds differently, and would change pixels from one machine to the next.
FBS_CFLAGS="-std=gnu11 -ffp-contract=off -fno-math-errno -fvisibility=hidden"
FBS_CFLAGS="$FBS_CFLAGS -ffunction-sections -fdata-sections"
# Pairing a point's coordinates in one register stalls on stores that wrote them singly.
FBS_CFLAGS="$FBS_CFLAGS -fno-tree-slp-vectorize"
FBS_WARNINGS="-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla"
FBS_WARNINGS="$FBS_WARNINGS -Wundef -Wwrite-strings -Wpointer-arith"
FBS_STRICT="-Wconversion -Wno-sign-conversion"

AC_ARG_ENABLE([werror], AS_HELP_STRING([--enable-werror], [treat compiler warnings as errors]))
AS_IF([test "$enable_werror" = yes], [FBS_WARNINGS="$FBS_WARNINGS -Werror"])

AC_ARG_ENABLE([features], AS_HELP_STRING([--disable-features],
    [leave out each of the features below, unless it is enabled by name]))

dnl FBS_FEATURE(OPTION, PURPOSE): a part that can be left out; see src/base/feature.h.
AC_DEFUN([FBS_FEATURE], [
    AC_ARG_ENABLE([$1], AS_HELP_STRING([--disable-$1], [leave out $2]), [],
        [enable_$1=${enable_features-yes}])
    AS_IF([test "$enable_$1" = no], [value=0 left_out="$left_out $1"], [value=1])
    AC_DEFINE_UNQUOTED([FBS_WITH_]m4_toupper([$1]), [$value], [1 to build $2.])
])

FBS_FEATURE([simd], [the vector kernels])
FBS_FEATURE([threads], [rendering on several threads])
FBS_FEATURE([caches], [the caches of outlines, coverage and scaled images])
FBS_FEATURE([images], [images, and fbsplash])
FBS_FEATURE([svg], [SVG files])
FBS_FEATURE([layers], [layers, blur and shadows])
FBS_FEATURE([lists], [lists, records, plots and JSON])
FBS_FEATURE([clock], [the date and the time of day])
FBS_FEATURE([control], [the control socket and ctl])
FBS_FEATURE([input], [taps, keys and input devices])
FBS_FEATURE([preview], [the preview in a terminal])
FBS_FEATURE([prompts], [passphrase prompts, and Plymouth's protocol])
FBS_FEATURE([watch], [show's --watch and --state])
FBS_FEATURE([tools], [the commands render, check, bench and info])
FBS_FEATURE([trace], [the command trace])

AS_CASE([$host_cpu],
    [x86_64], [simd=x86],
    dnl The x87 unit keeps excess precision, which would change pixels too.
    [i?86], [simd=x86 FBS_CFLAGS="$FBS_CFLAGS -msse2 -mfpmath=sse"],
    [aarch64], [simd=neon],
    [arm*], [AS_CASE([$host_os], [*eabihf], [simd=neon NEON_CFLAGS="-march=armv7-a -mfpu=neon"])])
AS_IF([test "$enable_simd" = no], [simd=none])
AC_C_BIGENDIAN([simd=none; AC_DEFINE([FBS_BIG_ENDIAN], [1], [High bytes come first.])], [:])
AS_IF([test "$simd" = x86], [AC_DEFINE([HAVE_X86_KERNELS], [1], [Build SSE2, AVX2 and AVX-512.])])
AS_IF([test "$simd" = neon], [AC_DEFINE([HAVE_NEON_KERNELS], [1], [Build NEON.])])
AM_CONDITIONAL([X86_KERNELS], [test "$simd" = x86])
AM_CONDITIONAL([NEON_KERNELS], [test "$simd" = neon])
AC_SUBST([FBS_CFLAGS])
AC_SUBST([FBS_WARNINGS])
AC_SUBST([FBS_STRICT])
AC_SUBST([NEON_CFLAGS])

AC_ARG_WITH([libraries], AS_HELP_STRING([--without-libraries],
    [build without each of the libraries below, unless it is named by --with]))

dnl FBS_OPTIONAL(OPTION, VARIABLE, MODULES, PURPOSE): a library that is used if it is found.
AC_DEFUN([FBS_OPTIONAL], [
    AC_ARG_WITH([$1], AS_HELP_STRING([--without-$1], [build without $4]))
    have_$1=no
    AS_IF([test "$with_libraries" = no], [: "${with_$1:=no}"])
    AS_IF([test "$with_$1" != no], [PKG_CHECK_MODULES([$2], [$3], [have_$1=yes], [
        AS_IF([test "$with_$1" = yes], [AC_MSG_ERROR([--with-$1 needs $3])])])])
    AS_IF([test "$have_$1" = yes], [AC_DEFINE([HAVE_$2], [1], [Build with $4.])])
    AM_CONDITIONAL([HAVE_$2], [test "$have_$1" = yes])
    summary="$summary
  $4: $have_$1"
])

AC_ARG_ENABLE([lazy-loading], AS_HELP_STRING([--disable-lazy-loading],
    [link the optional libraries, and do not load each on first use
     @<:@the default with --disable-shared or static LDFLAGS@:>@]), [],
    [AS_CASE([" $LDFLAGS "], [*"-static "*], [enable_lazy_loading=no],
        [enable_lazy_loading=$enable_shared])])
AS_IF([test "$enable_lazy_loading" = yes], [
    AC_SEARCH_LIBS([dlopen], [dl])
    AC_DEFINE([FBS_LAZY_LOADING], [1], [Load the optional libraries on first use.])])

dnl FBS_FIND_SONAME(FLAGS): sets $soname to that of the first library that the linker flags name.
AC_DEFUN([FBS_FIND_SONAME], [
    stem=$(echo " $1" | tr ' ' '\n' | sed -n 's/^-l/lib/p' | sed 1q) soname= saved_LIBS=$LIBS
    AC_MSG_CHECKING([for the soname of $stem])
    LIBS="-Wl,--no-as-needed $1 $LIBS"
    AC_LINK_IFELSE([AC_LANG_PROGRAM()],
        [soname=$($OBJDUMP -p conftest$EXEEXT | sed -n "s/^ *NEEDED  *$stem/$stem/p" | sed 1q)])
    LIBS=$saved_LIBS
    AC_MSG_RESULT([${soname:-none}])
    AS_IF([test -z "$soname"],
        [AC_MSG_ERROR([$stem is not a shared library; use --disable-lazy-loading])])
])

dnl FBS_LIBRARY(OPTION, VARIABLE, MODULE, PURPOSE, NEED): an optional library of libfbscene, which
dnl src/base/library.h calls FBS_LIBRARY_VARIABLE. NEED starts the error that says it is missing.
AC_DEFUN([FBS_LIBRARY], [
    FBS_OPTIONAL([$1], [$2], [$3], [$4])
    AS_IF([test "$have_$1" = no], [soname=NULL], [
        LIBRARY_CFLAGS="$LIBRARY_CFLAGS $$2_CFLAGS"
        AS_IF([test "$enable_lazy_loading" = yes], [FBS_FIND_SONAME([$$2_LIBS])], [
            LIBRARY_LIBS="$LIBRARY_LIBS $$2_LIBS" PRIVATE_REQUIRES="$PRIVATE_REQUIRES $3" soname=])
        soname="\"$soname\""])
    libraries="$libraries X($2, \"m4_tolower([$2])\", \"$5\", $soname)"
])
AC_SUBST([LIBRARY_CFLAGS])
AC_SUBST([LIBRARY_LIBS])
AC_SUBST([PRIVATE_REQUIRES])

FBS_LIBRARY([libdrm], [DRM], [libdrm >= 2.4.101], [KMS displays], [KMS needs libdrm])
FBS_LIBRARY([libpng], [PNG], [libpng >= 1.6], [PNG files], [PNG needs libpng])
FBS_LIBRARY([libjpeg], [JPEG], [libjpeg], [JPEG files], [JPEG needs libjpeg])
FBS_LIBRARY([libwebp], [WEBP], [libwebp >= 0.5], [WebP files], [WebP needs libwebp])
FBS_LIBRARY([giflib], [GIF], [libgif >= 5.1], [GIF files], [GIF needs giflib])
FBS_LIBRARY([lcms], [LCMS], [lcms2 >= 2.2], [colour profiles], [colour profiles need LittleCMS])
AS_IF([test "$enable_svg" = no], [with_expat=no])
FBS_LIBRARY([expat], [EXPAT], [expat >= 2.1], [SVG files], [SVG needs expat])
FBS_LIBRARY([zlib], [ZLIB], [zlib >= 1.2.3], [gzipped files], [gzipped files need zlib])
dnl Font files need both FreeType and HarfBuzz. pkg-config knows FreeType 2.10 as 23.0.17.
AS_IF([test "$with_freetype" != yes], [PKG_CHECK_EXISTS([harfbuzz >= 1.9], [], [with_freetype=no])])
AS_IF([test "$with_harfbuzz" = no], [with_freetype=no])
FBS_LIBRARY([freetype], [FREETYPE], [freetype2 >= 23.0.17], [font files], [font files need FreeType])
with_harfbuzz=$have_freetype
FBS_LIBRARY([harfbuzz], [HARFBUZZ], [harfbuzz >= 1.9], [text shaping], [font files need HarfBuzz])
dnl The built-in font has no right-to-left letters to put in order.
AS_IF([test "$have_freetype" = no && test -z "$with_fribidi"], [with_fribidi=no])
FBS_LIBRARY([fribidi], [FRIBIDI], [fribidi >= 1.0], [right-to-left text], [right-to-left text needs FriBidi])
dnl These three serve font files too.
AS_IF([test "$have_freetype" = no],
    [: "${with_fontconfig:=no}" "${with_libunibreak:=no}" "${with_libthai:=no}"])
FBS_LIBRARY([fontconfig], [FONTCONFIG], [fontconfig >= 2.12], [installed fonts], [installed fonts need fontconfig])
FBS_LIBRARY([libunibreak], [UNIBREAK], [libunibreak >= 1.0], [Unicode line breaks], [Unicode line breaks need libunibreak])
FBS_LIBRARY([libthai], [THAI], [libthai >= 0.1.25], [Thai line breaks], [Thai line breaks need libthai])
FBS_LIBRARY([jansson], [JANSSON], [jansson >= 2.7], [JSON values], [JSON needs Jansson])
FBS_LIBRARY([qrencode], [QRENCODE], [libqrencode >= 3.2], [QR codes], [QR codes need libqrencode])
FBS_LIBRARY([libevdev], [EVDEV], [libevdev >= 1.3], [input devices], [input devices need libevdev])
AS_IF([test "$have_libevdev" = no], [: "${with_xkbcommon:=no}"])
FBS_LIBRARY([xkbcommon], [XKBCOMMON], [xkbcommon >= 0.5], [keyboard layouts], [keyboard layouts need libxkbcommon])
AC_DEFINE_UNQUOTED([FBS_LIBRARIES(X)], [$libraries], [X(ID, name, need, soname) for each library.])
with_libraries=
FBS_OPTIONAL([cmocka], [CMOCKA], [cmocka], [unit tests])
FBS_OPTIONAL([cairo], [CAIRO], [cairo], [tests against cairo])

AC_ARG_WITH([default-font], AS_HELP_STRING([--with-default-font=FILE],
    [the font of text that names none, or "builtin" @<:@DejaVu Sans@:>@]))
AS_CASE([$with_default_font],
    [/*], [default_font="\"$with_default_font\""],
    [no | builtin], [default_font=NULL],
    ["" | yes], [
        default_font='"/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"'
        AS_IF([test "$cross_compiling" != yes], [
            for folder in TTF truetype dejavu dejavu-sans-fonts truetype/dejavu; do
                font=/usr/share/fonts/$folder/DejaVuSans.ttf
                test -f "$font" && default_font="\"$font\""
            done])],
    [AC_MSG_ERROR([--with-default-font needs an absolute path, or "builtin"])])
AC_DEFINE_UNQUOTED([FBS_DEFAULT_FONT], [$default_font], [The default font's path, or NULL.])
data_folder=$(test "$prefix" != NONE || prefix=$ac_default_prefix; eval "eval echo $datadir/$PACKAGE")
AC_DEFINE_UNQUOTED([FBS_DATA_FOLDER], ["$data_folder"], [Where plymouthd finds its default scene.])
summary="$summary
  default font: $default_font
  left out:${left_out:- nothing}"

AC_CONFIG_FILES([Makefile fbscene.pc])
AC_OUTPUT
AC_MSG_NOTICE([fbscene $PACKAGE_VERSION$summary])
