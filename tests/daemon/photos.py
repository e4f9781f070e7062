"""Images in the daemon: decoded in the background, changed on disk, and held in little memory."""

import os
import select
import time
import unittest

from clients import PATIENCE, Client, Daemon

# The top row is the photo. Under it something moves, and a bar gives the time of the last set.
ALBUM = """size 200 3
var photo "a"
var n 0
image 0 0 W 1 "{photo}.pgm" fit=stretch
rect (t * 50 % W) 1 1 1 fill=white
rect 0 2 (n ? (t - age(photo)) * 10 : 0) 1 fill=white aa=off
"""
STILL = 'size 200 3\nvar photo "a"\nimage 0 0 W 1 "{photo}.pgm" fit=stretch\n'
BACKGROUND_SIDE = 600  # a smaller image is decoded at once


class Album(Daemon):
    """Only the means: the tests are in the classes below."""

    def setUp(self) -> None:
        super().setUp()
        self.write("a", 10)
        self.write("b", 20)

    def write(self, name: str, grey: int, side: int = BACKGROUND_SIDE, share: float = 1) -> None:
        pixels = bytes([grey]) * int(side * side * share)
        (self.folder / "new").write_bytes(f"P5 {side} {side} 255\n".encode() + pixels)
        (self.folder / "new").replace(self.folder / f"{name}.pgm")

    def write_endless(self) -> None:
        """Its first pixel comes after a comment that takes minutes to read, and no disk space."""
        self.endless = (self.folder / "slow.pgm").open("wb", buffering=0)
        self.addCleanup(self.endless.close)
        self.endless.write(f"P2 {BACKGROUND_SIDE} {BACKGROUND_SIDE} 255\n#".encode())
        self.endless.truncate(1 << 39)

    def end_endless(self, grey: int) -> None:
        self.write("slow", grey)
        self.endless.truncate(0)

    def is_decoding(self) -> bool:
        threads, files = os.listdir(self.proc / "task"), (self.proc / "fd").iterdir()
        return len(threads) > 1 and any(os.path.realpath(f).endswith("/slow.pgm") for f in files)

    def start_decoding(self, client: Client, requests: str) -> None:
        self.write_endless()
        client.send(requests + "\n")
        self.eventually(self.is_decoding)

    def greys(self, client: Client) -> bytes:
        size = int(client.ask("screenshot").split()[1])
        return client.replies.read(size)[-200 * 3 * 3 :: 3]

    def grey(self, client: Client) -> int:
        return self.greys(client)[0]

    def frames(self, client: Client) -> int:
        return int(client.ask("status").split("frames=")[1].split()[0])

    def assert_moves(self, client: Client) -> None:
        frames = self.frames(client)
        self.eventually(lambda: self.frames(client) > frames + 3)

    def assert_unanswered(self, client: Client) -> None:
        self.assertFalse(select.select([client.socket], [], [], 0)[0])


class Loading(Album):
    def test_a_set_waits_for_its_image_and_all_else_goes_on(self) -> None:
        setter, other = self.start(ALBUM), self.connect()
        self.start_decoding(setter, "set photo=slow\nget photo")
        self.assert_moves(other)
        self.assertEqual(other.ask("set n=1"), "ok")
        self.assertEqual(other.ask("get photo"), "ok a")
        self.assertEqual(self.grey(other), 10)
        time.sleep(0.5)
        self.assert_unanswered(setter)
        self.end_endless(30)
        self.assertEqual([setter.hear(), setter.hear()], ["ok", "ok slow"])
        greys = self.greys(other)
        self.assertEqual(greys[0], 30)
        self.assertGreaterEqual(greys[400:].count(255), 5, "age() starts when the image is ready")

    def test_sets_of_one_variable_keep_their_order_though_a_client_hangs_up(self) -> None:
        first, second, other = self.start(ALBUM), self.connect(), self.connect()
        self.start_decoding(first, "set photo=slow n=7")
        first.close()
        second.send("set photo=b\n")
        self.assert_moves(other)
        self.assert_unanswered(second)
        self.end_endless(30)
        self.assertEqual(second.hear(), "ok")
        self.assertEqual((self.grey(other), other.ask("get n")), (20, "ok 7"))

    def test_quit_abandons_a_decode(self) -> None:
        setter = self.start(ALBUM)
        self.start_decoding(setter, "set photo=slow")
        self.assertEqual(self.connect().ask("quit"), "ok")
        self.assertIn("quit before showing", setter.hear())
        self.assertEqual(self.process.wait(PATIENCE), 0)

    def test_so_does_a_signal(self) -> None:
        self.start_decoding(self.start(ALBUM), 'draw image 0 0 "slow.pgm"')
        self.stop(self.process)

    def test_a_scene_waits_for_its_images_and_takes_the_values_set_meanwhile(self) -> None:
        loader, other = self.start(ALBUM), self.connect()
        (self.folder / "b.scene").write_text('size 200 3\nvar n 0\nimage 0 0 "slow.pgm"\n')
        self.start_decoding(loader, "load b.scene")
        self.assert_moves(other)
        self.assertEqual(other.ask("set n=4"), "ok")
        self.assert_unanswered(loader)
        self.endless.truncate(0)
        self.assertIn("b.scene:3:11: error: cannot read slow.pgm", loader.hear())
        self.assertEqual(self.grey(other), 10)
        self.write("slow", 30)
        self.assertEqual(loader.ask("load b.scene"), "ok")
        self.assertEqual((self.grey(other), other.ask("get n")), (30, "ok 4"))

    def test_a_damaged_image_refuses_its_statement_even_if_hidden(self) -> None:
        client = self.start(STILL)
        self.write("c", 30, share=0.5)
        self.assertIn("cut short", client.ask('draw group scale=0 { image 0 0 "c.pgm" }'))
        self.assertEqual(client.ask('draw image 0 0 "b.pgm"'), "ok")
        self.assertEqual(self.grey(client), 20)

    def test_the_picture_stays_while_an_image_is_late_for_its_time(self) -> None:
        self.write_endless()
        client = self.start(ALBUM.replace("{photo}", '{t < 0.1 ? \\"a\\" : \\"slow\\"}'))
        self.eventually(self.is_decoding)
        time.sleep(0.3)
        self.assertEqual(self.grey(client), 10)
        self.end_endless(30)
        self.eventually(lambda: self.grey(client) != 10)
        self.assertEqual(self.grey(client), 30)
        self.assert_moves(client)

    def test_an_image_is_decoded_ahead_of_its_time_and_abandoned_if_that_never_comes(self) -> None:
        self.write_endless()
        later = 'var next "slow.pgm"\nif (n == 1 and age(n) > 1.5) {\nimage 0 0 next\n}\n'
        client = self.start(ALBUM + later)
        self.eventually(lambda: client.ask("set n=1") == "ok" and self.is_decoding())
        self.assertEqual(client.ask("set n=0"), "ok")
        self.eventually(lambda: not self.is_decoding())

    def test_images_named_by_the_clock_follow_one_another_with_no_gap(self) -> None:
        for second in range(60):
            self.write(str(second), 100 + second)
        client = self.start(STILL.replace("{photo}", "{second}"))
        seen = [self.grey(client)]
        while len(seen) < 3:
            self.eventually(lambda: self.grey(client) != seen[-1])
            seen.append(self.grey(client))
        self.assertGreaterEqual(min(seen), 100)


