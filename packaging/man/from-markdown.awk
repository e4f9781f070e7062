# Turns pages of docs/ into the sections of a man page, so that the manual is written once.
# It knows what they use: headings, fenced code, bullets, tables, code spans, bold and links.

# Not gsub(), since awks disagree about backslashes in its replacement.
function replace(text, old, new,    done, at) {
    done = ""
    while ((at = index(text, old)) > 0) {
        done = done substr(text, 1, at - 1) new
        text = substr(text, at + length(old))
    }
    return done text
}

function escape(text) {
    text = replace(text, "\\", "\\e")
    text = replace(text, "-", "\\-")
    text = replace(text, "'", "\\(aq")
    text = replace(text, "^", "\\(ha")
    return replace(text, "~", "\\(ti")
}

# A span may go on over the end of a line, so `bold` is kept between calls.
function inline(text,    link, at) {
    while (match(text, /!?\[[^][]*\]\([^)]*\)/)) {
        link = substr(text, RSTART, RLENGTH)
        at = index(link, "[")
        link = substr(link, at + 1, index(link, "](") - at - 1)
        text = substr(text, 1, RSTART - 1) link substr(text, RSTART + RLENGTH)
    }
    text = replace(escape(text), "**", "`")
    while ((at = index(text, "`")) > 0) {
        bold = !bold
        text = substr(text, 1, at - 1) (bold ? "\\fB\\%" : "\\fR") substr(text, at + 1)
    }
    return "\\&" text
}

function split_row(cells,    count, i) {
    count = split(replace($0, "\\|", "\001"), cells, / *\| */) - 2
    for (i = 1; i <= count; i++)
        cells[i] = replace(cells[i + 1], "\001", "|")
    return count
}

# A row becomes a tagged paragraph. Cells between the first and the last carry their heading.
function print_row(    cells, count, i) {
    count = split_row(cells)
    print ".TP\n" inline(cells[1])
    if (cells[count] != "")
        print inline(cells[count])
    for (i = 2; i < count; i++)
        print ".br\n" inline(headings[i] ": " cells[i])
}

/^```/ {
    fenced = !fenced
    print (fenced ? ".IP\n.EX" : ".EE")
    state = ""
    next
}
fenced { print "\\&" escape($0); next }
/^ *$/ { state = ""; next }
/^# / { print ".SH " toupper(substr($0, 3)); state = "text"; titled = 1; next }
/^##+ / { sub(/^#+ /, ""); print ".SS " inline($0); titled = 1; next }
/^\|[-|: ]*$/ { next }
/^\|/ && state != "table" { split_row(headings); state = "table"; next }
/^\|/ { print_row(); titled = 0; next }
/^- / { print ".IP \\(bu 2\n" inline(substr($0, 3)); state = "text"; titled = 0; next }
/^    / && state != "text" { print ".IP\n.EX\n\\&" escape(substr($0, 5)) "\n.EE"; next }
{
    if (state == "" && !titled)
        print ".PP"
    sub(/^ +/, "")
    print inline($0)
    state = "text"
    titled = 0
}
