"""From a job to a model, new rows and a refit."""

import csv
import io

import pandas
from playwright.sync_api import expect

from tests.browser import tables

MARKUP = "<img id=x src=y>"


def test_save_label_see_drift_and_refit(visit, start_daemon):
    daemon = start_daemon()
    table = pandas.read_csv(io.StringIO(tables.people(header=f"person,town,age,{MARKUP},visits")))
    job = daemon.post("/v2/cluster?id=person", table.to_csv(index=False)).json()
    daemon.request("PATCH", f"/v2/jobs/{job['id']}", json={"names": {"0": f"{MARKUP}0"}})
    dashboard = visit(f"{daemon.url}/#/jobs/{job['id']}")
    page, verdict = dashboard.page, dashboard.page.locator(".verdict")
    dashboard.expected_statuses = {400, 422}
    dashboard.button("Save as model").click()
    dashboard.answer("Name", "no spaces")
    expect(dashboard.alert).to_contain_text("letters, digits")
    dashboard.answer("Name", "people")
    expect(dashboard.title).to_have_text("Model people")

    dashboard.upload("other,columns\n1,2\n")
    expect(dashboard.alert).to_contain_text("lack the column")
    dashboard.upload(table.assign(**{MARKUP: table[MARKUP] * 100}).to_csv(index=False))
    expect(verdict).to_contain_text("Strong drift")
    expect(verdict).to_contain_text(f"Moved: {MARKUP}.")
    dashboard.upload(table[::2].to_csv(index=False), "half.csv")
    expect(verdict).to_contain_text("No drift")
    expect(page.locator("tbody tr").first).to_have_text(f"0{MARKUP}090 · 47%45 · 47%")
    name, text = dashboard.download("Download labelled rows")
    labels = [int(row["cluster"]) for row in csv.DictReader(io.StringIO(text))]
    assert (name, labels) == ("half-clusters.csv", tables.labels()[::2])

    newcomers = table[:45].assign(
        person="new" + table.person, age=table.age + 90, visits=table.visits + 60
    )
    dashboard.upload(pandas.concat([table[:-5], newcomers]).to_csv(index=False), "next.csv")
    expect(page.locator(".prediction h2")).to_have_text("230 rows in next.csv")
    dashboard.button("Refit on these rows").click()
    dashboard.wait_for_plot(clusters=4)
    lines = page.get_by_role("group", name="Clusters before and now").locator("tbody tr")
    expect(lines).to_contain_text([f"{MARKUP}09090Kept", "6060Kept", "4035Kept", "–45New"])
    expect(page.locator("#x")).to_have_count(0)

    dashboard.button("Save as next version").click()
    page.get_by_label("Name", exact=True).press("Enter")
    expect(page.get_by_label("Version")).to_have_value("2")
    page.get_by_label("Version").select_option("1")
    expect(page.locator("tbody tr")).to_have_count(3)
    page.get_by_role("link", name="Tables").click()
    page.get_by_role("link", name="people Version 2").click()
    expect(dashboard.title).to_have_text("Model people")
    page.once("dialog", lambda dialog: dialog.accept())
    dashboard.button("Delete").click()
    expect(dashboard.title).to_contain_text("Find the groups")
    assert daemon.get("/v2/models").json() == {"models": []}