class Changing(Album):
    def test_a_name_that_returns_shows_the_new_file(self) -> None:
        client = self.start(STILL)
        for grey, side in (30, BACKGROUND_SIDE), (40, 1), (50, 1):
            self.assertEqual(client.ask("set photo=b"), "ok")
            (self.folder / "a.pgm").write_bytes(
                f"P5 {side} {side} 255\n".encode() + bytes([grey]) * side**2
            )
            self.assertEqual(client.ask("set photo=a"), "ok")
            self.assertEqual(self.grey(client), grey)

    def test_so_does_setting_the_same_name(self) -> None:
        client = self.start(STILL)
        self.assertEqual(self.grey(client), 10)
        self.write("a", 30)
        self.assertEqual(client.ask("set photo=a"), "ok")
        self.assertEqual(self.grey(client), 30)

    def test_that_set_waits_though_the_old_picture_stands_in(self) -> None:
        self.write("slow", 10)
        setter = self.start(STILL, "--set=photo=slow")
        self.start_decoding(setter, "set photo=slow")
        time.sleep(0.5)
        self.assert_unanswered(setter)
        self.assertEqual(self.grey(self.connect()), 10)
        # This is a third version of the file, which the set did not ask for and need not await.
        self.end_endless(30)
        self.assertEqual(setter.hear(), "ok")
        self.eventually(lambda: self.grey(setter) == 30)

    def test_a_file_that_fails_shows_in_status(self) -> None:
        client = self.start(STILL)
        self.write("c", 30, share=0.5)
        for name, cause in ("c", "the PPM is cut short"), ("d", "No such file"):
            self.assertEqual(client.ask(f"set photo={name}"), "ok")
            self.assertIn(f"error=cannot read {name}.pgm: {cause}", client.ask("status"))
            self.assertEqual(self.grey(client), 0)
        self.assertEqual(client.ask("set photo=./a"), "ok")
        self.assertIn("error=a value in a file name may not hold '/'", client.ask("status"))
        self.assertEqual(client.ask("set photo=a"), "ok")
        self.assertNotIn("error=", client.ask("status"))

    def check_half_written(self, scene: str) -> None:
        client = self.start(scene, "--watch")
        last = 10
        for side in BACKGROUND_SIDE, 4:
            self.write("a", 99, side, share=0.5)
            self.eventually(lambda: "cut short" in client.ask("status"))
            self.assertEqual(self.grey(client), last)
            last += 1
            self.write("a", last, side)
            self.eventually(lambda: self.grey(client) == last)
            self.assertNotIn("error=", client.ask("status"))

    def test_watch_keeps_the_last_picture_of_a_computed_name(self) -> None:
        self.check_half_written(STILL)

    def test_and_of_a_constant_one(self) -> None:
        self.check_half_written(STILL.replace("{photo}", "a"))


@unittest.skipIf(
    os.environ.get("EMULATOR") or "-fsanitize" in os.environ.get("CFLAGS", ""),
    "the process holds more than fbscene",
)
class Memory(Album):
    def check_peak(self, width: int, height: int, fit: str) -> None:
        with (self.folder / "large.pgm").open("wb") as file:
            file.write(f"P5 {width} {height} 255\n".encode())
            file.truncate(file.tell() + width * height)
        self.start(f'size 800 480\nimage 0 0 W H "large.pgm" fit={fit}\n')
        self.assertLess(self.figure("VmHWM"), 64 * 1024)

    def test_50_megapixels_fit_in_64_mib(self) -> None:
        self.check_peak(8160, 6120, "contain")

    def test_also_where_no_half_would_do(self) -> None:
        self.check_peak(6120, 8160, "cover")

    def test_and_200(self) -> None:
        self.check_peak(16320, 12240, "cover")


if __name__ == "__main__":
    unittest.main()
