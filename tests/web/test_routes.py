import io
import json
import re

import pikepdf
import pytest

import numexam
from numexam.web.addresses import MockExam, Variant
from numexam.web.exercises import exercise_of
from numexam.web.mock_exams import variants

LU = Variant("lu", "easy", "1")
NEWTON = Variant("newton", "easy", "1")
AS_BROWSER = {"accept": "text/html"}


def post(client, variant, action, **answers):
    return client.post(f"{variant.path}/{action}", json={"answers": answers}).json()


def test_the_start_page_offers_every_kind(client):
    offered = re.findall(r'name="kind" value="([a-z-]+)"', client.get("/").text)
    assert offered == [kind.id for kind in numexam.kinds()]


def test_a_fresh_exercise_has_an_address_that_reproduces_it(client):
    first, second = (client.get("practice?kind=lu&level=hard", follow_redirects=True) for _ in range(2))
    assert re.fullmatch(r"/practice/lu/hard/\w+", first.url.path)
    assert first.url != second.url
    assert client.get(first.url).text == first.text


def test_a_topic_that_shares_its_name_with_a_kind_is_still_the_topic(client):
    drawn = {client.get("practice?topic=quadrature").headers["location"].split("/")[1] for _ in range(60)}
    assert drawn == {"quadrature", "quadrature-error", "adaptive-simpson"}


def test_a_mistake_is_named_and_followed_through(client):
    mistake = next(each for each in exercise_of(LU).mistakes if each.part == "L")
    marks = post(client, LU, "check", **mistake.answers)
    assert marks["parts"]["L"]["mistake"] == mistake.id
    assert marks["parts"]["x"]["status"] == "follow_through"
    assert 0 < marks["points"] < marks["max_points"]


def test_an_answer_is_read_back_as_maths(client):
    reading = post(client, NEWTON, "read", derivative="1/(2x)")["parts"]["derivative"]
    assert reading["readable"]
    assert re.search("<mfrac><mn>1</mn>.*<mn>2</mn>.*<mi>x</mi>", reading["html"])
    reading = post(client, NEWTON, "read", derivative="(1 + x")["parts"]["derivative"]
    assert not reading["readable"]
    assert "never closed" in reading["html"]


@pytest.mark.parametrize("typed", ["<img src=x onerror=alert(1)>", "1 <img>", r"\text{<img>}", "$<img>$"])
def test_typed_text_stays_text(client, typed):
    for action in ("read", "check"):
        assert "<img" not in post(client, NEWTON, action, derivative=typed)["parts"]["derivative"]["html"]
    page = client.post("solve/newton", data={"f": f"</textarea>{typed}", "start": "1", "steps": "1"})
    assert page.status_code == 422
    assert "&lt;img" in page.text
    assert "<img" not in page.text.partition("<main")[2]


def test_no_address_draws_what_an_exam_or_the_library_draws(client):
    for seed in ("1", "2", "secret"):
        assert exercise_of(Variant("lu", "hard", seed)).given != numexam.generate("lu", seed, "hard").given
    exam_seed = json.dumps(["secret", "01", "lu"])
    assert client.get(f"practice/lu/hard/{exam_seed}/solution").status_code == 404


@pytest.mark.parametrize(
    "path",
    [
        "assets/..%2Fpages.py",
        "assets/%2e%2e/routes.py",
        "assets/base.html",
        "pyproject.toml",
        "solve/fixed_point.py",
        "practice/examples%2Fown-kind%2Ffixed_point.py/easy/1",
        "practice?kind=os",
        "practice?topic=own",
        "practice/lu/brutal/1",
        "exam/1/answers.pdf",
        "exam/1?topic=nothing",
        "docs",
        "openapi.json",
    ],
)
def test_nothing_else_is_served(client, path):
    response = client.get(path, headers=AS_BROWSER)
    assert response.status_code == 404
    assert "Nothing here" in response.text


