#!/bin/sh
# Feeds monitor.scene from /proc, once a second. Any arguments go to `fbscene ctl`.
set -eu
export LC_ALL=C

# Prints seconds, CPU ticks in all and idle, bytes in and out, and the percentage of memory in use.
sample() {
    awk '
        FILENAME ~ /uptime/ { now = $1 }
        $1 == "cpu" { for (i = 2; i <= 9; i++) ticks += $i; idle = $5 + $6 }
        FILENAME ~ /net/ && sub(/:/, " ") && $1 != "lo" { received += $2; sent += $10 }
        $1 == "MemTotal:" { total = $2 }
        $1 == "MemAvailable:" { used = 100 - 100 * $2 / total }
        END { printf "%.2f %.0f %.0f %.0f %.0f %.1f\n", now, ticks, idle, received, sent, used }
    ' /proc/uptime /proc/stat /proc/net/dev /proc/meminfo
}

# Prints one `push` from two samples, so that the graphs move together.
report() {
    echo "$1 $2" | awk '
        function rate(of, per) { return $(of + 6) > $of && $(per + 6) > $per ? \
            ($(of + 6) - $of) / ($(per + 6) - $per) : 0 }
        { printf "push cpu=%.1f memory=%s received=%.2f sent=%.2f\n",
            100 - 100 * rate(3, 2), $12, rate(4, 1) * 8e-6, rate(5, 1) * 8e-6 }'
}

"${FBSCENE:-fbscene}" ctl "$@" set "host=$(uname -n)"
before=$(sample)
while sleep 1 && after=$(sample) && report "$before" "$after"; do
    before=$after
done | "${FBSCENE:-fbscene}" ctl "$@" -
