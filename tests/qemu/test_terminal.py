"""The virtual terminal: switching, keys, every way out, and users who are not root."""

from harness import Guest, case
from setups import BOCHS

ACTIVE = "cat /sys/class/tty/tty0/active"


@case(BOCHS)
def text_stays_off_the_picture(guest: Guest) -> None:
    guest.show("--backend fbdev")
    guest.expect("1280x800")
    guest.run("echo a kernel message >/dev/tty1")
    guest.expect("1280x800")


@case(BOCHS)
def switching_away_and_back(guest: Guest) -> None:
    guest.show()
    guest.expect("1280x800")
    guest.press("alt", "f2")
    guest.wait_for(f"{ACTIVE} | grep tty2")
    guest.expect_console()
    guest.run("chvt 1")
    guest.expect("1280x800")
    guest.run("chvt 2")
    assert guest.stop() == ""
    guest.expect_console()
    guest.run("chvt 1")
    guest.expect_console()


@case(BOCHS)
def a_slow_frame_gives_way_to_a_switch(guest: Guest) -> None:
    slow = "-e 'var n 0' -e 'repeat i n {' -e 'circle 640 400 600 fill=#ff000040' -e '}'"
    guest.show(scene=slow)
    guest.wait_for("fbscene ctl status")
    guest.run("fbscene ctl --timeout 1 set n=300000", 1)
    guest.wait_for("! fbscene ctl --timeout 0.5 status")
    guest.press("alt", "f2")
    guest.wait_for(f"{ACTIVE} | grep tty2")
    guest.expect_console()
    guest.run("fbscene ctl set n=3; chvt 1")
    guest.expect_picture(guest.render("1280x800", options="--set n=3", scene=slow))
    assert guest.stop() == ""


@case(BOCHS)
def every_way_out_restores_the_console(guest: Guest) -> None:
    for signal, status in {"INT": 0, "HUP": 0, "QUIT": 0, "SEGV": 139, "ABRT": 134}.items():
        guest.show()
        guest.expect("1280x800")
        guest.stop(signal, status)
        guest.expect_console()


@case(BOCHS)
def the_console_returns_after_sigkill(guest: Guest) -> None:
    settings = guest.run("stty -g -F /dev/tty1")
    for backend in ("kms", "fbdev"):
        guest.show(f"--backend {backend}")
        guest.expect("1280x800")
        guest.stop("KILL", 137)
        guest.wait_for("! pidof vt-guard")
        guest.expect_console()
        assert guest.run("stty -g -F /dev/tty1") == settings
        guest.run("chvt 2")
        guest.expect_console()
        guest.run("chvt 1")


@case(BOCHS)
def a_new_run_takes_over_from_one_killed_with_its_guard(guest: Guest) -> None:
    guest.show()
    guest.expect("1280x800")
    guest.run("kill -KILL $(pidof vt-guard)")
    guest.stop("KILL", 137)
    guest.run("chvt 2; chvt 1; stty -F /dev/tty1 echo")
    guest.show()
    guest.expect("1280x800")
    guest.stop()
    guest.expect_console()


@case(BOCHS)
def a_named_terminal_is_left_again(guest: Guest) -> None:
    guest.show("--tty 5")
    guest.expect("1280x800")
    assert guest.run(ACTIVE) == "tty5"
    guest.stop()
    guest.wait_for(f"{ACTIVE} | grep tty1")
    guest.expect_console()


def check_keys_were_dropped(guest: Guest) -> None:
    guest.wait_for(f"! pidof fbscene && {ACTIVE} | grep tty1")
    guest.type("touch /tmp/b\n")
    guest.wait_for("test -e /tmp/b")
    guest.run("test ! -e /tmp/a && ! grep /tmp/a /dev/vcs1")


