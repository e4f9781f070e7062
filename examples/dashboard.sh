#!/bin/sh
# Feeds dashboard.scene from /proc, every two seconds. Any arguments go to `fbscene ctl`.
#
#   fbscene show dashboard.scene --daemonize && ./dashboard.sh
set -eu
export LC_ALL=C

# Prints the counters that only mean something as differences: seconds, CPU ticks, bytes.
counters() {
    awk '
        FILENAME ~ /uptime/ { now = $1 }
        $1 == "cpu" { for (i = 2; i <= 9; i++) ticks += $i; idle = $5 + $6 }
        FILENAME ~ /net/ && sub(/:/, " ") && $1 != "lo" { received += $2; sent += $10 }
        END { printf "%.2f %.0f %.0f %.0f %.0f\n", now, ticks, idle, received, sent }
    ' /proc/uptime /proc/stat /proc/net/dev
}

# Prints one `set`, from the counters before and after, so that the screen changes all at once.
report() {
    awk -v before="$1" -v after="$2" -v host="$(uname -n | tr -cd 'A-Za-z0-9._-')" \
        -v disk="$(df -P / | awk 'NR == 2 { print $5 + 0 }')" '
        function ratio(part, whole) { return part > 0 && whole > 0 ? part / whole : 0 }
        $1 == "MemTotal:" { total = $2 }
        $1 == "MemAvailable:" { available = $2 }
        FILENAME ~ /loadavg/ { load = $1 }
        END {
            split(before, old)
            for (i = split(after, new); i > 0; i--)
                change[i] = new[i] - old[i]
            printf "set host=%s uptime=%.0f load=%.2f disk=%d", host, new[1], load, disk
            printf " cpu=%.1f", 100 * ratio(change[2] - change[3], change[2])
            printf " memory=%.1f", 100 * ratio(total - available, total)
            printf " received=%.0f", ratio(change[4], change[1])
            printf " sent=%.0f\n", ratio(change[5], change[1])
        }
    ' /proc/meminfo /proc/loadavg
}

before=$(counters)
while after=$(counters) && report "$before" "$after"; do
    before=$after
    sleep 2
done | "${FBSCENE:-fbscene}" ctl "$@" -