@pytest.mark.parametrize(
    "body",
    [b"", b"{", b"[" * 5000, b"\xff", b'{"answers": {"L": 1}}', b'{"answers": {"L": "\\ud800"}}', b"[]"],
    ids=range(7),
)
def test_a_malformed_sheet_is_explained(client, body):
    response = client.post(f"{LU.path}/check", content=body)
    assert response.status_code == 400
    assert "must be JSON" in response.json()["error"]


def test_an_unknown_part_and_a_wrong_method_are_explained(client):
    assert "only these parts: L, U" in post(client, LU, "check", Z="1")["error"]
    response = client.get(f"{LU.path}/check")
    assert (response.status_code, response.headers["allow"]) == (405, "POST")


@pytest.mark.parametrize("path", ["", "exam", "solve", "solve/lu", LU.path, "assets/site.css", "nowhere"])
def test_every_response_has_the_strict_policy(client, path):
    response = client.get(path, headers=AS_BROWSER)
    policy = response.headers["content-security-policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy
    assert not re.search(r'(src|href|action)="(/|\w+:)', response.text)  # it works under a proxy's prefix


def test_an_asset_is_not_sent_twice(client):
    tag = client.get("assets/site.css").headers["etag"]
    assert client.get("assets/site.css", headers={"if-none-match": tag}).status_code == 304


@pytest.mark.parametrize(
    ("topics", "minutes", "level"), [(["roots", "quadrature"], 60, "easy"), ([], 120, "medium")]
)
def test_a_mock_exam_fills_its_minutes_with_its_topics(topics, minutes, level):
    exam = MockExam.read("1", topics, str(minutes), level)
    problems = [exercise_of(variant).problem for variant in variants(exam)]
    assert 0.8 * minutes <= sum(problem.minutes for problem in problems) <= minutes
    used = {problem.topic for problem in problems}
    assert used == set(topics) if topics else len(used) >= 7


def test_the_shortest_exam_is_never_empty():
    assert variants(MockExam.read("1", ["least-squares"], "15", "hard"))


@pytest.mark.parametrize("minutes", ["14", "241", "-60", "1e2", "", "٦٠"])
def test_minutes_out_of_range_are_explained(client, minutes):
    assert "from 15 to 240" in client.get("exam", params={"minutes": minutes}).json()["error"]


def test_a_mock_exam_and_its_solutions_come_as_pdf(client):
    page = client.get("exam?minutes=20&topic=linear-systems&level=easy", follow_redirects=True)
    links = re.findall(r'href="([^"]+\.pdf[^"]*)"', page.text)
    titles = []
    for link in links:
        response = client.get(page.url.join(link.replace("&amp;", "&")))
        with pikepdf.open(io.BytesIO(response.content)) as pdf:
            titles.append(str(pdf.docinfo["/Title"]))
    assert titles == ["Numerical methods: practice exam", "Numerical methods: practice exam – solutions"]


def test_an_own_problem_comes_as_pdf(client):
    response = client.post("solve/lu?format=pdf", data={"A": "2 1\r\n4 5", "b": "3, 9"})
    assert response.content.startswith(b"%PDF")


@pytest.mark.parametrize(
    ("kind", "typed", "field", "words"),
    [
        ("lu", {"A": "[[1, 2], [3]]", "b": "[1, 2]"}, "A", "Row 2 has length 1"),
        ("lu", {"A": "[[1]]"}, "b", "Fill this in"),
        (
            "stability",
            {"tableau": "own", "tableau.A": "[[0]]", "tableau.b": "[q]"},
            "tableau.b",
            "not a number",
        ),
        ("lu", {"A": "[[1]]", "b": "[1, 2]"}, None, "b must have 1"),
    ],
)
def test_a_fault_stands_at_its_field(client, kind, typed, field, words):
    response = client.post(f"solve/{kind}", data=typed)
    assert response.status_code == 422
    assert words in response.text
    assert re.findall(r'name="([\w.]+)" aria-invalid', response.text) == [field] * bool(field)