@case(BOCHS)
def keys_never_reach_the_shell_that_started_it(guest: Guest) -> None:
    guest.run("echo 'echo $$ >/tmp/pid; exec fbscene show /card.scene' >/tmp/s")
    guest.log_in()
    guest.type("sh /tmp/s\n")
    guest.expect("1280x800")
    assert guest.run(ACTIVE) == "tty1"
    guest.press("ctrl", "z")
    guest.type("touch /tmp/a\n")
    # Keys are queued, so the switch shows that those before it have arrived.
    guest.press("alt", "f2")
    guest.wait_for(f"{ACTIVE} | grep tty2")
    guest.run("chvt 1; kill $(cat /tmp/pid)")
    check_keys_were_dropped(guest)

    guest.type("sh /tmp/s\n")
    guest.expect("1280x800")
    guest.press("ctrl", "c")
    guest.wait_for("! pidof fbscene")
    guest.expect_console()


@case(BOCHS)
def ctrl_c_works_after_any_keys(guest: Guest) -> None:
    guest.run("echo 'stty -g >/tmp/before; exec fbscene show /card.scene' >/tmp/s")
    guest.log_in()
    guest.type("sh /tmp/s\n")
    guest.expect("1280x800")
    # The terminal answers each question as if six keys were typed, and its queue holds 4096.
    guest.run(r"printf '\033[6n%.0s' $(seq 1000) >/dev/tty1")
    guest.type("\nx")
    for key in "jdsvc":
        guest.press("ctrl", key)
    check_keys_were_dropped(guest)
    guest.run("echo 'stty -g >/tmp/after' >/tmp/s")
    guest.type("sh /tmp/s\n")
    guest.wait_for("cmp /tmp/before /tmp/after")


@case(BOCHS)
def a_prompt_behind_the_picture_still_gets_its_line(guest: Guest) -> None:
    """As that for a disk's passphrase, which an initramfs reads with no controlling terminal."""
    guest.show()
    guest.expect("1280x800")
    guest.run("head -n 1 </dev/tty1 >/tmp/line & others=$!")
    guest.type("word\n")
    guest.wait_for("grep -x word /tmp/line")


@case(BOCHS)
def keys_never_reach_another_shell(guest: Guest) -> None:
    guest.log_in()
    guest.show()
    guest.expect("1280x800")
    assert guest.run(ACTIVE) == "tty2"
    guest.type("touch /tmp/a\n")
    guest.press("alt", "f9")
    guest.wait_for(f"{ACTIVE} | grep tty9")
    guest.run("chvt 2")
    guest.stop()
    check_keys_were_dropped(guest)


@case(BOCHS)
def an_idle_daemon_never_wakes(guest: Guest) -> None:
    guest.show()
    guest.expect("1280x800")
    guest.wait_for("grep -q poll /proc/$main/wchan")
    switches = "grep ctxt /proc/$main/status"
    assert guest.run(switches) == guest.run(f"sleep 1; {switches}")


@case(BOCHS)
def a_user_needs_only_the_video_group(guest: Guest) -> None:
    assert "join the video group" in guest.run("su user -c 'fbscene show card.scene'", 1)
    guest.run("chgrp video /dev/dri/card0; chmod 660 /dev/dri/card0")
    guest.start("su user -c 'exec fbscene show card.scene'")
    guest.expect("1280x800")
    guest.stop()
    guest.expect_console()

    # Logged in on a console, that user takes part in switching too.
    guest.run("chown user /dev/tty1")
    guest.run("""echo 'exec su user -c "exec fbscene show /card.scene"' >/tmp/s""")
    guest.log_in()
    guest.type("sh /tmp/s\n")
    guest.expect("1280x800")
    guest.run("chvt 2")
    guest.expect_console()
    guest.run("chvt 1")
    guest.expect("1280x800")
    guest.press("ctrl", "c")
    guest.wait_for("! pidof fbscene")
    guest.expect_console()
    guest.run("chmod 600 /dev/dri/card0; chown root /dev/tty1")


@case(BOCHS, spoils=True)
def it_works_without_virtual_terminals(guest: Guest) -> None:
    guest.run("rm /dev/tty /dev/tty[0-9]*")
    guest.show()
    guest.expect("1280x800")
    assert guest.stop() == ""
