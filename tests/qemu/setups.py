"""The machines that the cases run on. Each costs a boot."""

from machine import Setup

BOCHS = Setup("bochs", "VGA", ("bochs",))
CIRRUS = Setup("cirrus", "cirrus-vga", ("cirrus",))
VIRTIO = Setup(
    "virtio",
    "virtio-gpu-pci,max_outputs=2,xres=1366,yres=768",
    ("virtio_pci", "virtio_gpu"),
    "video=Virtual-2:1024x768",  # that head prefers no mode, and its first is huge
)
TWO_CARDS = Setup(
    "two", "VGA", ("bochs",), other_devices=("virtio-gpu-pci,id=second,xres=800,yres=600",)
)
SIDEWAYS = Setup("sideways", "VGA", ("bochs",), "video=Virtual-1:panel_orientation=right_side_up")
INPUT = Setup(
    "input", "VGA", ("bochs", "xhci_pci", "usbhid", "hid_generic"), other_devices=("qemu-xhci",)
)
VESA_8 = Setup("vesa8", "VGA", (), "vga=0x305")
VESA_15 = Setup("vesa15", "VGA", (), "vga=0x316")
VESA_16 = Setup("vesa16", "VGA", (), "vga=0x317")
VESA_24 = Setup("vesa24", "VGA", (), "vga=0x318")
TEXT = Setup("text", "VGA")  # no display, until a case loads vfb
