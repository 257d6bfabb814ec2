"""Scanning a label inside the app, and the app's word that it can do so offline."""

import pytest

from tests.support.browser import launch
from tests.support.labels import photo_of
from tests.support.tablet import MISFITS

pytestmark = pytest.mark.browser

DROP_THE_DECODER = """async () => {
  const cache = await caches.open((await caches.keys())[0]);
  await cache.delete((await cache.keys()).find(({ url }) => url.endsWith("vendor/qr.js")));
}"""
NOTE_STREAMS = """() => {
  const ask = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
  navigator.mediaDevices.getUserMedia = async (wanted) => (window.stream = await ask(wanted));
}"""


def test_ready_for_offline_then_by_photo_and_by_camera(
    new_tablet, browser, network, crew, measured, tmp_path
):
    # As 0.1.0 printed it, when the server had another address.
    label = photo_of(f"http://old-server.test:8000/tablet/#/ring/{measured.pk}")
    (film := tmp_path / "camera.mjpeg").write_bytes(label)
    camera = ("--use-fake-device-for-media-stream", f"--use-file-for-fake-video-capture={film}")
    flags = (*camera, "--deny-permission-prompts")
    with launch(browser.browser_type, *flags, needs_camera=True) as with_camera:
        tablet = new_tablet(crew, browser=with_camera).start()
        page = tablet.page
        tablet.shows("✓ Ready for offline")
        assert "qr.js" not in page.content().partition('id="urls"')[0]

        def fits():
            for width, height in ((390, 844), (820, 1180)):
                page.set_viewport_size({"width": width, "height": height})
                assert page.evaluate(MISFITS) == []

        fits()
        page.evaluate(DROP_THE_DECODER)
        page.context.new_cdp_session(page).send("Network.clearBrowserCache")
        network.is_down = True
        tablet.reload()
        tablet.shows("Not ready for offline. Some of the app's files are not stored.")
        tablet.tap("Details")
        tablet.shows("It was not opened from the home screen.")
        fits()
        tablet.regain_signal(network)
        tablet.shows("All the app's files are stored.")

        network.is_down = True
        tablet.tap("Back")
        tablet.tap("Scan a label")
        tablet.shows("not allowed to use the camera")
        for content, answer in (
            (b"no picture", "cannot read that file"),
            (photo_of("https://example.org/"), "not a Slewlog label"),
            (label, "Hour meter"),
        ):
            fits()
            photo = {"name": "label.jpg", "mimeType": "image/jpeg", "buffer": content}
            page.get_by_label("Take a photo of the label").set_input_files(photo)
            tablet.shows(answer)
        assert page.url.endswith(f"/tablet/#/ring/{measured.pk}")

        page.context.grant_permissions(["camera"])
        page.evaluate(NOTE_STREAMS)
        tablet.tap("Back")
        tablet.tap("Scan a label")
        page.get_by_role("heading", name="TC-1").wait_for()
        tablet.until("stream.active === false")
