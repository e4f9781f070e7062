# Reads a language test, draws each of its scenes with $FBSCENE, and prints what is not as expected.
# run.sh starts it in an empty folder. It exits with 0, 1, or 77 for a skip.
#
# Sections are numbered from 1, and each @case or @same starts one. Section 0 is the shared lines.

function fail(line, message) {
    printf "%s:%d: %s\n", ENVIRON["TEST_NAME"], line, message
    failed = 1
}

function applies(owner, s) {
    return owner == 0 || owner == s
}

# Removes the first word from `rest`, and returns it.
function next_word(    word) {
    word = rest
    sub(/[ \t].*/, "", word)
    sub(/^[^ \t]*[ \t]*/, "", rest)
    return word
}

function is_color(word) {
    return length(word) == 6 && word !~ /[^0-9a-f]/
}

function read_need(feature,    needed, file, line, name, have) {
    needed = !sub(/^!/, "", feature)
    file = ENVIRON["TOP_BUILDDIR"] "/config.h"
    name = " HAVE_" toupper(feature) " "
    while ((getline line <file) > 0)
        if (index(line, name))
            have = line ~ /^#/ ? "has" : "lacks"
    close(file)
    if (!have)
        fail(NR, "no" name "in " file)
    else if (needed != (have == "has"))
        unmet = "this build " have " " feature
}

# Records an expectation: `at` is its place, and `want` a message, a colour or a row.
function expect(what, at, want) {
    kind[NR] = what
    place[NR] = at
    wanted[NR] = want
    has[section, what] = has[section, "expectation"] = 1
}

# Returns whether the directive is known, and its arguments, in `rest`, are well formed.
function read_directive(name,    a, b) {
    if (name == "case" || name == "same") {
        section = ++sections
        start[section] = NR
        if (name == "case")
            return last_case = section
        compared_with[section] = last_case
        has[section, "expectation"] = has[last_case, "expectation"] = 1
        return last_case
    }
    if (name == "shared") {
        section = 0
        return rest == ""
    }
    if (rest == "")
        return 0
    if (name == "options") {
        options[section] = options[section] " " rest
    } else if (name == "needs") {
        while (rest != "")
            read_need(next_word())
    } else if (name == "error" || name == "warning") {
        a = next_word()
        expect(name, a ~ /^[0-9]+$/ ? last_statement ":" a : a, rest)
        last_message = NR
        return rest != ""
    } else if (name == "hint") {
        wanted_hint[last_message] = rest
        return last_message && last_message == NR - 1
    } else if (name == "pixel") {
        a = next_word()
        b = next_word()
        expect(name, a " " b, rest)
        return a b ~ /^[0-9]+$/ && is_color(rest)
    } else if (name == "key") {
        while (rest != "") {
            a = next_word()
            if (a !~ /^[^?]=/ || !is_color(substr(a, 3)))
                return 0
            key[substr(a, 3)] = substr(a, 1, 1)
        }
    } else if (name == "row") {
        expect(name, "", rest)
    } else {
        return 0
    }
    return 1
}

# Draws a section into the file `out`, and returns the exit status. The other sections' lines are
# left blank, so that messages have the line numbers of the test.
function draw(s, out,    i) {
    for (i = 1; i <= NR; i++)
        print (applies(owner[i], s) ? text[i] : "") >"scene"
    close("scene")
    return system("cd \"$TEST_FOLDER\" && \"$FBSCENE\" render - -o \"$SCRATCH/" out "\"" \
        " --format argb8888 --clock 2000-01-01T00:00:00" options[0] (s ? options[s] : "") \
        " <\"$SCRATCH/scene\" >\"$SCRATCH/said\" 2>&1")
}

# Fills got_kind, got_place, got_text and got_hint from what was printed, and returns their count.
function read_messages(    lines, count, i, n, line, starts_message) {
    while ((getline line <"said") > 0)
        lines[++count] = line
    close("said")
    for (i = 1; i <= count; i++) {
        line = lines[i]
        starts_message = sub(/^fbscene: /, "", line) || line ~ /^[^ ]+ (error|warning): /
        if (n && !starts_message) {
            got_hint[n] = got_hint[n] (got_hint[n] == "" ? "" : "\n") line
            continue
        }
        got_kind[++n] = line ~ /^([^ ]+ )?warning: / ? "warning" : "error"
        sub(got_kind[n] ": ", "", line)
        got_place[n] = "-"
        if (match(line, /^[^ ]+:[0-9]+:[0-9]+: /)) {
            got_place[n] = substr(line, 1, RLENGTH - 2)
            line = substr(line, RLENGTH + 1)
            sub(/^<stdin>:/, "", got_place[n])
        }
        got_text[n] = line
        got_hint[n] = ""
        if (lines[i + 2] ~ /^[ \t]*\^$/)
            i += 2 # the quoted line and its caret
    }
    return n
}

function describe(what, at, message, hint) {
    return what " at " at ": " message (hint == "" ? "" : " (hint: " hint ")")
}

