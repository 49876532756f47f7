import threading


def test_a_late_result_never_replaces_a_newer_one(app):
    gate, answers = threading.Event(), []
    app.session.worker.run("slow", lambda _: gate.wait() and "old", answers.append, key="plate")
    app.session.worker.run("quick", lambda _: "new", answers.append, key="plate")
    gate.set()
    app.settle()
    assert answers == ["new"]
