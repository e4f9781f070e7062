#!/bin/sh
# upper() and lower() agree with Python, and `check` finds strings that do not insert.
# shellcheck source=tests/common.sh
. "$TOP_SRCDIR/tests/common.sh"

cat >braces.scene <<'END'
var n 1
var json "{\"a\": 1} {{n}} { n }"
def label s { text 0 9 s font=builtin }
text 0 9 "{n}" font=builtin
text 0 9 (n ? "{n:.1f}" : "") font=builtin
label "n is {n}"
END
must "$FBSCENE" check braces.scene 2>said
same "$(sed 's/.*\(braces.* here\).*/\1/' said)" "braces.scene:5:15: '{n:.1f}' does not insert a value here
braces.scene:6:7: '{n}' does not insert a value here"
expect 0 '' render braces.scene -o out.ppm

command -v python3 >/dev/null || skip "the rest needs python3"
python3 - >case.scene <<'END'
import sys

spans = [(0x41, 0x5A), (0x61, 0x7A), (0xC0, 0x12F), (0x131, 0x148), (0x14A, 0x17E),
         (0x218, 0x21B), (0x391, 0x3A1), (0x3A3, 0x3AF), (0x3B1, 0x3CE), (0x400, 0x52F),
         (0x531, 0x556), (0x561, 0x586), (0x1EA0, 0x1EFF), (0x6771, 0x6772), (0x1F600, 0x1F600)]
texts = ["".join(map(chr, range(first, last + 1))) for first, last in spans] + ["ΟΔΟΣ ΣΟΣ Σ"]
for i, text in enumerate(texts):
    sys.stdout.buffer.write(f'''var s{i} "{text}"
if (upper(s{i}) != "{text.upper()}" or lower(s{i}) != "{text.lower()}") {{ point (1/0) 0 }}
'''.encode())
END
must test -s case.scene
expect 0 '' check case.scene
