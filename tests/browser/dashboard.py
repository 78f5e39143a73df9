"""A page as its user handles it."""

import re

from playwright.sync_api import expect

# Chromium logs each 4xx answer itself, whatever the page makes of it.
REFUSAL = re.compile(r"Failed to load resource: the server responded with a status of (\d+)")

COUNT_COLORS = """(canvas, count) => {
  const style = getComputedStyle(canvas);
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  return Array.from({ length: count }, (_, cluster) => {
    const hex = style.getPropertyValue(`--cluster-${cluster}`).trim();
    const rgb = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
    let pixels = 0;
    for (let at = 0; at < data.length; at += 4)
      pixels += data[at + 3] > 200 && rgb.every((part, i) => Math.abs(data[at + i] - part) < 8);
    return pixels;
  });
}"""


class Dashboard:
    def __init__(self, page):
        self.page = page
        self.errors = []
        self.expected_statuses = set()
        self.requested = []
        self.title = page.get_by_role("heading", level=1)
        self.plot = page.get_by_role("application")
        self.alert = page.get_by_role("alert")
        self.cards = page.get_by_role("article")
        self.tooltip = page.locator(".tooltip")
        page.on("console", self._note_message)
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("request", lambda request: self.requested.append(request.url))

    def _note_message(self, message):
        refusal = REFUSAL.match(message.text)
        if message.type == "error" and not (refusal and int(refusal[1]) in self.expected_statuses):
            self.errors.append(message.text)

    def leave(self):
        """Readies the tab for another test, and returns the errors of this one."""
        self.page.goto("about:blank")
        errors = self.errors
        self.errors, self.expected_statuses, self.requested = [], set(), []
        return errors

    def button(self, name):
        return self.page.get_by_role("button", name=name).first

    def upload(self, content, name="table.csv"):
        data = content.encode() if isinstance(content, str) else content
        with self.page.expect_file_chooser() as chooser:
            self.button("Choose a file").click()
        chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": data})

    def wait_for_plot(self, clusters=None):
        if clusters:
            expect(self.title).to_contain_text(re.compile(rf"^{clusters} clusters? in"))
        expect(self.plot).to_have_attribute("aria-busy", "false")

    def download(self, button):
        with self.page.expect_download() as started:
            self.button(button).click()
        return started.value.suggested_filename, started.value.path().read_text("utf-8-sig")

    def pixels_by_cluster(self, clusters):
        self.wait_for_plot()
        return self.plot.locator("canvas.points").evaluate(COUNT_COLORS, clusters)

    def picture(self, layer="points"):
        self.wait_for_plot()
        return self.plot.locator(f"canvas.{layer}").evaluate("canvas => canvas.toDataURL()")

    def job_id(self):
        return re.search(r"/jobs/(\w+)", self.page.url)[1]

    def open_job(self, after=None):
        """The id of the job on the screen, once that is drawn and is not `after`."""
        self.page.wait_for_url(lambda url: "/jobs/" in url and not (after and after in url))
        self.wait_for_plot()
        return self.job_id()

    def column(self, name):
        return self.page.locator(f"tr[data-column='{name}']")

    def pick(self, cluster):
        self.page.locator(f".legend [data-number='{cluster}']").click()

    def answer(self, label, text):
        """Fills in the open dialog, and saves."""
        dialog = self.page.get_by_role("dialog")
        dialog.get_by_label(label, exact=True).fill(text)
        dialog.get_by_role("button", name="Save").click()

    def overflow(self):
        return self.page.locator("html").evaluate("page => page.scrollWidth - innerWidth")
