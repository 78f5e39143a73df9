"""From a table to its clusters and back out, as a user goes."""

import csv
import io
import json
import re
import subprocess

import pytest
from playwright.sync_api import expect

from tests.browser import tables
from tests.support.tables import endless


def test_upload_to_download(home, daemon):
    page = home.page
    home.upload(tables.people(), "people.csv")
    home.wait_for_plot(clusters=3)
    assert min(home.pixels_by_cluster(3)) > 0

    card = page.get_by_role("article").nth(1)
    expect(card).to_contain_text("60 rows")
    expect(card).to_contain_text(re.compile(r"spend↑1(59|60)"))
    expect(page.locator(".verdict")).to_contain_text("Clear groups")
    job = daemon.job(home.job_id())
    figures = page.locator(".statistics .figure").all_text_contents()
    assert figures[:2] == ["3", f"{job['result']['graph']['edges']:,}"]
    assert float(figures[2].rstrip("%")) == pytest.approx(job["result"]["edge_percent"], rel=0.01)

    name, text = home.download("Download labelled table")
    assert name == "people-clusters.csv"
    assert [int(row["cluster"]) for row in csv.DictReader(io.StringIO(text))] == tables.labels()
    assert next(csv.DictReader(io.StringIO(home.download("Profiles")[1])))["size"] == "90"
    assert home.download("Links CSV")[1].startswith("source,target")
    assert home.download("Embedding")[1].startswith("row,")

    page.get_by_role("link", name="Tables").click()
    page.locator(f"a[href$='{job['id']}']").click()
    page.reload()
    expect(home.title).to_have_text("3 clusters in people.csv")
    assert all(url.removeprefix("blob:").startswith(daemon.url) for url in home.requested)


def test_other_settings_run_without_a_new_upload_and_curl_repeats_them(home, daemon, tmp_path):
    page = home.page
    (tmp_path / "Ann's $table.csv").write_text(tables.people())
    home.upload(tables.people(), "Ann's $table.csv")
    expect(home.column("person")).to_contain_text("Left out: it looks like an ID")
    expect(home.column("town")).to_contain_text("same or different")

    page.get_by_label("Number of clusters").fill("5")
    page.get_by_role("checkbox", name="spend").uncheck()
    page.get_by_label("Importance of age").fill("2.5")
    home.button("Run again").click()
    home.wait_for_plot(clusters=5)
    expect(home.column("spend")).to_contain_text("Left out: you did not want it")
    expect(page.get_by_label("Importance of age")).to_have_value("2.5")
    assert daemon.job(home.job_id())["given"]["importance"] == ["age:2.5"]

    command = page.locator(".copyable code").text_content()
    answer = subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, check=True)
    rows = csv.DictReader(io.StringIO(home.download("Download labelled table")[1]))
    assert json.loads(answer.stdout)["result"]["labels"] == [int(row["cluster"]) for row in rows]

    page.get_by_role("checkbox", name="spend").check()
    page.get_by_role("checkbox", name="town").uncheck()
    page.get_by_label("Number of clusters").fill("")
    home.button("Run again").click()
    home.wait_for_plot(clusters=3)
    expect(page.get_by_role("group", name="3 of 5 columns used")).to_be_visible()


def test_a_column_can_be_given_another_kind(home, daemon):
    page = home.page
    lines = [f"{zone},{10 * zone + row % 7},{row % 11}" for zone in range(20) for row in range(12)]
    home.upload("\n".join(["floor,rent,size", *lines]))
    for kind in ["category", "number"]:
        before = home.open_job()
        page.get_by_label("Kind of floor").select_option(kind)
        home.button("Run again").click()
        prepared = daemon.job(home.open_job(after=before))["input"]["prepared"]
        assert [column["kind"] for column in prepared] == [kind, "number", "number"]


def test_a_table_may_be_dropped_pasted_or_an_example(home):
    page = home.page
    send = """([type, text]) => {
      const data = new DataTransfer();
      if (type === 'drop') data.items.add(new File([text], 'dropped.csv'));
      else data.setData('text/plain', text);
      const options = { bubbles: true, dataTransfer: data, clipboardData: data };
      const Kind = type === 'drop' ? DragEvent : ClipboardEvent;
      document.body.dispatchEvent(new Kind(type, options));
    }"""
    page.evaluate(send, ["drop", tables.people()])
    expect(home.title).to_have_text("3 clusters in dropped.csv")
    page.go_back()
    expect(home.title).to_contain_text("Find the groups")
    page.evaluate(send, ["paste", tables.people().replace(",", "\t")])
    expect(home.title).to_have_text("3 clusters in Pasted table")
    for example in ["Customers", "Tickets", "Deliveries", "Rings", "Sensors"]:
        page.go_back()
        page.locator(".example", has_text=example).click()
        expect(home.title).to_contain_text(f"clusters in {example.lower()}.csv")


def test_errors_stand_beside_their_cause(home, daemon):
    page = home.page
    home.expected_statuses = {400, 404, 422}
    home.upload("a,b\n1,2\n3,4\n5,6,7,8\n9,10\n")
    expect(home.alert.locator("mark")).to_have_text("5,6,7,8")

    home.upload(tables.people())
    page.get_by_label("Number of clusters").fill("500")
    home.button("Run again").click()
    expect(page.locator(".settings").get_by_role("alert")).to_contain_text("500")
    expect(page.get_by_label("Number of clusters")).to_have_attribute("aria-invalid", "true")

    page.goto(f"{daemon.url}/#/jobs/nothing")
    expect(home.alert).to_contain_text("This job cannot be shown")


def test_a_refused_file_can_be_read_another_way(home):
    home.expected_statuses = {422}
    home.upload("name,code\n" + "".join(f"p{row},q{row}\n" for row in range(60)))
    home.page.get_by_text("Read the file another way").click()
    home.page.get_by_label("Categorical").fill("code")
    home.button("Try again").click()
    expect(home.page.get_by_label("Kind of code")).to_have_value("category")


def test_progress_cancel_and_delete(visit, start_daemon):
    daemon = start_daemon("--threads", "1")
    job_id = daemon.submit(**endless(), name="slow")
    dashboard = visit(f"{daemon.url}/#/jobs/{job_id}")
    page = dashboard.page
    expect(page.locator("[aria-current=step]")).to_contain_text("nearest neighbours")
    dashboard.button("Cancel").click()
    expect(page.get_by_role("status")).to_contain_text("This job was canceled")
    expect(dashboard.button("Run again")).to_be_visible()

    page.get_by_role("link", name="Tables").click()
    expect(page.get_by_role("listitem")).to_contain_text("Canceled")
    page.once("dialog", lambda dialog: dialog.accept())
    dashboard.button("Delete slow").click()
    expect(page.get_by_role("listitem")).to_have_count(0)
    assert daemon.get(f"/v1/jobs/{job_id}").status_code == 404


def test_a_failed_job_says_why_and_offers_its_settings(visit, start_daemon):
    daemon = start_daemon("--job-timeout", "100ms")
    job = daemon.wait(daemon.submit(**endless()))
    dashboard = visit(f"{daemon.url}/#/jobs/{job['id']}")
    expect(dashboard.alert).to_contain_text(job["error"]["detail"].replace("`", ""))
    expect(dashboard.button("Run again")).to_be_visible()
