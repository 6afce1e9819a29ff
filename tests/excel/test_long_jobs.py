"""A button that takes its time: progress, Esc, and what else the user may do meanwhile."""

import datetime
import sys
import threading
from types import SimpleNamespace

import pytest
from pyopenvba.interpreter._values import error

from xl_mrs.excel import actions, calls

STOPPED = "Stopped. Your workbook is as it was."
DISABLED, TRAPPED = 0, 2  # values of EnableCancelKey


@pytest.fixture
def go_on(monkeypatch):
    """Run reports its progress until this is set."""
    event, analyze = threading.Event(), actions.analyze

    def slowly(table, model, progress):
        while not event.wait(0.01):
            progress(3, 7000)
        return analyze(table, model)

    monkeypatch.setattr(actions, "analyze", slowly)
    return event


def jobs_have_ended():
    threads = [thread for thread in threading.enumerate() if thread.name == "xl-mrs job"]
    for thread in threads:
        thread.join(20)
    return not any(thread.is_alive() for thread in threads)


def press_escape(excel):
    """As Excel takes the key. Untrapped, it would open VBA's own dialog."""
    key = excel.application.vba_get("EnableCancelKey")
    assert key in (DISABLED, TRAPPED)
    if key == TRAPPED:
        raise error(18, "User interrupt occurred")


def test_a_long_run_shows_its_progress_and_escape_stops_it(excel, home, go_on):
    def show(text):
        excel.statuses.append(text)
        if text == "MRS: 3 of 7,000 units solved (Esc stops)":
            press_escape(excel)

    excel.show_status = show
    before = excel.state()
    assert excel.press("Run") == STOPPED
    assert excel.state() == before
    assert jobs_have_ended()
    assert not list((home / "Temp").iterdir())


def test_escape_may_be_held_down_from_start_to_end(excel, home, go_on, monkeypatch):
    def with_escape(action):
        return lambda *given, **named: (action(*given, **named), press_escape(excel))[0]

    before = excel.state()
    with monkeypatch.context() as patch:
        patch.setattr(excel, "show_status", with_escape(excel.show_status))
        patch.setattr(excel.dll.server, "CallUDF", with_escape(excel.dll.server.CallUDF))
        patch.setattr(excel.workbook, "vba_get", with_escape(excel.workbook.vba_get))
        assert excel.press("Run") == STOPPED
    assert excel.state() == before
    assert jobs_have_ended()
    assert excel.press("Check data").startswith("The data is fit"), "Esc was taken for a fault of Python's"


def test_a_job_whose_start_is_interrupted_is_stopped(excel, go_on, monkeypatch):
    call = excel.dll.server.CallUDF

    def interrupted(module, name, arguments):
        answer = call(module, name, arguments)
        if name == "start_job":
            raise error(18, "User interrupt occurred")
        return answer

    monkeypatch.setattr(excel.dll.server, "CallUDF", interrupted)
    assert excel.press("Run") == STOPPED
    assert jobs_have_ended()


def test_closing_the_workbook_stops_the_run(excel, go_on):
    excel.while_yielding = lambda: excel.workbook.vba_get("Close", [False])
    assert excel.press("Run") == "Stopped, because the workbook was closed."
    assert not excel.workbooks()
    assert jobs_have_ended()


def test_a_workbook_that_is_saved_as_csv_meanwhile_gets_no_sheets(excel, go_on):
    excel.while_yielding = lambda: (excel.workbook.vba_set("FileFormat", 6), go_on.set())
    assert "Save As" in excel.press("Run")
    assert excel.sheet_names() == ["Data"]


def test_the_sheets_go_to_the_workbook_of_the_table_and_not_to_one_opened_meanwhile(excel, go_on):
    book = excel.workbook
    excel.while_yielding = lambda: go_on.is_set() or (excel.load([("other",)], name="other.xlsx"), go_on.set())
    assert "5 efficient units" in excel.press("Run")
    assert [len(each.sheets_) > 1 for each in excel.workbooks()] == [each is book for each in excel.workbooks()]


def test_the_buttons_come_back_after_a_macro_that_ended_without_a_trace(excel, go_on):
    def end():
        raise KeyboardInterrupt  # which no handler of VBA's sees

    excel.while_yielding = end
    excel.freeze_clock(now := datetime.datetime(2030, 1, 1))
    with pytest.raises(KeyboardInterrupt):
        excel.press("Run")
    excel.while_yielding = go_on.set
    assert excel.press("Run") == ""
    excel.freeze_clock(now + datetime.timedelta(seconds=6))
    assert "5 efficient units" in excel.press("Run")


def test_a_second_press_is_ignored_however_long_the_run_has_taken(excel, go_on):
    seconds, said = iter(range(0, 10**6, 60)), []

    def press_again():
        said.append(excel.press("Check data"))
        excel.freeze_clock(datetime.datetime(2030, 1, 1) + datetime.timedelta(seconds=next(seconds)))
        if len(said) == 3:
            go_on.set()

    excel.while_yielding = press_again
    assert "5 efficient units" in excel.press("Run")
    assert said[:3] == ["", "", ""]


def test_a_python_that_was_started_anew_says_that_the_job_is_lost(excel, go_on):
    excel.while_yielding = lambda: calls.finish_job(None)
    assert excel.press("Run").startswith("Python ended in the middle of the work.")


@pytest.mark.parametrize("resets", [["resetGlobalScheduler"], ["resetGlobalScheduler", "resetThreadScheduler"]])
@pytest.mark.parametrize("ending", ["done", "failed", "stopped"])
def test_highs_is_released_in_the_jobs_own_thread(monkeypatch, resets, ending):
    def work(context):
        while ending == "stopped":
            context.job.say("at work")
        return [("inform", str(1 / (ending == "done")))]

    calls.finish_job(None)
    assert jobs_have_ended()  # or one of another test would be counted
    released = []
    highs = {name: lambda wait, name=name: released.append((name, threading.current_thread().name)) for name in resets}
    monkeypatch.setitem(sys.modules, "highspy", SimpleNamespace(Highs=SimpleNamespace(**highs)))
    monkeypatch.setitem(actions.ACTIONS, "work", work)
    calls.start_job(["work"])
    calls.finish_job(None)
    assert jobs_have_ended()
    assert released == [(resets[-1], "xl-mrs job")]


def test_a_long_analysis_shows_its_progress_and_escape_stops_it(excel, home):
    def show(text):
        excel.statuses.append(text)
        if str(text).startswith("MRS: Bootstrap: ") and text.endswith("% done (Esc stops)"):
            press_escape(excel)

    excel.show_status = show
    before = excel.state()
    assert excel.press("Bootstrap...", 100_000) == STOPPED
    assert excel.state() == before
    assert jobs_have_ended()
    assert not list((home / "Temp").iterdir())