function is_message(i, n) {
    return got_kind[n] == kind[i] && got_place[n] == place[i] && index(got_text[n], wanted[i]) &&
        (wanted_hint[i] == "" ? got_hint[n] == "" : index(got_hint[n], wanted_hint[i]))
}

function check_messages(s,    count, claimed, i, n) {
    count = read_messages()
    for (i = 1; i <= NR; i++) {
        if (!applies(owner[i], s) || kind[i] !~ /error|warning/)
            continue
        for (n = 1; n <= count && (claimed[n] || !is_message(i, n)); n++)
            continue
        claimed[n] = 1
        if (n > count)
            fail(i, "expected " describe(kind[i], place[i], wanted[i], wanted_hint[i]))
    }
    for (n = 1; n <= count; n++)
        if (!claimed[n])
            fail(got_place[n] ~ /^[0-9]+:/ ? got_place[n] + 0 : start[s],
                 "got " describe(got_kind[n], got_place[n], got_text[n], got_hint[n]))
}

# Sets `width` and `height`, and pixels["X Y"] to "rrggbb".
function read_ppm(file, pixels,    command, line, size, n) {
    command = "sed -n '2{p;q}' " file "; tail -n +4 " file " | od -An -v -tx1 -w3 | tr -d ' '"
    command | getline line
    split(line, size, " ")
    width = size[1] + 0
    height = size[2] + 0
    for (n = 0; (command | getline line) > 0; n++)
        pixels[n % width " " int(n / width)] = line ""
    close(command)
}

function check_pixels(s,    pixels, i, x, y, row, last_row) {
    read_ppm(s ".ppm", pixels)
    y = 0
    for (i = 1; i <= NR; i++) {
        if (!applies(owner[i], s))
            continue
        if (kind[i] == "pixel" && pixels[place[i]] != wanted[i])
            fail(i, "expected " wanted[i] " at " place[i] ", got " \
                 (pixels[place[i]] == "" ? "no such pixel" : pixels[place[i]]))
        if (kind[i] != "row")
            continue
        row = ""
        for (x = 0; x < width; x++)
            row = row (pixels[x " " y] in key ? key[pixels[x " " y]] : "?")
        if (row != wanted[i] || index(row, "?"))
            fail(i, "expected the row " wanted[i] ", got " row)
        last_row = i
        y++
    }
    if (last_row && y != height)
        fail(last_row, "expected " y " rows, got " height)
}

function first_difference(s, other,    a, b, x, y) {
    if (draw(other, "a.ppm") == 0 && draw(s, "b.ppm") == 0) {
        read_ppm("a.ppm", a)
        read_ppm("b.ppm", b)
        for (y = 0; y < height; y++)
            for (x = 0; x < width; x++)
                if (a[x " " y] != b[x " " y])
                    return "at " x " " y " it has " a[x " " y] ", and this has " b[x " " y]
    }
    return "they differ in alpha, size or format"
}

# Raw pixels are compared, since a PPM has no alpha. Black is matched in either byte order.
function check_same(s, other) {
    if (system("cmp -s " s ".raw " other ".raw"))
        fail(start[s], "expected the bytes of the case at line " start[other] ", but " \
             first_difference(s, other))
    else if (system("od -An -tx4 -w4 " s ".raw | grep -qvE '\\*|ff000000|000000ff|00000000'"))
        fail(start[s], "both pictures are blank")
}

function either_has(s, what) {
    return has[0, what] || has[s, what]
}

function run(s,    has_pixels, status, expected_status) {
    if (!either_has(s, "expectation"))
        return fail(start[s], "nothing is expected")
    has_pixels = either_has(s, "pixel") || either_has(s, "row")
    expected_status = either_has(s, "error")
    status = draw(s, s ".raw")
    check_messages(s)
    if (status == 0 && has_pixels)
        status = draw(s, s ".ppm")
    if (status != expected_status)
        return fail(start[s], "expected exit status " expected_status ", got " status)
    if (status && (has_pixels || compared_with[s]))
        return fail(start[s], "a scene with an error has no pixels")
    if (has_pixels)
        check_pixels(s)
    if (compared_with[s])
        check_same(s, compared_with[s])
}

BEGIN {
    section = 0
    start[0] = 1
    key["000000"] = "."
}

{
    text[NR] = $0
    if ($0 !~ /^[ \t]*(#|$)/)
        last_statement = NR
    if (match($0, /(^[ \t]*#[ \t]*|[ \t]#[ \t]+)@/)) {
        rest = substr($0, RSTART + RLENGTH)
        sub(/[ \t]+$/, "", rest)
        directive = rest
        if (!read_directive(next_word()))
            fail(NR, "unknown, malformed or misplaced directive: @" directive)
    }
    owner[NR] = section
}

END {
    if (failed)
        exit 1
    if (unmet) {
        print "skipped: " unmet
        exit 77
    }
    for (current = sections ? 1 : 0; current <= sections; current++)
        run(current)
    exit failed
}
